"""How large a layered game will be, known before it is built."""

from collections.abc import Sequence
from itertools import pairwise
from math import log10
from typing import NamedTuple

from gmpy2 import mpq

from exactlp._support.limits import DIGITS
from exactlp.games import limits
from exactlp.games.layered.kinds import Kind, Ledger
from exactlp.games.layered.shared_resources import expected_resources

_USE_BYTES = 10
"""What one mention of a resource in a strategy takes in a file."""
_USUAL_DIGITS = 9
_PLAYER_BYTES = 50
_RESOURCE_BYTES = 20
"""What a player and a resource take in a file, without their numbers and the latency's term."""


class Run(NamedTuple):
    """So many layers of one kind, in a row."""

    kind: Kind
    layers: int


def layer_bytes(ledger: Ledger, kind: Kind) -> int:
    """The bytes in a file of a layer among others of its kind, with numbers of a usual length."""
    return round(_bytes_before(ledger, kind, kind, _USUAL_DIGITS, 0, 0))


def _bytes_before(
    ledger: Ledger, kind: Kind, following: Kind, digits: int, weight_zeros: float, coefficient_zeros: float
) -> float:
    """The bytes of a layer's resources, and of the following layer's players."""
    model = ledger.model
    players = ledger.teams(following, kind) * following.K
    sharers = 1 if model.weighted else max(int(kind.O), 1)
    resources = expected_resources(players, sharers, digits)
    player_bytes = _PLAYER_BYTES + (digits + weight_zeros if model.weighted else 0)
    latency_bytes = digits + coefficient_zeros + len(model.latencies[kind.term].label)
    resource_bytes = _RESOURCE_BYTES + latency_bytes + (kind.K + sharers) * _USE_BYTES
    return players * player_bytes + resources * resource_bytes


def _count_players(ledger: Ledger, runs: Sequence[Run]) -> int:
    players = 0
    before = Kind(0, 0, mpq(1))  # The first layer's players have resources of their own.
    for kind, layers in runs:
        players += kind.K * (ledger.teams(kind, before) + (layers - 1) * ledger.teams(kind, kind))
        before = kind
    return players


def fits(ledger: Ledger, runs: Sequence[Run], digits: int, most_bytes: int) -> bool:
    """Whether the game is within the limits, if its numbers have so many significant digits, and then zeros.

    Its players are counted exactly, and its resources are fewer than twice as many. The rest is an estimate.
    """
    if _count_players(ledger, runs) > limits.PLAYERS:
        return False
    weights, coefficients = _lengths(ledger, runs)
    total = 0.0
    for index, (run, following) in enumerate(pairwise(runs)):
        zeros = (weights[index] + weights[index + 1]) / 2, (coefficients[index] + coefficients[index + 1]) / 2
        total += (run.layers - 1) * _bytes_before(ledger, run.kind, run.kind, digits, *zeros)
        total += _bytes_before(ledger, run.kind, following.kind, digits, *zeros)
    longest = max(*weights, *coefficients) + 2 * digits
    return total <= most_bytes and 2 * longest <= DIGITS


def _lengths(ledger: Ledger, runs: Sequence[Run]) -> tuple[list[float], list[float]]:
    """At the ends of the runs, how many digits the weights and the coefficients are above the least."""
    weights, coefficients = [0.0], [0.0]
    paid = 0.0  # The logarithm of what a layer pays.
    for kind, layers in runs:
        figures = ledger.figures(kind)
        weight = weights[-1]
        if kind.O:
            paid += layers * _rough_log(figures.offered / figures.paid)
        if kind.O and ledger.model.weighted:
            weight += layers * _rough_log(kind.O)
        weights.append(weight)
        coefficients.append(paid - _rough_log(figures.paid) - weight * len(ledger.coefficients[kind.term]))
    return _above_least(weights), _above_least(coefficients)


def _above_least(logarithms: list[float]) -> list[float]:
    least = min(logarithms)
    return [logarithm - least for logarithm in logarithms]


def _rough_log(value: mpq) -> float:
    """The logarithm to base ten, also of a fraction that is too large or too small for a float."""
    return log10(int(value.numerator)) - log10(int(value.denominator))
