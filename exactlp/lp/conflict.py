"""Why a program is infeasible: which rows conflict, by how much, and whether rounding would explain it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from gmpy2 import mpq

from exactlp.lp.model.auxiliary import restricted, spread
from exactlp.lp.model.numerals import decimal_places
from exactlp.lp.model.program import Column, Constraint, Program, is_crossed
from exactlp.lp.model.scalars import ZERO, Number, rational
from exactlp.lp.model.solution import Solution, proves, reduced_costs
from exactlp.lp.watch import announce, check_deadline

SolveFunction = Callable[[Program], Solution]

_ROUNDED_DIGITS = 4  # A decimal with fewer significant digits, such as 1.25, is taken to be meant exactly.
_FLOAT_ERROR = mpq(1, 10**14)  # Relative: what a few dozen operations on doubles can leave.
_WHOLE_DOUBLES = 2**53  # Every integer up to this is a double.


@dataclass(frozen=True)
class Shortfall:
    """How nearly the rows of an infeasibility proof can hold together.

    Attributes:
        rows: the names of the rows that the proof uses.
        miss: the least total by which those rows miss their bounds, within the variables' bounds.
        within_rounding: whether the whole program misses by less than rounding of its long decimals, in
            their last digit, would account for. This is a hint, and no part of the proof.
    """

    rows: tuple[str, ...]
    miss: mpq
    within_rounding: bool


def shortfall(program: Program, proof: Solution, solver: SolveFunction) -> Shortfall:
    """Measure how nearly feasible a program is, given its Farkas proof. No bounds may cross."""
    announce("measuring how far the rows miss")
    rows = _support(proof)
    miss, within_rounding = _least_miss(program, rows, solver)
    if within_rounding and len(rows) < len(program.rows):  # Other rows may be in a plainer conflict.
        _, within_rounding = _least_miss(program, range(len(program.rows)), solver)
    return Shortfall(tuple(program.rows[i].name for i in rows), miss, within_rounding)


def cross_by_rounding(program: Program) -> bool:
    """Whether rounding would explain each pair of a variable's bounds that cross."""
    return all(
        column.lower - column.upper < _rounding_error(column.lower) + _rounding_error(column.upper)
        for column in program.columns
        if column.lower is not None and column.upper is not None and is_crossed(column)
    )


def _least_miss(original: Program, rows: Sequence[int], solver: SolveFunction) -> tuple[mpq, bool]:
    """The least total violation of the rows; and whether, to first order, rounding could be its cause."""
    program = restricted(original, rows, elastic=True)
    best = solver(program)
    assert best.objective is not None
    x = best.primal
    pulls = reduced_costs(program, [column.cost for column in program.columns], best.dual)
    doubt = ZERO
    for column, pull in zip(program.columns, pulls, strict=True):
        doubt += _bound_doubt(column, pull)
    for row, dual in zip(program.rows, best.dual, strict=True):
        if dual:
            check_deadline()
            doubt += _bound_doubt(row, dual)
            for j, entry in row.entries.items():
                doubt += _rounding_error(entry) * abs(rational(dual * x[j]))
    return rational(best.objective), best.objective < doubt


def _bound_doubt(item: Column | Constraint, multiplier: Number) -> mpq:
    bound = item.lower if multiplier > 0 else item.upper
    if not multiplier or bound is None:
        return ZERO
    return _rounding_error(bound) * abs(rational(multiplier))


def _rounding_error(number: Number) -> mpq:
    """How far the number may be from the one that was meant, to judge by its digits."""
    size = abs(rational(number))
    places = decimal_places(size)
    if places is None or (places == 0 and size <= _WHOLE_DOUBLES):
        return ZERO
    last_place = mpq(10) ** -places
    if size < last_place * 10 ** (_ROUNDED_DIGITS - 1):
        return ZERO
    return max(last_place / 2, size * _FLOAT_ERROR)


def minimal_conflict(program: Program, proof: Solution, solver: SolveFunction) -> tuple[list[int], Solution]:
    """Rows that no point within the variables' bounds satisfies, though it can without any one of them.

    That is an irreducible infeasible subsystem, found by the deletion filter. Returns the rows' indices, and
    a proof that uses no other row.
    """
    if any(map(is_crossed, program.columns)):
        return [], proof
    for i, row in enumerate(program.rows):
        if is_crossed(row):
            return [i], proof
    # A row without which a set is feasible is needed in each of its subsets too, so it is tried only once.
    rows = _support(proof)
    for tried, left_out in enumerate(list(rows)):
        if left_out not in rows:
            continue
        announce(f"shrinking the conflict: {len(rows)} rows, {tried} tried")
        others = [i for i in rows if i != left_out]
        answer = solver(restricted(program, others))
        if answer.status == "infeasible":
            proof = Solution("infeasible", farkas=spread(answer.farkas, others, len(program.rows)))
            rows = _support(proof)
    if not proves(proof, program):
        raise ArithmeticError("the conflict's proof fails its exact check; this is a bug")
    return rows, proof


def _support(proof: Solution) -> list[int]:
    return [i for i, multiplier in enumerate(proof.farkas) if multiplier]
