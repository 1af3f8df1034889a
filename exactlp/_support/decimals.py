"""Exact numbers as decimal text. Nothing here loads FLINT, which a linear program's report can do without."""

from math import floor
from typing import Any

from gmpy2 import mpq, mpz


def fixed_point(scaled: mpz, places: int) -> str:
    """The decimal text of scaled / 10^places."""
    digits = str(abs(mpz(scaled))).rjust(places + 1, "0")
    if places:
        digits = f"{digits[:-places]}.{digits[-places:]}"
    return f"-{digits}" if scaled < 0 else digits


def terminating_decimal(value: mpq) -> str | None:
    """The exact decimal text of the value, if it has one."""
    places = value.denominator.bit_length() - 1
    scaled = value * mpz(10) ** places
    if scaled.denominator != 1:
        return None
    text = fixed_point(scaled.numerator, places)
    return text.rstrip("0") if places else text


def magnitude(value: Any) -> int:
    """The integer e with 10^e <= value < 10^(e + 1), for a positive rational or algebraic number.

    >>> magnitude(mpq(1000)), magnitude(mpq(999)), magnitude(mpq(1, 100))
    (3, 2, -2)
    """
    assert value > 0
    places = 0
    while not (whole := mpz(floor(value * mpz(10) ** places))):
        places = 2 * places + 1
    return len(str(whole)) - 1 - places


def decimal(value: Any, places: int = 12) -> str:
    """A rational or algebraic number, cut after `places` decimals or after as many significant digits.

    >>> decimal(mpq(-2, 3), 3), decimal(mpq(1, 700), 3), decimal(mpq(0), 3)
    ('-0.666', '0.00142', '0.000')
    """
    size = abs(value)
    shown = max(places, places - 1 - magnitude(size)) if size and places else places
    digits = fixed_point(mpz(floor(size * mpz(10) ** shown)), shown)
    return f"-{digits}" if value < 0 else digits
