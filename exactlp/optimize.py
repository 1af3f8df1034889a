"""A stand-in for `scipy.optimize.linprog`: change the import, and the answer is proved.

>>> from exactlp.optimize import linprog
>>> result = linprog([-1, -1], A_ub=[[3, 1], [1, 2]], b_ub=[0.1, 0.2])
>>> result.status, result.x, result.exact.fun
(0, array([0. , 0.1]), mpq(-1,10))
"""

import time
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from math import inf
from typing import Any

import numpy as np
from gmpy2 import mpq

from exactlp.errors import InputError, quoted, unknown
from exactlp.lp.api import solve_arrays, solve_within
from exactlp.lp.arrays import ArrayReader, check_integrality
from exactlp.lp.conflict import cross_by_rounding
from exactlp.lp.model.numerals import three_digits
from exactlp.lp.model.scalars import ONE, ZERO
from exactlp.lp.results import SCIPY_CODES, LinprogResult
from exactlp.lp.tolerance import widest_crossing

try:
    from scipy.optimize import OptimizeResult, OptimizeWarning
except ImportError:

    class OptimizeResult(dict[str, Any]):  # type: ignore[no-redef]
        """A dict whose keys are also its attributes."""

        def __getattr__(self, name: str) -> Any:
            if name not in self:
                raise AttributeError(name)
            return self[name]

        def __setattr__(self, name: str, value: Any) -> None:
            self[name] = value

    class OptimizeWarning(UserWarning):  # type: ignore[no-redef]
        """An argument is being ignored."""


__all__ = ["OptimizeResult", "OptimizeWarning", "linprog"]

_METHODS = ("highs", "highs-ds", "highs-ipm", "interior-point", "revised simplex", "simplex")
# SciPy's options that steer a floating-point method. None of them can change an exact answer.
_IDLE_OPTIONS = frozenset((
    "alpha0", "autoscale", "beta", "bland", "cholesky", "disp", "dual_feasibility_tolerance", "ip",
    "ipm_optimality_tolerance", "lstsq", "mast", "maxiter", "maxupdate", "mip_max_nodes", "mip_rel_gap", "pc",
    "permc_spec", "pivot", "presolve", "rr", "rr_method", "simplex_dual_edge_weight_strategy", "sparse",
    "sym_pos", "tol",
))  # fmt: skip
_TOLERANCE = "primal_feasibility_tolerance"
_SENSITIVITIES = ("lower", "upper", "eqlin", "ineqlin")


def linprog(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    method: str = "highs",
    callback: Callable[[OptimizeResult], object] | None = None,
    options: Mapping[str, Any] | None = None,
    x0: Any = None,
    integrality: Any = None,
) -> OptimizeResult:
    """Minimise c @ x with A_ub @ x <= b_ub, A_eq @ x == b_eq and the bounds, exactly.

    A float is read as the decimal that it prints as, so 0.1 is 1/10. Exact numbers may be given too.

    Args:
        c, A_ub, b_ub, A_eq, b_eq, bounds: as in SciPy.
        method: any of SciPy's names. All are solved alike.
        callback: called once, with the result.
        options: "time_limit" is in seconds. With "primal_feasibility_tolerance", a program that is
            infeasible, but only by that much in each row, is solved with its rows widened. SciPy's other
            options have no effect, and an unknown one gets an OptimizeWarning.
        x0: has no effect.
        integrality: integer variables are refused. The methods that ignore them in SciPy do so here too,
            with an OptimizeWarning.

    Returns:
        SciPy's result, rounded to the nearest floats from its field `exact`, which is what
        `exactlp.linprog` returns. `status` is 0 for an optimum, 1 at the time limit, 2 for an infeasible
        program and 3 for an unbounded one. Where the tolerance is used, `message` says so, and `exact`
        remains the proof that the program as given is infeasible.

    Raises:
        InputError: a ValueError, for an argument that cannot be used.
    """
    _check_method(method, integrality)
    other_options = dict(options or {})
    time_limit = other_options.pop("time_limit", None)
    tolerance = _read_tolerance(other_options.pop(_TOLERANCE, None))
    strange = [name for name in other_options if name not in _IDLE_OPTIONS]
    if strange:
        message = f"Unrecognized options detected: {', '.join(map(quoted, strange))}; they have no effect"
        warnings.warn(message, OptimizeWarning, stacklevel=2)
    start, reader = time.monotonic(), _ScipyReader("decimal")
    answer = exact = solve_arrays(reader, (c, A_ub, b_ub, A_eq, b_eq, bounds), time_limit=time_limit)
    if tolerance and exact.status == "infeasible" and not reader.has_impossible_bound:
        time_left = None if time_limit is None else max(0, float(time_limit) - (time.monotonic() - start))
        answer = solve_within(exact, tolerance, time_left)
    result = _rounded(answer, exact, _message(answer, exact, tolerance, reader.has_impossible_bound))
    if callback is not None:
        callback(OptimizeResult(result, phase=2, complete=True))
    return result


