"""Finds the least gamma as a function of one parameter, by parametric programming.

Solve at one value, the *sample*, and solve the rows that are tight there again over rational functions of the
parameter. That holds until a weight or a multiplier reaches 0, or another row becomes tight. Prove it on that
*span*, and go on with what is left of the range.

All of it is a search: a piece is called proved only once the checker accepts it. `cover.py` is the way in.
"""
