"""Rational numbers: reading them from text and from Python's types, and passing them to FLINT and back."""

import math
import numbers
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import SupportsFloat, TypeAlias, cast

from flint import fmpq, fmpq_poly, fmpz
from gmpy2 import mpq, mpz

from exactlp._support import limits
from exactlp.errors import InputError, quoted

Rational: TypeAlias = int | mpz | mpq
Interval: TypeAlias = tuple[mpq, mpq]

_DECIMAL = re.compile(r"([-+]?)(?=\.?[0-9])([0-9]*)\.?([0-9]*)(?:[eE]([-+]?[0-9]+))?")


def parse_rational(text: str) -> mpq:
    """An integer, a decimal or p/q, exactly as written.

    >>> parse_rational("0.318"), parse_rational("-3e-2/7")
    (mpq(159,500), mpq(-3,700))
    """
    numerator, slash, denominator = text.partition("/")
    divisor = _parse_decimal(denominator.strip()) if slash else 1
    if not divisor:
        raise InputError(f"division by zero in {quoted(text)}")
    return _parse_decimal(numerator.strip()) / divisor


def _parse_decimal(text: str) -> mpq:
    match = _DECIMAL.fullmatch(text)
    if not match:
        raise InputError(f"{quoted(text)} is not a finite number")
    sign, whole, fraction, exponent = match.groups("0")
    if len(whole) + len(fraction) + abs(mpz(exponent)) > limits.DIGITS:
        raise InputError(f"{quoted(text)} is past the limit of {limits.DIGITS} digits")
    value = mpz(whole + fraction) * mpq(10) ** (mpz(exponent) - len(fraction))
    return -value if sign == "-" else value


def to_rational(value: object) -> mpq:
    """An int, Fraction, Decimal, mpq or fmpq as mpq. A float is refused unless it is a whole number."""
    if isinstance(value, bool):
        raise InputError(f"expected a number, not {value}")
    if isinstance(value, fmpq | fmpz):
        return from_fmpq(fmpq(value))
    if isinstance(value, numbers.Rational):
        return mpq(int(value.numerator), int(value.denominator))
    if isinstance(value, Decimal):
        return _parse_decimal(str(value))
    if isinstance(value, float):
        if not math.isfinite(value):
            raise InputError(f"{value} is not a finite number")
        if _is_whole_float(value):
            return mpq(int(value))
        raise InputError(f'the float {value} is not exact: write the string "{value}" or a Fraction')
    raise InputError(f"expected a number, not {quoted(value)}")


def _is_whole_float(value: float) -> bool:
    """Beyond 2^53 every float is whole, and may stand for another integer than was written."""
    return value.is_integer() and abs(value) <= 2**53


def as_operand(value: object) -> mpq | None:
    """The other side of an arithmetic operation as an mpq; None if it is no rational type and no float.

    As in `to_rational`, a float is refused unless it is a whole number. Here that is a TypeError.
    """
    if isinstance(value, numbers.Rational):
        return mpq(int(value.numerator), int(value.denominator))
    if isinstance(value, fmpq | fmpz | Decimal):
        return to_rational(value)
    if not isinstance(value, numbers.Real):
        return None
    nearest = float(value)
    if value == nearest and _is_whole_float(nearest):
        return mpq(int(nearest))
    raise TypeError(f"the float {value} is not exact: write a Fraction, or use float() on the exact number")


def as_exact(value: object) -> mpq | float | None:
    """Like `as_operand`, but a float counts as the binary fraction that it holds.

    An infinity or a NaN, of any type, comes back as a float.

    >>> as_exact(0.375), as_exact(Decimal("-Infinity")), as_exact("1")
    (mpq(3,8), -inf, None)
    """
    if isinstance(value, Decimal):
        return to_rational(value) if value.is_finite() else float(value)
    if isinstance(value, numbers.Rational) or not hasattr(value, "as_integer_ratio"):
        return as_operand(value)
    try:
        return mpq(*value.as_integer_ratio())
    except (OverflowError, ValueError):
        return float(cast(SupportsFloat, value))


def to_fmpq(value: Rational) -> fmpq:
    return fmpq(int(value.numerator), int(value.denominator))


def from_fmpq(value: fmpq) -> mpq:
    return mpq(int(value.p), int(value.q))


def to_fmpq_poly(coefficients: Iterable[Rational]) -> fmpq_poly:
    return fmpq_poly([to_fmpq(coefficient) for coefficient in coefficients])


def from_fmpq_poly(poly: fmpq_poly) -> list[mpq]:
    return [from_fmpq(coefficient) for coefficient in poly.coeffs()]


def simplest_between(low: mpq, high: mpq) -> mpq:
    """The fraction with the least denominator in [low, high], for 0 <= low <= high, by continued fractions.

    >>> simplest_between(mpq(314, 100), mpq(315, 100))
    mpq(22,7)
    """
    quotients = []
    while (least := -(-low // 1)) > high:
        quotients.append(least - 1)
        low, high = 1 / (high - least + 1), 1 / (low - least + 1)
    result = mpq(least)
    for quotient in reversed(quotients):
        result = quotient + 1 / result
    return result
