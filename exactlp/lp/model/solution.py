"""The answer to a program, and the exact test that it must pass before anyone sees it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from exactlp.kernels.rationals import ReducedCosts, all_satisfied, all_within, dot, least_sum
from exactlp.lp.model.program import Program
from exactlp.lp.model.scalars import ZERO, Number, Scalar, clear_denominators, quotient, quotients
from exactlp.lp.watch import check_deadline

Status = Literal["optimal", "infeasible", "unbounded"]
PROOF_VECTORS = {"optimal": ("primal", "dual"), "infeasible": ("farkas",), "unbounded": ("primal", "ray")}
# Given a point as numerators and a denominator, every row that it might violate.
Suspects: TypeAlias = Callable[[Sequence[Scalar], Scalar], Iterable[int]]


@dataclass(frozen=True)
class Solution:
    """A status with its proof. The vectors that the status does not need are empty.

    optimal: `objective`, `primal` by column and `dual` by row. Reduced costs are c - A^T dual, so when
    minimising, a positive dual puts its row at the lower bound.
    infeasible: `farkas` by row. A positive entry uses the row's lower bound and a negative one its upper.
    unbounded: a feasible `primal`, and a `ray` by column along which the objective improves for ever.
    """

    status: Status
    objective: Number | None = None
    primal: tuple[Number, ...] = ()
    dual: tuple[Number, ...] = ()
    farkas: tuple[Number, ...] = ()
    ray: tuple[Number, ...] = ()


def proves(solution: Solution, program: Program, suspects: Suspects | None = None) -> bool:
    """Whether the solution's vectors prove its status. Only the program as it was stated is consulted."""
    if solution.status == "infeasible":
        if program.has_crossed_bounds():
            return True
        least = implied_minimum(program, [ZERO] * len(program.columns), solution.farkas)
        return least is not None and least > 0
    costs = [column.cost for column in program.columns]
    dual: Sequence[Number] = solution.dual
    sign = 1
    if program.maximize:
        costs, dual, sign = [-cost for cost in costs], [-y for y in dual], -1
    value = _cost_if_feasible(program, costs, solution.primal, suspects, as_ray=False)
    if value is None:
        return False
    if solution.status == "unbounded":
        slope = _cost_if_feasible(program, costs, solution.ray, None, as_ray=True)
        return slope is not None and slope < 0
    least = implied_minimum(program, costs, dual)
    return least is not None and least == value and solution.objective == sign * value + program.constant


def reduced_costs(program: Program, costs: Sequence[Number], multipliers: Sequence[Number]) -> list[Number]:
    """costs - A^T multipliers."""
    scaled, scale = clear_denominators(multipliers)
    return list(quotients(ReducedCosts(program.rows, costs, scaled, scale, check_deadline).values(), scale))


def implied_minimum(
    program: Program, costs: Sequence[Number], multipliers: Sequence[Number]
) -> Number | None:
    """The lower limit on costs . x that weak duality gives, or None if it needs an infinite bound."""
    if len(multipliers) != len(program.rows):
        return None
    scaled, scale = clear_denominators(multipliers)
    from_rows = least_sum(program.rows, scaled, check_deadline)
    from_columns = ReducedCosts(program.rows, costs, scaled, scale, check_deadline).least_sum(program.columns)
    if from_rows is None or from_columns is None:
        return None
    return quotient(from_rows + from_columns, scale)


def _cost_if_feasible(
    program: Program,
    costs: Sequence[Number],
    vector: Sequence[Number],
    suspects: Suspects | None,
    as_ray: bool,
) -> Number | None:
    if len(vector) != len(program.columns):
        return None
    x, scale = clear_denominators(vector)
    reach = ZERO if as_ray else scale  # A ray must satisfy the program with every finite bound at zero.
    if not all_within(program.columns, x, reach, check_deadline):
        return None
    rows = program.rows
    if suspects is not None:
        rows = [rows[i] for i in suspects(x, scale)]
    if not all_satisfied(rows, x, reach, check_deadline):
        return None
    return quotient(dot(dict(enumerate(x)), costs, check_deadline), scale)
