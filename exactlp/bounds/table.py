"""The result of `table`: a grid of bounds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from exactlp import checker
from exactlp._support.result import EXIT_STATUS, BoundVerdict, Frozen, Result
from exactlp.exact import Number, Scalar
from exactlp.models import Claim


@dataclass(frozen=True)
class Cell(Frozen):
    """One model of a table, and its bound."""

    degree: int | None
    """None where the table has latencies in place of degrees."""
    epsilon: Number | None
    """None for a claim's own rows."""
    players: int | None
    """None for any number of players."""
    verdict: BoundVerdict | Literal["refused", "failed"]
    """As for `bound`; or refused, where the model has no sound row; or failed, where its worker crashed
    or gave an answer that the checker did not confirm."""
    gamma: Number | None = None
    """The bound, if it is proved."""
    is_least: bool = False
    """Whether it is also proved that the rows give no smaller bound."""
    reason: str = ""
    """Why the cell is refused, or failed."""
    settings: Mapping[str, Number] = field(default_factory=dict, hash=False)
    """The claim's values that the table varies."""
    headline: checker.Headline | None = field(default=None, kw_only=True, repr=False, compare=False)
    """What the checker reads its certificate to cover, for a claim with its own rows or with values."""
    claim: Claim | None = field(default=None, kw_only=True, repr=False, compare=False)
    """For the reports of a table of a claim, unless the cell is refused or failed."""

    @property
    def place(self) -> dict[str, Scalar]:
        """Which cell this is: its value on each axis that the table has."""
        axes = {"degree": self.degree, "epsilon": self.epsilon, "players": self.players}
        return {**{name: value for name, value in axes.items() if value is not None}, **self.settings}


@dataclass(frozen=True)
class Table(Result):
    """What `table` returns: the arguments that all cells share, and the cells."""

    view = "table"

    measure: str | None
    """None for a claim's own rows."""
    weighted: bool
    social: str
    latencies: tuple[str, ...]
    """Empty where the rows have degrees."""
    digits: int | None
    rows: tuple[Cell, ...]
    """In order of degree, then epsilon, then players; or of the claim's names as they were set."""
    claim: str | None = None
    """The claim's title, or else its place."""
    is_searched: bool = False
    """Whether each bound rests on a potential or tolls from a search, so that it is only an upper bound."""

    @property
    def exit_status(self) -> int:
        """0 if every cell is proved, 1 if all the others are infeasible, and else 3."""
        verdicts = {cell.verdict for cell in self.rows}
        if verdicts <= {"proved"}:
            return EXIT_STATUS["proved"]
        if verdicts <= {"proved", "infeasible"}:
            return EXIT_STATUS["infeasible"]
        return EXIT_STATUS["undecided"]
