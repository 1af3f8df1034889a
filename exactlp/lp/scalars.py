"""The numbers of a program: rationals, or elements of one exact ordered field that contains them."""

from collections.abc import Collection
from typing import Any

from gmpy2 import mpq, mpz

from exactlp.exact.rational import to_integers

# An mpq, an mpz or an `exactlp.exact.Algebraic`. The solver uses only + - * / and comparisons.
Scalar = Any
Sparse = dict[int, Scalar]

ZERO = mpq(0)
ONE = mpq(1)
_RATIONAL = frozenset((mpq, mpz, int, type(None)))  # None is an infinite bound.


def scalar(value: Scalar) -> Scalar:
    """A rational as an mpq, and an element of a larger field as it is."""
    if type(value) is mpq:
        return value
    if isinstance(value, float):
        raise TypeError(f"a program holds exact numbers, not the float {value!r}")
    return mpq(value) if hasattr(value, "denominator") else value


def all_rational(values: Collection[Scalar]) -> bool:
    return _RATIONAL.issuperset(map(type, values))


def clear_denominators(values: Collection[Scalar]) -> tuple[list[Scalar], Scalar]:
    """Integers and their least common denominator. With an irrational, the values and 1.

    Sums of products over one denominator need no gcd, which is most of the cost of long fractions.
    """
    return to_integers(values) if all_rational(values) else (list(values), ONE)


def divide(numerator: Scalar, denominator: Scalar) -> Scalar:
    """The exact quotient; `/` alone would round when both are integers."""
    if not numerator:
        return ZERO
    return (
        mpq(numerator, denominator)
        if type(numerator) is type(denominator) is mpz
        else scalar(numerator) / scalar(denominator)
    )
