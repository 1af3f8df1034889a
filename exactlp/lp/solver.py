"""Solving a whole program, from a floating-point guess or from nothing."""

from collections.abc import Sequence

from exactlp.lp.program import Program, Row
from exactlp.lp.scalars import ONE, ZERO
from exactlp.lp.simplex import Simplex
from exactlp.lp.solution import Solution, proves


def solve_program(program: Program, float_start: bool = True) -> Solution:
    """The verified answer. Without `float_start`, it is the same vertex on every machine."""
    if not float_start or program.has_crossed_bounds():
        return Simplex(program).solve()
    from exactlp.lp.highs import guess_basis  # It takes longer to import than a small program to solve.

    guess, conflict = guess_basis(program)
    # Rounding may have hidden a row of the conflict, so all rows are tried next.
    for rows in (conflict, range(len(program.rows))) if conflict else ():
        elastic = _elastic(program, rows)
        duals = dict(zip(rows, Simplex(elastic, guess_basis(elastic)[0]).solve().dual, strict=True))
        refutation = Solution(
            "infeasible", farkas=tuple(duals.get(i, ZERO) for i in range(len(program.rows)))
        )
        if proves(refutation, program):
            return refutation
    return Simplex(program, guess).solve()


def _elastic(program: Program, rows: Sequence[int]) -> Program:
    """Minimise the total violation of these rows. If that is positive, the duals are a Farkas vector."""
    elastic = Program()
    places: dict[int, int] = {}
    for row in map(program.rows.__getitem__, rows):
        for j in row.entries:
            if j not in places:
                places[j] = elastic.add_column("", ZERO, program.columns[j].lower, program.columns[j].upper)
        entries = {places[j]: value for j, value in row.entries.items()}
        for bound, entry in ((row.lower, ONE), (row.upper, -ONE)):
            if bound is not None:
                entries[elastic.add_column("", ONE)] = entry
        elastic.rows.append(Row(row.name, entries, row.lower, row.upper))
    return elastic
