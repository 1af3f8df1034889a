"""What the optimiser knows of a family of rows: the cuts that it yields, and how to ask for them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Protocol

from exactlp.exact import Number
from exactlp.models.linear import Linear
from exactlp.proof.cases import Case

Values = Mapping[str, Number]
"""A number for each unknown, by its flat name."""


@dataclass(frozen=True, eq=False)
class Cut:
    """One linear consequence of a row: `form` is at least 0 for every feasible choice of the unknowns."""

    row: int
    place: Mapping[str, Any]
    """Where it comes from, in the keys of a certificate: point, direction, slope, users or word."""
    form: Linear
    is_curved: bool = False
    """Its place can move continuously, so cuts like it may approach the optimum and never reach it."""


@dataclass(frozen=True)
class Examination:
    """Violated cuts, or else proofs, or neither if the prover gave up."""

    cuts: tuple[Cut, ...] = ()
    proofs: tuple[Case, ...] | None = None


class Rows(Protocol):
    def seeds(self) -> list[Cut]:
        """Cuts to start from."""

    def examine(self, values: Values) -> Examination: ...
