"""Rows on which the shift search stalls. Its turn is skipped here, since that takes a second each time."""

from fractions import Fraction

import pytest

import exactlp
from exactlp import number
from exactlp.prover.budget import Budget

REAL = {"loads": "real"}
SHARED_USERS = {"parameters": {"S": "integer"}, "where": "S <= K and S <= O"}


@pytest.fixture(autouse=True)
def _short_plain_turn(monkeypatch):
    monkeypatch.setattr(Budget, "shift_share", 30)


def least(inequality, **keys):
    result = exactlp.bound(claim={"inequality": inequality, **keys})
    assert (result.verdict, result.is_least) == ("proved", True)
    return result


def verdict(inequality, **keys):
    return exactlp.verify({"inequality": inequality, **keys}).verdict


@pytest.mark.parametrize(
    ("left", "keys"),
    [
        ("K^3 + 8*O^3 + 27 - 18*K*O", REAL),
        ("K^4*O^2 + K^2*O^4 + 1 - 3*K^2*O^2", REAL),
        ("K^3 + O^3 + 2*sqrt(2) - 3*sqrt(2)*K*O", REAL),
        ("K^4 + 4*O^4 + 8 - 8*sqrt(2)*K*O", REAL),
        ("(K - 1)^2*(K - 3)^2*(1 + O) + (O - K)^2*(2 + K) + (O - K)*(K - 1)*(K - 3)", REAL),
        ("K^3 + O^3 + S^3 - 3*K*O*S", REAL | {"parameters": {"S": "real"}}),
        ("(K - p)^2*(2 + O) + (O - p)^2*(2 + K) + (K - p)*(O - p)", REAL | {"parameters": {"p": "real"}}),
        ("(9 - K - 2*O)*(K + 1)", REAL | {"where": "K + 2*O <= 9"}),
        ("36 - K*O", REAL | {"where": "K + O <= 12"}),
        ("32 - K^2*O", REAL | {"where": "K + O <= 6"}),
        ("K^4 + O^4 - 2", REAL | {"where": "K + O >= 2"}),
    ],
)
def test_a_row_that_touches_zero_is_proved_and_its_near_miss_refuted(left, keys):
    assert verdict(f"{left} >= 0", **keys) == "proved"
    assert verdict(f"{left} >= 1e-20", **keys) == "refuted"


def test_a_multiple_of_a_condition_is_explained():
    claim = {"inequality": "36 >= K*O", "where": "K + O <= 12"} | REAL
    assert "G*M + R" in exactlp.explain(claim).text


@pytest.mark.parametrize(("start", "expected"), [("0.3775", "proved"), ("0.377", "refuted")])
def test_a_parameter_on_an_interval_that_just_holds_or_just_fails(start, expected):
    cost = "{0}*(1 + p*({0} - 1))"
    deviation = f"{cost.format('K')} - O*(1 + p*K)"
    row = f"(1 + 2*p)*({deviation}) + (1 + 2*p + 2*p^2)*{cost.format('O')} >= (1 + p)*{cost.format('K')}"
    assert verdict(row, parameters={"p": "real"}, where=f"p >= {start} and p <= 1") == expected


def test_a_common_factor():
    """Divided by O, the middle is a quadratic form, and the outer rows pin it between two squares."""
    middle = "a*((K + O)^3 - K^3) + b*O^3"
    result = least([f"{middle} >= O*(K + O)^2", f"{middle} <= gamma*O*(K + O)^2"], **REAL)
    assert result.gamma == Fraction(4, 3)


