"""Rows as the papers write them, against the built-in models and against rows written out by hand."""

from fractions import Fraction
from itertools import product

import pytest

import exactlp
from exactlp.errors import InputError
from exactlp.models import load_claim, pair_slacks

POA = "y*(C(K) - O*l(K+1)) + gamma*C(O) >= C(K)"
ALTRUISM = {
    "degree": 1,
    "inequality": "y*(K*f(K) - O*f(K+1)) + gamma*C(O) >= C(K)",
    "functions": {"f": "(1 - a)*l(x) + a*(C(x) - C(x-1))"},
}
FOR_EVERY_A = ALTRUISM | {"parameters": {"a": "real"}, "where": "a <= 1"}


@pytest.mark.parametrize(
    ("measure", "weighted", "row"),
    [
        ("poa", False, POA),
        ("walk", False, "y*(S(K) - O*l(K+1)) + gamma*C(O) >= C(K)"),
        ("walk", True, "y*(S(K) - O*l(K+O)) + gamma*C(O) >= C(K)"),
        ("pos", False, "y*(S(K) - S(O)) + z*(C(K) - O*l(K+1)) + gamma*C(O) >= C(K)"),
    ],
)
@pytest.mark.parametrize("terms", [{"degree": 2}, {"latency": ["1", "x + x^2/2"]}])
def test_a_template_gives_the_built_in_bound(measure, weighted, row, terms):
    built_in = exactlp.bound(measure, weighted=weighted, **terms)
    own = exactlp.bound(claim={"inequality": row, "loads": "real" if weighted else "integer", **terms})
    assert (own.gamma, own.is_least, own.tight_pairs) == (built_in.gamma, True, built_in.tight_pairs)


def test_each_function_has_its_meaning():
    claim = {
        "latency": ["x^d", "a*x"],
        "inequality": "dl(2*K) + S(O) + sum(g(j), j, 1, K) >= C(K + O)",
        "functions": {"f(x)": "sum(l(j), j, 1, x) + O", "g": "f(x + 1)*x"},
        "values": {"d": 3, "a": "1/2"},
    }
    terms = [(lambda x: x**3, lambda x: 3 * x**2), (lambda x: Fraction(x, 2), lambda x: Fraction(1, 2))]
    for slack, (l, dl) in zip(pair_slacks(load_claim(claim)), terms, strict=True):
        for K, O in product(range(5), repeat=2):
            S = [sum(l(j) for j in range(1, k + 1)) for k in range(7)]
            total = sum((S[j + 1] + O) * j for j in range(1, K + 1))
            assert slack.poly(K, O) == dl(2 * K) + S[O] + total - (K + O) * l(K + O)


def test_a_near_miss_is_refuted_in_the_term_that_fails():
    claim = {"degree": 3, "inequality": POA, "values": {"gamma": "1163/28", "y": "65/28"}}
    assert exactlp.verify(claim).verdict == "proved"
    assert exactlp.verify(claim, set={"gamma": "1163/28 - 1e-20"}).counterexample.latency == "x^3"


def test_other_names_for_the_loads():
    claim = {"load_names": ["x", "y"], "degree": 1, "where": "x >= y"}
    claim["inequality"] = "y*l(x + 1) <= lambda*C(y) + mu*C(x)"
    result = exactlp.verify(claim | {"values": {"lambda": "3/2", "mu": "1/3"}})
    assert str(result).startswith("refuted at (x, y) = (1, 1)")
    assert str(exactlp.verify(claim | {"values": {"lambda": "5/3", "mu": "1/3"}})).startswith(
        "proved for all loads with x >= y\n"
    )
    swapped = exactlp.verify({"load_names": ["O", "K"], "inequality": "O >= K"}).counterexample
    assert (swapped.K, swapped.O) == (0, 1)


@pytest.mark.parametrize(("n", "verdict"), [(3, "proved"), (4, "refuted"), ("7/2", "proved")])
def test_a_value_inside_where(n, verdict):
    claim = {"inequality": "K + O <= 3", "where": "K + O <= n and n >= 1", "values": {"n": n}}
    assert exactlp.verify(claim).verdict == verdict


def test_a_strict_condition_with_fractions():
    claim = {"inequality": "3*K >= O + c", "where": "K > O/3"}
    assert [exactlp.verify(claim | {"values": {"c": c}}).verdict for c in (1, "1.01")] == [
        "proved",
        "refuted",
    ]


def test_division_by_a_positive_parameter_expression():
    values = {"gamma": "(5 + 4*a)/(2 + a)", "y": "3/(2 + a)"}
    assert exactlp.verify(FOR_EVERY_A | {"values": values}).verdict == "proved"
    nested = values | {"y": "(3/(1 + a))/(1 + 1/(1 + a))"}
    assert exactlp.verify(FOR_EVERY_A | {"values": nested}).verdict == "proved"
    for y in (values["y"], nested["y"]):
        found = exactlp.verify(
            FOR_EVERY_A | {"values": {"gamma": "(5 + 3*a)/(2 + a)", "y": y}}
        ).counterexample
        K, O, a = found.K, found.O, found.details["a"]
        part = K * ((1 + a) * K - a) - O * ((1 + a) * (K + 1) - a)
        assert found.slack == (3 * part + (5 + 3 * a) * O**2) / (2 + a) - K**2 < 0


