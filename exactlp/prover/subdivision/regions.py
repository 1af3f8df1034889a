"""The polyhedron on which a row must hold: its facets, coordinates that follow them, and sample points.

A facet is given by a linear polynomial that is at least 0 in the region: a variable or a side condition.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations, islice, product

from gmpy2 import mpq

from exactlp.exact import Poly, as_rational
from exactlp.models import Slack
from exactlp.prover.tree import Point

RationalPoint = tuple[mpq, ...]

_MOST_SUBSETS = 200
"""At most this many sets of facets are tried. To miss a face can cost an answer, and nothing else."""
_MOST_VERTICES = 8
"""Samples lie between pairs of vertices, so their number grows as the square of this."""
_SMALL_INTEGERS = 4
"""Most tight loads are below this. The prover finds the others."""
_REACH = 4
"""An unbounded region is sampled to this many times the size of its vertices."""
_PARTS_OF_A_LINE, _PARTS_BETWEEN_VERTICES = 8, 4
"""Enough that some sample lies in the basin of the lowest minimum, as a rule."""


@dataclass(frozen=True)
class Frame:
    """Affine coordinates in which the value of each of some facets replaces one variable, its pivot."""

    facets: tuple[Poly, ...]
    pivots: tuple[int, ...]
    place: tuple[Poly, ...]
    """Each original variable, in the new ones."""

    @cached_property
    def face(self) -> tuple[Poly, ...]:
        """The original variables on the face where all the facets are 0."""
        place = self.place
        for pivot in self.pivots:
            place = tuple(poly.substitute(pivot, 0) for poly in place)
        return place

    def in_frame(self, poly: Poly) -> Poly:
        """The polynomial in the new variables."""
        return poly.composed(poly.arity, self.place)

    def in_original(self, poly: Poly) -> Poly:
        """A polynomial in the new variables, written in the original ones."""
        coordinates = Poly.variables(poly.arity)
        for pivot, facet in zip(self.pivots, self.facets, strict=True):
            coordinates[pivot] = facet
        return poly.composed(poly.arity, coordinates)

    def on_face(self, poly: Poly) -> Poly:
        return poly.composed(poly.arity, self.face)

    def coordinates(self, point: Point) -> Point:
        values = list(point)
        for pivot, facet in zip(self.pivots, self.facets, strict=True):
            values[pivot] = facet(*point)
        return tuple(values)

    def point(self, coordinates: Point) -> Point:
        return tuple(poly(*coordinates) for poly in self.place)

    def edge(self, a: int) -> RationalPoint:
        """How the original variables change when the new variable a grows by 1."""
        return tuple(as_rational(poly.derivative(a).constant) for poly in self.place)


@lru_cache(maxsize=4096)
def frame_of(arity: int, facets: tuple[Poly, ...], movable: tuple[int, ...]) -> Frame | None:
    """The frame of the facets, with pivots from the end of `movable`; None if they are dependent in those."""
    variables = Poly.variables(arity)
    place = list(variables)
    pivots: list[int] = []
    for facet in facets:
        reduced = facet.composed(arity, place)
        candidates = [a for a in movable if a in reduced.present and a not in pivots]
        if not candidates:
            return None
        pivot = candidates[-1]
        rest, slope = reduced.by_power(pivot)
        solved = (variables[pivot] - rest) / slope.constant
        place = [poly.substitute(pivot, solved) for poly in place]
        pivots.append(pivot)
    return Frame(facets, tuple(pivots), tuple(place))


class Region:
    """Where a slack's variables and conditions are at least 0. Only its real variables can move."""

    def __init__(self, slack: Slack) -> None:
        self.arity = len(slack.variables)
        self.movable = tuple(a for a, kind in enumerate(slack.variables.values()) if kind == "real")
        self.facets = tuple(dict.fromkeys([*Poly.variables(self.arity), *slack.conditions]))
        self.admits = slack.admits

    def active(self, point: Point) -> list[Poly]:
        """The facets that the point lies on, and could move off."""
        movable = set(self.movable)
        return [facet for facet in self.facets if not facet(*point) and movable & set(facet.present)]

    def frames(self, facets: Sequence[Poly]) -> Iterator[Frame]:
        """A frame for each independent subset of the facets, the largest first."""
        for size in range(min(len(facets), len(self.movable)), -1, -1):
            yield from self._frames_of_size(facets, size)

    def _frames_of_size(self, facets: Sequence[Poly], size: int) -> Iterator[Frame]:
        subsets = islice(combinations(facets, size), _MOST_SUBSETS)
        return filter(None, (frame_of(self.arity, subset, self.movable) for subset in subsets))

    def frame_at(self, point: Point) -> Frame:
        """The frame of the smallest face that holds the point."""
        return next(self.frames(self.active(point)))

    @cached_property
    def samples(self) -> list[RationalPoint]:
        """Points spread through the region, with small values for the integer variables."""
        integers = [a for a in range(self.arity) if a not in self.movable]
        spread_out = self._spread()
        points = []
        for values in islice(product(range(_SMALL_INTEGERS), repeat=len(integers)), _MOST_SUBSETS):
            for spread in spread_out:
                point = list(spread)
                for a, value in zip(integers, values, strict=True):
                    point[a] = mpq(value)
                points.append(tuple(point))
        return list(filter(self.admits, points))

    def _spread(self) -> list[RationalPoint]:
        """The vertices and points between them, with every integer variable at 0."""
        vertices = self._vertices(self.facets)
        if not vertices:
            return []
        reach = _REACH * (1 + max(sum(vertex, mpq(0)) for vertex in vertices))
        cap = reach - Poly.total(self.arity, Poly.variables(self.arity))
        vertices = self._vertices((cap, *self.facets))[:_MOST_VERTICES]
        centre = tuple(sum(values, mpq(0)) / len(vertices) for values in zip(*vertices, strict=True))
        parts = _PARTS_OF_A_LINE if len(vertices) == 2 else _PARTS_BETWEEN_VERTICES
        points = [*vertices, centre]
        for first, second in combinations([*vertices, centre], 2):
            for part in range(1, parts):
                points.append(tuple(a + (b - a) * part / parts for a, b in zip(first, second, strict=True)))
        return list(dict.fromkeys(points))

    def _vertices(self, facets: Sequence[Poly]) -> list[RationalPoint]:
        vertices = []
        for frame in self._frames_of_size(facets, len(self.movable)):
            vertex = tuple(as_rational(poly.constant) for poly in frame.place)
            if all(facet(*vertex) >= 0 for facet in facets):
                vertices.append(vertex)
        return list(dict.fromkeys(vertices))
