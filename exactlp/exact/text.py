"""Sums of monomials, and quadratic irrationals, as text that the expression reader takes back."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from flint import fmpz
from gmpy2 import isqrt, lcm, mpq, mpz

Powers = Iterable[tuple[str, int]]


def sum_text(terms: Iterable[tuple[Any, Powers]], size_text: Callable[[Any], str] = str) -> str:
    """Each term is a coefficient, and names with their exponents.

    >>> sum_text([(mpq(-1), [("K", 2), ("O", 1)]), (mpq(0), [("K", 1)]), (mpq(3, 2), [("O", 0)])])
    '-K^2*O + 3/2'
    """
    parts = []
    for coefficient, powers in terms:
        if coefficient:
            factors = [name + f"^{power}" * (power > 1) for name, power in powers if power]
            size = size_text(abs(coefficient))
            parts += [
                " - " if coefficient < 0 else " + ",
                "*".join([size] * (size != "1" or not factors) + factors),
            ]
    return "-" * (parts[:1] == [" - "]) + "".join(parts[1:]) or "0"


def polynomial_text(coefficients: Sequence[int], name: str) -> str:
    """An integer polynomial, highest power first."""
    return sum_text((mpz(c), [(name, power)]) for power, c in reversed(list(enumerate(coefficients))))


def square_and_rest(whole: mpz) -> tuple[mpz, mpz]:
    """s and r with whole = s^2 * r. Squares of large primes may stay in r, which is harmless."""
    square, rest = mpz(1), mpz(1)
    factors = fmpz(int(whole)).factor_smooth(16) if whole.bit_length() < 2000 else [(whole, 1)]
    for factor, exponent in factors:
        square *= mpz(int(factor)) ** (int(exponent) // 2)
        rest *= mpz(int(factor)) ** (int(exponent) % 2)
    root = isqrt(rest)
    return (square * root, mpz(1)) if root * root == rest else (square, rest)


def radical_text(minpoly: Sequence[int], is_larger: bool) -> str:
    """One root of a quadratic, as (a + b*sqrt(r))/c."""
    constant, linear, leading = minpoly
    square, rest = square_and_rest(mpz(linear * linear - 4 * constant * leading))
    centre, offset = mpq(-linear, 2 * leading), mpq(square if is_larger else -square, 2 * leading)
    scale = lcm(centre.denominator, offset.denominator)
    text = sum_text([(centre * scale, []), (offset * scale, [(f"sqrt({rest})", 1)])])
    return text if scale == 1 else f"({text})/{scale}" if centre else f"{text}/{scale}"