def _check_method(method: str, integrality: Any) -> None:
    name = str(method).lower()
    if name not in _METHODS:
        raise unknown("solver", method, _METHODS)
    check_integrality(integrality, relax=True)
    if not np.any(integrality):
        return
    if name == "highs":
        raise InputError("integer variables are not supported; leave out integrality to solve the relaxation")
    message = "Only `method='highs'` supports integer constraints in SciPy. Ignoring `integrality`."
    warnings.warn(message, OptimizeWarning, stacklevel=3)


def _read_tolerance(value: Any) -> mpq | None:
    """The tolerance as a decimal. As in SciPy, an unusable value gets a warning, and has no effect."""
    if value is None:
        return None
    with suppress(TypeError, ValueError, OverflowError):
        if not isinstance(value, bool) and 0 <= float(value) < inf:
            return mpq(repr(float(value)))
    message = f"Invalid option value: {_TOLERANCE} must be a finite number, 0 or more, not {quoted(value)}"
    warnings.warn(message, OptimizeWarning, stacklevel=3)
    return None


class _ScipyReader(ArrayReader):
    """SciPy takes NaN for no bound, and an infinite bound on the wrong side for one that nothing meets."""

    has_impossible_bound = False

    def limits(self, lower: Any, upper: Any) -> tuple[mpq | None, mpq | None]:
        if _is_float(lower, inf) or _is_float(upper, -inf):
            self.has_impossible_bound = True
            return ONE, ZERO
        return super().limits(_unless_nan(lower), _unless_nan(upper))


def _is_float(value: Any, wanted: float) -> bool:
    return isinstance(value, float | np.floating) and value == wanted


def _unless_nan(value: Any) -> Any:
    return None if isinstance(value, float | np.floating) and np.isnan(value) else value


def _rounded(answer: LinprogResult, exact: LinprogResult, message: str) -> OptimizeResult:
    """The answer in SciPy's types. It is `exact`, unless the tolerance was used."""
    result = OptimizeResult(
        message=message,
        success=answer.success,
        status=SCIPY_CODES[str(answer.status)],
        fun=None if answer.fun is None else _nearest(answer.fun),
        x=_array(answer.x),
        nit=answer.nit,
        slack=_array(answer.slack),
        con=_array(answer.con),
        crossover_nit=0,
        exact=exact,
    )
    for name in _SENSITIVITIES:
        part = getattr(answer, name)
        result[name] = OptimizeResult(
            residual=_array(part and part.residual), marginals=_array(part and part.marginals)
        )
    if answer.success:
        result.update(mip_node_count=0, mip_dual_bound=0.0, mip_gap=0.0)
    return result


def _message(
    answer: LinprogResult, exact: LinprogResult, tolerance: mpq | None, has_impossible_bound: bool
) -> str:
    """The result's message, which begins as SciPy's does."""
    if answer.status == "undecided":
        return answer.message
    outcome = (
        "Optimization terminated successfully." if answer.success else f"The problem is {answer.status}."
    )
    if exact.status != "infeasible" or has_impossible_bound:
        return f"{outcome} (Verified exactly.)"
    miss, within_rounding = _miss(exact)
    if answer is not exact:
        return f"{outcome} (Only within {_TOLERANCE}: taken exactly, the problem is infeasible.) {miss}"
    message = f"{outcome} (Verified exactly.) {miss}"
    if within_rounding:
        message += " Rounding of the data would explain that: give the data as Fractions, or add a margin."
    if tolerance is not None:
        message += f" No point within the bounds meets every row to within {_TOLERANCE}."
    elif within_rounding:
        message += f' To accept so small a miss, pass options={{"{_TOLERANCE}": 1e-7}}, as SciPy assumes.'
    return message


def _miss(exact: LinprogResult) -> tuple[str, bool]:
    """A sentence on how nearly feasible the program is, and whether rounding would explain the miss."""
    if exact.shortfall is None:
        gap = three_digits(widest_crossing(exact.program))
        return f"A lower bound exceeds its upper bound by about {gap}.", cross_by_rounding(exact.program)
    total = three_digits(exact.shortfall.miss)
    return f"The rows in conflict miss by a total of about {total}.", exact.shortfall.within_rounding


def _array(values: Iterable[mpq | None] | None) -> np.ndarray | None:
    """The nearest floats. A None among the values is the residual of an infinite bound."""
    if values is None:
        return None
    return np.array([inf if value is None else _nearest(value) for value in values], dtype=float)


def _nearest(value: mpq) -> float:
    try:
        return float(value)
    except OverflowError:
        return inf if value > 0 else -inf
