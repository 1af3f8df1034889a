"""Polynomials in one variable over exact real numbers, as coefficient lists, constant term first.

The zero polynomial is the empty list. Roots are isolated by Descartes' rule of signs.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, pairwise, zip_longest
from math import inf
from typing import TYPE_CHECKING, TypeAlias, TypeVar, overload

from flint import fmpq_poly, fmpz, fmpz_poly
from gmpy2 import lcm, mpq, mpz

from exactlp.errors import InputError
from exactlp.exact.rational import Rational, from_fmpq_poly, to_fmpq_poly, to_integers

if TYPE_CHECKING:  # Algebraic numbers are built on this module, which uses only their methods.
    from exactlp.exact.algebraic import Algebraic, Number, Scalar

Coefficients: TypeAlias = "Sequence[Number]"
Interval = tuple[mpq, mpq]
_Entry = TypeVar("_Entry")
_RATIONALS = (mpq, mpz, int)

_STRETCH_PARTS = 16
"""The ends of a negative stretch are known to one such part of its length, so its middle is a fair sample."""
_OVERHEAD_BITS = 200
"""An operation on short numbers takes about as long as one on this many more bits."""


def trimmed(poly: Sequence[_Entry]) -> list[_Entry]:
    """Without zero coefficients at the top."""
    result = list(poly)
    while result and not result[-1]:
        result.pop()
    return result


@overload
def value_at(poly: Sequence[Rational], point: Rational) -> mpq: ...
@overload
def value_at(poly: Sequence[Scalar], point: Scalar) -> Number: ...
def value_at(poly: Sequence[Scalar], point: Scalar) -> Number:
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
    """The quotient and the remainder."""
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
    rationals: list[mpq] = []
    irrationals: list[Algebraic] = []
    for coefficient in poly:
        if isinstance(coefficient, _RATIONALS):
            rationals.append(coefficient)
        else:
            irrationals.append(coefficient)
    return rationals, irrationals


def cleared(poly: Coefficients) -> list[Number]:
    """A positive multiple with whole coefficients, if they are rational. It has the same signs, sooner."""
    rationals, irrationals = _by_kind(poly)
    if irrationals:
        return list(poly)
    common = lcm(1, *[coefficient.denominator for coefficient in rationals])
    return [coefficient * common for coefficient in rationals]


def repeated_part(poly: Coefficients) -> list[Number]:
    """The monic gcd of a non-zero polynomial and its derivative, whose roots are its multiple roots."""
    rationals, irrationals = _by_kind(poly)
    if not irrationals:
        exact = to_fmpq_poly(rationals)
        return list(from_fmpq_poly(exact.gcd(exact.derivative())))
    first, second = list(poly), derivative(poly)
    # Euclid's numbers swell in a large field. Most polynomials have no multiple root, or only theta.
    most, theta = irrationals[0].most_repeated(poly), irrationals[0].theta
    if most == 0:
        return [mpq(1)]
    if most == 1 and not value_at(first, theta) and not value_at(second, theta):
        return [-theta, mpq(1)]
    while len(second) > 1:
        first, second = second, divide(first, second)[1]
    if second:
        return [mpq(1)]
    return divide(first, first[-1:])[0]


def squarefree(poly: Coefficients) -> list[Number]:
    """The polynomial with the same roots, each of them simple."""
    return divide(poly, repeated_part(poly))[0]


def shifted(poly: Coefficients, by: Scalar = 1) -> list[Number]:
    """The coefficients of p(x + by)."""
    if not by or len(poly) < 2:
        return list(poly)
    if isinstance(by, _RATIONALS):
        # Over one denominator, the many additions need no gcd.
        top, bottom = int(by.numerator), int(by.denominator)
        rationals, irrationals = _by_kind(poly)
        if not irrationals:
            return _shifted_rationals(rationals, top, bottom)
        if elements := irrationals[0].elements_of(poly):
            return [irrationals[0].number_of(moved) for moved in _shifted_elements(elements, top, bottom)]
    line = list(poly)
    for start in range(len(line) - 1):
        for power in range(len(line) - 2, start - 1, -1):
            line[power] += line[power + 1] * by
    return line


def _shifted_rationals(poly: Sequence[mpq], top: int, bottom: int) -> list[Number]:
    wholes, common = to_integers(poly)
    common *= bottom ** (len(poly) - 1)
    return [mpq(whole, common) for whole in _shifted_wholes(wholes, top, bottom)]


def _shifted_elements(poly: Sequence[fmpq_poly], top: int, bottom: int) -> list[fmpq_poly]:
    """A rational shift does not mix the powers of theta, so each has a polynomial of its own to shift."""
    common = int(lcm(*[int(element.denom()) for element in poly]))
    wholes = []
    for drop, element in enumerate(reversed(poly)):
        wholes.append(element.numer() * (common // int(element.denom()) * bottom**drop))
    inner = fmpz_poly([top, bottom])
    moved = [by_theta(inner) for by_theta in _transposed(wholes[::-1])]
    common *= bottom ** (len(poly) - 1)
    elements = [fmpq_poly(whole, common) for whole in _transposed(moved)]
    return elements + [fmpq_poly()] * (len(poly) - len(elements))


def _transposed(polys: Sequence[fmpz_poly]) -> list[fmpz_poly]:
    """The coefficient j of the result's polynomial i is the coefficient i of polynomial j."""
    lines = zip_longest(*[poly.coeffs() for poly in polys], fillvalue=fmpz(0))
    return [fmpz_poly(list(line)) for line in lines]


