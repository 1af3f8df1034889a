"""Separation oracles. Given values, each finds cuts that they violate, or shows that there are none."""
