"""Sums of monomials, and quadratic irrationals, as text that the expression reader takes back."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from flint import fmpz
from gmpy2 import isqrt, lcm, mpq, mpz

Powers = Iterable[tuple[str, int]]
_SMALL_PRIME_BITS, _MOST_BITS_TO_FACTOR = 16, 2000
"""Squares are taken out of a root only for its looks, so only where that is quick."""


def _as_factor(size: Any) -> str:
    """An irrational may be printed as a sum, and so gets brackets."""
    return str(size) if hasattr(size, "denominator") else f"({size})"


def sum_text(terms: Iterable[tuple[Any, Powers]], size_text: Callable[[Any], str] = _as_factor) -> str:
    """The text of a sum, in which each term is a coefficient and some names with their exponents.

    >>> sum_text([(mpq(-1), [("K", 2), ("O", 1)]), (mpq(0), [("K", 1)]), (mpq(3, 2), [("O", 0)])])
    '-K^2*O + 3/2'
    """
    text = ""
    for coefficient, powers in terms:
        if not coefficient:
            continue
        factors = [name if power == 1 else f"{name}^{power}" for name, power in powers if power]
        size = size_text(abs(coefficient))
        if size != "1" or not factors:
            factors.insert(0, size)
        if text:
            text += " - " if coefficient < 0 else " + "
        elif coefficient < 0:
            text = "-"
        text += "*".join(factors)
    return text or "0"


def polynomial_text(coefficients: Sequence[int], name: str) -> str:
    """The text of an integer polynomial, highest power first."""
    return sum_text((mpz(c), [(name, power)]) for power, c in reversed(list(enumerate(coefficients))))


def square_and_rest(whole: mpz) -> tuple[mpz, mpz]:
    """Integers s and r with whole = s^2 * r. Square factors stay in r if they are large, or `whole` is."""
    square, rest = mpz(1), mpz(1)
    is_short = whole.bit_length() < _MOST_BITS_TO_FACTOR
    factors = fmpz(int(whole)).factor_smooth(_SMALL_PRIME_BITS) if is_short else [(whole, 1)]
    for factor, exponent in factors:
        square *= mpz(int(factor)) ** (int(exponent) // 2)
        rest *= mpz(int(factor)) ** (int(exponent) % 2)
    root = isqrt(rest)
    return (square * root, mpz(1)) if root * root == rest else (square, rest)


def discriminant_parts(minpoly: Sequence[int]) -> tuple[mpz, mpz]:
    """The discriminant of a quadratic as s^2 * r. Its roots are printed with sqrt(r)."""
    constant, linear, leading = minpoly
    return square_and_rest(mpz(linear * linear - 4 * constant * leading))


def radical_text(minpoly: Sequence[int], is_larger: bool) -> str:
    """The text of the larger or the smaller root of a quadratic, as (a + b*sqrt(r))/c."""
    _, linear, leading = minpoly
    square, rest = discriminant_parts(minpoly)
    centre, offset = mpq(-linear, 2 * leading), mpq(square if is_larger else -square, 2 * leading)
    scale = lcm(centre.denominator, offset.denominator)
    text = sum_text([(centre * scale, []), (offset * scale, [(f"sqrt({rest})", 1)])])
    if scale == 1:
        return text
    return f"({text})/{scale}" if centre else f"{text}/{scale}"
