"""A class of games, and what every measure on it must be able to answer.

Each measure is a subclass in `measures/`, made of the parts in `parts.py`. Its dual row is text, in:

    K, O       the loads in the bad profile and in the optimum
    x, b       with n players, the users in both profiles, and in the optimum only
    l, f       one latency term, and the cost that players perceive, which is l unless it is given
    C(k)       k*l(k)
    S(k)       l(1) + ... + l(k); for weighted players, the integral of l from 0 to k
    e, n       1 + epsilon, and the number of players

A measure may also choose a function for each term, such as a potential or a toll. That is then f, and F(k) is
f(1) + ... + f(k).

A row for n players must be a sum of a part in K, a part in O, and multiples of x and of b by parts in K.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import MappingProxyType
from typing import ClassVar, NamedTuple

from gmpy2 import mpq

from exactlp.errors import InputError, quoted
from exactlp.exact import Number, Poly
from exactlp.models.builtin.parts import EQUILIBRIUM, ChosenFunction, LoadRange, MeasureKeys, SolutionConcept
from exactlp.models.functions import Function
from exactlp.models.piecewise import Piecewise

Shapes = dict[str, int | None]
"""The unknowns of a model: None for a number, or the length of a list."""

COST_WORDS = ", and $C(k) = k*l(k)$"
SUM_WORDS = ", and $S(k) = sum(l(j), j, 1, k)$"


class Term(NamedTuple):
    """What one row for all loads is about."""

    label: str
    latency: Function
    position: int = 0
    """The index of the latency among the model's."""
    loads: tuple[LoadRange, ...] = ()
    """Where a chosen function has a table, the row is cut into pieces, and these are the loads of one."""


class SearchPlan(NamedTuple):
    """What a measure knows about the search for its functions."""

    tails: tuple[Poly, ...]
    """For each term, a polynomial that meets the conditions. A table then replaces its first values."""
    lengths: tuple[int, ...]
    """The lengths of the tables to try, in order."""
    places: int
    """The decimals of the bound, unless others are asked for."""
    rival: tuple[Piecewise, ...] = ()
    """Functions that are known without a search. The result is never worse than theirs."""
    fixed: Mapping[str, Number] = MappingProxyType({})
    """Multipliers that lose nothing by having these values."""
    relaxed: Callable[[int], "Model"] | None = None
    """Given n, a model for n players whose least bound no functions can beat."""


