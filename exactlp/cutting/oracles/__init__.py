"""Separation oracles: each finds violated cuts, or shows that there are none."""
