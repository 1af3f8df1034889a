"""A game in natural numbers, on which the kernel's comparisons are exactly those of the true costs.

Costs are multiplied by one scale. Where that makes them integers, nothing is lost. Otherwise they are rounded
down, so that a sum falls short by at most `tolerance`, and the scale is raised until different sums are more
than twice the tolerance apart. Then two sums are equal exactly if their images are within the tolerance.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import accumulate
from typing import TYPE_CHECKING

from gmpy2 import lcm, mpz

from exactlp.exact import Algebraic, Number, enclose
from exactlp.games import limits
from exactlp.games.curves import Curves, TooLarge, curves_by_resource
from exactlp.games.separation import separation

if TYPE_CHECKING:
    from exactlp.games.game import Game


@dataclass(frozen=True)
class Encoding:
    """The arrays of ext/game_search.h."""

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


@dataclass(frozen=True)
class _Scaled:
    rows: list[mpz]
    largest: mpz
    """No scaled value of the resource is above this."""
    error: mpz
    """No scaled value of the resource falls short by more than this."""


def encode(game: "Game", epsilon: Number) -> Encoding:
    by_resource = curves_by_resource(game, epsilon)
    copies = Counter(by_resource.values())
    scaled, weights = _scale_all(copies)
    tolerance = sum((count * scaled[curves].error for curves, count in copies.items()), mpz(0))
    reach = sum(count * scaled[curves].largest for curves, count in copies.items()) + tolerance
    limbs = max([reach, *weights.values()]).bit_length() // 64 + 1
    starts = dict(zip(copies, accumulate((len(curves.rows) for curves in copies), initial=0), strict=False))
    numbers = {name: number for number, name in enumerate(by_resource)}
    uses = [(name, player.weight) for player in game.players for s in player.strategies for name in s]
    return Encoding(
        limbs=limbs,
        has_epsilon=bool(epsilon),
        tolerance=tolerance,
        weights=[weights.get(player.weight, mpz(0)) for player in game.players],
        rows=[number for curves in copies for number in scaled[curves].rows],
        first_row=[starts[curves] for curves in by_resource.values()],
        terms=[0 if curves.strides else len(curves.rows) for curves in by_resource.values()],
        first_strategy=list(accumulate((len(player.strategies) for player in game.players), initial=0)),
        first_use=list(accumulate((len(s) for player in game.players for s in player.strategies), initial=0)),
        resource=[numbers[name] for name, _ in uses],
        stride=[strides[weight] if (strides := by_resource[name].strides) else 0 for name, weight in uses],
    )


def _scale_all(copies: Mapping[Curves, int]) -> tuple[dict[Curves, _Scaled], dict[Number, mpz]]:
    """The scaled curves, and the scaled weights of those players whom a polynomial needs."""
    gap = separation(copies)
    polynomials = [curves for curves in copies if curves.strides is None]
    weights = {weight for curves in polynomials for weight, _ in curves.users}
    degree = max((len(curves.rows) - 1 for curves in polynomials), default=0)
    rational = not any(isinstance(weight, Algebraic) for weight in weights)
    precision = gap.bits + (8 * sum(copies.values())).bit_length()
    while True:
        unit = lcm(1, *(weight.denominator for weight in weights)) if rational else mpz(1) << precision
        scale = gap.denominator or unit**degree << precision
        _check_size(copies, scale)
        scaled = {curves: _scale(curves, scale, unit) for curves in copies}
        tolerance = sum(count * scaled[curves].error for curves, count in copies.items())
        if scale > (2 * tolerance) << gap.bits:
            return scaled, {weight: _bracket(weight, unit)[0] for weight in weights}
        precision += tolerance.bit_length() + gap.bits + 3 - scale.bit_length()


def _check_size(copies: Mapping[Curves, int], scale: mpz) -> None:
    values = [value for curves in copies for row in curves.rows for value in row]
    bits = scale.bit_length() + max((_bracket(value, mpz(1))[1].bit_length() for value in values), default=0)
    if (size := (len(values) + 2 * sum(copies.values())) * bits // 8) > limits.TABLE_BYTES:
        raise TooLarge(
            f"{size >> 20} MiB of exact latencies are past the limit of {limits.TABLE_BYTES >> 20} MiB"
        )


def _bracket(value: Number, scale: mpz) -> tuple[mpz, mpz]:
    """Natural numbers just below and above value * scale, for a value that is not negative."""
    low, high = enclose(value, scale.bit_length())
    return max(low * scale // 1, mpz(0)), -(-high * scale // 1)


def _scale(curves: Curves, scale: mpz, unit: mpz) -> _Scaled:
    """Values times `scale`. A polynomial's argument is the load times `unit`."""
    if curves.strides is not None:
        brackets = [_bracket(value, scale) for row in curves.rows for value in row]
        extremes = brackets
    else:
        by_power = [[_bracket(c, scale // unit**power) for c in row] for power, row in enumerate(curves.rows)]
        brackets = [bracket for row in by_power for bracket in row]
        # No coefficient is negative, so both the value and the error are largest at the full load.
        low, high = (sum(_bracket(w, unit)[end] * count for w, count in curves.users) for end in (0, 1))
        extremes = [
            (
                sum(c * low**k for k, (c, _) in enumerate(curve)),
                sum(c * high**k for k, (_, c) in enumerate(curve)),
            )
            for curve in zip(*by_power, strict=True)
        ]
    return _Scaled(
        [low for low, _ in brackets],
        max(high for _, high in extremes),
        max(high - low for low, high in extremes),
    )
