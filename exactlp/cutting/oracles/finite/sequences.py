"""The oracle for walks of n players. The worst of the 4^n entry sequences is a shortest path."""

from collections.abc import Iterator, Mapping
from functools import cache, partial
from typing import NamedTuple

from exactlp.cutting.cuts import Cut
from exactlp.cutting.oracles.finite.base import FiniteOracle, LeastSlacks, Resource, over_one_denominator
from exactlp.exact import Number, Scalar
from exactlp.kernels.shortest import coefficients, least_sequences
from exactlp.lp.model.scalars import all_rational, quotient
from exactlp.models import Claim, Linear, Value, flat_names
from exactlp.models.finite.entry_sequences import WalkTerm, multipliers_at, prices_of, terms_at

_MOST_UNSEEDED = 100
"""Seeds save nearly all the pivots, but reorder the evidence. Up to so many players, its order is stable."""
_LONGEST_RUN = 24
"""The longest run of K-users in a seed. The cubic walk needs 8; higher degrees and epsilons need more."""


class _Path(NamedTuple):
    """The row with the least slack at one pair of loads. Both numbers are times one positive scale."""

    resource: Resource
    slack: Scalar
    costs: Scalar
    """C(K) + gamma*C(O)."""


class SequenceOracle(FiniteOracle):
    """The oracle over entry sequences. It limits the O-users, since the rows that matter have few."""

    FIRST_LIMIT = 1
    GROWTH = 3

    def __init__(self, claim: Claim) -> None:
        super().__init__(claim)
        self._given = self.flattened(claim.values)
        self._y_names = flat_names({"y": self.players})
        self._prices = prices_of(self.model)
        self._scaled_prices = [over_one_denominator(prices)[0] for prices in self._prices]
        self._by_letter = []
        """By term, a multiplier's coefficient under the letters K, O and B, by the K-users before it."""
        for gains, losses, _ in self._prices:
            in_both = [gain - loss for gain, loss in zip(gains, losses, strict=True)]
            self._by_letter.append((list(gains), [-loss for loss in losses], in_both))
        self._last_scan: tuple[object, list[_Path]] | None = None
        """The scan that finds no violated row is the longest, and the tight pairs need its paths again."""

    def seeds(self) -> list[Cut]:
        """Most tight rows have a run of K-users and then one O-user, for the term that grows most."""
        n = self.players
        if n <= _MOST_UNSEEDED:
            return []
        growth = [prices.gains[-1] / (prices.gains[0] or 1) for prices in self._prices]
        term = growth.index(max(growth))
        cuts = []
        for before in range(n):
            for k in range(min(before, _LONGEST_RUN) + 1):
                word = ("K" * k + "O").rjust(before + 1, "-").ljust(n, "-")
                cuts.append(self.cut(Resource(1, k, term, word=word)))
        return cuts

    def violated(self, values: Mapping[str, Value], limit: int) -> Iterator[tuple[Resource, Number]]:
        tables = cache(partial(terms_at, self.model, values))
        for resource, slack, costs in self._paths(values, limit):
            if slack and costs and all_rational([slack, costs]):
                yield resource, quotient(slack, costs)
            elif slack:
                yield resource, _depth_by_tables(tables()[resource.term], resource)

    def tight(self, values: Mapping[str, Value]) -> Iterator[Resource]:
        resources = [path.resource for path in self._paths(values, self.players)]
        yield from sorted(resources, key=lambda resource: (resource.term, resource.O, resource.K))

    def first_violation(self, values: Mapping[str, Value]) -> Resource | None:
        return min((path.resource for path in self._paths(values, self.players) if path.slack), default=None)

    def least_slacks(self, values: Mapping[str, Value], term: int, limit: int) -> LeastSlacks:
        tables = terms_at(self.model, values)[term]
        multipliers, _ = multipliers_at(self.model, values)
        [y], _ = over_one_denominator([multipliers])
        gains, losses, _ = self._scaled_prices[term]
        # With ends this low, every (K, O) is reported.
        ends = [-sum(y) * sum(gains)] * (self.players + 1)
        found = least_sequences(y, gains, losses, ends, ends[: min(limit, self.players) + 1])
        return {(k, o): tables.slack(word) for _, k, o, word in found}

    def slack(self, resource: Resource, values: Mapping[str, Value]) -> Number:
        return terms_at(self.model, values)[resource.term].slack(resource.word)

    def form(self, resource: Resource) -> Linear:
        costs = self._prices[resource.term].costs
        parts = coefficients(resource.word, self._y_names, self._by_letter[resource.term])
        parts["gamma"] = costs[resource.O]
        constant = -costs[resource.K]
        for name, value in self._given.items():
            constant += parts.pop(name, 0) * value
        return Linear(constant, parts)

    def _paths(self, values: Mapping[str, Value], limit: int) -> list[_Path]:
        """The shortest paths of each term that have no positive slack, and at most `limit` O-users."""
        multipliers, bound = multipliers_at(self.model, values)
        question = multipliers, bound, limit
        if self._last_scan is not None and self._last_scan[0] == question:
            return self._last_scan[1]
        (y, [gamma]), d = over_one_denominator([multipliers, [bound]])
        found = []
        for term, (gains, losses, costs) in enumerate(self._scaled_prices):
            k_end = [-d * cost for cost in costs]
            o_end = [gamma * cost for cost in costs[: limit + 1]]
            for slack, k, o, word in least_sequences(y, gains, losses, k_end, o_end):
                found.append(_Path(Resource(o, k, term, word=word), slack, o_end[o] - k_end[k]))
        self._last_scan = question, found
        return found


def _depth_by_tables(term: WalkTerm, resource: Resource) -> Number:
    """The row's slack over its costs; or if it has no costs, the slack in whole units of the tables."""
    slack = term.slack(resource.word)
    if costs := term.o_end[resource.O] - term.k_end[resource.K]:
        return slack / costs
    _, scale = over_one_denominator([term.k_end, term.o_end, *term.gain, *term.loss])
    return slack * scale
