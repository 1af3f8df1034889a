"""The dual simplex method. It reaches a feasible basis, or proves that there is none."""

from gmpy2 import mpq

from exactlp.lp.model.scalars import ZERO, Number, Sparse, quotient
from exactlp.lp.simplex.basis import Basis
from exactlp.lp.simplex.dual_rule import DualRule, Leaving
from exactlp.lp.simplex.pivoting import CycleGuard, jitter, rough_quotient

_PATIENCE = 30  # Degenerate pivots in a row before the costs are perturbed.
_PERTURBATION_BITS = 64  # So far below the data that the perturbed optimum is nearly always the true one.


def make_feasible(rule: DualRule) -> tuple[Number, ...] | None:
    """Pivot until no bound is violated, or return a Farkas vector.

    From a basis that is dual feasible this ends at an optimum, unless a stall made it perturb the costs.
    """
    basis, form = rule.basis, rule.basis.form
    if rule.leaving(bland=False) is None:
        return None
    rule.set_costs(_dual_feasible_costs(basis))
    guard, perturbed = CycleGuard(), False
    while leaving := rule.leaving(guard.bland):
        entering = rule.entering(leaving, guard.bland)
        if entering is None:
            return _farkas(basis, leaving)
        bound = form.resting_value(leaving.variable, at_upper=not leaving.is_rising)
        basis.exchange(entering.variable, leaving.variable, bound)
        guard.record(basis.nonbasic, moved=entering.has_price)
        if entering.has_price:
            rule.forget_prices()
        if guard.stalled == _PATIENCE and not perturbed:
            rule.set_costs(_perturbed(basis, rule.costs, rule.prices()))
            guard, perturbed = CycleGuard(), True
    return None


def _farkas(basis: Basis, leaving: Leaving) -> tuple[Number, ...]:
    """The Farkas vector from the pivot row of a variable that nothing can move towards its bound."""
    row, scale = basis.prices(leaving.weights)
    return basis.form.by_row(row | {leaving.variable: scale if leaving.is_rising else -scale}, scale)


def _dual_feasible_costs(basis: Basis) -> Sparse:
    """Cost shifting: costs for which the basis is dual feasible, once boxed variables are flipped."""
    form = basis.form
    prices, scale = basis.objective_prices()
    shifted: Sparse = {}
    for v in basis.improving(prices):
        lower, upper = form.lower[v], form.upper[v]
        if lower is not None and upper is not None:
            basis.exchange(v, v, lower if prices[v] > 0 else upper)
        elif form.rational and (lower is not None or upper is not None):
            # Overshooting by a short number keeps the costs short, and breaks ties.
            shifted[v] = form.costs.get(v, ZERO) - 2 * jitter(v) * rough_quotient(prices[v], scale)
        else:
            shifted[v] = form.costs.get(v, ZERO) - quotient(prices[v], scale)
    if not shifted:
        return form.costs
    return form.costs | shifted


def _perturbed(basis: Basis, costs: Sparse, prices: Sparse) -> Sparse:
    """The costs, with each zero price moved a little way to its feasible side."""
    form, costs = basis.form, dict(costs)
    for v, value in basis.nonbasic.items():
        if v not in prices and form.lower[v] != form.upper[v]:
            step = jitter(v) * mpq(2) ** -int(_PERTURBATION_BITS + form.sizes[v])
            costs[v] = costs.get(v, ZERO) + (step if value == form.lower[v] else -step)
    return costs
