"""The rows for all loads, as polynomials that are linear in the unknowns."""
