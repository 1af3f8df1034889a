"""Decides whether a polynomial is non-negative for all loads, with a proof or a counterexample."""
