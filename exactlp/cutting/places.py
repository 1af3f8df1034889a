"""The places at which a row is taken to give a cut. Each field is also the key that a certificate uses."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from exactlp.exact import Number, Poly, Scalar
from exactlp.prover.subdivision.charts import degree_in, form_in
from exactlp.prover.tree import Point


@dataclass(frozen=True)
class Place:
    """The base of all places. On its own it marks a cut that comes from no row, such as a sign constraint."""

    def as_keys(self) -> dict[str, Any]:
        """The place as a certificate and `--json` give it. A flag is left out unless it is set."""
        return {key: value for key, value in vars(self).items() if value is not False}

    @property
    def start(self) -> Point:
        """The point that this place is at or starts from; empty if it has none."""
        return getattr(self, "point", ())

    @property
    def loads(self) -> tuple[Scalar, ...]:
        """The loads at this place, or for a limit, loads in its direction. With n players, it is empty."""
        return ()

    def restricted(self, polys: Sequence[Poly]) -> list[Poly]:
        """What counts of a row's polynomials at this place: their values at `loads` make up the cut.

        Any variables after the place's own stay as they are.
        """
        return list(polys)


@dataclass(frozen=True)
class AtPoint(Place):
    """The row at these loads and parameters."""

    point: Point

    @property
    def loads(self) -> Point:
        return self.point


@dataclass(frozen=True)
class AtSlope(Place):
    """The leading form of a row in K and O alone, on the ray with this K/O."""

    slope: Number

    @property
    def loads(self) -> tuple[Scalar, ...]:
        return self.slope, 1

    def restricted(self, polys: Sequence[Poly]) -> list[Poly]:
        return _leading_forms(polys, (0, 1))


@dataclass(frozen=True)
class OnRay(Place):
    """The leading form in the variables that the ray moves, with the other variables at the point."""

    point: Point
    ray: Point

    @property
    def loads(self) -> Point:
        return self.ray

    def restricted(self, polys: Sequence[Poly]) -> list[Poly]:
        forms = _leading_forms(polys, tuple(a for a, step in enumerate(self.ray) if step))
        for a, step in enumerate(self.ray):
            if not step:
                forms = [form.substitute(a, self.point[a]) for form in forms]
        return forms


@dataclass(frozen=True)
class OnLine(Place):
    """The highest coefficient in t of the row at point + t*direction; or if `near`, the lowest."""

    point: Point
    direction: Point
    near: bool = False

    @property
    def loads(self) -> Point:
        return self.direction

    def restricted(self, polys: Sequence[Poly]) -> list[Poly]:
        count, arity = len(self.point), polys[0].arity
        moving = [axis for axis, step in enumerate(self.direction) if step]
        is_an_axis = len(moving) == 1 and self.direction[moving[0]] == 1
        if is_an_axis and not self.near and arity == count:
            # Far along an axis, it does not matter where on that axis the line starts. That is much quicker.
            in_t = [poly.on_axis(moving[0], self.point) for poly in polys]
        else:
            t, *others = Poly.variables(1 + arity - count)
            line = [t * step + start for start, step in zip(self.point, self.direction, strict=True)]
            in_t = [poly.composed(t.arity, [*line, *others]) for poly in polys]
        powers = [exponents[0] for poly in in_t for exponents in poly.terms] or [0]
        power = min(powers) if self.near else max(powers)
        return [
            Poly(arity, {(0,) * count + e[1:]: value for e, value in poly.terms.items() if e[0] == power})
            for poly in in_t
        ]


@dataclass(frozen=True)
class Triple(Place):
    """With n players, a resource that a of them use in K only, x in both profiles, and b in O only."""

    users: tuple[int, ...]
    """(a, x, b). For the social cost max, p and q follow: the costliest player's use of it in K and in O."""


@dataclass(frozen=True)
class EntrySequence(Place):
    """In a walk of n players, a resource by what each player in turn does with it."""

    word: str
    """A letter for each player: K or O for a use in that profile alone, B for both, and - for neither."""


def _leading_forms(polys: Sequence[Poly], variables: tuple[int, ...]) -> list[Poly]:
    """The terms of the highest degree in these variables that any of the polynomials reaches."""
    degree = max((degree_in(variables, exponents) for poly in polys for exponents in poly.terms), default=0)
    return [form_in(variables, poly, degree) for poly in polys]
