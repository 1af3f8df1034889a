"""The primal simplex method. From a feasible basis it reaches an optimal one, or finds a ray."""

from exactlp.lp.basis import Basis
from exactlp.lp.pivoting import CycleGuard, least_ratio, magnitude
from exactlp.lp.scalars import ONE, Scalar, divide


def make_optimal(basis: Basis) -> tuple[Scalar, ...] | None:
    """Pivot until no price is improving, or return a ray."""
    form, guard = basis.form, CycleGuard()
    while candidates := basis.improving(prices := basis.objective_prices()[0]):
        if guard.bland:
            entering = min(candidates)
        else:
            entering = max(candidates, key=lambda v: (magnitude(prices[v]) + form.sizes[v], -v))
        ray, ray_scale = basis.point({entering: -ONE if prices[entering] > 0 else ONE})
        x, scale = basis.vertex()
        rates, bounds, gaps = {}, {}, {}
        for v in range(len(form.lower)):
            if (v == entering or v not in basis.held) and (rate := basis.activity(v, ray)):
                bound = (form.upper if rate > 0 else form.lower)[v]
                if bound is not None:
                    rates[v], bounds[v], gaps[v] = rate, bound, bound * scale - basis.activity(v, x)
        if not rates:
            return tuple(divide(value, ray_scale) for value in ray)
        tied = least_ratio(gaps, rates)
        leaving = (
            min(tied) if guard.bland else max(tied, key=lambda v: (magnitude(rates[v]) - form.sizes[v], -v))
        )
        basis.exchange(entering, leaving, bounds[leaving], same_vertex=not gaps[leaving])
        guard.record(basis.held, moved=bool(gaps[leaving]))
    return None