@dataclass(frozen=True)
class Model(ABC):
    """A class of games, and the measure whose rows bound it."""

    measure: ClassVar[str]
    """The name in claims, certificates and commands."""
    TITLE: ClassVar[str]
    outcome: ClassVar[SolutionConcept] = EQUILIBRIUM
    claim_keys: ClassVar[MeasureKeys] = MeasureKeys()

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
    chosen: ChosenFunction | None = None
    """The chosen function of `claim_keys`, with what the claim says of it."""

    # Which models have a sound row.

    def refuse_options(self) -> None:
        """Raise InputError for options that have no sound row. No term has been evaluated yet."""
        return

    def refuse_terms(self) -> None:
        """Raise InputError for terms that have no sound row, though they are fit to be latencies."""
        return

    # The players.

    @property
    def variables(self) -> dict[str, str]:
        """The loads, each "integer" or "real"."""
        return dict.fromkeys("KO", "real" if self.weighted else "integer")

    @property
    def joined_load(self) -> str:
        """For a row: the most that the load can be, once one of the optimum's users has joined K."""
        return "K+O" if self.weighted else "K+1"

    # The unknowns.

    @property
    @abstractmethod
    def unknowns(self) -> Shapes: ...

    @property
    def free(self) -> tuple[str, ...]:
        """The unknowns that may be negative."""
        return ()

    def unknowns_of_term(self, term: int) -> dict[str, str]:
        """The unknowns that belong to one term, from 0, under the names by which its row knows them."""
        return {}

    @property
    def unknowns_of_terms(self) -> tuple[str, ...]:
        by_term = map(self.unknowns_of_term, range(len(self.latencies)))
        return tuple(name for names in by_term for name in names.values())

    @property
    def is_separable(self) -> bool:
        """Whether the terms share no unknown but gamma, so that each can be solved alone."""
        return len(self.latencies) > 1 and set(self.unknowns) == {"gamma", *self.unknowns_of_terms}

    @property
    def smoothness_row(self) -> str | None:
        """The inequality that values for lambda and mu stand for, if the measure takes them."""
        return None

    # The function of each term, for a measure that chooses one.

    @property
    def stated_functions(self) -> tuple[Piecewise, ...]:
        return self.chosen.stated if self.chosen else ()

    @property
    def functions(self) -> tuple[Piecewise, ...]:
        """The function that the rows use for each term, stated or not. Empty if they use none."""
        return self.stated_functions

    @property
    def seeks_functions(self) -> bool:
        """Whether the functions are unknown, and a search must state them before there are any rows."""
        return self.chosen is not None and self.chosen.asks_for == "best" and not self.chosen.stated

    @property
    def potential(self) -> tuple[Piecewise, ...] | None:
        """The stated functions, if they make a potential."""
        return None

    @property
    def search(self) -> SearchPlan:
        """How to look for the best functions."""
        raise InputError(f"{self.measure} has no function to search for")

    def with_found(self, functions: tuple[Piecewise, ...]) -> "Model":
        """The model with the functions that a search proposes."""
        assert self.chosen is not None
        return replace(self, chosen=self.chosen._replace(stated=functions, asks_for="best"))

    def require_polynomials(self, what: str) -> None:
        """Refuse other terms: a function's conditions are proved for all loads, even with n players."""
        for term in self.latencies:
            try:
                is_fit = term.polynomial.shift(0).has_no_negative
            except InputError:
                is_fit = False
            if not is_fit:
                raise InputError(
                    f"latency {quoted(term.label)}: {what} is supported only for polynomials "
                    "with no negative coefficient in powers of x - 1"
                )

    # The rows.

    @property
    @abstractmethod
    def row(self) -> str: ...

    @property
    def row_functions(self) -> tuple[str, ...]:
        """The names that the row applies to an argument."""
        return ("l", "f", "C", "S", "F")

    @property
    def epsilon_breaks(self) -> tuple[int, ...]:
        """The values of epsilon at which the row takes another form. Between them it is rational in it."""
        return ()

    @property
    def terms(self) -> tuple[Term, ...]:
        """What each row is about: first each latency, and then the pieces in which a load is fixed."""
        terms, pieces = [], []
        for position, latency in enumerate(self.latencies):
            ranges = self.chosen.pieces(self.functions[position]) if self.chosen and self.functions else [()]
            *with_fixed_load, unbounded = (Term(latency.label, latency, position, loads) for loads in ranges)
            terms.append(unbounded)
            pieces += with_fixed_load
        return tuple(terms if self.players else terms + pieces)

    @property
    def witnesses(self) -> list[Number]:
        """The square roots and inverses that the checker needs to write the rows down."""
        return [witness for function in (*self.latencies, *self.perceived) for witness in function.witnesses]

    @cached_property
    def tables(self) -> list[tuple[list[Number], list[Number]]]:
        """With n players: for each term, the tables of l and of f."""
        assert self.players is not None
        latencies = [term.table(self.players) for term in self.latencies]
        perceived = [term.table(self.players) for term in self.perceived] or latencies
        chosen = [list(map(function, range(self.players + 2))) for function in self.functions]
        return list(zip(latencies, chosen or perceived, strict=True))

    # The words. A formula stands between dollar signs.

    @property
    def title(self) -> str:
        return self.TITLE

    @property
    def glossary(self) -> str:
        """What the names in the row mean. It goes on from "Here e is 1 + epsilon"."""
        return COST_WORDS + self.users_words

    @property
    def users_words(self) -> str:
        if not self.players:
            return ""
        return ". Of the users in the optimum, $x$ are users in the outcome too, and $b$ are not"

    # The games.

    @property
    def fits_a_game_file(self) -> bool:
        """Whether the players of the class act on the latencies alone."""
        return not self.perceived

    @property
    def why_not_attained(self) -> str | None:
        """Why the rows that force the least bound make no game that attains it; None if they may."""
        if not self.fits_a_game_file:
            return "a game file cannot hold tolls, welfare or perceived costs"
        if self.weighted:
            return "with weighted players this is shown only as an upper bound"
        return None

    @property
    def why_not_approached(self) -> str | None:
        """Why no games are built that come near the least bound; None if they are."""
        if not self.fits_a_game_file:
            return self.why_not_attained
        if not self.outcome.has_tight_rows:
            return f"no games are known that approach the bound on the {self.title}"
        return None

    def require_exact(self, most: int) -> None:
        """Refuse an epsilon, and a number of players past this limit."""
        if self.players and self.players > most:
            raise InputError(f"players: {self.players} is past the limit of {most} for {self.measure}")
        if self.epsilon:
            raise InputError(f"{self.measure}: the rows are for exact equilibria, so epsilon must be 0")
