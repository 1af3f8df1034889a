"""What the two oracles for n players share: rows as resources, and a scan that widens from small loads."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import groupby, islice
from operator import attrgetter
from typing import ClassVar, NamedTuple

from exactlp.cutting.cuts import Cut, Separation, Values
from exactlp.cutting.places import EntrySequence, Triple
from exactlp.exact import Number, Scalar, approximate
from exactlp.lp.model.scalars import clear_denominators
from exactlp.models import Claim, Linear, Model, Value, flat_names, shaped
from exactlp.prover.tightness import MOST_PAIRS, TightPair

LeastSlacks = dict[tuple[int, int], Number]
"""For each pair of loads (K, O), the least slack of a row with those loads."""

_DEPTH_BITS = 32
"""An irrational depth only ranks cuts, so it is rounded. How it rounds depends on the field that it is
written in, and that orders the evidence. So it must come from the row itself, and not from scaled tables."""
_SPARE_CUTS = 10
"""A round takes two cuts for each unknown, and this many more."""


class Resource(NamedTuple):
    """One finite row. The fields are ordered so that the least resource is the least counterexample."""

    O: int
    K: int
    term: int
    users: tuple[int, ...] = ()
    """As in `Triple`, if the players are alike."""
    word: str = ""
    """As in `EntrySequence`, for a walk."""

    @property
    def details(self) -> Mapping[str, int | str]:
        """Who uses the resource, under the names that a counterexample shows."""
        return {"sequence": self.word} if self.word else dict(zip("axbpq", self.users, strict=False))


class FiniteOracle(ABC):
    """The oracle for the rows of a claim about n players."""

    FIRST_LIMIT: ClassVar[int]
    """The limit on the loads that are scanned at first."""
    GROWTH: ClassVar[int]
    """The factor by which the limit grows, each time that the rows within it hold."""

    def __init__(self, claim: Claim) -> None:
        assert claim.model is not None and claim.model.players
        self.claim = claim
        self.model: Model = claim.model
        self.players: int = claim.model.players
        self.limit = self.FIRST_LIMIT

    @abstractmethod
    def violated(self, values: Mapping[str, Value], limit: int) -> Iterator[tuple[Resource, Number]]:
        """Some violated rows within the limit, if there are any, each with its depth: slack over costs."""

    @abstractmethod
    def tight(self, values: Mapping[str, Value]) -> Iterator[Resource]:
        """For values that violate no row: tight rows at all the loads that have one, by term, O and K."""

    @abstractmethod
    def first_violation(self, values: Mapping[str, Value]) -> Resource | None:
        """A violated row with the least O, and then the least K and term."""

    @abstractmethod
    def least_slacks(self, values: Mapping[str, Value], term: int, limit: int) -> LeastSlacks:
        """The least slacks of one term, for the loads up to about the limit."""

    @abstractmethod
    def slack(self, resource: Resource, values: Mapping[str, Value]) -> Number:
        """The row's slack for these values."""

    @abstractmethod
    def form(self, resource: Resource) -> Linear:
        """The row's slack, in the unknowns that the claim leaves open."""

    def cut(self, resource: Resource) -> Cut:
        place = EntrySequence(resource.word) if resource.word else Triple(resource.users)
        return Cut(resource.term, place, self.form(resource))

    def tight_pairs(self, values: Mapping[str, Value]) -> tuple[TightPair, ...]:
        """The first tight pairs other than (0, 0), by term, O and K."""
        groups = groupby(self.tight(values), key=attrgetter("term", "O", "K"))
        pairs = (TightPair(k, o, self.model.latencies[term].label) for (term, o, k), _ in groups if k or o)
        return tuple(islice(pairs, MOST_PAIRS))

    def seeds(self) -> list[Cut]:
        return []

    def separate(self, values: Values) -> Separation:
        """Small loads are tried first, and the range widens only when they are clean."""
        full = {**self.claim.values, **shaped(values, self.claim.open)}
        while True:
            violations = self.violated(full, min(self.limit, self.players))
            if deepest_first := sorted(violations, key=lambda pair: approximate(pair[1], _DEPTH_BITS)):
                chosen = deepest_first[: 2 * len(values) + _SPARE_CUTS]
                return Separation(tuple(self.cut(resource) for resource, _ in chosen))
            if self.limit >= self.players:
                return Separation(proofs=())
            self.limit *= self.GROWTH

    def flattened(self, values: Mapping[str, Value]) -> dict[str, Number]:
        """The values by their flat names. One number may stand for a list."""
        flat: dict[str, Number] = {}
        for name, value in values.items():
            assert isinstance(value, tuple | Number)
            names = flat_names({name: self.model.unknowns[name]})
            flat.update(zip(names, value if isinstance(value, tuple) else [value] * len(names), strict=True))
        return flat


def over_one_denominator(tables: Sequence[Collection[Scalar]]) -> tuple[list[list[Scalar]], Scalar]:
    """The tables times a positive scale, and that scale. Rational ones become integers, which add fast."""
    entries, scale = clear_denominators([entry for table in tables for entry in table])
    remaining = iter(entries)
    return [list(islice(remaining, len(table))) for table in tables], scale
