"""A class of games and the measure to bound on it."""

from dataclasses import dataclass, field
from functools import cached_property

from gmpy2 import mpq

from exactlp.exact import Number
from exactlp.models.functions import Function

Shapes = dict[str, int | None]
"""The unknowns of a model: None for a number, or the length of a list."""


@dataclass(frozen=True)
class Model:
    measure: str
    latencies: tuple[Function, ...]
    """Every latency of the class is a non-negative combination of these terms. For welfare games, W."""
    degree: int | None = None
    """Set when the terms are 1, x, ..., x^degree."""
    weighted: bool = False
    epsilon: Number = field(default_factory=mpq)
    players: int | None = None
    """None for any number of players."""
    social: str = "sum"
    perceived: tuple[Function, ...] = ()
    """What players act on, for each term, if not the latency. For welfare games, the sharing rule."""
    kind: str | None = None
    """Of tolls."""

    @cached_property
    def tables(self) -> list[tuple[list[Number], list[Number]]]:
        """For each term, the tables of the latency and of the perceived cost."""
        assert self.players is not None
        latencies = [term.table(self.players) for term in self.latencies]
        perceived = [term.table(self.players) for term in self.perceived] or latencies
        return list(zip(latencies, perceived, strict=True))
