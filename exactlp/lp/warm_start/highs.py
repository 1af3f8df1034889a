"""Floating-point guesses at a basis, from HiGHS. Nothing that it says is trusted."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

import highspy
import numpy as np

from exactlp.kernels.rationals import doubles, row_major, with_two_bounds
from exactlp.lp.model.program import Program
from exactlp.lp.simplex.solver import BasisGuess
from exactlp.lp.warm_start.highs_thread import in_own_thread, run_highs
from exactlp.lp.warm_start.scaling import balanced
from exactlp.lp.watch import announce, check_deadline

_BASIC, _UPPER = highspy.HighsBasisStatus.kBasic.value, highspy.HighsBasisStatus.kUpper.value
# A simplex run takes a few iterations for each variable. One that takes this many has stalled.
_SPARE_ITERATIONS, _ITERATIONS_A_VARIABLE = 10_000, 50
_SMALLEST_ENTRY = 1e-12  # The least that HiGHS can be told to keep.
_QUICK_WITHOUT_A_GUESS = 24  # With no more rows or columns than this, exact pivots take milliseconds.


@dataclass(frozen=True)
class Hint:
    """What HiGHS found. `conflict` has rows that seem infeasible, and `failed` means no basis or status."""

    basis: BasisGuess | None = None
    conflict: Sequence[int] = ()
    unbounded: bool = False
    failed: bool = False


def ask_highs(program: Program) -> Hint:
    """What HiGHS makes of a rational program or, if that defeats it, of a scaled one with the same bases."""
    hint = _ask(_load(program), program)
    lost_a_bound = hint.unbounded and program.with_huge_bounds()
    if (hint.failed or lost_a_bound) and _is_worth_scaling(program):
        return _ask(_load_scaled(program), program)
    return hint


def _ask(highs: highspy.Highs | None, program: Program) -> Hint:
    if highs is None:
        return Hint(failed=True)
    run_highs(highs)
    if not highs.getBasis().valid:  # Presolve can find a program infeasible or unbounded, and leave no basis.
        highs.setOptionValue("presolve", "off")
        run_highs(highs)
    status = highs.getModelStatus()
    if status == highspy.HighsModelStatus.kOptimal and (optimal := _optimal_basis(highs, program)):
        return Hint(optimal)
    basis = _basis(highs)
    if status == highspy.HighsModelStatus.kInfeasible:
        _, has_ray, ray = in_own_thread(highs, highs.getDualRay)  # It may solve again.
        return Hint(basis, np.flatnonzero(ray).tolist() if has_ray else range(highs.getNumRow()))
    if status == highspy.HighsModelStatus.kUnbounded:
        return Hint(basis, unbounded=True)
    return Hint(basis, failed=basis is None)


def improve_basis(program: Program, basis: BasisGuess) -> BasisGuess | None:
    """The optimal basis that HiGHS reaches from this one, if it does."""
    highs = _load(program)
    if highs is None and _is_worth_scaling(program):
        highs = _load_scaled(program)
    if highs is None:
        return None
    states = highspy.HighsBasisStatus
    state_of = {None: states.kBasic, False: states.kLower, True: states.kUpper}
    start, width = highspy.HighsBasis(), len(program.columns)
    start.col_status = [state_of[basis.get(j)] for j in range(width)]
    start.row_status = [state_of[basis.get(width + i)] for i in range(len(program.rows))]
    highs.setBasis(start)
    run_highs(highs)
    return _basis(highs) if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal else None


def _is_worth_scaling(program: Program) -> bool:
    return min(len(program.rows), len(program.columns)) > _QUICK_WITHOUT_A_GUESS


def _load(program: Program) -> highspy.Highs | None:
    highs = _configured(program)
    return highs if program.columns and program.rows and _pass_model(highs, program) else None


def _load_scaled(program: Program) -> highspy.Highs | None:
    announce("scaling for floating point")
    highs = _configured(program)
    highs.setOptionValue("small_matrix_value", _SMALLEST_ENTRY)
    return highs if _pass_model(highs, balanced(program)) else None


def _configured(program: Program) -> highspy.Highs:
    highs = highspy.Highs()
    variables = len(program.rows) + len(program.columns)
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("simplex_iteration_limit", _SPARE_ITERATIONS + _ITERATIONS_A_VARIABLE * variables)
    return highs


def _pass_model(highs: highspy.Highs, program: Program) -> bool:
    """Whether HiGHS takes the program."""
    columns, rows = program.columns, program.rows
    check_deadline()
    try:
        starts, places, entries = row_major([row.entries for row in rows])
        costs = doubles(columns, "cost", 0)
        bounds = (
            doubles(columns, "lower", -inf),
            doubles(columns, "upper", inf),
            doubles(rows, "lower", -inf),
            doubles(rows, "upper", inf),
        )
    except OverflowError:
        return False
    status = highs.passModel(
        len(columns),
        len(rows),
        len(entries),
        int(highspy.MatrixFormat.kRowwise),
        int(highspy.ObjSense.kMaximize if program.maximize else highspy.ObjSense.kMinimize),
        0.0,
        *[np.frombuffer(each, each.typecode) for each in (costs, *bounds, starts, places, entries)],
        np.zeros(len(columns), np.int32),
    )
    return status != highspy.HighsStatus.kError


def _basis(highs: highspy.Highs) -> BasisGuess | None:
    basis = highs.getBasis()
    if not basis.valid:
        return None
    states = map(int, basis.col_status + basis.row_status)
    return {v: state == _UPPER for v, state in enumerate(states) if state != _BASIC}


def _optimal_basis(highs: highspy.Highs, program: Program) -> BasisGuess | None:
    """A quicker `_basis` for an optimum, which asks for a variable's state only if it has two bounds."""
    basis = highs.getBasis()
    if not (basis.valid and highs.getNumNz()):  # With no entries, the next call crashes.
        return None
    status, basic = highs.getBasicVariables()
    if status != highspy.HighsStatus.kOk:
        return None
    width = len(program.columns)
    guess = dict.fromkeys(range(width + len(program.rows)), False)
    for v in basic.tolist():
        del guess[v if v >= 0 else width - 1 - v]  # HiGHS numbers the rows -1, -2, ...
    for first, items, key in ((0, program.columns, "col_status"), (width, program.rows, "row_status")):
        boxed = [k for k in with_two_bounds(items) if first + k in guess]
        states = getattr(basis, key) if boxed else []
        for k in boxed:
            guess[first + k] = int(states[k]) == _UPPER
    return guess
