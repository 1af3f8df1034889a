"""The format specifications of floats, such as `>12,.3f`, applied to an exact number.

Python formats a Fraction in this way from 3.12 on. Each digit here comes from exact arithmetic, so the text
is correctly rounded at any length.
"""

import re
from decimal import Decimal
from typing import Any

from gmpy2 import mpq, mpz

from exactlp._support import limits
from exactlp._support.decimals import fixed_point, magnitude
from exactlp.errors import InputError, quoted

_SPECIFICATION = re.compile(
    r"(?:(?P<fill>.)?(?P<align>[<>=^]))?(?P<sign>[-+ ]?)(?P<no_negative_zero>z?)(?P<keep_point>#?)"
    r"(?P<zeros>0?)(?P<width>[0-9]*)(?P<separator>[,_]?)(?:\.(?P<precision>[0-9]+))?(?P<kind>[eEfFgG%]?)",
    re.DOTALL,
)
_DEFAULT_PRECISION = 6
_LEAST_PLAIN_EXPONENT = -4
"""The type `g` writes 0.0001 in full, and smaller numbers with an exponent."""


def formatted(value: Any, specification: str) -> str:
    """The text of a non-zero exact number. With neither a type nor a precision, its `str` is padded.

    >>> formatted(mpq(-20000, 3), "*>12,.2f"), formatted(mpq(1, 3), ".1%"), formatted(mpq(1, 700), ".2e")
    ('***-6,666.67', '33.3%', '1.43e-03')
    """
    parts = _SPECIFICATION.fullmatch(specification)
    if not parts:
        raise InputError(f"{quoted(specification)} is no format for a number: the types are e, f, g and %")
    if not parts["kind"] and not parts["precision"]:
        if any(parts.group("sign", "no_negative_zero", "keep_point", "zeros", "separator")):
            raise InputError(f"the format {quoted(specification)} needs one of the types e, f, g and %")
        return format(str(value), f"{parts['fill'] or ' '}{parts['align'] or '>'}{parts['width']}")
    precision = int(parts["precision"] or _DEFAULT_PRECISION)
    if precision > limits.DIGITS:
        raise InputError(f"the precision is past the limit of {limits.DIGITS} digits")

    kind = parts["kind"] or "g"
    digits, suffix = _digits_and_suffix(abs(value), kind.lower(), precision)
    whole, _, fraction = digits.partition(".")
    if kind in "gG" and not parts["keep_point"]:
        fraction = fraction.rstrip("0")
    point = "." if fraction or parts["keep_point"] else ""
    shows_minus = value < 0 and (not parts["no_negative_zero"] or mpz(whole + fraction) != 0)
    sign = "-" if shows_minus else parts["sign"].strip("-")
    return _padded(sign, whole, point + fraction + (suffix.upper() if kind.isupper() else suffix), parts)


def _digits_and_suffix(size: Any, kind: str, precision: int) -> tuple[str, str]:
    """The rounded digits of a positive number, and the exponent or the percent sign that follows them."""
    if kind == "f":
        return fixed_point(_scaled(size, precision), precision), ""
    if kind == "%":
        return fixed_point(_scaled(size, precision + 2), precision), "%"
    places = precision if kind == "e" else max(precision - 1, 0)
    exponent = magnitude(size)
    scaled = _scaled(size, places - exponent)
    if scaled == mpz(10) ** (places + 1):  # Rounding carried over, as from 9.99 to 10.0.
        scaled, exponent = scaled // 10, exponent + 1
    if kind == "g" and _LEAST_PLAIN_EXPONENT <= exponent <= places:
        return fixed_point(scaled, places - exponent), ""
    return fixed_point(scaled, places), f"e{exponent:+03d}"


def _scaled(size: Any, places: int) -> mpz:
    """The integer nearest to size * 10^places."""
    return mpz(round(size * mpq(10) ** places))


def _padded(sign: str, whole: str, rest: str, parts: re.Match[str]) -> str:
    """The number with its thousands grouped, filled to the width. Leading zeros are grouped as digits are."""
    fill = parts["fill"] or parts["zeros"] or " "
    align = parts["align"] or ("=" if parts["zeros"] else ">")
    width = int(parts["width"] or 0)
    if separator := parts["separator"]:
        least_length = width - len(sign + rest) if (fill, align) == ("0", "=") else 1
        # Unlike an int, a Decimal prints at any length.
        whole = format(Decimal(whole), f"0{max(least_length, 1)},f").replace(",", separator)
    if align == "=":
        return sign + (whole + rest).rjust(width - len(sign), fill)
    return format(sign + whole + rest, f"{fill}{align}{width or ''}")
