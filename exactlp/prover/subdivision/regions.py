"""The region of a row: its walls, coordinates that follow them, and points spread through it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations, islice, product

from gmpy2 import mpq

from exactlp.exact import Poly, as_rational
from exactlp.models.rows import Slack
from exactlp.prover.tree import Point

RationalPoint = tuple[mpq, ...]

_MOST_SUBSETS = 200
"""Of walls. A region with more faces is explored in part, which can cost an answer and nothing else."""
_MOST_CORNERS = 8
"""Samples lie between pairs of corners, so their number grows as the square of this."""
_SMALL_INTEGERS = 4
"""Most tight loads are below this. The prover finds the others."""
_REACH = 4
"""An unbounded region is sampled to this many times the size of its corners."""
_PARTS_OF_A_LINE, _PARTS_BETWEEN_CORNERS = 8, 4
"""Enough that some sample lies in the basin of the lowest minimum, as a rule."""


@dataclass(frozen=True)
class Frame:
    """Coordinates in which some walls are variables: each wall's value replaces the variable at its pivot."""

    walls: tuple[Poly, ...]
    pivots: tuple[int, ...]
    place: tuple[Poly, ...]
    """Each original variable, in the new ones."""

    @cached_property
    def face(self) -> tuple[Poly, ...]:
        """`place`, where all the walls are 0."""
        place = self.place
        for pivot in self.pivots:
            place = tuple(poly.substitute(pivot, 0) for poly in place)
        return place

    def seen(self, poly: Poly) -> Poly:
        """The polynomial in the new variables."""
        return poly.composed(poly.arity, self.place)

    def unseen(self, poly: Poly) -> Poly:
        """The way back from `seen`."""
        coordinates = Poly.variables(poly.arity)
        for pivot, wall in zip(self.pivots, self.walls, strict=True):
            coordinates[pivot] = wall
        return poly.composed(poly.arity, coordinates)

    def on_face(self, poly: Poly) -> Poly:
        return poly.composed(poly.arity, self.face)

    def coordinates(self, point: Point) -> Point:
        values = list(point)
        for pivot, wall in zip(self.pivots, self.walls, strict=True):
            values[pivot] = wall(*point)
        return tuple(values)

    def point(self, coordinates: Point) -> Point:
        return tuple(poly(*coordinates) for poly in self.place)

    def edge(self, a: int) -> RationalPoint:
        """How the original variables change when the new variable a grows by 1."""
        return tuple(as_rational(poly.derivative(a).constant) for poly in self.place)


@lru_cache(maxsize=4096)
def frame_of(arity: int, walls: tuple[Poly, ...], movable: tuple[int, ...]) -> Frame | None:
    """Pivots come from the end of `movable`. None if the walls are dependent in these variables."""
    variables = Poly.variables(arity)
    place = list(variables)
    pivots: list[int] = []
    for wall in walls:
        seen = wall.composed(arity, place)
        candidates = [a for a in movable if a in seen.present and a not in pivots]
        if not candidates:
            return None
        pivot = candidates[-1]
        rest, slope = seen.by_power(pivot)
        solved = (variables[pivot] - rest) / slope.constant
        place = [poly.substitute(pivot, solved) for poly in place]
        pivots.append(pivot)
    return Frame(walls, tuple(pivots), tuple(place))


class Region:
    """Where a slack's variables and conditions are at least 0. Only its real variables can move."""

    def __init__(self, slack: Slack) -> None:
        self.arity = len(slack.variables)
        self.movable = tuple(a for a, kind in enumerate(slack.variables.values()) if kind == "real")
        self.walls = tuple(dict.fromkeys([*Poly.variables(self.arity), *slack.conditions]))
        self.admits = slack.admits

    def touching(self, point: Point) -> list[Poly]:
        """The walls that the point lies on, and could move off."""
        return [wall for wall in self.walls if not wall(*point) and set(wall.present) & set(self.movable)]

    def frames(self, walls: Sequence[Poly]) -> Iterator[Frame]:
        """One for each independent subset of the walls, the largest first."""
        sizes = range(min(len(walls), len(self.movable)), -1, -1)
        for size in sizes:
            for subset in islice(combinations(walls, size), _MOST_SUBSETS):
                if frame := frame_of(self.arity, subset, self.movable):
                    yield frame

    def frame_at(self, point: Point) -> Frame:
        """Its face is the least one that holds the point."""
        return next(self.frames(self.touching(point)))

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
        """The corners and points between them, with every integer variable at 0."""
        corners = self._corners(self.walls)
        if not corners:
            return []
        reach = _REACH * (1 + max(sum(corner, mpq(0)) for corner in corners))
        lid = reach - Poly.total(self.arity, Poly.variables(self.arity))
        corners = self._corners((lid, *self.walls))[:_MOST_CORNERS]
        centre = tuple(sum(values, mpq(0)) / len(corners) for values in zip(*corners, strict=True))
        parts = _PARTS_OF_A_LINE if len(corners) == 2 else _PARTS_BETWEEN_CORNERS
        points = [*corners, centre]
        for first, second in combinations([*corners, centre], 2):
            for part in range(1, parts):
                points.append(tuple(a + (b - a) * part / parts for a, b in zip(first, second, strict=True)))
        return list(dict.fromkeys(points))

    def _corners(self, walls: Sequence[Poly]) -> list[RationalPoint]:
        corners = []
        for subset in islice(combinations(walls, len(self.movable)), _MOST_SUBSETS):
            frame = frame_of(self.arity, subset, self.movable)
            if frame is None:
                continue
            corner = tuple(as_rational(poly.constant) for poly in frame.place)
            if all(wall(*corner) >= 0 for wall in walls):
                corners.append(corner)
        return list(dict.fromkeys(corners))
