"""The answer to a program, and the exact test that it must pass before anyone sees it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from operator import mul
from typing import Literal

from exactlp.lp.program import Column, Program, Row
from exactlp.lp.scalars import ZERO, Scalar, clear_denominators, divide

Status = Literal["optimal", "infeasible", "unbounded"]
# Given a point as numerators and a denominator, every row that it might violate.
Suspects = Callable[[list[Scalar], Scalar], Iterable[int]]


@dataclass(frozen=True)
class Solution:
    """A status with its proof. The vectors that the status does not need are empty.

    optimal: `objective`, `primal` by column and `dual` by row. Reduced costs are c - A^T dual, so when
    minimising, a positive dual holds its row at the lower bound.
    infeasible: `farkas` by row. A positive entry uses the row's lower bound and a negative one its upper.
    unbounded: a feasible `primal`, and a `ray` by column along which the objective improves for ever.
    """

    status: Status
    objective: Scalar = None
    primal: tuple[Scalar, ...] = ()
    dual: tuple[Scalar, ...] = ()
    farkas: tuple[Scalar, ...] = ()
    ray: tuple[Scalar, ...] = ()


def proves(solution: Solution, program: Program, suspects: Suspects | None = None) -> bool:
    """Whether the solution's vectors prove its status."""
    if solution.status == "infeasible":
        if program.has_crossed_bounds():
            return True
        least = _implied_minimum(program, [ZERO] * len(program.columns), solution.farkas)
        return least is not None and least > 0
    sign = -1 if program.maximize else 1
    costs = [sign * column.cost for column in program.columns]
    value = _cost_if_feasible(program, costs, solution.primal, suspects, as_ray=False)
    if value is None:
        return False
    if solution.status == "unbounded":
        slope = _cost_if_feasible(program, costs, solution.ray, None, as_ray=True)
        return slope is not None and slope < 0
    dual = [-y for y in solution.dual] if program.maximize else solution.dual
    least = _implied_minimum(program, costs, dual)
    return least is not None and least == value and solution.objective == sign * value + program.constant


def reduced_costs(program: Program, costs: Sequence[Scalar], multipliers: Sequence[Scalar]) -> list[Scalar]:
    """costs - A^T multipliers."""
    reduced, scale = _scaled_reduced_costs(program, costs, multipliers)
    return [divide(value, scale) for value in reduced]


def _scaled_reduced_costs(
    program: Program, costs: Sequence[Scalar], multipliers: Sequence[Scalar]
) -> tuple[list[Scalar], Scalar]:
    """The reduced costs times a positive scale; and that scale."""
    used = [i for i, y in enumerate(multipliers) if y]
    scaled, scale = clear_denominators([multipliers[i] for i in used])
    reduced = [cost * scale for cost in costs]
    for i, y in zip(used, scaled, strict=True):
        for j, entry in program.rows[i].entries.items():
            reduced[j] -= entry * y
    return reduced, scale


def _cost_if_feasible(
    program: Program,
    costs: Sequence[Scalar],
    vector: Sequence[Scalar],
    suspects: Suspects | None,
    as_ray: bool,
) -> Scalar | None:
    if len(vector) != len(program.columns):
        return None
    x, scale = clear_denominators(vector)
    reach = ZERO if as_ray else scale  # A ray must satisfy the program with every finite bound at zero.
    if not all(_within(column, value, reach) for column, value in zip(program.columns, x, strict=True)):
        return None
    at = x.__getitem__
    for row in map(program.rows.__getitem__, suspects(x, scale)) if suspects else program.rows:
        if not _within(row, sum(map(mul, row.entries.values(), map(at, row.entries))), reach):
            return None
    return divide(sum(map(mul, costs, x)), scale)


def _within(item: Column | Row, value: Scalar, scale: Scalar) -> bool:
    return (item.lower is None or value >= item.lower * scale) and (
        item.upper is None or value <= item.upper * scale
    )


def _implied_minimum(
    program: Program, costs: Sequence[Scalar], multipliers: Sequence[Scalar]
) -> Scalar | None:
    """The lower limit on costs . x that weak duality gives, or None if it needs an infinite bound."""
    if len(multipliers) != len(program.rows):
        return None
    reduced, scale = _scaled_reduced_costs(program, costs, multipliers)
    from_columns = _least_sum(program.columns, reduced)
    from_rows = _least_sum(program.rows, multipliers)
    if from_columns is None or from_rows is None:
        return None
    return divide(from_columns, scale) + from_rows


def _least_sum(items: Sequence[Column | Row], weights: Sequence[Scalar]) -> Scalar | None:
    used, bounds = [], []
    for item, weight in zip(items, weights, strict=True):
        if weight:
            bound = item.lower if weight > 0 else item.upper
            if bound is None:
                return None
            if bound:
                used.append(weight)
                bounds.append(bound)
    scaled, scale = clear_denominators(used)
    return divide(sum(map(mul, bounds, scaled)), scale)
