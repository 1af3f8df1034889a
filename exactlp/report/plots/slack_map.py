"""The numbers behind a picture of the slack. Colours come from floats; every mark is exact."""

from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from exactlp.cutting.oracles.finite import finite_oracle
from exactlp.exact import Number, Poly, absolute, approximate
from exactlp.models import Claim, Slack
from exactlp.report.plots.picture import FLOAT_BITS
from exactlp.sweeps.search import first_pairs

_SAMPLES = 400  # Steps along a real load: about one for each pixel.
_COLUMNS, _ROWS = 4000, 1200  # Most steps along whole loads. A row costs more: it is searched exactly.
_MOST_MARKS = 200_000  # More violations than this are thinned out, as they would only cover each other.
_ROUNDING = 1e-12  # A pair on the edge of a condition keeps its colour in spite of rounding.
FINITE_LOADS = 60
"""The largest load drawn for n players, where each pair costs a search of its rows."""


@dataclass(frozen=True)
class SlackMap:
    """A row's slack on the lattice of the loads `k` and `o`, and the pairs (K, O) at which it fails."""

    k: NDArray[np.float64]
    o: NDArray[np.float64]
    relative: NDArray[np.float64]
    """By O and then K: the slack over the sum of the magnitudes of its terms, so between -1 and 1.
    It is NaN where there is no row."""
    violations: list[tuple[float, float]]


def map_of_row(slack: Slack, k_end: mpq, o_end: mpq) -> SlackMap:
    """The map of a polynomial row. It holds every pair if the ranges are small and the loads are whole."""
    k_step, columns = _lattice(k_end, _COLUMNS, slack.is_integer)
    o_step, rows = _lattice(o_end, _ROWS, slack.is_integer)
    K, O = Poly.variables(2)
    poly = slack.poly(K * k_step, O * o_step)
    conditions = [condition(K * k_step, O * o_step) for condition in slack.conditions]

    relative = _relative_values(poly, columns, rows)
    for condition in conditions:
        a, b, c = _floats([condition.terms.get(term, mpq(0)) for term in ((1, 0), (0, 1), (0, 0))])
        levels = np.add.outer(b * np.arange(rows), a * np.arange(columns)) + c
        relative[levels < -_ROUNDING] = np.nan

    stride = max(columns * rows // _MOST_MARKS, 1)
    violations = []
    for row in range(rows):
        found = first_pairs(poly, range(columns), range(row, row + 1), conditions, columns)
        violations += [(column * float(k_step), row * float(o_step)) for column, _ in found[::stride]]
    return SlackMap(np.arange(columns) * float(k_step), np.arange(rows) * float(o_step), relative, violations)


def _lattice(end: mpq, most_steps: int, is_integer: bool) -> tuple[mpq, int]:
    """The step, and the number of points from 0 to the end."""
    step = mpq(-(-end // most_steps)) if is_integer else end / _SAMPLES
    return step, int(end // step) + 1


def _relative_values(poly: Poly, columns: int, rows: int) -> NDArray[np.float64]:
    """The `relative` of a map. The loads are scaled to at most 1, so that no power overflows."""
    k, o = np.arange(columns) / columns, np.arange(rows) / rows
    value, size = np.zeros((rows, columns)), np.zeros((rows, columns))
    scaled = _floats([c * columns**i * rows**j for (i, j), c in poly.terms.items()])
    for (i, j), coefficient in zip(poly.terms, scaled, strict=True):
        term = np.outer(coefficient * o**j, k**i)
        value += term
        size += abs(term)
    return value / np.where(size > 0, size, 1)


def _floats(values: list[Number]) -> list[float]:
    """The values as floats, scaled together so that none overflows."""
    near = [approximate(value, FLOAT_BITS) for value in values]
    largest = max(map(abs, near), default=0) or 1
    return [float(value / largest) for value in near]


def map_of_players(claim: Claim, term: int, limit: int) -> SlackMap:
    """The map for n players. A pair (K, O) stands for its least row, on the scale of the two costs."""
    rows = finite_oracle(claim)
    side = min(limit, rows.players, FINITE_LOADS) + 1
    latency = rows.model.tables[term][0]
    relative = np.full((side, side), np.nan)
    violations = []
    for (k, o), slack in rows.least_slacks(claim.values, term, side - 1).items():
        if max(k, o) >= side:
            continue
        scale = absolute(slack) + k * latency[k] + claim.numbers["gamma"] * o * latency[o]
        relative[o, k] = float(slack / scale) if slack else 0
        if slack < 0:
            violations.append((float(k), float(o)))
    return SlackMap(np.arange(side), np.arange(side), relative, violations)
