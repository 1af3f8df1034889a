"""Polynomials in one variable over exact real numbers, as coefficient lists, constant term first.

The zero polynomial is the empty list. This file has their arithmetic, and says where they are negative.
`descartes` has the method that locates their roots, and `roots` gives the roots as exact numbers.
"""

from collections.abc import Sequence
from itertools import pairwise, zip_longest
from typing import TypeAlias, TypeVar, overload

from flint import fmpq_poly, fmpz, fmpz_poly
from gmpy2 import lcm, mpq

from exactlp.exact.algebraic import Algebraic, Number, Scalar, as_rational
from exactlp.exact.descartes import Isolator, RationalIsolator, sign_changes, taylor_shift
from exactlp.exact.field import Field
from exactlp.exact.rational import Interval, Rational, from_fmpq_poly, to_fmpq_poly
from exactlp.kernels.rationals import to_integers

Coefficients: TypeAlias = Sequence[Number]
_Entry = TypeVar("_Entry")

_STRETCH_PARTS = 16
"""The ends of a negative stretch are known to one such part of its length, so its middle is a fair sample."""


def trimmed(poly: Sequence[_Entry]) -> list[_Entry]:
    """The polynomial without the zero coefficients of its highest powers."""
    result = list(poly)
    while result and not result[-1]:
        result.pop()
    return result


@overload
def value_at(poly: Sequence[Rational], point: Rational) -> mpq: ...
@overload
def value_at(poly: Sequence[Scalar], point: Scalar) -> Number: ...
def value_at(poly: Sequence[Scalar], point: Scalar) -> Number:
    """The value at a point, by Horner's rule."""
    total: Number = mpq(0)
    for coefficient in reversed(poly):
        total = total * point + coefficient
    return total


def derivative(poly: Coefficients) -> list[Number]:
    return [poly[power] * power for power in range(1, len(poly))]


def product(left: Coefficients, right: Coefficients) -> list[Number]:
    result: list[Number] = [mpq(0)] * (len(left) + len(right) - 1)
    for i, first in enumerate(left):
        for j, second in enumerate(right):
            result[i + j] += first * second
    return result


def divide(dividend: Coefficients, divisor: Coefficients) -> tuple[list[Number], list[Number]]:
    """The quotient and the remainder, by long division."""
    rest = list(dividend)
    quotient: list[Number] = []
    inverse = mpq(1) / divisor[-1]
    while len(rest) >= len(divisor):
        quotient.append(rest.pop() * inverse)
        for back in range(1, len(divisor)):
            rest[-back] -= quotient[-1] * divisor[-back - 1]
    return quotient[::-1], trimmed(rest)


def _by_kind(poly: Coefficients) -> tuple[list[mpq], list[Algebraic]]:
    """The rational coefficients, and the others."""
    rationals = [coefficient for coefficient in poly if not isinstance(coefficient, Algebraic)]
    return rationals, [coefficient for coefficient in poly if isinstance(coefficient, Algebraic)]


def _as_elements(poly: Coefficients, field: Field) -> list[fmpq_poly] | None:
    """The coefficients as polynomials in the field's theta; None if one is written in another field."""
    elements = []
    for coefficient in poly:
        if not isinstance(coefficient, Algebraic):
            elements.append(to_fmpq_poly([coefficient]))
        elif coefficient.field is field or coefficient.field == field:
            elements.append(coefficient.element)
        else:
            return None
    return elements


def monic_gcd(first: Coefficients, second: Coefficients) -> list[Number]:
    """The monic gcd of two polynomials that are not both 0: by FLINT, or else by Euclid's algorithm."""
    if not any(isinstance(coefficient, Algebraic) for coefficient in (*first, *second)):
        exact = to_fmpq_poly(map(as_rational, first)).gcd(to_fmpq_poly(map(as_rational, second)))
        return list(from_fmpq_poly(exact))
    while len(second) > 1:
        first, second = second, divide(first, second)[1]
    return [mpq(1)] if second else divide(first, first[-1:])[0]


def repeated_part(poly: Coefficients) -> list[Number]:
    """The monic gcd of a non-zero polynomial and its derivative, whose roots are its multiple roots."""
    _, irrationals = _by_kind(poly)
    slope = derivative(poly)
    if not irrationals:
        return monic_gcd(poly, slope)
    # Euclid's algorithm makes long numbers in a large field, so a gcd modulo a prime goes first. It shows
    # that most polynomials have no multiple root, or only theta.
    field, theta = irrationals[0].field, irrationals[0].theta
    elements = _as_elements(poly, field)
    most = field.most_repeated(elements) if elements else len(poly)
    if most == 0:
        return [mpq(1)]
    if most == 1 and not value_at(poly, theta) and not value_at(slope, theta):
        return [-theta, mpq(1)]
    return monic_gcd(poly, slope)


def squarefree(poly: Coefficients) -> list[Number]:
    """The polynomial with the same roots, each of them simple."""
    return divide(poly, repeated_part(poly))[0]


