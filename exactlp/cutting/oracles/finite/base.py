"""What the two oracles for n players share: rows as resources, and a scan that widens from small loads."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import groupby
from operator import attrgetter
from typing import ClassVar, NamedTuple

from gmpy2 import mpz

from exactlp.cutting.cuts import Cut, Separation, Values
from exactlp.cutting.places import EntrySequence, Triple
from exactlp.exact import Number, Scalar, approximate
from exactlp.lp.model.scalars import clear_denominators, quotient
from exactlp.models import Claim, Linear, Model, Shapes, Value, flat_names, shaped
from exactlp.prover.tightness import MOST_PAIRS, TightPair

LeastSlacks = dict[tuple[int, int], Number]

_DEPTH_BITS = 32
"""An irrational depth only ranks cuts, so it is rounded."""
_SPARE_CUTS = 10
"""A round takes two cuts for each unknown, and this many more."""


class Resource(NamedTuple):
    """One finite row. The fields are ordered so that the least resource is the least counterexample."""

    O: int
    K: int
    term: int
    place: Triple | EntrySequence

    @property
    def details(self) -> Mapping[str, int | str]:
        """The place, under the names that a counterexample shows."""
        if isinstance(self.place, EntrySequence):
            return {"sequence": self.place.word}
        return dict(zip("axbpq", self.place.users, strict=False))


class Violation(NamedTuple):
    """The row's depth is slack / costs, which are integers here. The lowest depths make the best cuts."""

    resource: Resource
    slack: mpz
    costs: mpz

    @staticmethod
    def rounded(resource: Resource, slack: Scalar, costs: Scalar) -> "Violation":
        """A violation whose slack or costs may be irrational, with its depth rounded.

        How one rounds depends on the field that its operands built, and that orders rows of equal depth,
        and so the evidence. So the slack must come from the row as it is written, not from scaled tables.
        """
        depth = approximate(quotient(slack, costs), _DEPTH_BITS)
        return Violation(resource, depth.numerator, depth.denominator)


def deepest_first(violations: list[Violation]) -> list[Violation]:
    """Two different depths differ by 1 over the product of their costs at least, so these keys are exact."""
    bits = 2 * max((each.costs.bit_length() for each in violations), default=0)
    return sorted(violations, key=lambda each: (each.slack << bits) // each.costs)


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
    def violated(self, values: Mapping[str, Value], limit: int) -> Iterator[Violation]:
        """Some violated rows within the limit, if there are any."""

    @abstractmethod
    def tight(self, values: Mapping[str, Value]) -> Iterator[Resource]:
        """For values that violate no row: tight rows at all the loads that have one, by term, O and K."""

    @abstractmethod
    def first_violation(self, values: Mapping[str, Value]) -> Resource | None:
        """A violated row with the least O, and then the least K and term."""

    @abstractmethod
    def least_slacks(self, values: Mapping[str, Value], term: int, limit: int) -> LeastSlacks:
        """For each (K, O) up to about the limit, the least slack of a row with those loads."""

    @abstractmethod
    def slack(self, resource: Resource, values: Mapping[str, Value]) -> Number:
        """The row's slack for these values."""

    @abstractmethod
    def form(self, resource: Resource) -> Linear:
        """The row's slack, in the unknowns that the claim leaves open."""

    def cut(self, resource: Resource) -> Cut:
        return Cut(resource.term, resource.place, self.form(resource))

    def tight_pairs(self, values: Mapping[str, Value]) -> tuple[TightPair, ...]:
        """The first tight pairs other than (0, 0), by term, O and K."""
        pairs = []
        for (term, o, k), _ in groupby(self.tight(values), key=attrgetter("term", "O", "K")):
            if k or o:
                pairs.append(TightPair(k, o, self.model.latencies[term].label))
            if len(pairs) == MOST_PAIRS:
                break
        return tuple(pairs)

    def seeds(self) -> list[Cut]:
        return []

    def separate(self, values: Values) -> Separation:
        """Small loads are tried first, and the range widens only when they are clean."""
        full = {**self.claim.values, **shaped(values, self.claim.open)}
        while True:
            violations = deepest_first(list(self.violated(full, min(self.limit, self.players))))
            if violations:
                chosen = violations[: 2 * len(values) + _SPARE_CUTS]
                return Separation(tuple(self.cut(each.resource) for each in chosen))
            if self.limit >= self.players:
                return Separation(proofs=())
            self.limit *= self.GROWTH


def over_one_denominator(tables: Sequence[Collection[Scalar]]) -> tuple[list[list[Scalar]], Scalar]:
    """The tables times a positive scale, and that scale. Rational ones become integers, which add fast."""
    entries, scale = clear_denominators([entry for table in tables for entry in table])
    scaled, start = [], 0
    for table in tables:
        scaled.append(list(entries[start : start + len(table)]))
        start += len(table)
    return scaled, scale


def flattened(values: Mapping[str, Value], shapes: Shapes) -> dict[str, Number]:
    """The values of those unknowns that have one, by their flat names. One number may stand for a list."""
    flat: dict[str, Number] = {}
    for name, value in values.items():
        names = flat_names({name: shapes[name]})
        if isinstance(value, tuple):
            flat.update(zip(names, value, strict=True))
        else:
            assert isinstance(value, Number)
            flat.update(dict.fromkeys(names, value))
    return flat
