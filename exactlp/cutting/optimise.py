"""The least objective of a problem: row generation under each strategy in turn, within one budget."""

from dataclasses import replace
from itertools import count

from exactlp.cutting.loop import RowGeneration
from exactlp.cutting.master import MasterProgram, Optimum, Problem
from exactlp.cutting.oracles.descent import DescentOracle
from exactlp.cutting.oracles.polynomial import PolynomialOracle
from exactlp.cutting.strategies import DeepestCuts, FirstCuts

_KEPT_BACK = 4
"""One in this many of the steps is kept from the second strategy, to prove a bound just above the limit."""


def optimise(problem: Problem) -> Optimum:
    """The least objective that the rows allow, with its values, proofs and evidence; or why there is none.

    If the optimum cannot be named, the objective at the values is a little above `limit`. The status is
    "undecided" if no values were proved within the oracle's budget.
    """
    oracle = problem.oracle
    if not isinstance(oracle, PolynomialOracle):
        return _of_finite_rows(problem)
    budget = oracle.budget
    first = RowGeneration(FirstCuts(problem, oracle))
    by_first = budget.attempt(first.run, budget.shift_share)
    if by_first and by_first.status != "undecided":
        return by_first
    second = RowGeneration(DeepestCuts(problem, DescentOracle.like(oracle, oracle.rows)))
    by_second = budget.attempt(second.run, budget.left - budget.left // _KEPT_BACK)
    if by_second and by_second.status != "undecided":
        return by_second

    second.adopt_limit(first)
    second_bound = budget.attempt(second.enclose)
    first_bound = budget.attempt(first.enclose) if by_first else None  # Not if its steps ran out.
    bounds = [bound for bound in (first_bound, second_bound) if bound]
    return min(bounds, key=lambda bound: problem.objective(bound.values), default=second.best)


def _of_finite_rows(problem: Problem) -> Optimum:
    """Finite rows run out of cuts. Their objective is a model's gamma, which cannot fall for ever."""
    master = MasterProgram(problem, problem.oracle.seeds())
    found = master.cut_until_proved(count())
    limit = problem.objective(found.values) if found.status == "proved" else None
    return replace(found, limit=limit, support=master.solve().support, cuts=master.cuts)
