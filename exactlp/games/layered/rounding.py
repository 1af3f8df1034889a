"""Short decimals, so that a long chain of layers does not make long fractions."""

from math import log10

from gmpy2 import mpq, mpz

from exactlp.exact import Number, approximate, floor

_ESTIMATE_BITS = 8


def rough_log(value: mpq) -> float:
    """The logarithm to base ten, also of a fraction that is too large or too small for a float."""
    return log10(int(value.numerator)) - log10(int(value.denominator))


def magnitude(value: Number) -> int:
    """The exponent of the highest power of ten that is at most the positive value.

    >>> magnitude(mpq(1000)), magnitude(mpq(999)), magnitude(mpq(1, 100))
    (3, 2, -2)
    """
    exponent = int(rough_log(approximate(value, _ESTIMATE_BITS))) + 1
    while mpq(10) ** exponent > value:
        exponent -= 1
    return exponent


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
