"""Exact solvers for the linear systems of a basis."""
