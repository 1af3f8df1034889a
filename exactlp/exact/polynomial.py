"""Polynomials in several variables with exact real coefficients. Variables are known by position."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from math import prod
from operator import add, itemgetter
from typing import overload

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly
from gmpy2 import mpq

from exactlp.exact import univariate
from exactlp.exact.algebraic import Algebraic, Number, Scalar, as_number, as_rational
from exactlp.exact.rational import from_fmpq, from_fmpq_poly, to_fmpq
from exactlp.kernels.rationals import to_integers

Exponents = tuple[int, ...]
_ZERO = mpq(0)
_FLINT_TERMS = 16
"""FLINT multiplies sooner, conversions included, if both factors have at least this many terms."""


class Poly:
    """An immutable polynomial: `terms` maps exponents to non-zero coefficients.

    >>> K, O = Poly.variables(2)
    >>> ((K - O) ** 2)(5, 2)
    mpq(9,1)
    """

    __slots__ = ("arity", "terms")

    def __init__(self, arity: int, terms: Mapping[Exponents, Number]) -> None:
        self.arity = arity
        self.terms = dict(terms)
        if not all(terms.values()):
            self.terms = {exponents: value for exponents, value in terms.items() if value}

    @staticmethod
    def of(arity: int, value: "Poly | Scalar") -> "Poly":
        """The value itself, or a constant as a polynomial."""
        if isinstance(value, Poly):
            return value
        return Poly(arity, {(0,) * arity: as_number(value)})

    @staticmethod
    def variables(arity: int) -> list["Poly"]:
        return [Poly(arity, {tuple(int(i == j) for j in range(arity)): mpq(1)}) for i in range(arity)]

    @staticmethod
    def total(arity: int, parts: Iterable["Poly"]) -> "Poly":
        """The sum of many polynomials, without a copy for each partial sum."""
        terms: dict[Exponents, Number] = {}
        for part in parts:
            for exponents, value in part.terms.items():
                terms[exponents] = terms[exponents] + value if exponents in terms else value
        return Poly(arity, terms)

    def __add__(self, other: "Poly | Scalar") -> "Poly":
        return Poly.total(self.arity, (self, Poly.of(self.arity, other)))

    def __neg__(self) -> "Poly":
        return Poly(self.arity, {exponents: -value for exponents, value in self.terms.items()})

    def __sub__(self, other: "Poly | Scalar") -> "Poly":
        return self + -other

    def __rsub__(self, other: "Poly | Scalar") -> "Poly":
        return -self + other

    def __mul__(self, other: "Poly | Scalar") -> "Poly":
        if not isinstance(other, Poly):
            return Poly(self.arity, {exponents: value * other for exponents, value in self.terms.items()})
        if min(len(self.terms), len(other.terms)) >= _FLINT_TERMS and self.is_rational and other.is_rational:
            return Poly.from_flint(self.to_flint() * other.to_flint())
        terms: dict[Exponents, Number] = {}
        for left, first in self.terms.items():
            for right, second in other.terms.items():
                exponents, product = tuple(map(add, left, right)), first * second
                terms[exponents] = terms[exponents] + product if exponents in terms else product
        return Poly(self.arity, terms)

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, divisor: Scalar) -> "Poly":
        return self * (mpq(1) / divisor)

    def __pow__(self, exponent: int) -> "Poly":
        if exponent < 0:
            raise ValueError("a polynomial has no negative power")
        result = Poly.of(self.arity, 1)
        for _ in range(exponent):
            result *= self
        return result

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Poly) and self.terms == other.terms

    def __hash__(self) -> int:
        return hash(frozenset(self.terms))

    def __repr__(self) -> str:
        return f"Poly({self.arity}, {self.terms})"

    @overload
    def __call__(self, *point: Scalar) -> Number: ...
    @overload
    def __call__(self, first: "Poly", /, *rest: "Poly | Scalar") -> "Poly": ...
    @overload
    def __call__(self, *point: "Poly | Scalar") -> "Poly | Number": ...
    def __call__(self, *point: "Poly | Scalar") -> "Poly | Number":
        """The value at a point. If a coordinate is a polynomial, so is the value."""
        numbers = []
        for coordinate in point:
            if isinstance(coordinate, Poly):
                return self.composed(coordinate.arity, point)
            numbers.append(as_number(coordinate))
        if len(numbers) != self.arity and self.terms:
            raise ValueError(f"expected {self.arity} coordinates")
        if Algebraic not in map(type, numbers):  # A rational's powers are quicker to take anew than to keep.
            return sum([value * prod(map(pow, numbers, e)) for e, value in self.terms.items()], _ZERO)
        powers: list[list[Number]] = [[mpq(1), number] for number in numbers]
        total: Number = mpq(0)
        for exponents, value in self.terms.items():
            for known, exponent in zip(powers, exponents, strict=True):
                while len(known) <= exponent:
                    known.append(known[-1] * known[1])
                if exponent:
                    value = known[exponent] * value
            total = total + value
        return total

    def composed(self, arity: int, point: Sequence["Poly | Scalar"]) -> "Poly":
        """The value at a point whose coordinates are polynomials in `arity` variables, or numbers."""
        one = Poly.of(arity, 1)
        powers = [[one, Poly.of(arity, coordinate)] for coordinate in point]
        parts = []
        for exponents, value in self.terms.items():
            monomial = one
            for known, exponent in zip(powers, exponents, strict=True):
                while len(known) <= exponent:
                    known.append(known[-1] * known[1])
                if exponent:
                    monomial = known[exponent] if monomial is one else known[exponent] * monomial
            parts.append(monomial * value)
        return Poly.total(arity, parts)

    def on_axis(self, index: int, point: Sequence[Number]) -> "Poly":
        """The polynomial in one variable alone, with the others fixed as at the point.

        >>> K, O = Poly.variables(2)
        >>> (K * O**2 + K + O).on_axis(0, [mpq(7), mpq(3)]).coefficients(0)
        [mpq(3,1), mpq(10,1)]
        """
        others = [mpq(1) if place == index else value for place, value in enumerate(point)]
        terms: dict[Exponents, Number] = defaultdict(mpq)
        for exponents, value in self.terms.items():
            terms[exponents[index],] += value * prod(map(pow, others, exponents))
        return Poly(1, terms)

    @property
    def constant(self) -> Number:
        return self.terms.get((0,) * self.arity, mpq(0))

    @property
    def is_rational(self) -> bool:
        return not any(isinstance(value, Algebraic) for value in self.terms.values())

    @property
    def has_no_negative(self) -> bool:
        """Whether no coefficient is negative, and so no value where all variables are at least 0."""
        return all(value > 0 for value in self.terms.values())

    @property
    def present(self) -> list[int]:
        """The variables that occur."""
        return [index for index, powers in enumerate(zip(*self.terms, strict=True)) if any(powers)]

    def degree(self, index: int | None = None) -> int:
        """The total degree, or the degree in one variable; -1 for zero."""
        if index is None:
            return max(map(sum, self.terms), default=-1)
        return max(map(itemgetter(index), self.terms), default=-1)

    def form(self, degree: int | None = None) -> "Poly":
        """The terms of one total degree; by default the leading form."""
        degree = self.degree() if degree is None else degree
        return Poly(self.arity, {e: value for e, value in self.terms.items() if sum(e) == degree})

    def by_power(self, index: int) -> list["Poly"]:
        """The coefficients of the powers 0, 1, ... of one variable."""
        parts: list[dict[Exponents, Number]] = [{} for _ in range(self.degree(index) + 1)]
        for exponents, value in self.terms.items():
            parts[exponents[index]][_replaced(exponents, index, 0)] = value
        return [Poly(self.arity, part) for part in parts]

    def coefficients(self, index: int) -> list[Number]:
        """The coefficient list in one variable, with all the others set to 1."""
        result: list[Number] = [mpq(0)] * (self.degree(index) + 1)
        for exponents, value in self.terms.items():
            result[exponents[index]] += value
        return univariate.trimmed(result)

    def derivative(self, index: int) -> "Poly":
        terms = {_replaced(e, index, e[index] - 1): v * e[index] for e, v in self.terms.items() if e[index]}
        return Poly(self.arity, terms)

    def antiderivative(self, index: int) -> "Poly":
        """The integral from 0 in one variable."""
        terms = {_replaced(e, index, e[index] + 1): v / (e[index] + 1) for e, v in self.terms.items()}
        return Poly(self.arity, terms)

    def substitute(self, index: int, value: "Poly | Scalar") -> "Poly":
        """Put a number or a polynomial for one variable, by Horner's rule."""
        if not value:
            return Poly(self.arity, {e: coefficient for e, coefficient in self.terms.items() if not e[index]})
        total = Poly(self.arity, {})
        for part in reversed(self.by_power(index)):
            total = total * value + part
        return total

    def shift(self, index: int, by: Scalar = 1, times: int | None = None) -> "Poly":
        """The Taylor shift: put a + by for the variable a, or a + by*b if `times` names a variable b."""
        if not by:
            return self
        # The substitution mixes only the terms of one group: those that differ by powers of a, or of a/b.
        groups: dict[Exponents, dict[int, Number]] = defaultdict(dict)
        for exponents, value in self.terms.items():
            key = list(exponents)
            key[index] = 0
            if times is not None:
                key[times] += exponents[index]
            groups[tuple(key)][exponents[index]] = value
        terms = {}
        for base, group in groups.items():
            key = list(base)
            coefficients = [group.get(power, _ZERO) for power in range(max(group) + 1)]
            for power, value in enumerate(univariate.shifted(coefficients, by)):
                key[index] = power
                if times is not None:
                    key[times] = base[times] - power
                terms[tuple(key)] = value
        return Poly(self.arity, terms)

    def reciprocal(self, index: int, degree: int) -> "Poly":
        """The polynomial with 1/a for the variable a, times a^degree. That reverses its coefficients in a."""
        return Poly(self.arity, {_replaced(e, index, degree - e[index]): v for e, v in self.terms.items()})

    def without_inverse(self, index: int, divisor: "Poly") -> "Poly":
        """Put 1/divisor for one variable, and multiply by just enough of the divisor to clear it."""
        total = Poly(self.arity, {})
        for part in self.by_power(index):
            total = total * divisor + part
        return total

    def cleared(self) -> "Poly":
        """A positive multiple, which has whole coefficients if they are rational."""
        return self * to_integers(self.terms.values())[1] if self.is_rational else self

    def resized(self, arity: int) -> "Poly":
        """The same with further variables at the end, or without the last ones, which must not occur."""
        return Poly(arity, {(e + (0,) * arity)[:arity]: value for e, value in self.terms.items()})

    def to_flint(self) -> fmpq_mpoly:
        """The same polynomial in FLINT's type, which takes rational coefficients only."""
        context = fmpq_mpoly_ctx.get(("v", self.arity), "lex")
        return context.from_dict(
            {exponents: to_fmpq(as_rational(value)) for exponents, value in self.terms.items()}
        )

    @staticmethod
    def from_flint(poly: fmpq_mpoly) -> "Poly":
        terms = {tuple(map(int, exponents)): from_fmpq(value) for exponents, value in poly.terms()}
        return Poly(poly.context().nvars(), terms)


def _replaced(exponents: Sequence[int], index: int, power: int) -> Exponents:
    return (*exponents[:index], power, *exponents[index + 1 :])


def partial_sum(poly: Poly, index: int, first: Poly | Scalar, count: Poly | Scalar) -> Poly:
    """The sum over `count` values first, first + 1, ... of one variable, by Faulhaber's formula.

    >>> j, n = Poly.variables(2)
    >>> partial_sum(j**3, 0, 1, n) == (n * (n + 1) / 2) ** 2
    True
    """
    terms: dict[Exponents, Number] = defaultdict(mpq)
    for exponents, value in poly.terms.items():
        # For Bernoulli's polynomial B of degree n, B(j + 1) - B(j) = n * j^(n - 1).
        degree = exponents[index] + 1
        for power, coefficient in enumerate(from_fmpq_poly(fmpq_poly.bernoulli_poly(degree))):
            terms[_replaced(exponents, index, power)] += value * (coefficient / degree)
    below = Poly(poly.arity, terms)
    return below.substitute(index, Poly.of(poly.arity, first) + count) - below.substitute(index, first)
