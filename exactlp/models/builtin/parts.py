"""The parts of a measure: its solution concept, its keys in a claim, and the function that it may choose."""

import re
from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

from exactlp._support import limits
from exactlp.errors import InputError, at
from exactlp.files.documents import optional, read_choice, read_list
from exactlp.models.functions import Function, read_functions, read_terms
from exactlp.models.piecewise import Piecewise, read_piecewise

_WORD = re.compile(r"[A-Za-z]{2,}|")
"""What can only be meant as a name, and not as a polynomial in x."""


class SolutionConcept(NamedTuple):
    """What the bad profile K of a game must be."""

    noun: str
    is_sequential: bool = False
    """Whether players enter one at a time. The rows for n players are then entry sequences, not triples."""
    by_position: tuple[str, ...] = ()
    """The unknowns that may have one value for each player, or one for all."""
    has_tight_rows: bool = False
    """Whether games come as near as one likes to the least bound of the rows, as docs/method.md proves."""

    def loads_seen(self, users: int) -> Sequence[int]:
        """For each of a resource's users, the load whose price they pay at the moment of choosing."""
        return range(1, users + 1) if self.is_sequential else [users] * users


EQUILIBRIUM = SolutionConcept("an equilibrium")
WORST_EQUILIBRIUM = SolutionConcept("an equilibrium", has_tight_rows=True)
ONE_ROUND_WALK = SolutionConcept("a walk", is_sequential=True, by_position=("y",), has_tight_rows=True)


class LoadRange(NamedTuple):
    """K or O, at one value or from that value on."""

    name: str
    least: int
    is_fixed: bool


class ChosenFunction(NamedTuple):
    """A function f for each term that the proof may choose, such as a potential or a toll."""

    key: str
    """The key of a claim that states it or asks for it."""
    conditions: tuple[str, ...]
    """What f must satisfy at every load k >= 1, for the row to bound the measure."""
    names: tuple[str, ...] = ()
    """The choices that a claim can ask for by name, apart from "best". The first is the usual one."""
    is_summed: bool = False
    """Whether the row has F(O), and so must be cut into pieces by O as well as by K."""
    stated: tuple[Piecewise, ...] = ()
    """The f of each term, where a claim states it or a search has found it."""
    asks_for: str | None = None
    """Is "best" or one of `names`, where a claim asks for that in place of stating f."""

    def read(self, keys: Mapping[str, object], count: int) -> "ChosenFunction":
        """The same, with what a claim with so many terms states or asks for."""
        value = keys.get(self.key)
        if value is None:
            return self
        with at(self.key):
            if isinstance(value, str) and _WORD.fullmatch(value.strip()):
                return self._replace(asks_for=read_choice(value, [*self.names, "best"]))
            stated = tuple(read_list(value, read_piecewise))
            if len(stated) != count:
                raise InputError(f"give one for each of the {count} terms of latency, not {len(stated)}")
            if self.is_summed and any(len(function.table) > limits.SUMMED_TABLE for function in stated):
                raise InputError(f"a table is past the limit of {limits.SUMMED_TABLE} values")
        return self._replace(stated=stated)

    def pieces(self, function: Piecewise) -> list[tuple[LoadRange, ...]]:
        """The ranges of loads on each of which a row in this f is one polynomial. The last fixes no load."""
        if not function.table:
            return [()]
        past_table = len(function.table) + 1
        loads = range(past_table + 1)
        names = "KO" if self.is_summed else "K"
        return list(product(*([LoadRange(name, k, k < past_table) for k in loads] for name in names)))


class MeasureKeys(NamedTuple):
    """What a claim may say of one measure, beyond the keys that all measures take."""

    terms: str = "latency"
    """The key that lists the terms."""
    terms_noun: str = "latencies"
    perceived: str | None = None
    """The key of what players act on, if that may differ from the terms."""
    kinds: tuple[str, ...] = ()
    """The values of the key `kind`, of which the first is the default."""
    chosen: ChosenFunction | None = None
    takes_social_max: bool = False
    has_own_command: bool = False
    """If not, `bound`, `table` and `formula` offer the measure."""

    @property
    def names(self) -> list[str]:
        """The keys themselves."""
        keys = [self.terms, self.perceived, "kind" if self.kinds else None, self.chosen and self.chosen.key]
        return [key for key in keys if key]

    def read_terms(self, keys: Mapping[str, object]) -> tuple[int | None, tuple[Function, ...]]:
        """The degree, if the terms are given by one, and the terms. Only latencies have a default."""
        if self.terms != "latency" and (keys.get(self.terms) is None or keys.get("latency") is not None):
            raise InputError(f"a {self.terms} game needs `{self.terms}`, and has no latency or degree")
        return read_terms(keys, self.terms)

    def read_perceived(self, keys: Mapping[str, object]) -> tuple[Function, ...]:
        return optional(keys, self.perceived, read_functions, ()) if self.perceived else ()

    def read_kind(self, keys: Mapping[str, object]) -> str | None:
        usual = self.kinds[0] if self.kinds else None
        return optional(keys, "kind", lambda value: read_choice(value, self.kinds), usual)
