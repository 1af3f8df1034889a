"""A row as seen at its limits: far out in some variables, or right beside facets on which it vanishes.

There its initial form decides: the terms of highest or lowest degree in those variables, which lie on a face
of its Newton polytope. That is a smaller row over a bounded set of directions: a chart. So is the row itself.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations
from typing import Literal, NamedTuple

from gmpy2 import mpq

from exactlp.exact import Algebraic, Number, Poly, as_rational, to_integers
from exactlp.models import Linear, Row
from exactlp.prover.subdivision.regions import Frame, RationalPoint, Region, frame_of
from exactlp.prover.tree import Point

ChartKind = Literal["whole", "far", "near"]
ChartName = tuple[ChartKind, tuple[Poly, ...]]
"""The kind and the facets, which are the same for the charts of a row at any values."""

_FEW_VARIABLES = 4
"""Up to here every set of variables gets a far chart; beyond, only the smallest and largest sets do."""


class ChartPoint(NamedTuple):
    """A point of one of a row's charts."""

    chart: ChartName
    coordinates: Point


@dataclass(eq=False)
class Chart:
    """The whole row, or its limit as some variables grow (far) or as some facets are approached (near)."""

    kind: ChartKind
    frame: Frame
    """Its pivots are the variables that grow or shrink. In the chart they add up to 1."""
    row: Row
    """In the frame's coordinates. The last pivot, which the others determine, is left at 0."""
    minima: list[RationalPoint] = field(default_factory=list)
    """Where the slack was least at the last values."""

    @property
    def name(self) -> ChartName:
        return self.kind, self.frame.facets

    @cached_property
    def region(self) -> Region:
        return Region(self.row.fixed)

    @cached_property
    def is_curved(self) -> bool:
        """Whether moving changes the cut, by more than a factor."""
        movable = self.region.movable
        powers = {tuple(e[a] for a in movable) for poly in self.row.polys for e in poly.terms}
        return len(powers) > 1

    def line(self, coordinates: Point) -> tuple[Point, Point]:
        """The start and the direction, in the row's own variables, that a point of the chart stands for."""
        pivots = self.frame.pivots
        start, onwards = list(coordinates), list(coordinates)
        for pivot in pivots:
            start[pivot] = mpq(0)
        onwards[pivots[-1]] = 1 - sum((coordinates[pivot] for pivot in pivots), mpq(0))
        first, second = self.frame.point(tuple(start)), self.frame.point(tuple(onwards))
        return first, primitive(tuple(b - a for a, b in zip(first, second, strict=True)))

    def projected(self, point: Point) -> RationalPoint | None:
        """The point of the chart on whose line a rational point of the row lies, if there is one."""
        pivots = self.frame.pivots
        coordinates = list(map(as_rational, self.frame.coordinates(point)))
        if pivots:
            total = sum((coordinates[pivot] for pivot in pivots), mpq(0))
            if not total:
                return None
            for pivot in pivots:
                coordinates[pivot] /= total
            coordinates[pivots[-1]] = mpq(0)
        return tuple(coordinates) if self.region.admits(coordinates) else None

    def derivatives_at(self, coordinates: Point) -> list[Linear]:
        """The derivatives along the face that holds the point. They are 0 wherever the row touches zero."""
        frame = self.region.frame_at(coordinates)
        place = frame.coordinates(coordinates)
        polys = [frame.on_face(poly) for poly in self.row.polys]
        free = [a for a in self.region.movable if a not in frame.pivots]
        return [self.row.linear([poly.derivative(a)(*place) for poly in polys]) for a in free]


def charts_of(row: Row) -> list[Chart]:
    """The row's charts, with the row itself last."""
    region = Region(row.fixed)
    whole = Chart("whole", Frame((), (), tuple(Poly.variables(region.arity))), row)
    return [*_far_charts(row, region), *_near_charts(row, region), whole]


def _far_charts(row: Row, region: Region) -> Iterator[Chart]:
    variables = Poly.variables(region.arity)
    unbounded = [a for a in range(region.arity) if not any(_caps(facet, a) for facet in region.facets)]
    for size in range(len(unbounded), 0, -1):
        if len(unbounded) > _FEW_VARIABLES and 2 < size < len(unbounded):
            continue
        for growing in combinations(unbounded, size):
            frame = frame_of(region.arity, tuple(variables[a] for a in growing), growing)
            if frame and (chart := _limit_chart("far", row, region, frame)):
                yield chart


def _caps(facet: Poly, a: int) -> bool:
    return a in facet.present and (-facet.form()).has_no_negative


def _near_charts(row: Row, region: Region) -> Iterator[Chart]:
    real_facets = [facet for facet in region.facets if set(facet.present) <= set(region.movable)]
    for frame in region.frames(real_facets):
        vanishes = frame.facets and not any(map(frame.on_face, row.polys))
        if vanishes and (chart := _limit_chart("near", row, region, frame)):
            yield chart


def _limit_chart(kind: ChartKind, row: Row, region: Region, frame: Frame) -> Chart | None:
    """The chart of a limit; None if it says nothing, or if clearly no such line stays in the region."""
    extreme = max if kind == "far" else min
    variables = Poly.variables(region.arity)
    *others, last = frame.pivots
    remainder = 1 - Poly.total(region.arity, [variables[pivot] for pivot in others])

    def limits(polys: list[Poly]) -> list[Poly]:
        framed = list(map(frame.in_frame, polys))
        degree = extreme((degree_in(frame.pivots, e) for poly in framed for e in poly.terms), default=0)
        return [form_in(frame.pivots, poly, degree).substitute(last, remainder) for poly in framed]

    if not any(set(frame.in_frame(poly).present) & set(frame.pivots) for poly in row.polys):
        return None
    facets = [limits([facet])[0] for facet in region.facets]
    if any(facet.degree() == 0 and facet.constant < 0 for facet in facets):
        return None
    conditions = (-variables[last], *(facet for facet in facets if facet.degree() > 0))
    kinds = dict(row.fixed.variables)
    for a, name in enumerate(kinds):
        if a in frame.pivots:
            kinds[name] = "real"
    # The last pivot is no longer a variable, and as an integer it is never moved.
    kinds[list(kinds)[last]] = "integer"
    constant, *parts = limits(row.polys)
    fixed = replace(row.fixed, poly=constant, conditions=conditions, variables=kinds)
    return Chart(kind, frame, Row(fixed, dict(zip(row.parts, parts, strict=True))))


def degree_in(variables: tuple[int, ...], exponents: tuple[int, ...]) -> int:
    return sum(exponents[a] for a in variables)


def form_in(variables: tuple[int, ...], poly: Poly, degree: int) -> Poly:
    """The terms that have this degree in these variables."""
    return Poly(
        poly.arity, {e: value for e, value in poly.terms.items() if degree_in(variables, e) == degree}
    )


def primitive(direction: Point) -> Point:
    """The same direction in coprime integers; or if it is irrational, with 1 or -1 as last non-zero entry."""
    last: Number = next(step for step in reversed(direction) if step)
    scaled = tuple(step / (last if last > 0 else -last) for step in direction)
    if any(isinstance(step, Algebraic) for step in scaled):
        return scaled
    wholes, _ = to_integers(scaled)
    return tuple(map(mpq, wholes))
