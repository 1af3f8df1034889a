"""The places at which a row is taken to give a cut. Each field is also the key that a certificate uses."""

from dataclasses import dataclass
from typing import Any

from exactlp.exact import Number, Scalar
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
        return ()

    @property
    def loads(self) -> tuple[Scalar, ...]:
        """The loads at this place, or for a limit, loads in its direction. With n players, it is empty."""
        return ()


@dataclass(frozen=True)
class _FromPoint(Place):
    point: Point

    @property
    def start(self) -> Point:
        return self.point


@dataclass(frozen=True)
class AtPoint(_FromPoint):
    """The row at these loads and parameters."""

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


@dataclass(frozen=True)
class OnRay(_FromPoint):
    """The leading form in the variables that the ray moves, with the other variables at the point."""

    ray: Point

    @property
    def loads(self) -> Point:
        return self.ray


@dataclass(frozen=True)
class OnLine(_FromPoint):
    """The highest coefficient in t of the row at point + t*direction; or if `near`, the lowest."""

    direction: Point
    near: bool = False

    @property
    def loads(self) -> Point:
        return self.direction


@dataclass(frozen=True, order=True)
class Triple(Place):
    """With n players, a resource that a of them use in K only, x in both profiles, and b in O only."""

    users: tuple[int, ...]
    """(a, x, b). For the social cost max, p and q follow: the costliest player's use of it in K and in O."""


@dataclass(frozen=True, order=True)
class EntrySequence(Place):
    """In a walk of n players, a resource by what each player in turn does with it."""

    word: str
    """A letter for each player: K or O for a use in that profile alone, B for both, and - for neither."""
