"""Rational functions of one variable, with exact real coefficients."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest

from gmpy2 import mpq

from exactlp.exact import Algebraic, Number, Poly, Scalar, as_number, as_rational, univariate
from exactlp.exact.polynomial import Exponents
from exactlp.exact.rational import from_fmpq_poly, to_fmpq_poly
from exactlp.exact.roots import roots_over_field
from exactlp.exact.univariate import Coefficients

_ONE = (mpq(1),)


class Quotient:
    """top/bottom in lowest terms, with a monic bottom. Each lists its coefficients, constant term first.

    >>> x = Quotient.variable()
    >>> half = (x * x - 1) / (x * 2 + 2)
    >>> print(*half.top, "over", *half.bottom, "is", half(7))
    -1/2 1/2 over 1 is 3
    """

    __slots__ = ("bottom", "top")

    def __init__(self, top: Coefficients, bottom: Coefficients = _ONE) -> None:
        top, bottom = univariate.trimmed(top), univariate.trimmed(bottom)
        divisor = bottom[-1:]
        if len(bottom) > 1:
            divisor = univariate.product(_common_factor(top, bottom), divisor)
        self.top = tuple(univariate.divide(top, divisor)[0])
        self.bottom = tuple(univariate.divide(bottom, divisor)[0])

    @staticmethod
    def of(value: Quotient | Scalar) -> Quotient:
        return value if isinstance(value, Quotient) else Quotient([as_number(value)])

    @staticmethod
    def variable() -> Quotient:
        return Quotient([mpq(0), mpq(1)])

    def __add__(self, other: Quotient | Scalar) -> Quotient:
        other = Quotient.of(other)
        if self.bottom == other.bottom:
            return Quotient(_sum(self.top, other.top), self.bottom)
        top = _sum(univariate.product(self.top, other.bottom), univariate.product(other.top, self.bottom))
        return Quotient(top, univariate.product(self.bottom, other.bottom))

    def __sub__(self, other: Quotient | Scalar) -> Quotient:
        return self + Quotient.of(other) * -1

    def __mul__(self, other: Quotient | Scalar) -> Quotient:
        other = Quotient.of(other)
        return Quotient(
            univariate.product(self.top, other.top), univariate.product(self.bottom, other.bottom)
        )

    def __truediv__(self, other: Quotient | Scalar) -> Quotient:
        other = Quotient.of(other)
        return Quotient(
            univariate.product(self.top, other.bottom), univariate.product(self.bottom, other.top)
        )

    def __pow__(self, exponent: int) -> Quotient:
        if exponent < 0:
            return Quotient.of(1) / self**-exponent
        result = Quotient.of(1)
        for _ in range(exponent):
            result *= self
        return result

    def __bool__(self) -> bool:
        return bool(self.top)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Quotient) and (self.top, self.bottom) == (other.top, other.bottom)

    def __hash__(self) -> int:
        return hash((self.top, self.bottom))

    def __call__(self, point: Scalar) -> Number:
        """The value at a point that is no pole."""
        return univariate.value_at(self.top, point) / univariate.value_at(self.bottom, point)

    def after(self, inner: Quotient) -> Quotient:
        """This function of that one."""
        return _horner(self.top, inner) / _horner(self.bottom, inner)

    @property
    def degree(self) -> int:
        """The greater of the top's and the bottom's, so 0 for a constant."""
        return max(len(self.top), len(self.bottom)) - 1

    def has_pole(self, point: Scalar) -> bool:
        return not univariate.value_at(self.bottom, point)

    def zeros(self) -> list[Number]:
        """The real ones, in order. The function 0 has none, since it never changes its sign."""
        return roots_over_field(self.top) if len(self.top) > 1 else []

    def poles(self) -> list[Number]:
        return Quotient(self.bottom).zeros()


def _sum(left: Coefficients, right: Coefficients) -> list[Number]:
    return [a + b for a, b in zip_longest(left, right, fillvalue=mpq(0))]


def _horner(poly: Coefficients, inner: Quotient) -> Quotient:
    total = Quotient.of(0)
    for coefficient in reversed(poly):
        total = total * inner + coefficient
    return total


def _common_factor(first: Coefficients, second: Coefficients) -> list[Number]:
    """The monic gcd of two polynomials that are not both 0."""
    if not any(isinstance(coefficient, Algebraic) for coefficient in (*first, *second)):
        exact = to_fmpq_poly(map(as_rational, first)).gcd(to_fmpq_poly(map(as_rational, second)))
        return list(from_fmpq_poly(exact))
    while second:
        first, second = second, univariate.divide(first, second)[1]
    return univariate.divide(first, first[-1:])[0]


def content(quotients: Iterable[Quotient]) -> Quotient:
    """The function by which to divide them all, to leave polynomials with no common factor."""
    top: Coefficients = []
    bottom: Coefficients = [mpq(1)]
    for quotient in quotients:
        if quotient:
            top = _common_factor(quotient.top, top)
            bottom = univariate.product(bottom, Quotient(quotient.bottom, bottom).top)
    return Quotient(top or [mpq(1)], bottom)


def value_of(poly: Poly, point: Sequence[Quotient]) -> Quotient:
    """A polynomial in several variables, each of which is a function of ours."""
    total = Quotient.of(0)
    for exponents, coefficient in poly.terms.items():
        term = Quotient.of(coefficient)
        for coordinate, exponent in zip(point, exponents, strict=True):
            if exponent:
                term *= coordinate**exponent
        total += term
    return total


def joined(arity: int, coefficients: Mapping[Exponents, Quotient]) -> Poly:
    """A polynomial in `arity` variables, whose coefficients are polynomials in ours. Ours comes last."""
    terms = {}
    for exponents, coefficient in coefficients.items():
        for power, value in enumerate(coefficient.top):
            terms[(*exponents, power)] = value
    return Poly(arity + 1, terms)


def parted(poly: Poly) -> dict[Exponents, Quotient]:
    """The way back from `joined`."""
    lines: dict[Exponents, list[Number]] = {}
    length = poly.degree(poly.arity - 1) + 1
    for exponents, value in poly.terms.items():
        line = lines.setdefault(exponents[:-1], [mpq(0)] * length)
        line[exponents[-1]] = value
    return {exponents: Quotient(line) for exponents, line in lines.items()}
