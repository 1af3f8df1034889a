"""Row generation: solve the cuts so far, ask the rows for a violated one, and repeat."""

from exactlp.cutting.loop import Rounds
from exactlp.cutting.master import MasterProgram, Optimum, Problem
from exactlp.cutting.oracles.polynomial import PolynomialOracle

_KEPT_BACK = 4
"""One in this many of the steps is kept from the thorough search, for proving such a bound."""


def optimise(problem: Problem) -> Optimum:
    """The least objective that the rows allow, with its values, proofs and evidence; or why there is none.

    If the optimum cannot be named, the objective at the values is a little above `limit`. The status is
    "undecided" if no values were proved within the rows' budget.
    """
    rows = problem.oracle
    if not isinstance(rows, PolynomialOracle):
        return _exhaust(problem)
    budget = rows.budget
    plain = Rounds(problem, rows)
    found = budget.attempt(plain.run, budget.plain_share)
    if found and found.status != "undecided":
        return found

    from exactlp.cutting.oracles.descent import DescentOracle
    from exactlp.cutting.strategies import ThoroughRounds

    thorough = ThoroughRounds(problem, DescentOracle(rows.rows, budget))
    found = budget.attempt(thorough.run, budget.left - budget.left // _KEPT_BACK)
    if found and found.status != "undecided":
        return found
    thorough.adopt(plain)
    thorough_bound = budget.attempt(thorough.enclose)
    plain_bound = budget.attempt(plain.enclose) if plain.has_ended else None
    if plain_bound is None:
        return thorough_bound or thorough.best
    # Stored outputs hold the plain bound, so it gives way only to a better one.
    if thorough_bound and problem.objective(thorough_bound.values) < problem.objective(plain_bound.values):
        return thorough_bound
    return plain_bound


def _exhaust(problem: Problem) -> Optimum:
    """Finite rows run out of cuts. Their objective is a model's gamma, which cannot fall for ever."""
    relaxation = MasterProgram(problem, problem.oracle.seeds())
    while (values := relaxation.values()) is not None:
        cuts = problem.oracle.separate(values).cuts
        if not cuts:
            support = relaxation.solve().support
            return Optimum("proved", values, (), problem.objective(values), support, cuts=relaxation.cuts)
        for cut in cuts:
            relaxation.add(cut)
    return Optimum("infeasible", support=relaxation.solve().support, cuts=relaxation.cuts)
