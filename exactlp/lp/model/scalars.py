"""The numbers of a program: rationals, or elements of one exact ordered field that contains them."""

from collections.abc import Collection, Iterable, Sequence
from numbers import Rational
from typing import TYPE_CHECKING, Any

from gmpy2 import mpq, mpz

from exactlp.kernels.rationals import to_integers
from exactlp.lp.watch import check_deadline

if TYPE_CHECKING:
    from exactlp.exact import Number, Scalar
else:  # `exact` loads FLINT, which a rational program does not need.
    Number = Scalar = Any

Sparse = dict[int, Scalar]
"""A sparse vector: its entries by index."""

ZERO = mpq(0)
ONE = mpq(1)
FLOAT_INFINITY = mpq(10**20)  # HiGHS, CPLEX and Gurobi take a bound from this size on as infinite.
_RATIONAL = frozenset((mpq, mpz, int, type(None)))  # None is an infinite bound.


def scalar(value: Scalar) -> Number:
    """A rational as an mpq, and an element of a larger field as it is."""
    if isinstance(value, mpq):
        return value
    if isinstance(value, float):
        raise TypeError(f"a program holds exact numbers, not the float {value!r}")
    if isinstance(value, (int, mpz)):
        return mpq(value)
    if isinstance(value, Rational):
        return mpq(int(value.numerator), int(value.denominator))
    return value


def rational(value: Scalar) -> mpq:
    """The value as an mpq, where the caller knows that it is rational."""
    number = scalar(value)
    if not isinstance(number, mpq):
        raise TypeError(f"expected a rational, not {value}")
    return number


def unsigned(value: Scalar) -> Scalar:
    """`abs`, with a result that mypy can follow. An integer stays one."""
    return value if value >= 0 else -value


def all_rational(values: Iterable[Scalar | None]) -> bool:
    return _RATIONAL.issuperset(map(type, values))


def clear_denominators(values: Collection[Scalar]) -> tuple[Sequence[Scalar], Scalar]:
    """Integers and their least common denominator. With an irrational, the values and 1.

    Sums of products over one denominator need no gcd, which is most of the cost of long fractions.
    """
    if all_rational(values):
        return to_integers(values)
    return list(values), ONE


def quotient(numerator: Scalar, denominator: Scalar) -> Number:
    """The exact quotient; `/` alone would round when both are integers."""
    if not numerator:
        return ZERO
    if isinstance(numerator, mpz) and isinstance(denominator, mpz):
        return mpq(numerator, denominator)
    return scalar(numerator) / scalar(denominator)


def quotients(numerators: Iterable[Scalar], denominator: Scalar) -> tuple[Number, ...]:
    """Each numerator over the denominator, in lowest terms."""
    values: list[Number] = []
    for numerator in numerators:
        if numerator:
            check_deadline()  # The gcds of long numbers take a while.
            values.append(quotient(numerator, denominator))
        else:
            values.append(ZERO)
    return tuple(values)
