"""Cuts, and the interface of the separation oracles that find them."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from gmpy2 import mpq

from exactlp.cutting.places import Place
from exactlp.exact import Number, Poly, approximate
from exactlp.models import Linear
from exactlp.prover.tree import Case, Point

Values = Mapping[str, Number]
"""A number for each unknown, by its flat name."""

_CLOSE = mpq(1, 50)
"""Cuts whose places differ by less than this share are taken to close in on one contact."""
_ROUGH_BITS = 8
"""Enough to tell a number's scale."""


@dataclass(frozen=True, eq=False)
class Cut:
    """One linear consequence of a row: `form` is at least 0 for every feasible choice of the unknowns."""

    row: int
    place: Place
    form: Linear
    is_movable: bool = False
    """Its place can move continuously, so cuts like it may approach the optimum and never reach it."""

    def derivatives(self) -> list[Linear]:
        """The known derivatives of the form by its place. They are 0 wherever it is tight and feasible."""
        return []


def norm_of(form: Linear) -> mpq:
    """About the sum of the magnitudes of the unknowns' coefficients, and at least half of it."""
    return sum((abs(approximate(value, _ROUGH_BITS)) for value in form.parts.values()), mpq(0))


class Contact(NamedTuple):
    """A place near which a row touches zero, and the family of cuts that passes through it."""

    row: int
    family: Hashable
    near: tuple[mpq, ...]
    """The place, in the family's coordinates: a slope, say, or a point."""
    moving: tuple[int, ...]
    """The coordinates that no condition fixes."""
    polys: Sequence[Poly]
    """The constant and the parts of the cuts, in these coordinates."""
    cut_at: Callable[[Point], Cut | None]
    """The cut of the family at some coordinates; None outside the conditions."""

    def is_close(self, other: "Contact") -> bool:
        if (self.row, self.family, self.moving) != (other.row, other.family, other.moving):
            return False
        return all(abs(a - b) <= _CLOSE * abs(a + b) for a, b in zip(self.near, other.near, strict=True))


class Separation(NamedTuple):
    """An oracle's answer: violated cuts, or else a proof of each row, or neither if the prover gave up."""

    cuts: tuple[Cut, ...] = ()
    proofs: tuple[Case, ...] | None = None


class Oracle(Protocol):
    """A separation oracle. It stands for rows that are too many to write out."""

    def seeds(self) -> list[Cut]:
        """Cuts to start from."""

    def separate(self, values: Values) -> Separation:
        """Cuts that these values violate, or the proofs that there are none."""
