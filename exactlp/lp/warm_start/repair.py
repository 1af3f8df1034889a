"""Solving a program from a floating-point guess, which exact pivots repair where it is wrong.

A guessed basis is only reliable at an optimum. So the proofs of the other two statuses are sought as the
optima of auxiliary programs.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from exactlp.lp.model.auxiliary import directions, restricted, spread
from exactlp.lp.model.program import Program
from exactlp.lp.model.scalars import ZERO
from exactlp.lp.model.solution import Solution, proves
from exactlp.lp.simplex.solver import BasisGuess, Simplex
from exactlp.lp.warm_start.highs import Hint, ask_highs
from exactlp.lp.warm_start.refinement import refined
from exactlp.lp.warm_start.vertex import claimed_optimum
from exactlp.lp.watch import announce


def solve_warm(program: Program) -> Solution:
    """The verified solution of a rational program."""
    if program.has_crossed_bounds():
        return Simplex(program).solve()
    announce("guessing a basis in floating point")
    hint = ask_highs(program)
    if not hint.conflict and not hint.unbounded:
        return _from_guess(program, hint.basis)
    for candidate in _candidates(program, hint):
        announce("verifying")
        if proves(candidate, program):
            return candidate
    return _from_guess(program, hint.basis)


def _from_guess(program: Program, guess: BasisGuess | None) -> Solution:
    if guess is not None:
        announce("solving the basis exactly")
        candidate = claimed_optimum(program, guess)
        announce("verifying")
        if candidate is not None and proves(candidate, program):
            return candidate
    announce("repairing the basis")
    return refined(program, guess).solve()


def _candidates(program: Program, hint: Hint) -> Iterator[Solution]:
    """Proofs that the program has no optimum, which are still to be verified."""
    if hint.conflict:
        yield _refutation(program, hint.conflict)
        # Rounding may have hidden a row of the conflict.
        yield _refutation(program, range(len(program.rows)))
    if hint.unbounded:
        costless = [replace(column, cost=ZERO) for column in program.columns]
        start = _optimise(Program(columns=costless, rows=program.rows))
        if start.status == "infeasible":
            yield start
        else:
            yield Solution("unbounded", primal=start.primal, ray=_optimise(directions(program)).primal)


def _optimise(program: Program) -> Solution:
    return _from_guess(program, ask_highs(program).basis)


def _refutation(program: Program, rows: Sequence[int]) -> Solution:
    least_violation = _optimise(restricted(program, rows, elastic=True))
    return Solution("infeasible", farkas=spread(least_violation.dual, rows, len(program.rows)))
