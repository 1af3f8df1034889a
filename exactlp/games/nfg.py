"""A game in strategic form, as a file for Gambit."""

from itertools import product
from typing import TYPE_CHECKING

from exactlp.errors import InputError, quoted
from exactlp.exact import Algebraic
from exactlp.games import limits
from exactlp.games.curves import size_text

if TYPE_CHECKING:
    from exactlp.games.game import Game


def nfg_text(game: "Game") -> str:
    """The payoff version of the .nfg format. A payoff is minus the player's cost."""
    if (size := game.profile_count * len(game.players)) > limits.NFG_PAYOFFS:
        raise InputError(f"{size_text(size)} payoffs are past the limit of {limits.NFG_PAYOFFS} for .nfg")
    # Gambit wants distinct labels, so each one starts with its number.
    players = (f"{n}: {p.name}" if p.name else f"Player {n}" for n, p in enumerate(game.players, 1))
    lines = [f"NFG 1 R {_label(game.title or 'Congestion game')} {{ {' '.join(map(_label, players))} }}", "{"]
    for player in game.players:
        labels = (_label(f"{index}: {{{', '.join(s)}}}") for index, s in enumerate(player.strategies))
        lines.append(f"{{ {' '.join(labels)} }}")
    lines += ["}", '"Each payoff is minus a cost."', ""]
    # In this format the first player's strategy changes fastest.
    for backwards in product(*(range(len(player.strategies)) for player in reversed(game.players))):
        costs = game.costs(backwards[::-1])
        for cost in costs:
            if isinstance(cost, Algebraic):
                raise InputError(f".nfg holds only rational payoffs, and one cost is {quoted(str(cost))}")
        lines.append(" ".join(str(-cost) for cost in costs))
    return "\n".join(lines) + "\n"


def _label(text: str) -> str:
    r"""A quoted label: printable ASCII with single spaces, and nothing that could end the quotes.

    >>> print(_label('a "b"  \\é'))
    "a 'b' <U+005C><U+00E9>"
    """
    plain = " ".join(text.replace('"', "'").split())
    return '"' + "".join(c if " " <= c <= "~" and c != "\\" else f"<U+{ord(c):04X}>" for c in plain) + '"'
