"""What `sweep` and `walks` return."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from exactlp._support.result import Result
from exactlp.exact import Number
from exactlp.models import Claim


@dataclass(frozen=True)
class TermCounts:
    """The counts for one latency term, or for one of a user's own rows."""

    latency: str
    tested: int
    """Pairs that meet the row's conditions, or entry sequences."""
    violations: int
    """How many of them have a negative slack."""
    tight: int
    """How many of them have a slack of exactly zero."""

    @staticmethod
    def total(latency: str, tiles: Sequence[tuple[int, int, int, *tuple[object, ...]]]) -> "TermCounts":
        """The sums over some tiles, whose results each start with the tested, violated and tight counts."""
        return TermCounts(
            latency,
            tested=sum(tile[0] for tile in tiles),
            violations=sum(tile[1] for tile in tiles),
            tight=sum(tile[2] for tile in tiles),
        )


@dataclass(frozen=True)
class Pair:
    """The loads of a resource in the equilibrium and in the optimum, and one term's exact slack there."""

    K: int
    O: int
    slack: Number
    latency: str


@dataclass(frozen=True)
class SequenceViolation:
    """An entry sequence that violates a term's row, with the loads that it gives and the exact slack."""

    sequence: str
    """One letter a player, in order of entry: - for neither profile, K or O for one, and B for both."""
    K: int
    O: int
    slack: Number
    latency: str


@dataclass(frozen=True)
class _Counted(Result):
    """What the results of `sweep` and `walks` share."""

    terms: tuple[TermCounts, ...]
    """The counts for each latency term, or for each of a user's own rows."""

    @property
    def violations(self) -> int:
        """How many slacks are negative, over all terms."""
        return sum(term.violations for term in self.terms)

    @property
    def tight(self) -> int:
        """How many slacks are zero, over all terms."""
        return sum(term.tight for term in self.terms)

    @property
    def exit_status(self) -> int:
        """1 if there is a violation, and else 0."""
        return 1 if self.violations else 0


@dataclass(frozen=True)
class Sweep(_Counted):
    """The signs of a claim's slack on a box of loads. With no violations it is still not a proof."""

    view = "sweep"

    k_range: range
    o_range: range
    """The loads that were tested."""
    first_violation: Pair | None
    """The violating pair that is least by O, then K, then the order of the terms."""
    evaluated: int = field(compare=False)
    """How many pairs were evaluated one by one. The others were settled in whole boxes or stretches."""
    real_loads: bool = False
    """The claim is about real loads, of which only the whole numbers were tested."""
    violating_pairs: tuple[Pair, ...] = ()
    tight_pairs: tuple[Pair, ...] = ()
    """The first of each kind, in that same order, up to the `limit` that was asked for."""
    claim: Claim | None = field(default=None, kw_only=True, repr=False, compare=False)

    @property
    def pairs(self) -> int:
        """How many pairs were tested, over all terms."""
        return sum(term.tested for term in self.terms)


@dataclass(frozen=True)
class Walks(_Counted):
    """The signs of a claim's slack on all entry sequences of some number of players."""

    view = "walks"

    players: int
    first_violation: SequenceViolation | None
    """The first in dictionary order, with - before K, O and B; then by the order of the terms."""

    @property
    def sequences(self) -> int:
        """How many sequences were tested, over all terms."""
        return sum(term.tested for term in self.terms)