def shifted(poly: Coefficients, by: Scalar = 1) -> list[Number]:
    """The Taylor shift: the coefficients of p(x + by)."""
    if not by or len(poly) < 2:
        return list(poly)
    if not isinstance(by, Algebraic):
        # Over one denominator, the many additions need no gcd.
        numerator, denominator = int(by.numerator), int(by.denominator)
        rationals, irrationals = _by_kind(poly)
        if not irrationals:
            integers, common = to_integers(rationals)
            common *= denominator ** (len(poly) - 1)
            return [mpq(whole, common) for whole in taylor_shift(integers, numerator, denominator)]
        if elements := _as_elements(poly, irrationals[0].field):
            return list(map(irrationals[0].number_of, _shifted_elements(elements, numerator, denominator)))
    moved = list(poly)
    for start in range(len(moved) - 1):
        for power in range(len(moved) - 2, start - 1, -1):
            moved[power] += moved[power + 1] * by
    return moved


def _shifted_elements(poly: Sequence[fmpq_poly], numerator: int, denominator: int) -> list[fmpq_poly]:
    """The Taylor shift by a rational. It does not mix the powers of theta, so each is shifted apart."""
    common = int(lcm(*[int(element.denom()) for element in poly]))
    integers = []
    for drop, element in enumerate(reversed(poly)):
        integers.append(element.numer() * (common // int(element.denom()) * denominator**drop))
    inner = fmpz_poly([numerator, denominator])
    moved = [by_theta(inner) for by_theta in _transposed(integers[::-1])]
    common *= denominator ** (len(poly) - 1)
    elements = [fmpq_poly(whole, common) for whole in _transposed(moved)]
    return elements + [fmpq_poly()] * (len(poly) - len(elements))


def _transposed(polys: Sequence[fmpz_poly]) -> list[fmpz_poly]:
    """The coefficient j of the result's polynomial i is the coefficient i of polynomial j."""
    columns = zip_longest(*[poly.coeffs() for poly in polys], fillvalue=fmpz(0))
    return [fmpz_poly(list(column)) for column in columns]


class _AlgebraicIsolator(Isolator):
    """Locates the roots of a polynomial that has some irrational coefficients."""

    def __init__(self, poly: Coefficients) -> None:
        super().__init__(len(poly))
        self.poly = poly

    def sign_at(self, point: Rational) -> int:
        value = value_at(self.poly, point)
        return 1 if value > 0 else -1 if value else 0

    def shifted(self, start: int) -> list[Number]:
        return shifted(self.poly, start)

    def most_roots_within(self, low: mpq, high: mpq) -> int:
        on_unit = [c * (high - low) ** power for power, c in enumerate(shifted(self.poly, low))]
        return sign_changes(shifted(on_unit[::-1]))


def isolator_of(poly: Coefficients) -> Isolator:
    """What bounds, isolates and narrows the polynomial's positive roots."""
    rationals, irrationals = _by_kind(poly)
    return _AlgebraicIsolator(poly) if irrationals else RationalIsolator(rationals)


def _width(interval: Interval) -> mpq:
    return interval[1] - interval[0]


def first_negative_integer(poly: Coefficients) -> int | None:
    """The least integer k >= 0 at which the polynomial is negative: 0, or the first one after a root."""
    if all(coefficient >= 0 for coefficient in poly):
        return None
    if poly[0] < 0:
        return 0
    for below in isolator_of(poly).root_floors():
        if value_at(poly, below + 1) < 0:
            return below + 1
    return None


def negative_stretches(poly: Coefficients) -> list[tuple[mpq, mpq | None]]:
    """Where a polynomial is negative on (0, infinity), to within a sixteenth of each stretch's length.

    It is negative strictly inside each interval returned; None stands for infinity.
    """
    if all(coefficient >= 0 for coefficient in poly):
        return []
    simple = squarefree(poly)
    isolator = isolator_of(simple)
    roots = [(mpq(0), mpq(0)), *isolator.isolate_positive()]
    if len(roots) > 1 and not roots[1][0]:
        # Halving would be slow to reach a very small root, so try its own scale first.
        below = 1 / isolator_of(trimmed(simple[::-1])).root_bound()
        if isolator.sign_at(below) * isolator.sign_at(2 * below) < 0 and 2 * below <= roots[1][1]:
            roots[1] = below, 2 * below
    stretches: list[tuple[mpq, mpq | None]] = []
    for left, right in pairwise(roots):
        while _STRETCH_PARTS * max(_width(left), _width(right)) > right[0] - left[1]:
            left, right = isolator.halved(left), isolator.halved(right)
        if value_at(poly, (left[1] + right[0]) / 2) < 0:
            stretches.append((left[1], right[0]))
    if poly[-1] < 0:
        last = roots[-1]
        while _STRETCH_PARTS * _width(last) > last[1]:
            last = isolator.halved(last)
        stretches.append((last[1], None))
    return stretches
