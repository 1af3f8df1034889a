"""The dual simplex method. It reaches a feasible basis, or proves that there is none."""

from gmpy2 import mpq

from exactlp.lp.basis import Basis
from exactlp.lp.pivoting import CycleGuard, jitter, least_ratio, magnitude, rough_quotient
from exactlp.lp.scalars import ONE, ZERO, Scalar, Sparse, divide

_PATIENCE = 30  # Degenerate pivots in a row before the costs are perturbed.


def make_feasible(basis: Basis) -> tuple[Scalar, ...] | None:
    """Pivot until no bound is violated, or return a Farkas vector.

    From a basis that is dual feasible this ends at an optimum, unless a stall made it perturb the costs.
    """
    form = basis.form
    if not basis.violations():
        return None
    costs = _dual_feasible_costs(basis)
    prices, _ = basis.objective_prices() if costs is form.costs else basis.prices(costs)
    guard, perturbed = CycleGuard(), False
    while violations := basis.violations():
        if guard.bland:
            leaving = min(violations)
        else:
            leaving = max(violations, key=lambda v: (magnitude(violations[v]) - form.sizes[v], -v))
        rising = violations[leaving] > 0
        row, scale = basis.prices({leaving: -ONE if rising else ONE})
        rates = {v: row[v] for v in basis.improving(row)}
        if not rates:
            return form.by_row(row | {leaving: scale if rising else -scale}, scale)
        tied = least_ratio(prices, rates)
        entering = (
            min(tied) if guard.bland else max(tied, key=lambda v: (magnitude(row[v]) + form.sizes[v], -v))
        )
        basis.exchange(entering, leaving, (form.lower if rising else form.upper)[leaving])
        guard.record(basis.held, moved=entering in prices)
        if guard.stalled == _PATIENCE and not perturbed:
            costs, guard, perturbed = _perturbed(basis, costs, prices), CycleGuard(), True
        if not guard.stalled:
            prices, _ = basis.objective_prices() if costs is form.costs else basis.prices(costs)
    return None


def _dual_feasible_costs(basis: Basis) -> Sparse:
    """Costs for which the basis is optimal, once boxed variables have been moved to their better bound."""
    form = basis.form
    prices, scale = basis.objective_prices()
    shifts = {}
    for v in basis.improving(prices):
        lower, upper = form.lower[v], form.upper[v]
        if lower is not None and upper is not None:
            basis.exchange(v, v, lower if prices[v] > 0 else upper)
        elif form.rational and (lower is not None or upper is not None):
            shifts[v] = 2 * jitter(v) * rough_quotient(prices[v], scale)
        else:
            shifts[v] = divide(prices[v], scale)
    return (
        form.costs | {v: form.costs.get(v, ZERO) - shift for v, shift in shifts.items()}
        if shifts
        else form.costs
    )


def _perturbed(basis: Basis, costs: Sparse, prices: Sparse) -> Sparse:
    """The costs, with each zero price moved a little way to its feasible side."""
    form, costs = basis.form, dict(costs)
    for v, value in basis.held.items():
        if v not in prices and form.lower[v] != form.upper[v]:
            step = jitter(v) * mpq(2) ** -int(64 + form.sizes[v])
            costs[v] = costs.get(v, ZERO) + (step if value == form.lower[v] else -step)
    return costs