@pytest.mark.parametrize(("degree", "bell_number"), [(1, 2), (2, 5), (3, 15)])
def test_a_degenerate_optimum_of_taxes_that_depend_on_the_optimum(degree, bell_number):
    powers = [(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]
    tax = " + ".join(f"c{i}{j}*({{0}})^{i}*O^{j}" for i, j in powers)
    part = f"K*({tax.format('K')}) - O*({tax.format('K + 1')})"
    assert least(f"{part} + gamma*O^{degree + 1} >= K^{degree + 1}").gamma == bell_number


@pytest.mark.parametrize("alpha", ["1/2", "9/10"])
def test_a_third_variable_gives_what_its_extreme_values_give(alpha):
    rows = [
        "y*((K - S)*K - (O - S)*(K + 1)) + z*(alpha*O - S)*O + gamma*O^2 >= K^2",
        "y*(K - O) + z*(alpha*O - S) + gamma*O >= K",
    ]
    extremes = [("0", "K >= 0"), ("K", "K <= O"), ("O", "O <= K")]
    by_hand = [f"{row.replace('S', s)} where {where}" for row in rows for s, where in extremes]
    values = {"values": {"alpha": alpha}}
    assert least(rows, **SHARED_USERS, **values).gamma == least(by_hand, **values).gamma


@pytest.mark.parametrize("kind", ["integer", "real"])
def test_a_tangent_ray_strictly_inside_the_range_of_a_third_variable(kind):
    row = "y*((K - O)*K^2 - 2*K*S*(O - S)) + gamma*O^3 >= K^3"
    result = least(row, **SHARED_USERS | {"loads": kind, "parameters": {"S": kind}})
    assert result.gamma == number("(5 + 3*sqrt(3))/4")


def test_the_worst_value_of_a_parameter_may_lie_inside_its_interval():
    row = "y*(K*(K + 1)/2 - (1 + p - p^2)*O*(K + 1)) + gamma*O^2 >= K^2"
    result = least(row, parameters={"p": "real"}, where="p <= 1")
    assert result.gamma == exactlp.bound("walk", epsilon="1/4").gamma


def test_capped_real_loads_agree_with_a_fine_grid():
    result = least("y*(K - O)*(1 + K^3) + gamma*O*(1 + O^3) >= K*(1 + K^3) where K <= 3 and O <= 3", **REAL)
    y, gamma = float(result.values["y"]), float(result.gamma)
    grid = [step / 50 for step in range(1, 151)]
    needed = max((k - y * (k - o)) * (1 + k**3) / (o * (1 + o**3)) for k in grid for o in grid)
    assert gamma - 1e-3 < needed <= gamma + 1e-9


@pytest.mark.parametrize(
    ("inequality", "keys", "expected"),
    [
        ("gamma >= K*O where K + 2*O <= 7", {}, "49/8"),
        ("gamma >= K + O where K + 2*O <= 5 and 3*K + O <= 7", {}, "17/5"),
        ("K^3 + O^3 + 2 >= c*K*O", {"maximize": "c"}, "root(x^3 - 54, 3.78)"),
        ("y*(K^2 - O*(K + O)) + gamma*O^2 >= K^2 where K + O <= 5", {}, "(3 + sqrt(5))/2"),
    ],
)
def test_optima_on_slanted_conditions_and_inside(inequality, keys, expected):
    assert least(inequality, **REAL, **keys).gamma == number(expected)


@pytest.mark.parametrize(
    ("measure", "degree", "weighted"), [("walk", 2, False), ("pos", 2, False), ("poa", 3, True)]
)
def test_both_searches_find_the_same_optimum(monkeypatch, measure, degree, weighted):
    monkeypatch.setattr(Budget, "shift_share", 0)
    subdivided = exactlp.bound(measure, degree, weighted=weighted)
    monkeypatch.undo()
    assert subdivided.is_least
    assert subdivided.gamma == exactlp.bound(measure, degree, weighted=weighted).gamma


def test_a_multiplier_that_only_a_limit_of_limits_forces_to_zero(monkeypatch):
    """At gamma = 3 the term K^3 cancels, and then y*K^2*O outgrows the rest for any y > 0."""
    monkeypatch.setattr(Budget, "shift_share", 0)
    part = "y*(sum(j^2, j, 1, K) - O*(K + 1)^2) + z*(sum(j^2, j, 1, K) - sum(j^2, j, 1, O))"
    assert least(f"{part} + gamma*O^3 >= K^3").values == {"gamma": 3, "y": 0, "z": 3}


def test_an_objective_that_falls_along_a_curved_cone_is_unbounded(monkeypatch):
    monkeypatch.setattr(Budget, "shift_share", 0)
    row = "y*(K^2 + K*O + 3*O^2 + 1) + gamma*(K^2 + 5*K*O + O^2 + K) >= K + 7"
    assert exactlp.bound(claim={"inequality": row, "free": "gamma"} | REAL).verdict == "unbounded"
