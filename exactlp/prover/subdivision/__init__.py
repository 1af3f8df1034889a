"""The subdivision search, for rows on which the shift search stalls.

It cuts cases smaller in every variable, until their Bernstein coefficients are non-negative. That alone need
not end where a row touches zero. So it locates those places by Newton's method, names them exactly, and
writes the row near each as squares plus multiples of the side conditions.
"""
