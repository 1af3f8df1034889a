"""The kinds of layer worth trying, by their latency term and loads, and what each costs its players."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from gmpy2 import mpq

from exactlp.bounds.bound import Bound
from exactlp.cutting.places import AtPoint
from exactlp.exact import Poly, approximate, as_number, as_rational, floor, partial_sum, simplest_between
from exactlp.exact.elimination import poly_in
from exactlp.exact.univariate import value_at
from exactlp.games import limits
from exactlp.games.layered.rounding import ceiling
from exactlp.models import Model

_LARGEST_TEAM = limits.PLAYERS // 4
"""A game needs several layers of its largest teams."""
_LARGEST_WEIGHTED_TEAM = 2000
"""Such a team has a resource for each player, and every player uses them all."""
_GROWTH = mpq(9, 8)
"""The factor from one size of team to the next that is tried."""
_FINEST_OFFSET = mpq(1, 2**16)
"""The least relative distance of a slope from the tight one. It takes about 1/offset layers to use one."""
_OFFSET_STEP = mpq(2, 3)
_SLOPE_BITS = 64


@dataclass(frozen=True, order=True)
class Kind:
    """What each resource of a layer is: a multiple of one latency term, with the loads K and O.

    The loads are in units of the weight of the layer's own players, so K is the size of a team. O is so many
    players of the next layer; or, in a weighted game, one such player, who is O times as heavy.
    """

    term: int
    K: int
    O: mpq


@dataclass(frozen=True)
class Figures:
    """What one resource with the coefficient 1 costs, in a layer of some kind.

    The slack of its dual row is y*(paid - offered) + gamma*good - bad.
    """

    paid: mpq
    """What its team pays, at the moment of choosing."""
    offered: mpq
    """1 + epsilon times what its users in O would pay, if each moved there instead."""
    bad: mpq
    good: mpq
    """Its social costs in K and in O."""
    spread: mpq
    """`paid` over the highest price that one player pays."""


class Ledger:
    """Computes and remembers the `Figures` of each kind of layer for one model, to so many bits.

    A weighted game can be made so heavy that only the leading monomial of a term counts, so that is used.
    """

    def __init__(self, model: Model, bits: int) -> None:
        self.model = model
        self.factor = approximate(1 + model.epsilon, bits)
        self.coefficients: list[list[mpq]] = []
        for term in model.latencies:
            coefficients = [approximate(value, bits) for value in term.polynomial.coefficients(0)]
            if model.weighted:
                coefficients[:-1] = [mpq(0)] * (len(coefficients) - 1)
            self.coefficients.append(coefficients)
        self.figures = cache(self._figures)
        self._partial_sums = cache(self._partial_sums_of)

    def _figures(self, kind: Kind) -> Figures:
        highest_price = self._latency(kind.term, kind.K)
        bad = kind.K * highest_price
        paid = self._sum_up_to(kind.term, kind.K) if self.model.outcome.is_sequential else bad
        newcomer = kind.O if self.model.weighted else 1
        offered = self.factor * kind.O * self._latency(kind.term, kind.K + newcomer)
        return Figures(paid, offered, bad, kind.O * self._latency(kind.term, kind.O), paid / highest_price)

    def teams(self, kind: Kind, before: Kind) -> int:
        """How many teams a layer needs, so that resources with O users each can share out their prices."""
        if self.model.weighted or before.O <= 1:
            return 1
        return int(ceiling(before.O / self.figures(kind).spread))

    def _latency(self, term: int, load: int | mpq) -> mpq:
        return value_at(self.coefficients[term], load)

    def _sum_up_to(self, term: int, load: int) -> mpq:
        return as_rational(self._partial_sums(term)(load))

    def _partial_sums_of(self, term: int) -> Poly:
        """The polynomial l(1) + ... + l(k) in k."""
        (k,) = Poly.variables(1)
        return partial_sum(poly_in(k, self.coefficients[term]), 0, 1, k)


def kinds_for(bound: Bound, model: Model) -> list[Kind]:
    """The kinds for all but the last layer: the optimum's tight pairs, pairs beside its rays, and O = 1."""
    kinds: set[Kind] = set()
    for cut, _ in bound.optimum.support:
        for team in _sizes(_LARGEST_TEAM):
            kinds.add(Kind(cut.row, team, mpq(1)))
        k, o = cut.place.loads
        if not (k and o):
            continue  # These are the rows of the two ends, which every game has.
        slope = approximate(as_number(k) / o, _SLOPE_BITS)
        if model.weighted:
            kinds.update(_weighted_kinds(cut.row, slope, model))
        else:
            kinds.update(_pairs_beside(cut.row, slope))
            if isinstance(cut.place, AtPoint):
                kinds.add(Kind(cut.row, int(floor(k)), as_rational(o)))
    return sorted(kind for kind in kinds if kind.K <= _LARGEST_TEAM)


def _sizes(largest: int) -> Iterator[int]:
    size = 1
    while size <= largest:
        yield size
        size = max(size + 1, int(size * _GROWTH))


def _pairs_beside(term: int, slope: mpq) -> Iterator[Kind]:
    """For each O, the whole K on both sides of the ray, at distances that double."""
    for o in _sizes(_LARGEST_TEAM):
        below = int(slope * o)
        if below > 2 * _LARGEST_TEAM:
            return
        distance = 0
        while distance <= below:
            for k in (below - distance, below + 1 + distance):
                if k > 0:
                    yield Kind(term, k, mpq(o))
            distance = max(1, 2 * distance)


def _weighted_kinds(term: int, slope: mpq, model: Model) -> Iterator[Kind]:
    """In an equilibrium only the total load matters, so one player makes a team. A walk needs many."""
    teams = list(_sizes(_LARGEST_WEIGHTED_TEAM)) if model.outcome.is_sequential else [1]
    for near in _slopes_beside(slope):
        for team in teams:
            yield Kind(term, team, team / near)


def _slopes_beside(slope: mpq) -> Iterator[mpq]:
    """Simple fractions that close in on the slope from both sides."""
    offset = _OFFSET_STEP
    while offset > _FINEST_OFFSET:
        nearer = offset * _OFFSET_STEP
        yield simplest_between(slope * (1 - offset), slope * (1 - nearer))
        yield simplest_between(slope * (1 + nearer), slope * (1 + offset))
        offset = nearer
