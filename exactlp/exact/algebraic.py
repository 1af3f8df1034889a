"""Real algebraic numbers, with exact arithmetic and order. A rational result is always an mpq."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache
from typing import TypeAlias, TypeGuard

from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly
from gmpy2 import isqrt, mpq, mpz

from exactlp import limits
from exactlp.decimals import decimal
from exactlp.errors import InputError
from exactlp.exact.field import (
    THETA,
    Field,
    Minpoly,
    fields_of,
    irreducible_factors,
    join,
    rational_coordinates,
)
from exactlp.exact.rational import Rational, from_fmpq, to_fmpq, to_fmpq_poly
from exactlp.exact.text import polynomial_text, radical_text, square_and_rest
from exactlp.exact.univariate import Interval, least_with, most_roots_within, value_at

_RATIONALS = (mpq, int, mpz, numbers.Rational)
_Operation = Callable[[Field, fmpq_poly, fmpq_poly | fmpq], fmpq_poly]
_CLOSE_BITS_PER_DEGREE = 8
"""Conjugates can agree to a few bits for each degree. Only closer numbers are worth testing for equality."""


class Algebraic:
    """An irrational real algebraic number.

    >>> golden = (1 + sqrt(5)) / 2
    >>> golden**2 - golden
    mpq(1,1)
    >>> print(golden**3, (golden**3).minpoly, (golden**3).decimal)
    2 + sqrt(5) (-1, -4, 1) 4.236067977499
    """

    def __init__(self, field: Field, element: fmpq_poly) -> None:
        self.field = field
        self.element = element

    def _with(self, other: Scalar, operation: _Operation) -> Number:
        if isinstance(other, Algebraic):
            field, mine, theirs = self.field, self.element, other.element
            if other.field is not field and other.field != field:
                field, a, b = join(field, other.field)
                mine = mine if field is self.field else field.substitute(mine, a)
                theirs = theirs if field is other.field else field.substitute(theirs, b)
            return _number(field, operation(field, mine, theirs))
        if isinstance(other, _RATIONALS):
            return _number(self.field, operation(self.field, self.element, to_fmpq(other)))
        return NotImplemented

    def __add__(self, other: Scalar) -> Number:
        return self._with(other, lambda _, a, b: a + b)

    def __sub__(self, other: Scalar) -> Number:
        return self._with(other, lambda _, a, b: a - b)

    def __rsub__(self, other: Scalar) -> Number:
        return self._with(other, lambda _, a, b: b - a)

    def __mul__(self, other: Scalar) -> Number:
        return self._with(other, lambda field, a, b: a * b % field.modulus)

    def __radd__(self, other: Scalar) -> Number:
        return self.__add__(other)

    def __rmul__(self, other: Scalar) -> Number:
        return self.__mul__(other)

    @cached_property
    def _inverse(self) -> Algebraic:
        return Algebraic(self.field, self.element.xgcd(self.field.modulus)[1])

    def __truediv__(self, other: Scalar) -> Number:
        if isinstance(other, Algebraic):
            return self * other._inverse
        return self._with(other, lambda _, a, b: a / b)

    def __rtruediv__(self, other: Scalar) -> Number:
        return self._inverse.__mul__(other)

    def __pow__(self, exponent: int) -> Number:
        if exponent < 0:
            return self._inverse**-exponent
        if exponent == 0:
            return mpq(1)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __neg__(self) -> Algebraic:
        return Algebraic(self.field, -self.element)

    def __pos__(self) -> Algebraic:
        return self

    def __abs__(self) -> Algebraic:
        return self if self._sign > 0 else -self

    @cached_property
    def _sign(self) -> int:
        return self.field.sign(self.element)

    def _compare(self, other: Scalar | float) -> int:
        if isinstance(other, float):
            other = mpq.from_float(other)
        if not other:
            return self._sign
        if not isinstance(other, Algebraic) or other.field == self.field:
            difference = self - other
            if isinstance(difference, Algebraic):
                return difference._sign
            return (difference > 0) - (difference < 0)
        # Across fields, enclosures decide, so that comparing never needs a larger field.
        bits = 64
        while True:
            (low, high), (other_low, other_high) = enclose(self, bits), enclose(other, bits)
            if high < other_low or other_high < low:
                return 1 if other_high < low else -1
            if bits >= _CLOSE_BITS_PER_DEGREE * self.field.degree and self._own_field == other._own_field:
                return 0
            bits *= 2

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Algebraic) and self._compare(other) == 0

    def __lt__(self, other: Scalar) -> bool:
        return self._compare(other) < 0

    def __le__(self, other: Scalar) -> bool:
        return self._compare(other) <= 0

    def __gt__(self, other: Scalar) -> bool:
        return self._compare(other) > 0

    def __ge__(self, other: Scalar) -> bool:
        return self._compare(other) >= 0

    def __hash__(self) -> int:
        return hash(self.minpoly)

    def __floor__(self) -> int:
        return int(floor(self))

    def __ceil__(self) -> int:
        return int(floor(self)) + 1

    def __float__(self) -> float:
        return float(approximate(self, 64))

    def __reduce__(self) -> tuple[Callable[..., Number], tuple[Field, tuple[mpq, ...]]]:
        return from_coordinates, (self.field, coordinates(self, self.field))

    @cached_property
    def minpoly(self) -> Minpoly:
        """The irreducible primitive integer polynomial with this root, constant term first."""
        from exactlp.exact.quotients import minimal_polynomial

        return minimal_polynomial(self.field, self.element)

    @property
    def theta(self) -> Algebraic:
        """The generator of the field in which this number is written."""
        return theta_of(self.field)

    def elements_of(self, values: Iterable[Scalar]) -> list[fmpq_poly] | None:
        """The values as polynomials in our theta, for bulk arithmetic; None if one is written in another."""
        elements = []
        for value in values:
            if not isinstance(value, Algebraic):
                elements.append(to_fmpq_poly([value]))
            elif value.field is self.field or value.field == self.field:
                elements.append(value.element)
            else:
                return None
        return elements

    def number_of(self, element: fmpq_poly) -> Number:
        """The way back from `elements_of`."""
        return _number(self.field, element)

    def most_repeated(self, poly: Sequence[Number]) -> int:
        """A quick bound on the degree of gcd(p, p'), for a polynomial over our field."""
        elements = self.elements_of(poly)
        return len(poly) if elements is None else self.field.most_repeated(elements)

    @cached_property
    def _own_field(self) -> Field:
        """The one of `fields_of(minpoly)` whose theta we are, found without isolating the other roots."""
        poly = list(map(mpq, self.minpoly))

        def around(halvings: int) -> Interval:
            parts = 1 << halvings
            below = floor(self * parts)
            return mpq(below, parts), mpq(below + 1, parts)

        widest = least_with(lambda halvings: most_roots_within(poly, *around(halvings)) == 1)
        return Field(self.minpoly, around(widest))

    def _real_conjugates(self) -> Sequence[Number]:
        """The real roots of `minpoly`. If we generate our field, they lie at the real conjugates of theta."""
        if len(self.minpoly) < len(self.field.minpoly):
            return real_roots(self.minpoly)
        return [Algebraic(field, self.element) for field in fields_of(self.field.minpoly)]

    @property
    def interval(self) -> Interval:
        """Two rationals with this root of `minpoly` between them, and no other."""
        return self._own_field.interval

    @property
    def decimal(self) -> str:
        """At least 12 decimals and 12 significant digits, cut and not rounded."""
        return decimal(self)

    def __str__(self) -> str:
        if len(self.minpoly) == 3:
            return radical_text(self.minpoly, self > mpq(-self.minpoly[1], 2 * self.minpoly[2]))
        # Enough decimals that this root is the nearest one, so the text reads back as the same number.
        places, roots = 12, self._real_conjugates()
        while _nearest(roots, mpq(text := decimal(self, places))) != self:
            places *= 2
        return f"root({polynomial_text(self.minpoly, 'x')}, {text})"

    def __repr__(self) -> str:
        return str(self)


Number: TypeAlias = mpq | Algebraic
"""An exact real number, as every result gives it. A rational one is always an mpq."""
Scalar: TypeAlias = int | mpz | mpq | Algebraic
"""What may enter exact arithmetic: a Number or an integer, and never a float."""


def _number(field: Field, element: fmpq_poly) -> Number:
    return Algebraic(field, element) if element.degree() > 0 else from_fmpq(element[0])


def as_number(value: Scalar) -> Number:
    """The value with an integer turned into an mpq, so that `/` is exact."""
    return value if isinstance(value, Algebraic) else mpq(value)


def absolute(value: Scalar) -> Number:
    """`abs`, with a result that mypy knows to be a Number."""
    return as_number(value if value >= 0 else -value)


def is_whole(value: object) -> TypeGuard[mpq]:
    """Whether the value is a rational with the denominator 1."""
    return getattr(value, "denominator", None) == 1


def as_rational(value: Scalar) -> mpq:
    """A value that the caller knows to be rational."""
    if isinstance(value, Algebraic):
        raise TypeError(f"expected a rational, not {value}")
    return mpq(value)


def theta_of(field: Field) -> Algebraic:
    return Algebraic(field, THETA)


def from_coordinates(field: Field, values: Iterable[mpq]) -> Number:
    return _number(field, to_fmpq_poly(values))


def common_field(values: Iterable[object]) -> Field | None:
    """One field that holds all the values; None if they are rational."""
    common = None
    for field in dict.fromkeys(value.field for value in values if isinstance(value, Algebraic)):
        common = field if common in (None, field) else join(common, field)[0]
    return common


def coordinates(value: Scalar, field: Field | None) -> tuple[mpq, ...]:
    """The coefficients of 1, theta, theta^2, ... for a value in the field."""
    if not isinstance(value, Algebraic):
        return (mpq(value), *[mpq(0)] * (field.degree - 1 if field else 0))
    if field is None:
        raise ValueError("the value is irrational")
    if value.field == field:
        return rational_coordinates(field, value.element)
    joined, _, theta = join(field, value.field)
    if joined != field:
        raise ValueError("the field does not hold the value")
    return rational_coordinates(field, field.substitute(value.element, theta))


def in_field(value: Number, field: Field | None) -> Number:
    """The same number, written in a field that holds it, so that arithmetic there needs no conversion."""
    return from_coordinates(field, coordinates(value, field)) if field else value


def bit_size(value: Scalar) -> int:
    """Of the longest integer that the value is written with."""
    if isinstance(value, Algebraic):
        return max(value.element.numer().height_bits(), value.element.denom().bit_length())
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def enclose(value: Scalar, bits: int) -> Interval:
    """Rationals at most 2^-bits apart with the value between them."""
    if isinstance(value, Algebraic):
        return value.field.enclose(value.element, bits)
    return mpq(value), mpq(value)


def approximate(value: Scalar, bits: int) -> mpq:
    """A rational that is at most the value, and within a share 2^-bits of it."""
    precision = bits
    while True:
        low, high = enclose(value, precision)
        if (high - low) * (1 << bits) <= min(abs(low), abs(high)):
            return low
        precision *= 2


def floor(value: Scalar) -> mpz:
    bits = 32
    while True:
        low, high = enclose(value, bits)
        if low // 1 == high // 1:
            return mpz(low // 1)
        bits *= 2


@lru_cache(maxsize=1024)
def _sqrt_of_rational(value: mpq) -> Number:
    square, rest = square_and_rest(value.numerator * value.denominator) if value else (0, mpz(1))
    scale = mpq(square, value.denominator)
    if rest == 1:
        return scale
    return Algebraic(Field((-int(rest), 0, 1), (mpq(isqrt(rest)), mpq(isqrt(rest) + 1))), THETA) * scale


def sqrt(value: Scalar) -> Number:
    """The non-negative square root."""
    if value < 0:
        raise InputError("the square root of a negative number is not real")
    if not isinstance(value, Algebraic):
        return _sqrt_of_rational(mpq(value))
    if 2 * (len(value.minpoly) - 1) > limits.FIELD_DEGREE:
        raise InputError(f"this square root is past the limit of degree {limits.FIELD_DEGREE}")
    in_squares = [c for coefficient in value.minpoly for c in (coefficient, 0)]
    return next(root for root in real_roots(in_squares) if root > 0 and root * root == value)


def real_roots(coefficients: Iterable[Rational]) -> list[Number]:
    """The distinct real roots of a non-zero rational polynomial, in order."""
    roots: list[Number] = []
    for factor in irreducible_factors(to_fmpq_poly(coefficients)):
        if len(factor) == 2:
            roots.append(mpq(-factor[0], factor[1]))
        elif len(factor) > 3:
            roots += map(theta_of, fields_of(factor))
        elif (discriminant := factor[1] ** 2 - 4 * factor[0] * factor[2]) > 0:
            roots += [(sign * sqrt(discriminant) - factor[1]) / (2 * factor[2]) for sign in (-1, 1)]
    return sorted(roots)


def roots_over_field(coefficients: Sequence[Number]) -> list[Number]:
    """The distinct real roots of a non-zero polynomial with algebraic coefficients, in order."""
    field = common_field(coefficients)
    if field is None:
        return real_roots(map(as_rational, coefficients))
    if len(coefficients) == 2:
        return [-coefficients[0] / coefficients[1]]
    # Each root is a root of the norm, the product of the polynomial's conjugates, which is rational.
    context = fmpq_mpoly_ctx.get(("v", 2), "lex")
    terms: dict[tuple[int, ...], fmpq] = {
        (i, k): to_fmpq(c)
        for i, value in enumerate(coefficients)
        for k, c in enumerate(coordinates(value, field))
    }
    modulus = context.from_dict({(0, k): c for k, c in enumerate(field.minpoly)})
    norm = context.from_dict(terms).resultant(modulus, 1)
    candidates = real_roots([from_fmpq(norm[i, 0]) for i in range(norm.degrees()[0] + 1)])
    return [root for root in candidates if not value_at(coefficients, root)]


def nearest_root(coefficients: Sequence[Rational], point: mpq) -> Number | None:
    """The real root nearest to the point; None if there is none, or a tie."""
    return _nearest(real_roots(coefficients), point)


def _nearest(roots: Sequence[Number], point: mpq) -> Number | None:
    ranked = sorted((abs(root - point), root) for root in roots)
    is_tie = len(ranked) > 1 and ranked[0][0] == ranked[1][0]
    if not ranked or is_tie:
        return None
    return ranked[0][1]
