"""Bounds whose rows hold an unknown function for each term: a potential, or a toll."""
