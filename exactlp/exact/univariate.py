"""Polynomials in one variable over any exact ordered field, as coefficient lists, constant term first.

The zero polynomial is the empty list. Roots are isolated by Descartes' rule of signs.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from math import inf
from operator import add
from typing import Any

from gmpy2 import lcm, mpq

from exactlp.errors import InputError
from exactlp.exact.rational import from_fmpq_poly, to_fmpq_poly

Coefficients = Sequence[Any]
Interval = tuple[mpq, mpq]


def trimmed(poly: Coefficients) -> list[Any]:
    result = list(poly)
    while result and not result[-1]:
        result.pop()
    return result


def value_at(poly: Coefficients, point: Any) -> Any:
    total = mpq(0)
    for coefficient in reversed(poly):
        total = total * point + coefficient
    return total


def derivative(poly: Coefficients) -> list[Any]:
    return [power * coefficient for power, coefficient in enumerate(poly)][1:]


def divide(dividend: Coefficients, divisor: Coefficients) -> tuple[list[Any], list[Any]]:
    """The quotient and the remainder."""
    rest, quotient = list(dividend), []
    inverse = mpq(1) / divisor[-1]
    while len(rest) >= len(divisor):
        quotient.append(rest.pop() * inverse)
        for back in range(1, len(divisor)):
            rest[-back] -= quotient[-1] * divisor[-back - 1]
    return quotient[::-1], trimmed(rest)


def repeated_part(poly: Coefficients) -> list[Any]:
    """The monic gcd of a non-zero polynomial and its derivative, whose roots are its multiple roots."""
    if not any(hasattr(coefficient, "field") for coefficient in poly):
        exact = to_fmpq_poly(poly)
        return from_fmpq_poly(exact.gcd(exact.derivative()))
    first, second = poly, derivative(poly)
    # Euclid's numbers swell in a large field. Most polynomials have no multiple root, or only theta.
    irrational = next(coefficient for coefficient in poly if hasattr(coefficient, "field"))
    most, theta = irrational.field.most_repeated(poly), irrational.theta
    if most == 0:
        return [mpq(1)]
    if most == 1 and not value_at(first, theta) and not value_at(second, theta):
        return [-theta, mpq(1)]
    while len(second) > 1:
        first, second = second, divide(first, second)[1]
    return [mpq(1)] if second else divide(first, first[-1:])[0]


def squarefree(poly: Coefficients) -> list[Any]:
    return divide(poly, repeated_part(poly))[0]


def shifted(poly: Coefficients, by: Any = 1) -> list[Any]:
    """The coefficients of p(x + by)."""
    if not by:
        return list(poly)
    # Rationals are brought over one denominator, so that the many additions need no gcd.
    scale = lcm(*(c.denominator for c in poly)) if all(type(c) is mpq for c in poly) else None
    line = [c.numerator * (scale // c.denominator) if scale else c for c in reversed(poly)]
    by = by.numerator if getattr(by, "denominator", None) == 1 else by
    step = add if by == 1 else lambda total, coefficient: total * by + coefficient
    for end in range(len(line), 1, -1):
        line[:end] = accumulate(line[:end], step)
    inverse = mpq(1, scale) if scale else None
    return [c * inverse for c in reversed(line)] if inverse else line[::-1]


def _sign_changes(poly: Coefficients) -> int:
    return sum(left != right for left, right in pairwise(c > 0 for c in poly if c))


def most_roots_within(poly: Coefficients, low: mpq, high: mpq) -> int:
    """A bound on the number of roots in the open interval. It is exact when it is 0 or 1."""
    on_unit = [coefficient * (high - low) ** power for power, coefficient in enumerate(shifted(poly, low))]
    return _sign_changes(shifted(on_unit[::-1]))


def root_bound(poly: Coefficients) -> mpq:
    """The least power of two, from 1 on, beyond which the coefficients show that there is no root."""

    def clears(exponent: int) -> bool:
        moved = shifted(poly, mpq(1 << exponent))
        return bool(moved[0]) and not _sign_changes(moved)

    high = 1
    while not clears(high):
        high *= 2
    return mpq(1 << bisect_left(range(high), True, high // 2, key=clears))


def isolate_positive(poly: Coefficients, work: float = inf) -> list[Interval]:
    """The positive roots of a squarefree polynomial, in order: each as (r, r), or in an open interval.

    The intervals come from halving [0, 2^k], and have no root at either end.
    """
    found = []
    pending = [(mpq(0), root_bound(poly))] if _sign_changes(poly) else []
    while pending:
        low, high = pending.pop()
        work -= len(poly) ** 3 * (high.numerator.bit_length() + high.denominator.bit_length() + 200)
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


def halved(poly: Coefficients, interval: Interval) -> Interval:
    """The half of an isolating interval that holds the root."""
    low, high = interval
    middle = (low + high) / 2
    value = value_at(poly, middle)
    if not value:
        return middle, middle
    return (middle, high) if (value > 0) == (value_at(poly, low) > 0) else (low, middle)


def narrowed(poly: Coefficients, interval: Interval, width: mpq) -> Interval:
    while interval[1] - interval[0] > width:
        interval = halved(poly, interval)
    return interval


def root_floors(poly: Coefficients) -> Iterator[int]:
    """Integers k >= 0 in order, among them every one with a root in [k, k + 1). Roots may repeat."""
    pending = [(0, int(root_bound(poly)))]
    while pending:
        low, high = pending.pop()
        if value_at(poly, low) and not most_roots_within(poly, mpq(low), mpq(high)):
            continue
        if high - low == 1:
            yield low
        else:
            pending += [((low + high) // 2, high), (low, (low + high) // 2)]


def first_negative_integer(poly: Coefficients) -> int | None:
    """The least integer k >= 0 at which the polynomial is negative: 0, or the first one after a root."""
    if all(coefficient >= 0 for coefficient in poly):
        return None
    return 0 if poly[0] < 0 else next((k + 1 for k in root_floors(poly) if value_at(poly, k + 1) < 0), None)


def negative_stretches(poly: Coefficients) -> list[tuple[mpq, mpq | None]]:
    """Where a polynomial is negative on (0, infinity), to within a sixteenth of each stretch's length.

    It is negative strictly inside each interval returned; None stands for infinity.
    """
    if all(coefficient >= 0 for coefficient in poly):
        return []
    simple = squarefree(poly)
    roots = [(mpq(0), mpq(0)), *isolate_positive(simple)]
    if len(roots) > 1 and not roots[1][0]:
        # Halving would be slow to reach a very small root, so try its own scale first.
        below = 1 / root_bound(trimmed(simple[::-1]))
        if value_at(simple, below) * value_at(simple, 2 * below) < 0 and 2 * below <= roots[1][1]:
            roots[1] = below, 2 * below
    stretches: list[tuple[mpq, mpq | None]] = []
    for left, right in pairwise(roots):
        while 16 * max(left[1] - left[0], right[1] - right[0]) > right[0] - left[1]:
            left, right = halved(simple, left), halved(simple, right)
        if value_at(poly, (left[1] + right[0]) / 2) < 0:
            stretches.append((left[1], right[0]))
    if poly[-1] < 0:
        last = roots[-1]
        while 16 * (last[1] - last[0]) > last[1]:
            last = halved(simple, last)
        stretches.append((last[1], None))
    return stretches
