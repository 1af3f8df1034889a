"""A class of games, and what every measure on it must be able to answer.

Each measure is a subclass in `measures/`. It gives its dual row as text, in these names:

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
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from types import MappingProxyType
from typing import ClassVar, Literal, NamedTuple

from gmpy2 import mpq

from exactlp.errors import InputError, quoted
from exactlp.exact import Number, Poly
from exactlp.models.functions import Function
from exactlp.models.piecewise import Piecewise

Shapes = dict[str, int | None]
"""The unknowns of a model: None for a number, or the length of a list."""
FiniteForm = Literal["triples", "entry sequences"]
"""What one row stands for, once the number of players is fixed."""
Outcome = Literal["equilibrium", "walk"]
"""What the bad profile of a game must be."""

COST_WORDS = ", and $C(k) = k*l(k)$"
SUM_WORDS = ", and $S(k) = sum(l(j), j, 1, k)$"


class Term(NamedTuple):
    """What one row for all loads is about."""

    label: str
    latency: Function
    perceived: Function
    position: int = 0
    """Of the latency among the model's, from 0."""
    K: int | None = None
    """Where a function has a table, the row is cut into pieces. None stands for every load past it."""
    O: int | None = None


class LoadRange(NamedTuple):
    """K or O, at one value or from that value on."""

    name: str
    least: int
    is_fixed: bool


class Search(NamedTuple):
    """What a measure knows about the search for its functions."""

    tails: tuple[Poly, ...]
    """For each term, a polynomial that meets the conditions. A table then replaces its first values."""
    lengths: tuple[int, ...]
    """Of the tables to try, in order."""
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
    HAS_OWN_COMMAND: ClassVar[bool] = False
    """If not, `bound` and `table` offer it."""
    TERMS_KEY: ClassVar[str] = "latency"
    TERMS_NOUN: ClassVar[str] = "latencies"
    PERCEIVED_KEY: ClassVar[str] = "perceived"
    OWN_KEYS: ClassVar[tuple[str, ...]] = ()
    """The keys of a claim that no other measure takes."""
    KINDS: ClassVar[tuple[str, ...]] = ()
    """Its variants, of which the first is the default."""
    TAKES_SOCIAL_MAX: ClassVar[bool] = False
    HAS_TIGHT_ROWS: ClassVar[bool] = False
    """Whether games come as near as one likes to the least bound of its rows, as docs/method.md proves."""
    FINITE_FORM: ClassVar[FiniteForm] = "triples"
    OUTCOME: ClassVar[Outcome] = "equilibrium"
    BY_POSITION: ClassVar[tuple[str, ...]] = ()
    """The unknowns that may have one value for each player, or one for all."""
    FUNCTIONS_KEY: ClassVar[str] = ""
    """The key of a claim that states the function f of each term, if the measure chooses one."""
    FUNCTION_CONDITIONS: ClassVar[tuple[str, ...]] = ()
    """What f must satisfy at every load k >= 1, for the row to bound the measure."""
    USUAL_FUNCTIONS: ClassVar[str | None] = None
    """The name of the functions that need no search, if a claim can ask for them."""
    SUMS_FUNCTION: ClassVar[bool] = False
    """Whether the row has F(O), and so must be cut into pieces by O as well as by K."""
    EPSILON_BREAKS: ClassVar[tuple[int, ...]] = ()
    """The values of epsilon at which the row takes another form. Between them it is rational in epsilon."""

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
    stated_functions: tuple[Piecewise, ...] = ()
    """The function f of each term, where a claim states it or a search has found it."""
    asks_for: str | None = None
    """Is "best" or `USUAL_FUNCTIONS`, where a claim asks for those in place of stating them."""

    # Which models have a sound row.

    @classmethod
    def refuse_keys(cls, keys: Mapping[str, object]) -> None:
        """Raise InputError if a claim with these keys lacks one that the measure needs."""
        return

    def refuse_options(self) -> None:
        """Raise InputError for options that have no sound row. No term has been evaluated yet."""
        return

    def refuse_terms(self) -> None:
        """Raise InputError for terms that have no sound row, though they are fit to be latencies."""
        return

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
    def functions(self) -> tuple[Piecewise, ...]:
        """Those that the rows use. Empty if they use none."""
        return self.stated_functions

    @property
    def seeks_functions(self) -> bool:
        """Whether they are unknown, and a search must state them before there are any rows."""
        return self.asks_for == "best" and not self.stated_functions

    @property
    def potential(self) -> tuple[Piecewise, ...] | None:
        """The stated ones, if they make a potential."""
        return None

    @property
    def search(self) -> Search:
        """How to look for the best ones."""
        raise InputError(f"{self.measure} has no function to search for")

    def require_polynomials(self, what: str) -> None:
        """The conditions on a function are proved for all loads, even if the number of players is given."""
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
    def terms(self) -> tuple[Term, ...]:
        """One for each row: first one for each latency, and then the pieces in which a load is fixed."""
        terms = []
        for position, latency in enumerate(self.latencies):
            perceived = (self.perceived or self.latencies)[position]
            terms.append(Term(latency.label, latency, perceived, position))
        if self.players:
            return tuple(terms)
        for position, function in enumerate(self.functions):
            loads = [*range(len(function.table) + 1), None] if function.table else [None]
            for K, O in product(loads, loads if self.SUMS_FUNCTION else [None]):
                if (K, O) != (None, None):
                    terms.append(terms[position]._replace(K=K, O=O))
        return tuple(terms)

    def cut_loads(self, term: Term) -> list[LoadRange]:
        """The loads that one piece of a row is about. Empty if the row is not cut."""
        length = len(self.functions[term.position].table) if self.functions else 0
        if not length:
            return []
        ranges = []
        for name, fixed in [("K", term.K), ("O", term.O)] if self.SUMS_FUNCTION else [("K", term.K)]:
            ranges.append(
                LoadRange(name, length + 1, False) if fixed is None else LoadRange(name, fixed, True)
            )
        return ranges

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
        if not self.HAS_TIGHT_ROWS:
            return f"no games are known that approach the bound on the {self.title}"
        return None

    def require_players(self, most: int) -> None:
        """For a measure whose rows are those of exact equilibria of n players."""
        if not self.players:
            raise InputError(f"{self.measure}: give a number of players")
        self.require_exact(most)

    def require_exact(self, most: int) -> None:
        """For a measure whose rows are those of exact equilibria, of at most so many players or of any."""
        if self.players and self.players > most:
            raise InputError(f"players: {self.players} is past the limit of {most} for {self.measure}")
        if self.epsilon:
            raise InputError(f"{self.measure}: the rows are for exact equilibria, so epsilon must be 0")
