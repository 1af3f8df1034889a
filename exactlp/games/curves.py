"""Each resource's latency in the form that the kernel takes: a table by load, or coefficients.

A row holds three curves: l(x), (1 + epsilon)*l(x) and x*l(x).
"""

from collections import Counter
from dataclasses import dataclass
from itertools import product
from math import prod
from typing import TYPE_CHECKING

from gmpy2 import gcd, lcm, mpq

from exactlp.errors import InputError
from exactlp.exact import Algebraic, Number
from exactlp.games import limits

if TYPE_CHECKING:
    from exactlp.games.game import Game

Row = tuple[Number, Number, Number]
Users = tuple[tuple[Number, int], ...]
"""The weights of the players who can use a resource, each with its number of players."""

SMALL_TABLE = 200
"""Up to this many loads, filling a table costs less than evaluating the polynomial in the kernel."""
_ZERO = mpq(0)


class TooLarge(InputError):
    """An analysis past a stated size."""


@dataclass(frozen=True, eq=False)
class Curves:
    """Shared by all resources with one latency and the same weights on offer."""

    rows: list[Row]
    users: Users
    strides: dict[Number, int] | None
    """For a table, how many rows a player of each weight moves down it. None if the rows are by power."""


def curves_by_resource(game: "Game", epsilon: Number) -> dict[str, Curves]:
    """The curves of every resource that some player can use."""
    offered: dict[str, Counter[Number]] = {}
    for player in game.players:
        for name in dict.fromkeys(name for strategy in player.strategies for name in strategy):
            offered.setdefault(name, Counter())[player.weight] += 1
    keys = {name: (game.resources[name], tuple(sorted(weights.items()))) for name, weights in offered.items()}
    examples = {key: name for name, key in reversed(keys.items())}
    sizes = {(latency, users): _layout(users)[0] for latency, users in examples}
    needed = sum(size for (latency, _), size in sizes.items() if not latency.is_plain)
    if needed > limits.TABULATED_LOADS:
        raise TooLarge(
            f"{size_text(needed)} loads to tabulate are past the limit of {limits.TABULATED_LOADS}; "
            "polynomials with no negative coefficient need no table"
        )
    shared = {}
    for (latency, users), name in reversed(examples.items()):
        if latency.is_plain and sizes[latency, users] > SMALL_TABLE:
            by_power = zip((*latency.coefficients, _ZERO), (_ZERO, *latency.coefficients), strict=True)
            shared[latency, users] = Curves([(c, (1 + epsilon) * c, low) for c, low in by_power], users, None)
        else:
            shared[latency, users] = _tabulate(game, name, users, 1 + epsilon)
    return {name: shared[key] for name, key in keys.items()}


def _layout(users: Users) -> tuple[int, Number | None]:
    """The length of the shorter of two tables, and the load of one row if rows are evenly spaced.

    The other table has a row for each way to say how many players of each weight are present.
    """
    by_counts = prod(count + 1 for _, count in users)
    if any(isinstance(weight, Algebraic) for weight, _ in users):
        return by_counts, None
    unit = mpq(gcd(*(w.numerator for w, _ in users)), lcm(*(w.denominator for w, _ in users)))
    evenly = int(sum(weight * count for weight, count in users) / unit) + 1
    return (evenly, unit) if evenly <= by_counts else (by_counts, None)


def _tabulate(game: "Game", name: str, users: Users, factor: Number) -> Curves:
    _, unit = _layout(users)
    if unit is None:
        strides, stride = {}, 1
        for weight, count in reversed(users):
            strides[weight], stride = stride, stride * (count + 1)
        parts = ([weight * k for k in range(count + 1)] for weight, count in users)
        loads = [sum(present) for present in product(*parts)]
    else:
        strides = {weight: int(weight / unit) for weight, _ in users}
        sums = 1  # Bit k is set if some players weigh k units. A latency need not exist at other loads.
        for weight, count in users:
            for _ in range(count):
                sums |= sums << strides[weight]
        loads = [k * unit if bit == "1" else _ZERO for k, bit in enumerate(reversed(f"{sums:b}"))]
    rows = []
    for load in loads:
        value = game.latency(name, load) if load else _ZERO
        rows.append((value, factor * value, load * value))
    return Curves(rows, users, strides)


def size_text(size: int) -> str:
    """A count, shortened where its digits would fill the screen.

    >>> size_text(3**24), size_text(2**2000), size_text(3**2000)
    ('282429536481', '2^2000', 'over 2^3169')
    """
    if size < 10**20:
        return str(size)
    return f"{'over ' if size & (size - 1) else ''}2^{size.bit_length() - 1}"
