"""`exactlp.optimize.linprog` beside SciPy's, and under SciPy's own tests."""

import pickle
import subprocess
import sys
import warnings
from fractions import Fraction

import numpy as np
import pytest
import scipy.optimize

import exactlp
from exactlp.errors import InputError
from exactlp.optimize import linprog

# The differences that docs/linear-programs.md lists.
KNOWN_DIFFERENCES = {
    "test_integrality_without_highs",  # It is meant for the other methods.
    "test_maxiter",
    "test_singleton_row_eq_1",  # These two want nit == 0.
    "test_singleton_row_ub_1",
    "test_bug_8174_2",  # As decimals, its equations contradict each other by 3e-16.
}


@pytest.mark.filterwarnings("ignore")
def test_scipys_own_tests(monkeypatch):
    theirs = pytest.importorskip("scipy.optimize.tests.test_linprog")
    monkeypatch.setattr(theirs, "linprog", linprog)
    suite = theirs.LinprogCommonTests()
    suite.method, suite.options = "highs", {}
    names = [name for name in dir(suite) if name.startswith("test_") and name not in KNOWN_DIFFERENCES]
    assert len(names) > 60
    for name in names:
        getattr(suite, name)()


def assert_alike(ours, theirs):
    assert type(ours) is type(theirs)
    if isinstance(theirs, dict):
        for key in theirs.keys() - {"message", "nit", "crossover_nit"}:
            assert_alike(ours[key], theirs[key])
    else:
        assert ours == pytest.approx(theirs, abs=1e-7)


def test_every_field_has_scipys_type_and_value():
    rng, statuses = np.random.default_rng(0), set()
    for _ in range(40):
        shapes = [4, (3, 4), 3, (1, 4), 1]
        arguments = [*(rng.normal(size=shape) for shape in shapes), [(0, None), (-1, 1), (None, 2), (0, 1)]]
        ours, theirs = linprog(*arguments), scipy.optimize.linprog(*arguments)
        assert_alike(ours, theirs)
        assert ours.message.startswith(theirs.message.partition(" (")[0])
        statuses.add(ours.status)
    assert statuses == {0, 2, 3}


def test_the_floats_are_rounded_from_the_exact_result():
    result = linprog([0.1], [[-3]], [-1])
    assert (result.exact.fun, result.fun, list(2 * result.x)) == (Fraction(1, 30), 1 / 30, [2 / 3])
    assert pickle.loads(pickle.dumps(result)).exact == result.exact
    assert linprog([1], bounds=(10**400, None)).fun == np.inf


def test_a_conflict_made_by_rounding_says_so():
    result = linprog([1], A_eq=[[1], [3]], b_eq=[1 / 3, 1])
    assert result.status == 2 and "3.33e-17" in result.message and "Rounding of the data" in result.message


def test_integers_are_refused_and_unknown_names_are_reported():
    with pytest.raises(InputError, match="integer variables"):
        linprog([1], integrality=[1])
    with pytest.raises(ValueError, match="did you mean 'highs'"):
        linprog([1], method="high")
    with pytest.warns(scipy.optimize.OptimizeWarning, match="time_limt"):
        linprog([1], options={"time_limt": 1})
    with warnings.catch_warnings(action="error"):
        assert linprog([1], integrality=[0], options={"presolve": False}, bounds=(1, np.nan)).fun == 1


def test_it_works_without_scipy():
    script = """
import sys
sys.modules["scipy"] = None
from exactlp.optimize import linprog
result = linprog([2], bounds=(1.5, None))
assert result.fun == result["fun"] == 3 and list(result.lower.marginals) == [2] and not hasattr(result, "y")
"""
    subprocess.run([sys.executable, "-c", script], check=True)


TOLERANT = {"primal_feasibility_tolerance": 1e-7}


def transport(seed):
    """Supplies and demands that each add up to 1, but for rounding."""
    rng = np.random.default_rng(seed)
    m, n = rng.integers(2, 9, size=2)
    supply, demand = rng.random(m), rng.random(n)
    rows = np.vstack([np.kron(np.eye(m), np.ones(n)), np.kron(np.ones(m), np.eye(n))])
    return {"c": rng.random(m * n), "A_eq": rows, "b_eq": np.r_[supply / supply.sum(), demand / demand.sum()]}


def test_normalised_transport_is_explained_and_solved_within_the_tolerance():
    infeasible = 0
    for seed in range(30):
        problem = transport(seed)
        strict, ours = linprog(**problem), linprog(**problem, options=TOLERANT)
        theirs = scipy.optimize.linprog(**problem)
        if strict.status == 2:
            infeasible += 1
            assert "Rounding of the data" in strict.message and "miss by a total of" in strict.message
            assert "Only within primal_feasibility_tolerance" in ours.message
        assert (ours.status, ours.exact) == (0, strict.exact)
        assert ours.fun == pytest.approx(theirs.fun, abs=1e-12)
        assert ours.x == pytest.approx(theirs.x, abs=1e-12) and min(ours.x) >= 0
        assert ours.con == pytest.approx(problem["b_eq"] - problem["A_eq"] @ ours.x, abs=5e-16)
        prices = ours.eqlin.marginals
        assert prices @ problem["b_eq"] == pytest.approx(theirs.fun, abs=1e-12)
        assert ours.lower.marginals == pytest.approx(problem["c"] - prices @ problem["A_eq"], abs=1e-12)
    assert infeasible > 20


