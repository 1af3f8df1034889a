"""Widening an infeasible program, by no more than a tolerance, until it is feasible."""

from dataclasses import replace

from gmpy2 import mpq

from exactlp.lp.conflict import SolveFunction
from exactlp.lp.model.program import Column, Constraint, Program, is_crossed
from exactlp.lp.model.scalars import ONE, ZERO, Number, rational
from exactlp.lp.watch import check_deadline

_LAST_BITS = mpq(1, 10**15)  # Relative: a few units in the last place of a double.


def widest_crossing(program: Program) -> mpq:
    """The most by which a variable's lower bound exceeds its upper bound, or 0."""
    gaps = [c.lower - c.upper for c in program.columns if c.lower is not None and c.upper is not None]
    return rational(max([ZERO, *gaps]))


def widened(program: Program, tolerance: mpq, solver: SolveFunction) -> Program | None:
    """A feasible program whose points are within the tolerance of every row; None if there is no such point.

    The rows move only as far as they must, so that the objective gains nothing from a generous tolerance.
    The variables' bounds stay, except that those which cross within the tolerance change places.
    """
    if widest_crossing(program) > tolerance:
        return None
    columns = [replace(c, lower=c.upper, upper=c.lower) if is_crossed(c) else c for c in program.columns]
    *point, miss = map(rational, solver(_least_largest_miss(columns, program.rows)).primal)
    if miss > tolerance:
        return None
    rows = []
    for row in program.rows:
        check_deadline()
        # With no room beyond the least miss, the last bits of nearly parallel rows would pick the point,
        # and the objective would have no say.
        size = sum((abs(rational(entry) * point[j]) for j, entry in row.entries.items()), ZERO)
        width = miss + min(size * _LAST_BITS, (tolerance - miss) / 2)
        rows.append(Constraint(row.name, row.entries, _moved(row.lower, -width), _moved(row.upper, width)))
    return Program(program.maximize, program.constant, columns, rows)


def _least_largest_miss(columns: list[Column], rows: list[Constraint]) -> Program:
    """The program that minimises a new last variable, by which each row may miss its bounds."""
    program = Program(columns=[replace(column, cost=ZERO) for column in columns])
    miss = program.add_column("miss", ONE)
    for row in rows:
        check_deadline()
        if row.lower is not None:
            program.add_row(row.name, {**row.entries, miss: ONE}, lower=row.lower)
        if row.upper is not None:
            program.add_row(row.name, {**row.entries, miss: -ONE}, upper=row.upper)
    return program


def _moved(bound: Number | None, step: mpq) -> Number | None:
    return None if bound is None else bound + step
