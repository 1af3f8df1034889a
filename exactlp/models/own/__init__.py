"""Rows that a user writes: how they are read, written out for each term, and made polynomials."""

TEXT_KEYS = ("inequality", "inequalities", "where", "minimize", "maximize")
OWN_KEYS = (*TEXT_KEYS, "loads", "load_names", "parameters", "free", "unknowns", "functions", "settable")
TERM_KEYS = ("degree", "latency")
"""A built-in model has these too."""
