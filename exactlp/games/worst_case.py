"""A game that attains a bound, built from the rows that force it.

Each weighted row becomes resources whose latency is its term times its weight. By duality, the profile K
is then an equilibrium or a walk, and costs gamma times as much as O.
"""

from collections.abc import Iterator
from typing import NamedTuple

from exactlp.bounds.bound import Bound
from exactlp.cutting.cuts import Cut
from exactlp.cutting.places import AtPoint, EntrySequence, Triple
from exactlp.errors import InputError
from exactlp.exact import Number
from exactlp.games.game import Game
from exactlp.games.tightness import obstacle_of, players_needed
from exactlp.games.worst_latencies import is_outcome
from exactlp.language import Node
from exactlp.models import Function, Model


class _Users(NamedTuple):
    """The players who use a resource."""

    in_k: list[int]
    in_o: list[int]


def worst_case(bound: Bound) -> Game:
    """The game, after it has been played through. The players of a walk are in entry order.

    Raises InputError, with the reason, if there is none.
    """
    if reason := obstacle_of(bound):
        raise InputError(f"no game is written: {reason}")
    model, players = bound.claim.model, players_needed(bound)
    assert model is not None
    resources: dict[str, object] = {}
    bad: list[list[str]] = [[] for _ in range(players)]
    good: list[list[str]] = [[] for _ in range(players)]
    for cut, weight in bound.optimum.support:
        copies = list(_copies(cut, players))
        latency = multiple_of(model.latencies[cut.row], weight / len(copies))
        for users in copies:
            name = f"e{len(resources) + 1}"
            resources[name] = latency
            for player in users.in_k:
                bad[player].append(name)
            for player in users.in_o:
                good[player].append(name)
    game = Game(
        resources,
        [{"strategies": pair} for pair in zip(bad, good, strict=True)],
        {"K": [0] * players, "O": [1] * players},
        title=f"Worst case for {model.measure}",
        epsilon=model.epsilon,
        social=model.social,
    )
    if played_ratio(game, model) != bound.gamma:
        raise InputError(
            "no game is written: the one that the dual gives does not attain the bound when played"
        )
    return game


def played_ratio(game: Game, model: Model) -> Number | None:
    """The cost of the game's K over that of its O; None unless K is the model's outcome and O has a cost."""
    optimum = game.social_cost("O")
    if not optimum or not is_outcome(game, "K", model.outcome):
        return None
    return game.social_cost("K") / optimum


def multiple_of(term: Function, factor: Number) -> str | list[str]:
    """The latency factor * term, as a game file holds it."""
    if not isinstance(term.source, Node):
        return [str(factor * value) for value in term.source]
    return f"{_as_factor(str(factor))}*{_as_factor(term.label)}".removesuffix("*1")


def _as_factor(text: str) -> str:
    return text if text.replace("^", "").isalnum() else f"({text})"


def _copies(cut: Cut, players: int) -> Iterator[_Users]:
    """One resource for an entry sequence; for a triple or a pair, one for each rotation of its players."""
    match cut.place:
        case EntrySequence(word):
            in_k = [player for player, letter in enumerate(word) if letter in "KB"]
            in_o = [player for player, letter in enumerate(word) if letter in "OB"]
            yield _Users(in_k, in_o)
        case AtPoint((k, o)):
            yield from _rotations(int(k), 0, int(o), players)
        case Triple((only_k, both, only_o)):
            yield from _rotations(only_k, both, only_o, players)
        case Triple((only_k, both, only_o, *costliest)):
            # Under the social cost max, the last player is the costliest, and stays out of the circle.
            last = players - 1
            for users in _rotations(only_k, both, only_o, last):
                for side, is_user in zip(users, costliest, strict=True):
                    if is_user:
                        side.append(last)
                yield users


def _rotations(only_k: int, both: int, only_o: int, circle: int) -> Iterator[_Users]:
    for start in range(max(circle, 1)):
        in_turn = [(start + step) % circle for step in range(only_k + both + only_o)]
        yield _Users(in_turn[: only_k + both], in_turn[only_k:])
