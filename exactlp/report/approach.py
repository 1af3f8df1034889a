"""The report of `bound --within`: an upper bound, and a game whose ratio is a lower bound near it."""

from typing import Any

from gmpy2 import mpq

from exactlp._support.decimals import magnitude, terminating_decimal
from exactlp.exact import Number
from exactlp.games.approach import Approach
from exactlp.games.layered.rounding import rounded_up
from exactlp.games.tightness import is_tight_in_the_limit
from exactlp.report import bound as bound_report
from exactlp.report.numbers import counted, decimal_text, number_json
from exactlp.report.phrases import LabelledLine

_DISTANCE_DIGITS = 2
_PLAIN_EXPONENTS = range(-4, 7)
"""The powers of ten at which a distance is a plain decimal. Any other is written with an exponent."""
_FEWEST_PLACES = 12
_MOST_PLACES = 40
"""The fewest and the most decimals of `lower` that the text shows. The JSON has it whole."""


def as_json(result: Approach) -> dict[str, Any]:
    return bound_report.as_json(result) | {
        "within": number_json(result.within),
        "lower": number_json(result.lower),
        "lower_players": result.lower_players,
        "best_within": number_json(result.best_within),
        "layers": [vars(layers) | {"O": number_json(layers.O)} for layers in result.layers],
    }


def as_text(result: Approach) -> str:
    return bound_report.as_text(result, games=_game_lines(result))


def _game_lines(result: Approach) -> list[LabelledLine]:
    model, gamma = result.claim.model, result.gamma
    assert model is not None and gamma is not None
    game = f"{model.outcome.noun} in a game of {counted(result.lower_players, 'player')}"
    if len(result.layers) > 1:
        game += f" in {sum(layers.count for layers in result.layers)} layers"
    if result.lower == gamma:
        return [("lower", f"gamma itself, by {game}"), ("games", "attained: the true worst case is gamma")]

    distance = gamma - result.lower
    places = min(max(_DISTANCE_DIGITS - magnitude(distance), _FEWEST_PLACES), _MOST_PLACES)
    apart = _distance_text(distance)
    lines = [
        ("lower", f"{decimal_text(result.lower, places)}, by {game}"),
        ("games", f"the true worst case lies between lower and gamma, which are at most {apart} apart"),
    ]
    if is_tight_in_the_limit(result):
        lines.append(("games", "tight in the limit: larger games come as near to gamma as one likes"))
    if result.best_within is not None:
        cause = "the limits on a game" if result.is_least else "the limits on a game, and gamma's own slack,"
        lines.append(("stopped", f"{cause} keep it from coming as near as was asked"))
        lines.append(("stopped", f"the best that fits is --within {_distance_text(result.best_within)}"))
    return lines


def _distance_text(distance: Number) -> str:
    """The distance, rounded up to two digits, as a number that `--within` reads.

    >>> [_distance_text(mpq(1, n)) for n in (3, 10**6, 3 * 10**6)]
    ['0.34', '1e-6', '3.4e-7']
    """
    short = rounded_up(distance, _DISTANCE_DIGITS)
    exponent = magnitude(short)
    if exponent in _PLAIN_EXPONENTS:
        return str(terminating_decimal(short))
    return f"{terminating_decimal(short / mpq(10) ** exponent)}e{exponent}"
