"""Formulas and the user's own words, set for pdflatex."""