def _shifted_wholes(poly: list[mpz], top: int, bottom: int) -> list[mpz]:
    """bottom^degree * p(x + top/bottom), by Horner's rule again and again."""
    falling = poly[::-1]
    if bottom != 1:
        falling = [whole * bottom**drop for drop, whole in enumerate(falling)]
    for end in range(len(falling), 1, -1):
        if top == 1:
            falling[:end] = accumulate(falling[:end])
            continue
        for drop in range(1, end):
            falling[drop] += falling[drop - 1] * top
    if bottom != 1:
        return [whole * bottom**power for power, whole in enumerate(reversed(falling))]
    return falling[::-1]


def _sign_changes(poly: Sequence[Scalar]) -> int:
    signs = [coefficient > 0 for coefficient in poly if coefficient]
    return sum(left != right for left, right in pairwise(signs))


def most_roots_within(poly: Coefficients, low: mpq, high: mpq) -> int:
    """A bound on the number of roots in the open interval. It is exact when it is 0 or 1."""
    rationals, irrationals = _by_kind(poly)
    if rationals and not irrationals:
        return _most_rational_roots(rationals, low, high)
    on_unit = [coefficient * (high - low) ** power for power, coefficient in enumerate(shifted(poly, low))]
    return _sign_changes(shifted(on_unit[::-1]))


def _most_rational_roots(poly: list[mpq], low: mpq, high: mpq) -> int:
    """The same count in integers, as only signs matter."""
    wholes, _ = to_integers(poly)
    moved = _shifted_wholes(wholes, int(low.numerator), int(low.denominator))
    width, degree = high - low, len(poly) - 1
    on_unit = [c * width.numerator**k * width.denominator ** (degree - k) for k, c in enumerate(moved)]
    return _sign_changes(_shifted_wholes(on_unit[::-1], 1, 1))


def root_bound(poly: Coefficients) -> mpq:
    """The least power of two, from 1 on, beyond which the coefficients show that there is no root."""

    rationals, irrationals = _by_kind(poly)
    wholes = [] if irrationals else to_integers(rationals)[0]  # Only signs matter.

    def clears(exponent: int) -> bool:
        moved = _shifted_wholes(wholes, 1 << exponent, 1) if wholes else shifted(poly, mpq(1 << exponent))
        return bool(moved[0]) and not _sign_changes(moved)

    return mpq(1 << least_with(clears))


