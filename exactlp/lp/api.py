"""The two ways in: a file, or SciPy's arguments."""

import warnings
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, TypeVar

from gmpy2 import mpq

from exactlp._support.memory import FOR_HIGHS, require_room
from exactlp.errors import InputError, quoted
from exactlp.files import PathLike
from exactlp.lp.arrays import ArrayReader, FloatReading, check_integrality
from exactlp.lp.conflict import Shortfall, minimal_conflict, shortfall
from exactlp.lp.formats import read_program
from exactlp.lp.model.frozen import freeze
from exactlp.lp.model.program import Program
from exactlp.lp.model.solution import Solution
from exactlp.lp.results import LinprogResult, SolveResult
from exactlp.lp.simplex.solver import Simplex
from exactlp.lp.tolerance import widened
from exactlp.lp.watch import StepReporter, TimeUp, announce, watched

_Result = TypeVar("_Result", bound=SolveResult)


def solve(
    path: PathLike,
    relax: bool = False,
    float_start: bool = True,
    *,
    time_limit: float | None = None,
    conflict: bool = False,
    progress: StepReporter | None = None,
) -> SolveResult:
    """Solve the linear program in an MPS or CPLEX LP file, gzipped or not, exactly.

    Args:
        path: the file. Its format is recognised from its content.
        relax: read integer and binary variables as continuous. Otherwise they are refused.
        float_start: let a floating-point solver suggest a basis. False is slower, but gives the same
            vertex on every machine.
        time_limit: seconds, reading included, after which the status is "undecided".
        conflict: for an infeasible program, also find a minimal set of rows that conflict.
        progress: called a few times a second during a long solve, with a few words on the current step.

    Returns:
        The status, with a proof that has been verified exactly.

    Raises:
        InputError: if the file cannot be read, or is no linear program. Where solvers read a file
            differently, a warning says which reading was taken.
    """
    findings = _Findings(Program(), conflict_wanted=bool(conflict))
    with watched(time_limit, progress), suppress(TimeUp):
        announce("reading")
        findings.program = read_program(path, relax)
        _warn_of_huge_bounds(findings.program, path)
        findings.work_out(float_start)
    return findings.as_result(SolveResult)


def _warn_of_huge_bounds(program: Program, path: PathLike) -> None:
    items = program.with_huge_bounds()
    if items:
        others = f" (and {len(items) - 1} more like it)" if len(items) > 1 else ""
        warnings.warn(
            f"{path}: {quoted(items[0].name)} has a bound of 1e20 or more in size, which is read as that "
            f"number, though other solvers take it as infinite{others}",
            stacklevel=3,
        )


def linprog(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    method: str | None = None,
    callback: object = None,
    options: Mapping[str, Any] | None = None,
    x0: Any = None,
    integrality: Any = None,
    *,
    floats: FloatReading = "refuse",
    maximize: bool = False,
    relax: bool = False,
    float_start: bool = True,
    time_limit: float | None = None,
    conflict: bool = False,
) -> LinprogResult:
    """Minimise c @ x with A_ub @ x <= b_ub, A_eq @ x == b_eq and the bounds, exactly.

    The arguments are those of `scipy.optimize.linprog`, as lists, NumPy arrays or sparse matrices. Numbers
    may be int, Fraction, Decimal, str, mpq or fmpq. For SciPy's types of result too, see `exactlp.optimize`.

    Args:
        c: the cost of each variable.
        A_ub, b_ub: the inequalities. An entry of b_ub may be infinite.
        A_eq, b_eq: the equations.
        bounds: one (lower, upper) pair for all variables, one pair for each, or SciPy's `Bounds`.
            None is an infinite bound.
        method, x0: accepted, with no effect.
        callback: refused unless it is None.
        options: "time_limit" stands for that argument. Any other gets a warning, and has no effect.
        integrality: 0 for a continuous variable, and 1 for an integer, which needs `relax`.
        floats: how to read a float that is not plainly an integer: "refuse" it, as the "decimal" that it
            prints as (0.1 is 1/10), or as its "binary" value (0.1 is 3602879701896397/2^55).
        maximize: maximise c @ x instead.
        relax: ignore `integrality`.
        float_start, time_limit, conflict: as for `solve`.

    Returns:
        The fields of `solve`, and SciPy's too, in exact numbers.

    Raises:
        InputError: for an argument that cannot be used, with its name and the index.

    >>> result = linprog([-1, -1], A_ub=[[3, 1], [1, 2]], b_ub=["0.1", "1/7"])
    >>> print(result.status, result.fun, *result.x)
    optimal -27/350 2/175 23/350
    """
    if callback is not None:
        raise InputError("callback is not supported")
    other_options = dict(options or {})
    time_limit = other_options.pop("time_limit", time_limit)
    if other_options:
        warnings.warn("options have no effect: an exact solver has no tolerances", stacklevel=2)
    check_integrality(integrality, relax)
    reader = ArrayReader(floats)
    reader.program.maximize = bool(maximize)
    return solve_arrays(reader, (c, A_ub, b_ub, A_eq, b_eq, bounds), float_start, time_limit, bool(conflict))


