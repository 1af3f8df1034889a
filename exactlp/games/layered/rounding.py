"""Short decimals, so that a long chain of layers does not make long fractions."""

from gmpy2 import mpq, mpz

from exactlp._support.decimals import magnitude
from exactlp.exact import Number, floor


def last_place(value: Number, digits: int) -> mpq:
    """The power of ten at the last of so many significant digits of the positive value."""
    return mpq(10) ** (magnitude(value) + 1 - digits)


def ceiling(value: Number) -> mpz:
    return -floor(-value)


def rounded_up(value: Number, digits: int) -> mpq:
    """The least decimal with so many significant digits that is not below the positive value.

    >>> rounded_up(mpq(2, 300), 2)
    mpq(67,10000)
    """
    unit = last_place(value, digits)
    return ceiling(value / unit) * unit
