"""The oracle for walks of n players. The worst of the 4^n entry sequences is a shortest path."""

from collections.abc import Iterator, Mapping
from functools import cache, cached_property, partial
from typing import NamedTuple

from gmpy2 import mpz

from exactlp.cutting.cuts import Cut
from exactlp.cutting.oracles.finite.base import (
    FiniteOracle,
    LeastSlacks,
    Resource,
    Violation,
    flattened,
    over_one_denominator,
)
from exactlp.cutting.places import EntrySequence
from exactlp.exact import Number, Scalar
from exactlp.kernels.shortest import coefficients, least_sequences
from exactlp.models import Linear, Value, flat_names
from exactlp.models.finite.entry_sequences import Prices, WalkTerm, multipliers_at, prices_of, terms_at

_MOST_UNSEEDED = 100
"""Seeds save nearly all the pivots, but reorder the evidence. Up to so many players, its order is stable."""
_LONGEST_RUN = 24
"""The longest run of K-users in a seed. The cubic walk needs 8; higher degrees and epsilons need more."""


class _Paths(NamedTuple):
    """For each pair of loads at which a term has no positive slack, the word with the least.

    The slacks, and the row's parts at the end, are times one positive number.
    """

    term: int
    k_end: list[Scalar]
    o_end: list[Scalar]
    paths: list[tuple[Scalar, int, int, str]]
    """The slack, K, O and the word."""


class SequenceOracle(FiniteOracle):
    """Its scan is limited by the number of O-users, since the rows that matter have few."""

    FIRST_LIMIT = 1
    GROWTH = 3

    _last_scan: tuple[object, list[_Paths]] | None = None
    """The longest scan finds that no row is violated, and its paths are then wanted for the tight pairs."""

    def seeds(self) -> list[Cut]:
        """Most tight rows have a run of K-users and then one O-user, for the term that grows most."""
        n = self.players
        if n <= _MOST_UNSEEDED:
            return []
        growth = [tariff.gains[-1] / (tariff.gains[0] or 1) for tariff in self._tariffs]
        term = growth.index(max(growth))
        cuts = []
        for before in range(n):
            for k in range(min(before, _LONGEST_RUN) + 1):
                word = ("K" * k + "O").rjust(before + 1, "-").ljust(n, "-")
                cuts.append(self.cut(Resource(1, k, term, EntrySequence(word))))
        return cuts

    def violated(self, values: Mapping[str, Value], limit: int) -> Iterator[Violation]:
        tables = cache(partial(terms_at, self.model, values))
        for term, k_end, o_end, paths in self._paths(values, limit):
            for slack, k, o, word in paths:
                if not slack:
                    continue
                resource, costs = Resource(o, k, term, EntrySequence(word)), o_end[o] - k_end[k]
                if costs and isinstance(slack, mpz) and isinstance(costs, mpz):
                    yield Violation(resource, slack, costs)
                else:
                    yield _violation_by_tables(tables()[term], resource)

    def tight(self, values: Mapping[str, Value]) -> Iterator[Resource]:
        for term, _, _, paths in self._paths(values, self.players):
            yield from sorted(Resource(o, k, term, EntrySequence(word)) for _, k, o, word in paths)

    def first_violation(self, values: Mapping[str, Value]) -> Resource | None:
        violated = []
        for term, _, _, paths in self._paths(values, self.players):
            violated += [Resource(o, k, term, EntrySequence(word)) for slack, k, o, word in paths if slack]
        return min(violated, default=None)

    def least_slacks(self, values: Mapping[str, Value], term: int, limit: int) -> LeastSlacks:
        tables = terms_at(self.model, values)[term]
        multipliers, _ = multipliers_at(self.model, values)
        [y], _ = over_one_denominator([multipliers])
        (gains, losses, _), _ = self._scaled_tariffs[term]
        # With ends this low, every (K, O) is reported.
        ends = [-sum(y) * sum(gains)] * (self.players + 1)
        found = least_sequences(y, gains, losses, ends, ends[: min(limit, self.players) + 1])
        return {(k, o): tables.slack(word) for _, k, o, word in found}

    def slack(self, resource: Resource, values: Mapping[str, Value]) -> Number:
        return terms_at(self.model, values)[resource.term].slack(_word(resource))

    def form(self, resource: Resource) -> Linear:
        tariff = self._tariffs[resource.term]
        parts = coefficients(_word(resource), self._y_names, self._by_letter[resource.term])
        parts["gamma"] = tariff.costs[resource.O]
        constant = -tariff.costs[resource.K]
        for name, value in self._given.items():
            constant += parts.pop(name, 0) * value
        return Linear(constant, parts)

    @cached_property
    def _y_names(self) -> list[str]:
        return flat_names({"y": self.players})

    @cached_property
    def _by_letter(self) -> list[tuple[list[Number], list[Number], list[Number]]]:
        """By term, a multiplier's coefficient under the letters K, O and B, by the K-users before it."""
        tables = []
        for gains, losses, _ in self._tariffs:
            in_both = [gain - loss for gain, loss in zip(gains, losses, strict=True)]
            tables.append((list(gains), [-loss for loss in losses], in_both))
        return tables

    @cached_property
    def _given(self) -> dict[str, Number]:
        """The values that the claim states, by their flat names."""
        return flattened(self.claim.values, self.model.unknowns)

    @cached_property
    def _tariffs(self) -> list[Prices]:
        return prices_of(self.model)

    @cached_property
    def _scaled_tariffs(self) -> list[tuple[list[list[Scalar]], Scalar]]:
        return [over_one_denominator([each.gains, each.losses, each.costs]) for each in self._tariffs]

    def _paths(self, values: Mapping[str, Value], limit: int) -> list[_Paths]:
        """The shortest paths of each term, with at most `limit` O-users."""
        multipliers, bound = multipliers_at(self.model, values)
        question = multipliers, bound, limit
        if self._last_scan is not None and self._last_scan[0] == question:
            return self._last_scan[1]
        (y, [gamma]), d = over_one_denominator([multipliers, [bound]])
        found = []
        for term, ((gains, losses, costs), _) in enumerate(self._scaled_tariffs):
            k_end = [-d * cost for cost in costs]
            o_end = [gamma * cost for cost in costs[: limit + 1]]
            found.append(_Paths(term, k_end, o_end, least_sequences(y, gains, losses, k_end, o_end)))
        self._last_scan = question, found
        return found


def _violation_by_tables(term: WalkTerm, resource: Resource) -> Violation:
    """Where the loads have no costs, the depth is the slack in whole units of the tables."""
    slack = term.slack(_word(resource))
    if costs := term.o_end[resource.O] - term.k_end[resource.K]:
        return Violation.rounded(resource, slack, costs)
    _, scale = over_one_denominator([term.k_end, term.o_end, *term.gain, *term.loss])
    return Violation.rounded(resource, slack * scale, 1)


def _word(resource: Resource) -> str:
    assert isinstance(resource.place, EntrySequence)
    return resource.place.word
