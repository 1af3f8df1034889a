"""Local minima of a slack, by an active-set Newton method with a backtracking line search.

It runs on rounded rationals, so the minima guide a search and prove nothing.
"""

from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpq

from exactlp.exact import Poly, approximate, as_rational
from exactlp.exact.gaussian import LinearSystem
from exactlp.exact.rational import from_fmpq, to_fmpq
from exactlp.exact.recognise import simplest_near
from exactlp.prover.budget import Budget
from exactlp.prover.subdivision.regions import Frame, RationalPoint, Region

ROUGH_BITS = 96
"""Places are found to about this precision, which tells apart the roots that a contact could be."""
_MOVES = 40
"""Newton's method needs far fewer, except towards a flat zero, which it would never reach."""
_HALVINGS = 12
"""A move that must be shortened more often than this is not worth making."""
_RUNAWAY = 16
"""A descent that has moved this many times farther out is following a ray."""
_DEPTH_KEPT = mpq(15, 16)
"""A simpler point is preferred if it is violated by this share of the most."""
_TERMS_PER_STEP = 60
"""A move counts as one step of the budget, and one more for each so many terms."""
_GUARD_BITS = 8
"""A move that is shorter than our precision less these bits is only rounding."""

Vector = list[mpq]


class Minimum(NamedTuple):
    """The point at which a descent ended."""

    point: RationalPoint
    value: mpq
    is_settled: bool
    """Whether it converged. Otherwise it was cut short, on its way to infinity or to a flat zero."""


class Landscape:
    """A polynomial over a region, with its coefficients rounded if they are irrational."""

    def __init__(self, poly: Poly, region: Region, budget: Budget, bits: int = ROUGH_BITS) -> None:
        self.region = region
        self.budget = budget
        self.bits = bits
        rounded = {exponents: approximate(value, 2 * bits) for exponents, value in poly.terms.items()}
        self._poly = Poly(poly.arity, rounded).to_flint()
        self._sizes = Poly(poly.arity, {e: abs(value) for e, value in rounded.items()}).to_flint()
        movable = region.movable
        self._gradient = {a: self._poly.derivative(a) for a in movable}
        self._hessian = {(a, b): self._gradient[a].derivative(b) for a in movable for b in movable}
        self._cost = 1 + len(poly.terms) * bits // (_TERMS_PER_STEP * ROUGH_BITS)

    def value(self, point: RationalPoint) -> mpq:
        return from_fmpq(self._poly(*map(to_fmpq, point)))

    def relative_value(self, point: RationalPoint) -> mpq:
        """The value as a share of the terms' sizes, from -1 to 1; and 1 where every term is 0."""
        size = from_fmpq(self._sizes(*map(to_fmpq, point)))
        return self.value(point) / size if size else mpq(1)

    def lowest(self, points: Sequence[RationalPoint], count: int) -> list[RationalPoint]:
        """The points that are the most promising starts."""
        return sorted(points, key=self.relative_value)[:count]

    def descend(self, start: RationalPoint, may_leave: bool = True) -> Minimum:
        """Follow the present face to its minimum or to a facet, and leave a facet only where that gains."""
        point, value = start, self.value(start)
        farthest = _RUNAWAY * (1 + max(start))
        for _ in range(_MOVES):
            self.budget.spend(self._cost)
            frames = self.region.frames(self.region.active(point))
            for frame in frames if may_leave else [next(frames)]:
                if lower := self._move(point, value, frame):
                    point, value = lower
                    break
            else:
                return Minimum(point, value, True)
            if max(point) > farthest:
                break
        return Minimum(point, value, False)

    def simplified(self, minimum: Minimum) -> RationalPoint:
        """Short fractions on the same face, at which a negative value is nearly as low."""
        bits = 2
        while bits < self.bits:
            point = simplest_on_face(self.region, minimum.point, bits)
            if self.region.admits(point) and self.value(point) <= minimum.value * _DEPTH_KEPT:
                return point
            bits += max(bits // 2, 2)
        return minimum.point

    def _move(self, point: RationalPoint, value: mpq, frame: Frame) -> tuple[RationalPoint, mpq] | None:
        """A lower point on the frame's face, if there is one beyond our precision."""
        direction = self._direction(point, frame)
        size = max(point)
        if max(map(abs, direction)) <= size / 2 ** (self.bits - _GUARD_BITS):
            return None
        length = min(mpq(1), (1 + size) / max(map(abs, direction)))
        length = _rounded(length, length / 4)
        for facet in self.region.facets:
            fall = as_rational(facet.constant - facet(*direction))
            if fall > 0:
                length = min(length, as_rational(facet(*point)) / fall)
        for _ in range(_HALVINGS if length else 0):
            trial = tuple(start + length * step for start, step in zip(point, direction, strict=True))
            lower = self.value(trial)
            if lower < value:
                return trial, lower
            length /= 2
        return None

    def _direction(self, point: RationalPoint, frame: Frame) -> Vector:
        """Newton's step within the face."""
        direction = [mpq(0)] * len(point)
        edges = [frame.edge(a) for a in self.region.movable if a not in frame.pivots]
        if not edges:
            return direction
        place = list(map(to_fmpq, point))
        slopes = {a: from_fmpq(poly(*place)) for a, poly in self._gradient.items()}
        bends = {pair: from_fmpq(poly(*place)) for pair, poly in self._hessian.items()}

        def bend(first: RationalPoint, second: RationalPoint) -> mpq:
            return sum((first[a] * second[b] * value for (a, b), value in bends.items()), mpq(0))

        gradient = [sum((edge[a] * slope for a, slope in slopes.items()), mpq(0)) for edge in edges]
        hessian = [[bend(first, second) for second in edges] for first in edges]
        amounts = _downhill(hessian, gradient)
        unit = max(*point, *map(abs, amounts)) / 2**self.bits
        for edge, amount in zip(edges, amounts, strict=True):
            if amount:
                amount = _rounded(amount, unit)
                direction = [total + amount * step for total, step in zip(direction, edge, strict=True)]
        return direction


def _downhill(hessian: list[Vector], gradient: Vector) -> Vector:
    """Solve hessian * step = -gradient with each pivot made positive, so that the step leads down."""
    system: LinearSystem[mpq] = LinearSystem(len(gradient))
    for pivot, (slope, second_derivatives) in enumerate(zip(gradient, hessian, strict=True), start=1):
        row = system.reduced([slope, *second_derivatives])
        row[pivot] = abs(row[pivot]) or abs(row[0]) or mpq(1)
        system.add(row)
    return system.solution()


def _rounded(value: mpq, unit: mpq) -> mpq:
    """The value rounded to a multiple of a power of two that is about the unit."""
    power = mpq(2) ** (unit.numerator.bit_length() - unit.denominator.bit_length())
    return (value / power + mpq(1, 2)) // 1 * power


def simplest_on_face(region: Region, point: RationalPoint, bits: int) -> RationalPoint:
    """The point with each coordinate that no facet fixes moved by at most one part in 2^bits."""
    frame = region.frame_at(point)
    coordinates = list(map(as_rational, frame.coordinates(point)))
    for a in region.movable:
        coordinates[a] = simplest_near(coordinates[a], coordinates[a] / 2**bits)
    return tuple(map(as_rational, frame.point(tuple(coordinates))))
