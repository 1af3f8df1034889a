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
from exactlp.prover.squares import form_of

_ONE = (mpq(1),)


class RationalFunction:
    """A fraction in lowest terms, with a monic denominator. Coefficients start with the constant term.

    >>> x = RationalFunction.variable()
    >>> half = (x * x - 1) / (x * 2 + 2)
    >>> print(*half.numerator, "over", *half.denominator, "is", half(7))
    -1/2 1/2 over 1 is 3
    """

    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: Coefficients, denominator: Coefficients = _ONE) -> None:
        numerator, denominator = univariate.trimmed(numerator), univariate.trimmed(denominator)
        divisor = denominator[-1:]
        if len(denominator) > 1:
            divisor = univariate.product(_common_factor(numerator, denominator), divisor)
        self.numerator = tuple(univariate.divide(numerator, divisor)[0])
        self.denominator = tuple(univariate.divide(denominator, divisor)[0])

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
        numerator = _sum(
            univariate.product(self.numerator, other.denominator),
            univariate.product(other.numerator, self.denominator),
        )
        return RationalFunction(numerator, univariate.product(self.denominator, other.denominator))

    def __sub__(self, other: RationalFunction | Scalar) -> RationalFunction:
        return self + RationalFunction.of(other) * -1

    def __mul__(self, other: RationalFunction | Scalar) -> RationalFunction:
        other = RationalFunction.of(other)
        return RationalFunction(
            univariate.product(self.numerator, other.numerator),
            univariate.product(self.denominator, other.denominator),
        )

    def __truediv__(self, other: RationalFunction | Scalar) -> RationalFunction:
        other = RationalFunction.of(other)
        return RationalFunction(
            univariate.product(self.numerator, other.denominator),
            univariate.product(self.denominator, other.numerator),
        )

    def __pow__(self, exponent: int) -> RationalFunction:
        if exponent < 0:
            return RationalFunction.of(1) / self**-exponent
        result = RationalFunction.of(1)
        for _ in range(exponent):
            result *= self
        return result

    def __bool__(self) -> bool:
        return bool(self.numerator)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RationalFunction) and (self.numerator, self.denominator) == (
            other.numerator,
            other.denominator,
        )

    def __hash__(self) -> int:
        return hash((self.numerator, self.denominator))

    def __call__(self, point: Scalar) -> Number:
        """The value at a point that is no pole."""
        return univariate.value_at(self.numerator, point) / univariate.value_at(self.denominator, point)

    def after(self, inner: RationalFunction) -> RationalFunction:
        """This function of that one."""
        return _horner(self.numerator, inner) / _horner(self.denominator, inner)

    @property
    def degree(self) -> int:
        """The greater of the numerator's and the denominator's, so 0 for a constant."""
        return max(len(self.numerator), len(self.denominator)) - 1

    def as_polys(self, arity: int) -> tuple[Poly, Poly]:
        """The numerator and the denominator, as polynomials in the last of so many variables."""
        above, below = (
            form_of(side, 0, arity, arity - 1, None) for side in (self.numerator, self.denominator)
        )
        return above, below

    def has_pole(self, point: Scalar) -> bool:
        return not univariate.value_at(self.denominator, point)

    def zeros(self) -> list[Number]:
        """The real ones, in order. The function 0 has none, since it never changes its sign."""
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


def _common_factor(first: Coefficients, second: Coefficients) -> list[Number]:
    """The monic gcd of two polynomials that are not both 0."""
    if not any(isinstance(coefficient, Algebraic) for coefficient in (*first, *second)):
        exact = to_fmpq_poly(map(as_rational, first)).gcd(to_fmpq_poly(map(as_rational, second)))
        return list(from_fmpq_poly(exact))
    while second:
        first, second = second, univariate.divide(first, second)[1]
    return univariate.divide(first, first[-1:])[0]


def content(quotients: Iterable[RationalFunction]) -> RationalFunction:
    """The function by which to divide them all, to leave polynomials with no common factor."""
    numerator: Coefficients = []
    denominator: Coefficients = [mpq(1)]
    for quotient in quotients:
        if quotient:
            numerator = _common_factor(quotient.numerator, numerator)
            denominator = univariate.product(
                denominator, RationalFunction(quotient.denominator, denominator).numerator
            )
    return RationalFunction(numerator or [mpq(1)], denominator)


def value_of(poly: Poly, point: Sequence[RationalFunction]) -> RationalFunction:
    """A polynomial in several variables, each of which is a function of ours."""
    total = RationalFunction.of(0)
    for exponents, coefficient in poly.terms.items():
        term = RationalFunction.of(coefficient)
        for coordinate, exponent in zip(point, exponents, strict=True):
            if exponent:
                term *= coordinate**exponent
        total += term
    return total


def expanded(arity: int, coefficients: Mapping[Exponents, RationalFunction]) -> Poly:
    """A polynomial in `arity` variables, whose coefficients are polynomials in ours. Ours comes last."""
    terms = {}
    for exponents, coefficient in coefficients.items():
        for power, value in enumerate(coefficient.numerator):
            terms[(*exponents, power)] = value
    return Poly(arity + 1, terms)


def collected(poly: Poly) -> dict[Exponents, RationalFunction]:
    """The way back from `expanded`."""
    lines: dict[Exponents, list[Number]] = {}
    length = poly.degree(poly.arity - 1) + 1
    for exponents, value in poly.terms.items():
        line = lines.setdefault(exponents[:-1], [mpq(0)] * length)
        line[exponents[-1]] = value
    return {exponents: RationalFunction(line) for exponents, line in lines.items()}