def solve_arrays(
    reader: ArrayReader,
    arrays: tuple[Any, Any, Any, Any, Any, Any],
    float_start: bool = True,
    time_limit: float | None = None,
    conflict: bool = False,
) -> LinprogResult:
    """Let the reader read SciPy's first six arguments, and solve them."""
    findings = _Findings(reader.program, conflict_wanted=conflict)
    with watched(time_limit) as watch, suppress(TimeUp):
        reader.read(*arrays)
        findings.work_out(float_start)
    return findings.as_result(LinprogResult, inequalities=reader.inequalities, nit=watch.iterations)


def solve_within(exact: LinprogResult, tolerance: mpq, time_limit: float | None) -> LinprogResult:
    """Solve an infeasible program again, letting each row miss by up to the tolerance.

    The result is `exact` itself if that is not enough. Otherwise it pairs the solution of the widened
    program with the original one, so its residuals are the true misses, and it is no proof of anything.
    """
    solution = None
    with watched(time_limit) as watch, suppress(TimeUp):
        program = widened(exact.program, tolerance, _from_a_guess)
        if program is None:
            return exact
        solution = _from_a_guess(program)
    pivots = exact.nit + watch.iterations
    return LinprogResult.of(exact.program, solution, inequalities=exact.inequalities, nit=pivots)


@dataclass
class _Findings:
    """What is known of a program so far. The time limit keeps whatever was found before it."""

    program: Program
    conflict_wanted: bool
    solution: Solution | None = None
    conflict: tuple[str, ...] | None = None
    shortfall: Shortfall | None = None

    def work_out(self, float_start: bool) -> None:
        program = self.program
        solver = _from_a_guess if float_start else _by_exact_pivots
        self.solution = solver(program)
        if self.solution.status != "infeasible":
            return
        if self.conflict_wanted:
            rows, self.solution = minimal_conflict(program, self.solution, solver)
            self.conflict = tuple(program.rows[i].name for i in rows)
        if not program.has_crossed_bounds():
            self.shortfall = shortfall(program, self.solution, solver)

    def as_result(self, kind: type[_Result], **more: int) -> _Result:
        freeze(self.program)
        return kind.of(
            self.program,
            self.solution,
            shortfall=self.shortfall,
            conflict=self.conflict,
            conflict_wanted=self.conflict_wanted,
            **more,
        )


def _by_exact_pivots(program: Program) -> Solution:
    return Simplex(program).solve()


def _from_a_guess(program: Program) -> Solution:
    require_room(FOR_HIGHS)
    from exactlp.lp.warm_start.repair import solve_warm  # It loads HiGHS and NumPy.

    return solve_warm(program)
