"""Auxiliary programs, whose solutions say why a program has no optimum."""

from collections.abc import Sequence

from exactlp.lp.model.program import Column, Constraint, Program
from exactlp.lp.model.scalars import ONE, ZERO, Number
from exactlp.lp.watch import check_deadline


def restricted(program: Program, rows: Sequence[int], elastic: bool = False) -> Program:
    """These rows alone, on the columns that they use, with no objective.

    In the `elastic` program a row may be violated, and the total violation is minimised. Where that is
    positive, the duals are a Farkas vector.
    """
    part = Program()
    places: dict[int, int] = {}
    for i in rows:
        check_deadline()
        row = program.rows[i]
        for j in row.entries:
            if j not in places:
                column = program.columns[j]
                places[j] = len(part.columns)
                part.columns.append(Column(column.name, ZERO, column.lower, column.upper))
        entries = {places[j]: value for j, value in row.entries.items()}
        if elastic and row.lower is not None:
            entries[part.add_column("below", ONE)] = ONE
        if elastic and row.upper is not None:
            entries[part.add_column("above", ONE)] = -ONE
        part.rows.append(Constraint(row.name, entries, row.lower, row.upper))
    return part


def spread(multipliers: Sequence[Number], rows: Sequence[int], height: int) -> tuple[Number, ...]:
    """The multipliers of some rows, with zero for all others."""
    by_row = dict(zip(rows, multipliers, strict=True))
    return tuple(by_row.get(i, ZERO) for i in range(height))


def directions(program: Program) -> Program:
    """Among directions in the unit box that no bound ever stops, find the one that improves most."""
    cone = Program(program.maximize)
    for column in program.columns:
        lower = -ONE if column.lower is None else ZERO
        upper = ONE if column.upper is None else ZERO
        cone.columns.append(Column(column.name, column.cost, lower, upper))
    for row in program.rows:
        cone.rows.append(Constraint(row.name, row.entries, _at_zero(row.lower), _at_zero(row.upper)))
    return cone


def _at_zero(bound: Number | None) -> Number | None:
    return None if bound is None else ZERO
