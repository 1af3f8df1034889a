"""Rational functions of one variable, with exact real coefficients."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from math import prod

from gmpy2 import mpq

from exactlp.exact import Exponents, Number, Poly, Scalar, as_number, roots_over_field
from exactlp.exact.univariate import Coefficients, divide, monic_gcd, product, trimmed, value_at

_ONE = (mpq(1),)


@dataclass(init=False)
class RationalFunction:
    """A fraction in lowest terms, with a monic denominator. Coefficients start with the constant term.

    >>> x = RationalFunction.variable()
    >>> half = (x * x - 1) / (x * 2 + 2)
    >>> print(*half.numerator, "over", *half.denominator, "is", half(7))
    -1/2 1/2 over 1 is 3
    """

    numerator: list[Number]
    denominator: list[Number]

    def __init__(self, numerator: Coefficients, denominator: Coefficients = _ONE) -> None:
        numerator, denominator = trimmed(numerator), trimmed(denominator)
        divisor = denominator[-1:]
        if len(denominator) > 1:
            divisor = product(monic_gcd(numerator, denominator), divisor)
        self.numerator = divide(numerator, divisor)[0]
        self.denominator = divide(denominator, divisor)[0]

    @staticmethod
    def of(value: RationalFunction | Scalar) -> RationalFunction:
        return value if isinstance(value, RationalFunction) else RationalFunction([as_number(value)])

    @staticmethod
    def variable() -> RationalFunction:
        return RationalFunction([mpq(0), mpq(1)])

    def __add__(self, other: RationalFunction | Scalar) -> RationalFunction:
        other = RationalFunction.of(other)
        if self.denominator == other.denominator:
            return RationalFunction(_sum(self.numerator, other.numerator), self.denominator)
        left, right = product(self.numerator, other.denominator), product(other.numerator, self.denominator)
        return RationalFunction(_sum(left, right), product(self.denominator, other.denominator))

    def __sub__(self, other: RationalFunction | Scalar) -> RationalFunction:
        return self + RationalFunction.of(other) * -1

    def __mul__(self, other: RationalFunction | Scalar) -> RationalFunction:
        other = RationalFunction.of(other)
        numerator = product(self.numerator, other.numerator)
        return RationalFunction(numerator, product(self.denominator, other.denominator))

    def __truediv__(self, other: RationalFunction | Scalar) -> RationalFunction:
        other = RationalFunction.of(other)
        numerator = product(self.numerator, other.denominator)
        return RationalFunction(numerator, product(self.denominator, other.numerator))

    def __pow__(self, exponent: int) -> RationalFunction:
        one = RationalFunction.of(1)
        return one / self**-exponent if exponent < 0 else prod([self] * exponent, start=one)

    def __bool__(self) -> bool:
        return bool(self.numerator)

    def __call__(self, point: Scalar) -> Number:
        """The value at a point that is no pole."""
        return value_at(self.numerator, point) / value_at(self.denominator, point)

    def after(self, inner: RationalFunction) -> RationalFunction:
        """The composition x -> self(inner(x))."""
        return _horner(self.numerator, inner) / _horner(self.denominator, inner)

    @property
    def degree(self) -> int:
        """The larger of the degrees of the numerator and the denominator, and so 0 for a constant."""
        return max(len(self.numerator), len(self.denominator)) - 1

    def has_pole(self, point: Scalar) -> bool:
        return not value_at(self.denominator, point)

    def zeros(self) -> list[Number]:
        """The real zeros, in order. The function 0 has none, since it never changes its sign."""
        return roots_over_field(self.numerator) if len(self.numerator) > 1 else []

    def poles(self) -> list[Number]:
        return RationalFunction(self.denominator).zeros()


def _sum(left: Coefficients, right: Coefficients) -> list[Number]:
    return [a + b for a, b in zip_longest(left, right, fillvalue=mpq(0))]


def _horner(poly: Coefficients, inner: RationalFunction) -> RationalFunction:
    total = RationalFunction.of(0)
    for coefficient in reversed(poly):
        total = total * inner + coefficient
    return total


def content(functions: Iterable[RationalFunction]) -> RationalFunction:
    """The function by which to divide them all, to leave polynomials with no common factor."""
    numerator: Coefficients = []
    denominator: Coefficients = [mpq(1)]
    for function in filter(None, functions):
        numerator = monic_gcd(function.numerator, numerator)
        denominator = product(denominator, RationalFunction(function.denominator, denominator).numerator)
    return RationalFunction(numerator or [mpq(1)], denominator)


def value_of(poly: Poly, point: Sequence[RationalFunction]) -> RationalFunction:
    """The value of a polynomial at a point whose coordinates are rational functions."""
    total = RationalFunction.of(0)
    for exponents, coefficient in poly.terms.items():
        term = RationalFunction.of(coefficient)
        for coordinate, exponent in zip(point, exponents, strict=True):
            if exponent:
                term *= coordinate**exponent
        total += term
    return total


def expanded(arity: int, coefficients: Mapping[Exponents, RationalFunction]) -> Poly:
    """A polynomial whose coefficients are polynomials in x, multiplied out with x as one more variable."""
    terms = {}
    for exponents, coefficient in coefficients.items():
        for power, value in enumerate(coefficient.numerator):
            terms[(*exponents, power)] = value
    return Poly(arity + 1, terms)


def collected(poly: Poly) -> dict[Exponents, RationalFunction]:
    """The inverse of `expanded`: the coefficient of each monomial, as a polynomial in the last variable."""
    length = poly.degree(poly.arity - 1) + 1
    coefficients: dict[Exponents, list[Number]] = {}
    for exponents, value in poly.terms.items():
        coefficients.setdefault(exponents[:-1], [mpq(0)] * length)[exponents[-1]] = value
    return {exponents: RationalFunction(each) for exponents, each in coefficients.items()}
