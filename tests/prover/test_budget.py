import pytest

import exactlp
from exactlp.cutting.master import Problem
from exactlp.cutting.optimise import optimise
from exactlp.cutting.oracles.polynomial import PolynomialOracle
from exactlp.models import load_claim
from exactlp.models.polynomials.rows import objective_of, rows_of, slacks_of
from exactlp.prover.budget import Budget
from exactlp.prover.decide import decide

PELL = "(K^2 - {}*O^2)^2 >= {} where O >= 1"
OVERRUN = 100
"""The step that passes the end is counted in full, and so is the first of each later attempt."""


def test_one_budget_bounds_all_the_rows_of_a_decision():
    rows = [PELL.format(n, 1) for n in (2, 3, 5, 6)]
    claim = load_claim({"inequality": rows, "parameters": {"S": "integer"}})
    budget = Budget(300)
    assert decide(slacks_of(claim), budget).proofs is None
    assert 300 <= budget.spent <= 300 + OVERRUN


@pytest.mark.parametrize("steps", [1, 400])
def test_one_budget_bounds_all_the_rounds_of_a_search_and_reports_them(steps):
    claim = load_claim({"inequality": PELL.format(2, "c"), "maximize": "c"})
    reports = []
    budget = Budget(steps, lambda done, total: reports.append((done, total)))
    problem = Problem(PolynomialOracle(rows_of(claim), budget), ("c",), frozenset(), objective_of(claim))
    assert optimise(problem).status == "undecided"
    assert budget.spent <= steps + OVERRUN
    assert reports == sorted(reports)
    assert reports[-1] == (min(budget.spent, steps), steps)


def test_a_hard_row_does_not_hide_a_false_one():
    rows = [PELL.format(2, 1), "(K - 5)^2 + (O - 6)^2 + S >= 1"]
    claim = {"inequality": rows, "parameters": {"S": "integer"}}
    assert exactlp.verify(claim, budget=900).verdict == "refuted"
