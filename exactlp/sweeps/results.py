"""What `sweep` and `walks` return."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from exactlp.exact import Number
from exactlp.result import Result


@dataclass(frozen=True)
class TermCounts:
    """The counts for one latency term, or for one of a user's own rows."""

    latency: str
    tested: int
    violations: int
    tight: int

    @staticmethod
    def total(latency: str, tiles: Sequence[Sequence[Any]]) -> "TermCounts":
        """From the results of tiles, each of which starts with those three counts."""
        return TermCounts(latency, *(sum(tile[place] for tile in tiles) for place in range(3)))


@dataclass(frozen=True)
class Pair:
    K: int
    O: int
    slack: Number
    latency: str


@dataclass(frozen=True)
class EntrySequence:
    sequence: str
    """One letter a player, in order of entry: - for neither profile, K or O for one, and B for both."""
    K: int
    O: int
    slack: Number
    latency: str


@dataclass(frozen=True)
class _Counted(Result):
    terms: tuple[TermCounts, ...]

    @property
    def violations(self) -> int:
        return sum(term.violations for term in self.terms)

    @property
    def tight(self) -> int:
        return sum(term.tight for term in self.terms)

    @property
    def exit_status(self) -> int:
        return 1 if self.violations else 0


@dataclass(frozen=True)
class Sweep(_Counted):
    """The signs of a claim's slack on a box of loads. With no violations it is still not a proof."""

    view = "sweep"

    k_range: range
    o_range: range
    first_violation: Pair | None
    """The least by O, then K, then the order of the terms."""
    evaluated: int = field(compare=False)
    """How many pairs were evaluated one by one. The others were settled in whole boxes or stretches."""
    real_loads: bool = False
    """The claim is about real loads, of which only the whole numbers were tested."""
    violating_pairs: tuple[Pair, ...] = ()
    tight_pairs: tuple[Pair, ...] = ()
    """The first of each kind, in that same order, up to the `limit` that was asked for."""

    @property
    def pairs(self) -> int:
        return sum(term.tested for term in self.terms)


@dataclass(frozen=True)
class Walks(_Counted):
    """The signs of a claim's slack on all entry sequences of some number of players."""

    view = "walks"

    players: int
    first_violation: EntrySequence | None
    """The first in dictionary order, with - before K, O and B; then by the order of the terms."""

    @property
    def sequences(self) -> int:
        return sum(term.tested for term in self.terms)
