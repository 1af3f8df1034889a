"""The rows of a walk with n players: one for each entry sequence and latency term."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from gmpy2 import mpq

from exactlp.errors import InputError, at
from exactlp.exact import Number
from exactlp.models.builtin.model import Model
from exactlp.models.claim import Claim
from exactlp.models.values import Value

LETTERS = "-KOB"
"""A player uses the resource in neither profile, in K only, in O only, or in both."""


class Prices(NamedTuple):
    """One term's prices, before any multiplier. The first two are indexed by the earlier users in K."""

    gains: Sequence[Number]
    """What the next player pays in K."""
    losses: Sequence[Number]
    """What they would pay in O, times 1 + epsilon."""
    costs: Sequence[Number]
    """By load, what all the users pay."""


class WalkTerm(NamedTuple):
    """One term's rows as tables. A sequence's slack has an entry for each use, and one for each load."""

    label: str
    gain: Sequence[Sequence[Number]]
    """gain[i][k] is added when the player at position i, after k K-users, is a K-user."""
    loss: Sequence[Sequence[Number]]
    """loss[i][k] is subtracted when that player is an O-user."""
    k_end: Sequence[Number]
    """-C(K), by the final load in K."""
    o_end: Sequence[Number]
    """gamma*C(O), by the final load in O."""

    def slack(self, word: str) -> Number:
        total: Number = mpq(0)
        before = 0
        for position, letter in enumerate(word):
            if letter in "OB":
                total = total - self.loss[position][before]
            if letter in "KB":
                total = total + self.gain[position][before]
                before += 1
        return total + self.k_end[before] + self.o_end[loads_of(word)[1]]


def loads_of(word: str) -> tuple[int, int]:
    return word.count("K") + word.count("B"), word.count("O") + word.count("B")


def prices_of(model: Model) -> list[Prices]:
    """The prices of each term, for a model with a number of players."""
    n = model.players or 0
    tariffs = []
    for latency, _ in model.tables:
        gains = latency[1 : n + 1]
        losses = [gain * (1 + model.epsilon) for gain in gains]
        costs = [load * latency[load] for load in range(n + 1)]
        tariffs.append(Prices(gains, losses, costs))
    return tariffs


def multipliers_at(model: Model, values: Mapping[str, Value]) -> tuple[tuple[Number, ...], Number]:
    """y for each position, where one number stands for all of them; and gamma."""
    y, gamma = values["y"], values["gamma"]
    assert isinstance(y, tuple | Number) and isinstance(gamma, Number)
    if isinstance(y, tuple):
        return y, gamma
    return (y,) * (model.players or 0), gamma


def terms_at(model: Model, values: Mapping[str, Value]) -> tuple[WalkTerm, ...]:
    """Each term's tables, for these values of y and gamma."""
    multipliers, gamma = multipliers_at(model, values)
    terms = []
    for latency, tariff in zip(model.latencies, prices_of(model), strict=True):
        gain = loss = [[y * price for price in tariff.gains] for y in multipliers]
        if model.epsilon:
            loss = [[entry * (1 + model.epsilon) for entry in line] for line in gain]
        k_end = [-cost for cost in tariff.costs]
        o_end = [gamma * cost for cost in tariff.costs]
        terms.append(WalkTerm(latency.label, gain, loss, k_end, o_end))
    return tuple(terms)


def walk_terms(claim: Claim, players: int) -> tuple[WalkTerm, ...]:
    """The tables of an unweighted walk claim, for this many players whatever the claim says."""
    model = claim.model
    claim.require_values()
    with at(claim.place):
        if model is None or not model.outcome.is_sequential or model.weighted:
            raise InputError('entry sequences need a claim with measure = "walk" and unweighted players')
        if isinstance(y := claim.values["y"], tuple) and len(y) != players:
            raise InputError(f"y has {len(y)} multipliers, and {players} players need one each")
        return terms_at(replace(model, players=players), claim.values)
