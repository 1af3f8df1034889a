"""The numbers behind a picture of the slack. Colours come from floats; every mark is exact."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from gmpy2 import mpq

from exactlp.exact import Number, Poly, approximate
from exactlp.models import Claim
from exactlp.models.rows import Slack
from exactlp.proof.finite import finite_rows
from exactlp.sweeps.search import first_violations

_SAMPLES = 400
_COLUMNS = 4000
FINITE_LOADS = 60


@dataclass(frozen=True)
class SlackMap:
    k: Any
    o: Any
    relative: Any
    """By O and then K: the slack over the sum of the magnitudes of its terms, so between -1 and 1."""
    violations: list[tuple[float, float]]


def _floats(values: list[Number]) -> list[float]:
    """Scaled together so that none overflows."""
    near = [approximate(value, 60) for value in values]
    largest = max(map(abs, near), default=0) or 1
    return [float(value / largest) for value in near]


def map_of_row(slack: Slack, k_end: mpq, o_end: mpq) -> SlackMap:
    """Sampled on a lattice, which holds every pair if the ranges are small and the loads are integers."""

    def lattice(end: mpq, most: int) -> tuple[mpq, int]:
        step = mpq(-(-end // most)) if slack.is_integer else end / _SAMPLES
        return step, int(end // step) + 1

    (k_step, columns), (o_step, rows) = lattice(k_end, _COLUMNS), lattice(o_end, 3 * _SAMPLES)
    K, O = Poly.variables(2)
    poly, *conditions = (p(K * k_step, O * o_step) for p in (slack.poly, *slack.conditions))
    k, o = np.arange(columns) / columns, np.arange(rows) / rows
    value, size = np.zeros((rows, columns)), np.zeros((rows, columns))
    scaled = _floats([c * columns**i * rows**j for (i, j), c in poly.terms.items()])
    for (i, j), coefficient in zip(poly.terms, scaled, strict=True):
        term = np.outer(coefficient * o**j, k**i)
        value += term
        size += abs(term)
    relative = value / np.where(size > 0, size, 1)
    for condition in conditions:
        a, b, c = _floats([condition.terms.get(e, 0) for e in ((1, 0), (0, 1), (0, 0))])
        relative[np.add.outer(b * np.arange(rows), a * np.arange(columns)) + c < -1e-12] = np.nan
    stride = max(columns * rows // 200_000, 1)
    violations = []
    for row in range(rows):
        found = first_violations(poly, range(columns), range(row, row + 1), conditions, columns)
        violations += [(column * float(k_step), row * float(o_step)) for column, _ in found[::stride]]
    return SlackMap(np.arange(columns) * float(k_step), np.arange(rows) * float(o_step), relative, violations)


def map_of_players(claim: Claim, term: int, limit: int) -> SlackMap:
    """With n players, a pair (K, O) stands for its least row, and the scale is that of the two costs."""
    rows = finite_rows(claim)
    side = min(limit, rows.players, FINITE_LOADS) + 1
    latency = rows.model.tables[term][0]
    relative, violations = np.full((side, side), np.nan), []
    for (k, o), slack in rows.least_slacks(claim.values, term, side - 1).items():
        if max(k, o) < side:
            scale = abs(slack) + k * latency[k] + claim.values["gamma"] * o * latency[o]
            relative[o, k] = float(slack / scale) if slack else 0
            violations += [(float(k), float(o))] * (slack < 0)
    return SlackMap(np.arange(side), np.arange(side), relative, violations)