def test_unknowns_beside_a_divisor():
    claim = {
        "inequality": "gamma*K >= K/(1 + p) + y*O/(2 + p)",
        "parameters": {"p": "real"},
        "where": "p >= 1",
    }
    result = exactlp.bound(claim=claim)
    assert (result.gamma, result.is_least) == (Fraction(1, 2), True)


@pytest.mark.parametrize(
    ("loads", "row", "gamma", "values"),
    [
        ("integer", "O*l(K+1) <= lambda*C(O) + mu*C(K)", "5/2", ("5/3", "1/3")),
        ("real", "O*l(K) <= lambda*C(O) + mu*C(K)", "4/3", ("1", "1/4")),
        ("real", "O*l(K+O) <= lambda*C(O) + mu*C(K)", "(3 + sqrt(5))/2", None),
    ],
)
def test_the_objective_of_smoothness(loads, row, gamma, values):
    result = exactlp.bound(
        claim={"degree": 1, "loads": loads, "inequality": row, "minimize": "lambda/(1 - mu)"}
    )
    assert (result.gamma, result.is_least) == (exactlp.number(gamma), True)
    assert result.values["lambda"] / (1 - result.values["mu"]) == result.gamma
    assert values in (None, (str(result.values["lambda"]), str(result.values["mu"])))
    forged = result.certificate
    forged["optimality"]["limit"] += " + 1/1000"
    assert exactlp.check(forged).verdict == "invalid"


def test_a_quotient_to_maximise():
    claim = {"inequality": "O*(K+1) <= lambda*O^2 + mu*K^2", "maximize": "(1 - mu)/lambda"}
    assert exactlp.bound(claim=claim).gamma == Fraction(2, 5)


@pytest.mark.parametrize(
    ("claim", "cause"),
    [
        ({"inequality": "K/a >= 0", "parameters": {"a": "real"}}, "not positive at a = 0.*`where`"),
        (
            {"inequality": "K/(a - 1) >= 0", "parameters": {"a": "real"}, "where": "a >= 1"},
            "not positive at a = 1",
        ),
        ({"inequality": "0 >= K/(a - 2)", "parameters": {"a": "real"}, "where": "a <= 1"}, "not positive"),
        ({"inequality": "gamma >= K/(O + 1)"}, "multiply the row by it"),
        ({"inequality": "gamma*K >= K/y"}, "name the quotient"),
        ({"inequality": "a + b >= 1", "minimize": "1/a + 1/b"}, "one quotient"),
        ({"inequality": "a + b >= 1", "minimize": "a + 1/b"}, "or a quotient"),
        ({"inequality": "gamma >= 1", "where": "K <= gamma"}, "one more row"),
        ({"inequality": "K >= 0", "where": "a <= 1", "values": {"a": 2}}, "do not meet it"),
        ({"inequality": POA}, r"define it in \[functions\]"),
        ({"inequality": "gamma*K >= K", "degree": 2}, "no row uses l"),
        ({"inequality": POA, "latency": [1, 4, 9]}, "expected polynomials"),
        ({"inequality": POA, "latency": "x + c"}, "unknown name 'c'"),
        ({"inequality": POA, "degree": 1, "functions": {"l": "x"}}, "has a meaning already"),
        ({"inequality": "f(K) >= 0", "functions": {"f": "f(x)"}}, "ambiguous"),
        ({"inequality": "f(K) >= g(K)", "functions": {"f": "g*x", "g": "x"}}, "defined above"),
        ({"inequality": "f*K >= 0", "functions": {"f": "x"}}, "f is a function"),
        ({"inequality": "x >= K", "load_names": ["x", "y"]}, "K cannot be a name"),
        ({"inequality": "gamma*y >= x_e", "load_names": ["x", "y"]}, "ambiguous"),
        ({"inequality": "gamma >= S(K - 1)", "degree": 1}, "runs backwards"),
        (
            {
                "inequality": "f40(K) >= 0",
                "functions": {"f0": "x"} | {f"f{i + 1}": f"f{i}(f{i}(x) + x)" for i in range(40)},
            },
            "past the limit|too deeply",
        ),
    ],
)
def test_what_is_refused_says_how_to_write_it(claim, cause):
    with pytest.raises(InputError, match=cause):
        exactlp.bound(claim=claim | {"inequality": [claim["inequality"], "gamma >= 1"]})


def test_a_sweep_and_a_picture_use_the_claims_names_for_the_loads():
    claim = {"load_names": ["a", "b"], "inequality": "a >= b"}
    assert "first at a = 0, b = 1" in str(exactlp.sweep(claim, grid=3))
    plane = exactlp.plot(claim).figure.axes[0]
    assert (plane.get_xlabel(), plane.get_ylabel()) == ("a", "b")
