"""A game in natural numbers, on which the kernel's comparisons are exactly those of the true costs.

Costs are multiplied by one scale. Where that makes them integers, nothing is lost. Otherwise they are rounded
down, so that a sum falls short by at most `tolerance`, and the scale is raised until different sums are more
than twice the tolerance apart. Then two sums are equal exactly if their images are within the tolerance.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from itertools import accumulate, chain
from typing import NamedTuple

from gmpy2 import lcm, mpz

from exactlp.exact import Algebraic, Number, as_rational, enclose
from exactlp.games import limits
from exactlp.games.cost_gap import cost_gap
from exactlp.games.latency_tables import LatencyTable, tables_by_resource, weights_on_polynomials
from exactlp.games.limits import TooLarge
from exactlp.games.playing import PlayableGame

_LIMB_BITS = 64
_SPARE_BITS = 3
"""Bits of precision beyond what the rounding error needs, so that a second scale nearly always suffices."""
_NUMBERS_OF_STATE = 2
"""For each resource, the kernel also holds its load and its social cost."""


@dataclass(frozen=True)
class Encoding:
    """The arrays of ext/game_costs.h."""

    limbs: int
    has_epsilon: bool
    tolerance: mpz
    weights: list[mpz]
    rows: list[mpz]
    first_row: list[int]
    terms: list[int]
    first_strategy: list[int]
    first_use: list[int]
    resource: list[int]
    stride: list[int]


class _Bracket(NamedTuple):
    """Two natural numbers with a scaled value between them."""

    low: mpz
    high: mpz


@dataclass(frozen=True)
class _Scaled:
    rows: list[mpz]
    largest: mpz
    """No scaled value of the resource is above this."""
    error: mpz
    """No scaled value of the resource falls short by more than this."""


def encode(game: PlayableGame, epsilon: Number) -> Encoding:
    """The game at this epsilon, for the kernels. Raises TooLarge if its tables would be past their limits."""
    by_resource = tables_by_resource(game, epsilon)
    copies = Counter(by_resource.values())  # How many resources have each table.
    scaled, weights, tolerance = _scale_all(copies)
    largest_sum = sum((count * scaled[table].largest for table, count in copies.items()), tolerance)

    # The tables lie end to end, and each resource holds the row at which its own table starts.
    offsets = accumulate((len(table.rows) for table in copies), initial=0)
    starts = dict(zip(copies, offsets, strict=False))

    numbers = {name: number for number, name in enumerate(by_resource)}
    first_strategy, first_use = [0], [0]
    resource, stride = [], []
    for player in game.players:
        for strategy in player.strategies:
            for name in strategy:
                strides = by_resource[name].strides
                resource.append(numbers[name])
                stride.append(strides[player.weight] if strides else 0)
            first_use.append(len(resource))
        first_strategy.append(first_strategy[-1] + len(player.strategies))

    return Encoding(
        limbs=max([largest_sum, *weights.values()]).bit_length() // _LIMB_BITS + 1,
        has_epsilon=bool(epsilon),
        tolerance=tolerance,
        weights=[weights.get(player.weight, mpz(0)) for player in game.players],
        rows=[entry for table in copies for entry in scaled[table].rows],
        first_row=[starts[table] for table in by_resource.values()],
        terms=[0 if table.strides else len(table.rows) for table in by_resource.values()],
        first_strategy=first_strategy,
        first_use=first_use,
        resource=resource,
        stride=stride,
    )


def _scale_all(
    copies: Mapping[LatencyTable, int],
) -> tuple[dict[LatencyTable, _Scaled], dict[Number, mpz], mpz]:
    """The scaled tables, the scaled weights that the polynomials need, and the tolerance."""
    gap = cost_gap(copies)
    weights = weights_on_polynomials(copies)
    degree = max((len(table.rows) - 1 for table in copies if table.strides is None), default=0)
    precision = gap.bits + sum(copies.values()).bit_length() + _SPARE_BITS
    while True:
        unit = _unit_of_load(weights, precision)
        scale = gap.denominator or unit**degree << precision
        _check_size(copies, scale)
        scaled = {table: _scale(table, scale, unit) for table in copies}
        tolerance = sum((count * scaled[table].error for table, count in copies.items()), mpz(0))
        if scale > (2 * tolerance) << gap.bits:
            return scaled, {weight: _bracket(weight, unit).low for weight in weights}, tolerance
        precision += tolerance.bit_length() + gap.bits + _SPARE_BITS - scale.bit_length()


def _unit_of_load(weights: Collection[Number], precision: int) -> mpz:
    """What the weights are multiplied by. It makes them whole if they are rational."""
    if any(isinstance(weight, Algebraic) for weight in weights):
        return mpz(1) << precision
    return lcm(1, *(as_rational(weight).denominator for weight in weights))


def _check_size(copies: Mapping[LatencyTable, int], scale: mpz) -> None:
    values = [value for table in copies for row in table.rows for value in row]
    whole_bits = max((_bracket(value, mpz(1)).high.bit_length() for value in values), default=0)
    numbers = len(values) + _NUMBERS_OF_STATE * sum(copies.values())
    size = numbers * (scale.bit_length() + whole_bits) // 8
    if size > limits.TABLE_BYTES:
        raise TooLarge(
            f"{size >> 20} MiB of exact latencies are past the limit of {limits.TABLE_BYTES >> 20} MiB"
        )


def _bracket(value: Number, scale: mpz) -> _Bracket:
    """Natural numbers just below and above value * scale, for a value that is not negative."""
    low, high = enclose(value, scale.bit_length())
    return _Bracket(max(low * scale // 1, mpz(0)), -(-high * scale // 1))


def _scale(table: LatencyTable, scale: mpz, unit: mpz) -> _Scaled:
    """Values times `scale`. A polynomial's argument is the load times `unit`."""
    if table.strides is not None:
        entries = [_bracket(value, scale) for value in chain.from_iterable(table.rows)]
        extremes = entries
    else:
        by_power = []
        for power, row in enumerate(table.rows):
            by_power.append([_bracket(coefficient, scale // unit**power) for coefficient in row])
        entries = list(chain.from_iterable(by_power))
        # No coefficient is negative, so both the value and the error are largest at the full load.
        load = _full_load(table, unit)
        extremes = [_value_at(coefficients, load) for coefficients in zip(*by_power, strict=True)]
    return _Scaled(
        rows=[entry.low for entry in entries],
        largest=max(extreme.high for extreme in extremes),
        error=max(extreme.high - extreme.low for extreme in extremes),
    )


def _full_load(table: LatencyTable, unit: mpz) -> _Bracket:
    low = high = mpz(0)
    for weight, count in table.users:
        scaled = _bracket(weight, unit)
        low += scaled.low * count
        high += scaled.high * count
    return _Bracket(low, high)


def _value_at(coefficients: Iterable[_Bracket], load: _Bracket) -> _Bracket:
    low = high = mpz(0)
    for power, coefficient in enumerate(coefficients):
        low += coefficient.low * load.low**power
        high += coefficient.high * load.high**power
    return _Bracket(low, high)
