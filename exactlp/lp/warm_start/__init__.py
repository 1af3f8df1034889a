"""Solving from a basis that a floating-point solver has guessed."""
