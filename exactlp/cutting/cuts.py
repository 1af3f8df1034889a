"""What the optimiser knows of a family of rows: the cuts that it yields, and how to ask for them."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from gmpy2 import mpq

from exactlp.exact import Number, Poly, approximate
from exactlp.models.linear import Linear
from exactlp.prover.tree import Case, Point

Values = Mapping[str, Number]
"""A number for each unknown, by its flat name."""

_CLOSE = mpq(1, 50)
"""Cuts whose places differ by less than this share are taken to close in on one contact."""
_ROUGH_BITS = 8
"""Enough to tell a number's scale."""


@dataclass(frozen=True)
class Cut:
    """One linear consequence of a row: `form` is at least 0 for every feasible choice of the unknowns."""

    row: int
    place: Mapping[str, Any]
    """Where it comes from, in the keys of a certificate: point, direction, slope, users, word and so on."""
    form: Linear
    is_curved: bool = False
    """Its place can move continuously, so cuts like it may approach the optimum and never reach it."""

    __eq__, __hash__ = object.__eq__, object.__hash__

    def derivatives(self) -> list[Linear]:
        """Forms that are 0 at all feasible values that make this cut tight, as far as they are known."""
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
    """The coordinates that no condition holds in place."""
    polys: Sequence[Poly]
    """The constant and the parts of the cuts, in these coordinates."""
    cut_at: Callable[[Point], Cut | None]
    """None outside the conditions."""

    def is_close(self, other: "Contact") -> bool:
        if (self.row, self.family, self.moving) != (other.row, other.family, other.moving):
            return False
        return all(abs(a - b) <= _CLOSE * abs(a + b) for a, b in zip(self.near, other.near, strict=True))


class Separation(NamedTuple):
    """Violated cuts, or else proofs, or neither if the prover gave up."""

    cuts: tuple[Cut, ...] = ()
    proofs: tuple[Case, ...] | None = None


class Oracle(Protocol):
    def seeds(self) -> list[Cut]:
        """Cuts to start from."""

    def separate(self, values: Values) -> Separation:
        """Cuts that these values violate, or the proofs that there are none."""
