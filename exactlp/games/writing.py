"""A game as the text of a file: its own JSON, or the strategic form for Gambit."""

from collections.abc import Iterable
from itertools import product
from typing import Any

from exactlp.errors import InputError, quoted
from exactlp.exact import Algebraic
from exactlp.games import limits
from exactlp.games.latency import Latency
from exactlp.games.limits import size_text
from exactlp.games.playing import PlayableGame
from exactlp.games.reading import Player

VERSION = 1


def document_of(game: PlayableGame) -> dict[str, Any]:
    """The keys of the game's file, other than those at their defaults."""
    document: dict[str, Any] = {"version": VERSION}
    if game.title:
        document["title"] = game.title
    if game.epsilon:
        document["epsilon"] = str(game.epsilon)
    if game.social != "sum":
        document["social"] = game.social
    document["resources"] = {name: _latency_entry(latency) for name, latency in game.resources.items()}
    document["players"] = [_player_entry(player) for player in game.players]
    if game.profiles:
        document["profiles"] = {name: list(profile) for name, profile in game.profiles.items()}
    return document


def _latency_entry(latency: Latency) -> str | list[str]:
    return latency.source if isinstance(latency.source, str) else list(latency.source)


def _player_entry(player: Player) -> dict[str, object]:
    named = {"name": player.name} if player.name else {}
    return {**named, "weight": str(player.weight), "strategies": list(map(list, player.strategies))}


def nfg_text(game: PlayableGame) -> str:
    """The payoff version of the .nfg format. A payoff is minus the player's cost."""
    size = game.profile_count * len(game.players)
    if size > limits.NFG_PAYOFFS:
        raise InputError(f"{size_text(size)} payoffs are past the limit of {limits.NFG_PAYOFFS} for .nfg")
    lines = _nfg_header(game)
    # In this format the first player's strategy changes fastest.
    choices = [range(len(player.strategies)) for player in reversed(game.players)]
    for backwards in product(*choices):
        costs = game.costs(backwards[::-1])
        for cost in costs:
            if isinstance(cost, Algebraic):
                raise InputError(f".nfg holds only rational payoffs, and one cost is {quoted(str(cost))}")
        lines.append(" ".join(str(-cost) for cost in costs))
    return "\n".join(lines) + "\n"


def _nfg_header(game: PlayableGame) -> list[str]:
    """The lines before the payoffs. Gambit wants distinct labels, so each one holds its number."""
    names, strategy_lines = [], []
    for number, player in enumerate(game.players, 1):
        names.append(f"{number}: {player.name}" if player.name else f"Player {number}")
        strategies = [f"{index}: {{{', '.join(used)}}}" for index, used in enumerate(player.strategies)]
        strategy_lines.append(_labels(strategies))
    title = _label(game.title or "Congestion game")
    opening = f"NFG 1 R {title} {_labels(names)}"
    return [opening, "{", *strategy_lines, "}", '"Each payoff is minus a cost."', ""]


def _labels(texts: Iterable[str]) -> str:
    return "{ " + " ".join(map(_label, texts)) + " }"


def _label(text: str) -> str:
    r"""A quoted label: printable ASCII with single spaces, and nothing that could end the quotes.

    >>> print(_label('a "b"  \\é'))
    "a 'b' <U+005C><U+00E9>"
    """
    plain = " ".join(text.replace('"', "'").split())
    return '"' + "".join(map(_printable, plain)) + '"'


def _printable(character: str) -> str:
    if " " <= character <= "~" and character != "\\":
        return character
    return f"<U+{ord(character):04X}>"
