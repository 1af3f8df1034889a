"""The game of a plan, in whole numbers.

It is built from the last layer to the first. What a layer's players pay in K fixes the coefficients of the
layer before, which they are offered in O. Those are rounded up, so that no offer is too good.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from gmpy2 import gcd, mpq, mpz

from exactlp.exact import Algebraic, Number, to_integers
from exactlp.games.game import Game
from exactlp.games.layered.kinds import Kind, Ledger
from exactlp.games.layered.rounding import ceiling, last_place, rounded_up
from exactlp.games.layered.shared_resources import share_out
from exactlp.games.layered.size import Run
from exactlp.games.worst_case import multiple_of
from exactlp.models import Model


@dataclass
class _Resource:
    coefficient: mpq
    team: int
    """The team that uses it in K."""
    users_in_o: tuple[int, ...]
    """The players of the next layer who use it in O."""


@dataclass
class _Layer:
    kind: Kind
    teams: int
    weight: mpz
    resources: list[_Resource] = field(default_factory=list)
    """The coefficients of each team's resources have the same sum."""


def build(ledger: Ledger, runs: Sequence[Run], digits: int) -> Game:
    """The game, with weights and coefficients of about so many significant digits."""
    model = ledger.model
    # A layer without players comes first: its resources are those of the first players in O.
    kinds = [Kind(runs[0].kind.term, 0, mpq(1))]
    for kind, count in runs:
        kinds += [kind] * count
    weights = _weights(model, kinds, digits)
    layers = [_Layer(kinds[0], 1, weights[0])]
    for (before, kind), weight in zip(pairwise(kinds), weights[1:], strict=True):
        layers.append(_Layer(kind, ledger.teams(kind, before), weight))

    last = layers[-1]
    # With this coefficient, the offer to the last layer is a whole number too if 1 + epsilon is rational.
    start = mpq(1) if isinstance(model.epsilon, Algebraic) else mpq((1 + model.epsilon).numerator)
    last.resources = [_Resource(start, team, ()) for team in range(last.teams)]
    for layer, following in reversed(list(pairwise(layers))):
        layer.resources = _resources(model, layer, following, digits)
    return _game(model, layers)


def _weights(model: Model, kinds: Sequence[Kind], digits: int) -> list[mpz]:
    """The weight of each layer's players."""
    if not model.weighted:
        return [mpz(1)] * len(kinds)
    weights = [mpq(1)]
    for kind in reversed(kinds[:-1]):
        weights.append(rounded_up(weights[-1] / kind.O, digits))
    whole = _in_whole_numbers(weights[::-1])
    # At this weight and above, the lower monomials of a term change none of its significant digits.
    needed = mpz(1)
    for term in {kind.term for kind in kinds}:
        *lower, leading = model.latencies[term].polynomial.coefficients(0)
        needed = max(needed, ceiling(sum(lower, mpq(0)) * 10**digits / leading))
    scale = ceiling(rounded_up(mpq(needed, min(whole)), 1))
    return [weight * scale for weight in whole]


def _in_whole_numbers(values: Sequence[mpq]) -> list[mpz]:
    """The least whole numbers in these proportions."""
    whole, _ = to_integers(values)
    common = gcd(*whole)
    return [number // common for number in whole]


def _resources(model: Model, layer: _Layer, following: _Layer, digits: int) -> list[_Resource]:
    """The layer's resources, such that each following player is offered what they pay in K."""
    latency = model.latencies[layer.kind.term].polynomial
    offer = (1 + model.epsilon) * latency(layer.kind.K * layer.weight + following.weight)
    wanted = [price / offer for price in _prices(model, following)]
    unit = last_place(sum(wanted, mpq(0)) / len(wanted), digits)
    shares = [ceiling(coefficient / unit) for coefficient in wanted] * following.teams
    sharers = 1 if model.weighted else int(layer.kind.O)
    resources = []
    for team, pieces in enumerate(share_out(shares, sharers, layer.teams)):
        resources += [_Resource(piece.units * unit, team, piece.users) for piece in pieces]
    return resources


def _prices(model: Model, layer: _Layer) -> list[Number]:
    """What each player of a team pays in K, at the moment of choosing."""
    latency, size = model.latencies[layer.kind.term].polynomial, layer.kind.K
    total = sum((resource.coefficient for resource in layer.resources), mpq(0)) / layer.teams
    loads = model.outcome.loads_seen(size)
    return [total * latency(load * layer.weight) for load in loads]


def _game(model: Model, layers: Sequence[_Layer]) -> Game:
    coefficients = [resource.coefficient for layer in layers for resource in layer.resources]
    whole = iter(_in_whole_numbers(coefficients))
    latencies: dict[str, object] = {}
    players = []
    offered: dict[int, list[str]] = {}
    for layer in layers:
        shared: list[list[str]] = [[] for _ in range(layer.teams)]
        offered_next: dict[int, list[str]] = {}
        for resource in layer.resources:
            name = f"e{len(latencies) + 1}"
            latencies[name] = multiple_of(model.latencies[layer.kind.term], mpq(next(whole)))
            shared[resource.team].append(name)
            for user in resource.users_in_o:
                offered_next.setdefault(user, []).append(name)
        for player in range(layer.teams * layer.kind.K):
            strategies = [shared[player // layer.kind.K], offered[player]]
            players.append({"weight": layer.weight, "strategies": strategies})
        offered = offered_next
    profiles = {"K": [0] * len(players), "O": [1] * len(players)}
    title = f"Layered game for {model.measure}"
    return Game(latencies, players, profiles, title=title, epsilon=model.epsilon)
