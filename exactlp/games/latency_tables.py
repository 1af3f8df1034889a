"""Each resource's latency as the kernel takes it: a table of values by load, or of coefficients by power.

A row has one number for each of three curves: l(x), (1 + epsilon)*l(x) and x*l(x).
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product
from math import prod

from gmpy2 import gcd, lcm, mpq

from exactlp.exact import Algebraic, Number, as_rational, floor
from exactlp.games import limits
from exactlp.games.latency import Latency
from exactlp.games.limits import TooLarge, size_text
from exactlp.games.playing import PlayableGame, possible_users

TableRow = tuple[Number, Number, Number]
Users = tuple[tuple[Number, int], ...]
"""The weights of the players who can use a resource, each with its number of players."""
Strides = dict[Number, int]
"""How many rows a player of each weight moves down a table."""

SMALL_TABLE = 200
"""Up to this many loads, filling a table costs less than evaluating the polynomial in the kernel."""
_ZERO = mpq(0)


@dataclass(frozen=True, eq=False)
class LatencyTable:
    """One table serves all the resources that have the same latency and the same possible users."""

    rows: list[TableRow]
    users: Users
    strides: Strides | None
    """None if the rows are by power."""


def tables_by_resource(game: PlayableGame, epsilon: Number) -> dict[str, LatencyTable]:
    """The table of every resource that some player can use."""
    kinds = {}
    examples: dict[tuple[Latency, Users], str] = {}
    for name, weights in possible_users(game.players).items():
        kinds[name] = game.resources[name], tuple(sorted(Counter(weights).items()))
        examples.setdefault(kinds[name], name)
    lengths = {users: _length_and_spacing(users)[0] for _, users in examples}
    needed = sum(lengths[users] for latency, users in examples if not latency.is_plain)
    if needed > limits.TABULATED_LOADS:
        raise TooLarge(
            f"{size_text(needed)} loads to tabulate are past the limit of {limits.TABULATED_LOADS}; "
            "polynomials with no negative coefficient need no table"
        )
    shared = {}
    for (latency, users), name in examples.items():
        if latency.coefficients and latency.is_plain and lengths[users] > SMALL_TABLE:
            shared[latency, users] = _by_power(latency.coefficients, users, 1 + epsilon)
        else:
            shared[latency, users] = _by_load(game, name, users, 1 + epsilon)
    return {name: shared[kind] for name, kind in kinds.items()}


def weights_on_polynomials(tables: Iterable[LatencyTable]) -> set[Number]:
    """The weights that the kernel itself adds up: those on resources whose rows are by power."""
    return {weight for table in tables if table.strides is None for weight, _ in table.users}


def _by_power(coefficients: tuple[Number, ...], users: Users, factor: Number) -> LatencyTable:
    of_latency = (*coefficients, _ZERO)
    of_social_cost = (_ZERO, *coefficients)
    rows = [(own, factor * own, social) for own, social in zip(of_latency, of_social_cost, strict=True)]
    return LatencyTable(rows, users, None)


def _by_load(game: PlayableGame, name: str, users: Users, factor: Number) -> LatencyTable:
    _, unit = _length_and_spacing(users)
    loads, strides = _loads_by_counts(users) if unit is None else _loads_in_steps(users, unit)
    rows = []
    for load in loads:
        value = game.latency(name, load) if load else _ZERO
        rows.append((value, factor * value, load * value))
    return LatencyTable(rows, users, strides)


def _length_and_spacing(users: Users) -> tuple[int, mpq | None]:
    """The length of a table by load, and the step between its loads, unless uneven ones make it shorter."""
    by_counts = prod(count + 1 for _, count in users)
    if any(isinstance(weight, Algebraic) for weight, _ in users):
        return by_counts, None
    weights = [as_rational(weight) for weight, _ in users]
    unit = mpq(gcd(*(w.numerator for w in weights)), lcm(*(w.denominator for w in weights)))
    full_load = sum((weight * count for weight, count in users), _ZERO)
    in_steps = int(floor(full_load / unit)) + 1
    return (in_steps, unit) if in_steps <= by_counts else (by_counts, None)


def _loads_by_counts(users: Users) -> tuple[list[Number], Strides]:
    """One load for each way to say how many players of each weight are present."""
    strides, stride = {}, 1
    for weight, count in reversed(users):
        strides[weight] = stride
        stride *= count + 1
    parts = [[weight * present for present in range(count + 1)] for weight, count in users]
    return [sum(present, _ZERO) for present in product(*parts)], strides


def _loads_in_steps(users: Users, unit: mpq) -> tuple[list[Number], Strides]:
    """The multiples of the unit. One that no players add up to is left as 0: it need have no latency."""
    strides = {weight: int(floor(weight / unit)) for weight, _ in users}
    reachable = 1  # Bit k is set if some players weigh k units.
    for weight, count in users:
        for _ in range(count):
            reachable |= reachable << strides[weight]
    bits = reversed(f"{reachable:b}")
    return [steps * unit if bit == "1" else _ZERO for steps, bit in enumerate(bits)], strides
