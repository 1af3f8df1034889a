"""The two ways in: a file, or SciPy's arguments."""

import warnings
from collections.abc import Mapping
from typing import Any

from exactlp.errors import InputError
from exactlp.files import PathLike
from exactlp.lp.arrays import ArrayReader, check_integrality
from exactlp.lp.formats import read_program
from exactlp.lp.program import Program
from exactlp.lp.results import LinprogResult, SolveResult
from exactlp.lp.simplex import Simplex
from exactlp.lp.solution import Solution


def solve(path: PathLike, relax: bool = False, float_start: bool = True) -> SolveResult:
    """Solve the linear program in an MPS or CPLEX LP file, gzipped or not, exactly.

    Integer variables are refused unless `relax` is set. With `float_start=False` no floating-point solver
    suggests a basis: that is slower, but gives the same vertex on every machine.
    """
    program = read_program(path, relax)
    return SolveResult.of(program, _solve(program, float_start))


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
    floats: str = "refuse",
    maximize: bool = False,
    relax: bool = False,
    float_start: bool = True,
) -> LinprogResult:
    """Minimise c @ x with A_ub @ x <= b_ub, A_eq @ x == b_eq and the bounds, exactly.

    The arguments are those of `scipy.optimize.linprog`. Numbers may be int, Fraction, Decimal, str, mpq or
    fmpq. A float that is not an integer is refused unless `floats` is "decimal" (0.1 is 1/10) or "binary"
    (0.1 is 3602879701896397/2^55). `method` and `x0` have no effect.

    >>> result = linprog([-1, -1], A_ub=[[3, 1], [1, 2]], b_ub=["0.1", "1/7"])
    >>> print(result.status, result.fun, *result.x)
    optimal -27/350 2/175 23/350
    """
    if callback is not None:
        raise InputError("callback is not supported")
    if options:
        warnings.warn("options have no effect: an exact solver has no tolerances", stacklevel=2)
    check_integrality(integrality, relax)
    reader = ArrayReader(floats)
    program = reader.program
    program.maximize = bool(maximize)
    reader.add_columns(c, bounds)
    reader.add_rows("ub", A_ub, b_ub)
    inequalities = len(program.rows)
    reader.add_rows("eq", A_eq, b_eq)
    return LinprogResult.of(program, _solve(program, float_start), inequalities=inequalities)


def _solve(program: Program, float_start: bool) -> Solution:
    if not float_start:
        return Simplex(program).solve()
    from exactlp.lp.warm import solve_warm  # HiGHS takes longer to import than a small program to solve.

    return solve_warm(program)
