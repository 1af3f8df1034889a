"""Rows that a user writes: how they are read, written out for each term, and made polynomials."""
