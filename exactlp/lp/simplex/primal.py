"""The primal simplex method. From a feasible basis it reaches an optimal one, or finds a ray."""

from collections.abc import Sequence

from exactlp.lp.model.scalars import ONE, Number, Scalar, Sparse, quotients
from exactlp.lp.simplex.basis import Basis
from exactlp.lp.simplex.pivoting import CycleGuard, least_ratio, rough_log2


def make_optimal(basis: Basis) -> tuple[Number, ...] | None:
    """Pivot until no reduced cost is improving, or return a ray."""
    form, guard = basis.form, CycleGuard()
    while True:
        prices, _ = basis.objective_prices()
        candidates = basis.improving(prices)
        if not candidates:
            return None
        if guard.bland:
            entering = min(candidates)
        else:
            entering = max(candidates, key=lambda v: (rough_log2(prices[v]) + form.sizes[v], -v))
        ray, ray_scale = basis.point({entering: -ONE if prices[entering] > 0 else ONE})
        rates, bounds, gaps = _obstacles(basis, entering, ray)
        if not rates:
            return quotients(ray, ray_scale)
        tied = least_ratio(gaps, rates)
        if guard.bland:
            leaving = min(tied)
        else:
            leaving = max(tied, key=lambda v: (rough_log2(rates[v]) - form.sizes[v], -v))
        basis.exchange(entering, leaving, bounds[leaving], same_vertex=not gaps[leaving])
        guard.record(basis.nonbasic, moved=bool(gaps[leaving]))


def _obstacles(basis: Basis, entering: int, ray: Sequence[Scalar]) -> tuple[Sparse, Sparse, Sparse]:
    """For each variable that the ray takes towards a bound: its rate, that bound, and the gap to it."""
    form = basis.form
    x, scale = basis.vertex()
    rates: Sparse = {}
    bounds: Sparse = {}
    gaps: Sparse = {}
    for v in range(len(form.lower)):
        if v in basis.nonbasic and v != entering:
            continue
        rate = basis.activity(v, ray)
        bound = form.upper[v] if rate > 0 else form.lower[v]
        if rate and bound is not None:
            rates[v], bounds[v] = rate, bound
            gaps[v] = bound * scale - basis.activity(v, x)
    return rates, bounds, gaps