@pytest.mark.parametrize(("tolerance", "status"), [(0, 2), (0.999e-8, 2), (1e-8, 0), (0.5, 0)])
def test_the_tolerance_holds_for_each_row_and_is_used_no_further_than_needed(tolerance, status):
    result = linprog([1], [[1], [-1]], [1, -1.00000002], options={"primal_feasibility_tolerance": tolerance})
    assert result.status == status and "primal_feasibility_tolerance" in result.message
    if status == 0:
        assert result.slack == pytest.approx([-1e-8, -1e-8], abs=1e-14) and result.fun == result.x[0]


def test_the_last_bits_of_parallel_rows_do_not_pick_the_point():
    result = linprog([1, 0], A_eq=[[1, 1], [1 + 2e-16, 1]], b_eq=[1, 1 + 7e-16], options=TOLERANT)
    assert (result.exact.status, result.status, result.fun) == ("infeasible", 0, 0)


def test_the_tolerance_leaves_other_answers_alone():
    assert linprog([-1], [[3]], [1], options=TOLERANT).exact.x == (Fraction(1, 3),)
    assert linprog([-1], [[3]], [1], options=TOLERANT).message == linprog([-1], [[3]], [1]).message
    assert linprog([0, -1], A_eq=[[1, 0], [3, 0]], b_eq=[1 / 3, 1], options=TOLERANT).status == 3
    assert linprog([1], bounds=(np.inf, None), options={"primal_feasibility_tolerance": 9}).status == 2
    assert linprog(**transport(0), options=TOLERANT | {"time_limit": 0}).status == 1


def test_bounds_that_cross_by_rounding():
    assert "by about 4.00e-17. Rounding" in linprog([1], bounds=(0.1 + 0.2, 0.3)).message
    assert linprog([1], bounds=(0.1 + 0.2, 0.3), options=TOLERANT).fun == 0.3
    apart = linprog([1], bounds=(0.4, 0.3), options=TOLERANT)
    assert apart.status == 2 and "Rounding" not in apart.message


@pytest.mark.parametrize("value", [-1, np.nan, "small", [1, 2]])
def test_a_tolerance_that_cannot_be_used_gets_a_warning(value):
    with pytest.warns(scipy.optimize.OptimizeWarning, match="must be a finite number"):
        assert linprog([1], [[1]], [-1e-9], options={"primal_feasibility_tolerance": value}).status == 2


@pytest.mark.parametrize(
    "change",
    [
        {"bounds": [[0], [1]]},
        {"bounds": np.array([[0.5], [np.inf]])},
        {"bounds": [[None], [1]]},
        {"bounds": [[]]},
        {"bounds": (np.array(0.5), np.array(np.inf))},
        {"bounds": [(np.array(1), np.array(np.nan)), (np.array(None), 1)]},
        {"c": [[[-1, -2]]]},
        {"c": np.array([-1, -2.5]).reshape(1, 2, 1, 1)},
        {"c": [np.array(-1), np.array(-2.5)]},
        {"c": np.array(-1.5), "A_ub": [[2]]},
        {"c": [[[-1]]], "A_ub": [[2]], "bounds": [[0], [1]]},
        {"A_ub": [[np.array(1.5), np.array(True)]]},
        {"b_ub": np.array(3.5)},
        {"b_ub": [[[np.array(3)]]]},
        {"A_eq": np.zeros((0, 2)), "b_eq": np.zeros((1, 0, 1))},
    ],
    ids=str,
)
def test_the_shapes_that_scipy_takes(change):
    problem = {"c": [-1, -2], "A_ub": [[1, 1]], "b_ub": [3]} | change
    ours, theirs = linprog(**problem), scipy.optimize.linprog(**problem)
    assert ours.status == theirs.status == 0 and ours.x == pytest.approx(theirs.x)


@pytest.mark.parametrize(
    "change", [{"c": np.ones((2, 1, 2))}, {"c": [[[1], [1, 2]]]}, {"bounds": [[0], [1], [2]]}], ids=str
)
def test_shapes_that_scipy_refuses(change):
    with pytest.raises(InputError, match=f"{next(iter(change))} must be"):
        linprog(**{"c": [1, 1]} | change)


@pytest.mark.parametrize("solver", [linprog, exactlp.linprog])
@pytest.mark.parametrize("place", ["c", "A_ub", "b_ub", "A_eq", "b_eq", "bounds"])
@pytest.mark.parametrize("container", [list, np.array])
def test_an_irrational_is_refused_as_such(solver, place, container):
    root = exactlp.number("sqrt(2)")
    problem = {"c": [1], "A_ub": [[1]], "b_ub": [1], "A_eq": [[1]], "b_eq": [1]}
    problem[place] = container({"A_ub": [[root]], "A_eq": [[root]], "bounds": [0, root]}.get(place, [root]))
    with pytest.raises(InputError, match=rf"{place}\[0.*sqrt\(2\) is irrational.*only rationals"):
        solver(**problem)