def least_with(holds: Callable[[int], bool]) -> int:
    """The least whole number with a property that all larger ones have too."""
    high = 1
    while not holds(high):
        high *= 2
    return bisect_left(range(high), True, high // 2, key=holds)


def isolate_positive(poly: Coefficients, work: float = inf) -> list[Interval]:
    """The positive roots of a squarefree polynomial, in order: each as (r, r), or in an open interval.

    The intervals come from halving [0, 2^k], and have no root at either end. Past `work` bit operations,
    roughly, it raises an InputError.
    """
    if not _sign_changes(poly):
        return []
    poly = cleared(poly)
    found = []
    pending = [(mpq(0), root_bound(poly))]
    while pending:
        low, high = pending.pop()
        bits = high.numerator.bit_length() + high.denominator.bit_length()
        work -= len(poly) ** 3 * (bits + _OVERHEAD_BITS)
        if work < 0:
            raise InputError("telling the roots of the polynomial apart is past the limit on work")
        count = most_roots_within(poly, low, high)
        if count == 1 and value_at(poly, low) and value_at(poly, high):
            found.append((low, high))
        elif count:
            middle = (low + high) / 2
            if not value_at(poly, middle):
                found.append((middle, middle))
            pending += [(low, middle), (middle, high)]
    return sorted(found)


def halved(poly: Sequence[Scalar], interval: Interval) -> Interval:
    """The half of an isolating interval that holds the root."""
    low, high = interval
    middle = (low + high) / 2
    value = value_at(poly, middle)
    if not value:
        return middle, middle
    if (value > 0) == (value_at(poly, low) > 0):
        return middle, high
    return low, middle


def narrowed(poly: Coefficients, interval: Interval, width: mpq) -> Interval:
    """An isolating interval, halved until it is at most this wide."""
    while _width(interval) > width:
        interval = halved(poly, interval)
    return interval


def _width(interval: Interval) -> mpq:
    return interval[1] - interval[0]


def root_floors(poly: Coefficients) -> Iterator[int]:
    """Integers k >= 0 in order, among them every one with a root in [k, k + 1). Roots may repeat."""
    poly = cleared(poly)
    pending = [(0, int(root_bound(poly)))]
    while pending:
        low, high = pending.pop()
        if value_at(poly, low) and not most_roots_within(poly, mpq(low), mpq(high)):
            continue
        if high - low == 1:
            yield low
        else:
            middle = (low + high) // 2
            pending += [(middle, high), (low, middle)]


def first_negative_integer(poly: Coefficients) -> int | None:
    """The least integer k >= 0 at which the polynomial is negative: 0, or the first one after a root."""
    if all(coefficient >= 0 for coefficient in poly):
        return None
    if poly[0] < 0:
        return 0
    for below in root_floors(poly):
        if value_at(poly, below + 1) < 0:
            return below + 1
    return None


def negative_stretches(poly: Coefficients) -> list[tuple[mpq, mpq | None]]:
    """Where a polynomial is negative on (0, infinity), to within a sixteenth of each stretch's length.

    It is negative strictly inside each interval returned; None stands for infinity.
    """
    if all(coefficient >= 0 for coefficient in poly):
        return []
    simple = cleared(squarefree(poly))
    roots = [(mpq(0), mpq(0)), *isolate_positive(simple)]
    if len(roots) > 1 and not roots[1][0]:
        # Halving would be slow to reach a very small root, so try its own scale first.
        below = 1 / root_bound(trimmed(simple[::-1]))
        if value_at(simple, below) * value_at(simple, 2 * below) < 0 and 2 * below <= roots[1][1]:
            roots[1] = below, 2 * below
    stretches: list[tuple[mpq, mpq | None]] = []
    for left, right in pairwise(roots):
        while _STRETCH_PARTS * max(_width(left), _width(right)) > right[0] - left[1]:
            left, right = halved(simple, left), halved(simple, right)
        if value_at(poly, (left[1] + right[0]) / 2) < 0:
            stretches.append((left[1], right[0]))
    if poly[-1] < 0:
        last = roots[-1]
        while _STRETCH_PARTS * _width(last) > last[1]:
            last = halved(simple, last)
        stretches.append((last[1], None))
    return stretches
