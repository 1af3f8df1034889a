from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactlp

TINY = "1e-40"


def decide(inequality, **keys):
    return exactlp.verify({"inequality": inequality, **keys}, budget=3000)


def rules(result):
    return {step[0] for proof in result.certificate["proofs"] for step in proof}


@pytest.mark.parametrize(
    ("left", "keys", "rule"),
    [
        ("K*O", {}, "done"),
        ("(K - O)*(K - O - 1)", {}, "split"),
        ("(3*K - 7*O)^2 - (3*K - 7*O)", {}, "peel"),
        ("(K - 1000000)*(K - 1000001)", {}, "cut"),
        ("(K - O^2)^2", {}, "square"),
        ("(K^2 - K*O - O^2)^2 + K^2*O", {}, "square"),
        ("(K - sqrt(2)*O)^2*(K - sqrt(3)*O)^2 + K^2", {}, "square"),
        ("(K - 1000)^2 + (O - 1000)^2", {}, "square"),
        ("K*O - K - O + 1", {"where": ["K >= 1", "O > 0"]}, "empty"),
        ("10 - K", {"where": "K + O <= 10"}, "zero"),
        ("K^2 - O^2", {"where": "K >= O", "loads": "real"}, "zero"),
        ("K^3 + 2 - 3*K", {"loads": "real"}, "square"),
        ("K^2 + O^2 + 1 - K*O - K - O", {"loads": "real"}, "square"),
        ("(K^2 - 2)^2*(K + 3)", {"loads": "real"}, "square"),
        ("(1 - t)*(K - O)^2", {"parameters": {"t": "real"}, "where": "t <= 1"}, "cut"),
        ("(K - n)*(K - n - 1)", {"parameters": {"n": "integer"}}, "split"),
    ],
)
def test_each_rule_proves_a_tight_row_and_refuses_its_near_miss(left, keys, rule):
    result = decide(f"{left} >= 0", **keys)
    assert result.verdict == "proved"
    assert rule in rules(result)
    assert decide(f"{left} >= {TINY}", **keys).verdict == "refuted"


def test_integers_and_reals_differ():
    assert decide("K^2 >= K").verdict == "proved"
    assert decide("K^2 >= K", loads="real").to_json()["counterexample"]["K"] == "1/2"


@pytest.mark.parametrize(
    ("inequality", "pair", "is_least"),
    [
        ("(K - 10^30)^2 >= 1", (10**30, 0), True),
        ("10^40 >= K*O", (10**40 + 1, 1), True),
        ("(K^2 - 13*O^2 - 1)^2 >= 1 where O >= 1", (649, 180), True),
        ("(K - 10^9)^2 + (O - 10^9)^2 >= 1", (10**9, 10**9), False),
    ],
)
def test_far_counterexamples(inequality, pair, is_least):
    found = decide(inequality).counterexample
    assert ((found.K, found.O), found.is_least) == (pair, is_least)


def test_a_thin_ray_is_refuted_far_beyond_any_grid():
    found = decide("(K^2 - 2*O^2)^2 + 10*O^3 >= 1e-30*O^4").counterexample
    assert found.O > 10**30
    assert (
        found.slack == (found.K**2 - 2 * found.O**2) ** 2 + 10 * found.O**3 - Fraction(found.O**4, 10**30) < 0
    )


def test_what_has_no_proof_here_is_undecided(cli, tmp_path):
    path = tmp_path / "pell.toml"
    path.write_text('inequality = "(K^2 - 2*O^2)^2 >= 1 where O >= 1"')
    outcome = cli("verify", path, "--budget", 200, "--out", tmp_path / "proof.json", "--json")
    assert (outcome.status, outcome.json["verdict"]) == (3, "undecided")
    assert "200 steps" in outcome.json["reason"]
    assert not (tmp_path / "proof.json").exists()


lines = st.tuples(*[st.integers(-4, 4)] * 3)


@given(lines, lines, lines, st.sampled_from([None, (0, 1, -2), (1, -2, 1), (-1, -1, 9)]))
def test_verdicts_agree_with_brute_force(first, second, rest, condition):
    def text(line):
        return "({}*K + {}*O + {})".format(*line)

    def at(line, k, o):
        return line[0] * k + line[1] * o + line[2]

    def slack(k, o):
        return at(first, k, o) ** 2 * (k + 1) + at(second, k, o) ** 2 + at(rest, k, o)

    where = {"where": f"{text(condition)} >= 0"} if condition else {}
    result = decide(f"{text(first)}^2*(K + 1) + {text(second)}^2 + {text(rest)} >= 0", **where)
    pairs = ((k, o) for o, k in product(range(40), range(200)) if not condition or at(condition, k, o) >= 0)
    least = next((pair for pair in pairs if slack(*pair) < 0), None)
    assert result.verdict == ("refuted" if least else "proved")
    if least:
        found = result.counterexample
        assert (found.K, found.O, found.slack) == (*least, slack(*least))


@pytest.mark.parametrize(
    ("degree", "values", "failure"),
    [
        (2, ("2.362", "6*0.318", "0.453"), (1852, 548, Fraction(-31261, 50), "x^2")),
        (3, ("3.322", "4*0.747", "0.331"), (1221, 389, Fraction(-113487451, 1000), "x^3")),
        (2, ("2.362", "6*0.318", "0.454"), None),
        (3, ("3.322", "4*0.7475", "0.3317"), None),
    ],
)
def test_the_papers_pos_multipliers(degree, values, failure):
    named = dict(zip(("gamma", "y", "z"), values, strict=True))
    result = exactlp.verify({"measure": "pos", "degree": degree, "values": named})
    found = result.counterexample
    assert result.verdict == ("refuted" if failure else "proved")
    assert (found and (found.K, found.O, found.slack, found.latency)) == failure


@pytest.mark.parametrize(
    ("keys", "gamma", "y"),
    [
        ({"measure": "walk"}, "2 + sqrt(5)", "1 + sqrt(5)"),
        ({"measure": "walk", "weighted": True}, "4 + 2*sqrt(3)", "2 + 2/sqrt(3)"),
        ({"measure": "walk", "degree": 3}, "17929/34", "369/34"),
        ({"measure": "pos", "weighted": True, "epsilon": "sqrt(2) - 1"}, "sqrt(2)", "1"),
    ],
)
def test_the_optimum_is_proved_and_a_hair_less_is_refuted(keys, gamma, y):
    assert exactlp.verify(keys | {"values": {"gamma": gamma, "y": y}}).verdict == "proved"
    assert exactlp.verify(keys | {"values": {"gamma": f"{gamma} - 1e-30", "y": y}}).verdict == "refuted"


def test_a_lower_term_can_fail_alone():
    values = {"gamma": "5/2", "y": "3/2"}
    assert exactlp.verify({"measure": "poa", "latency": "x", "values": values}).verdict == "proved"
    found = exactlp.verify({"measure": "poa", "latency": ["x^2", "x"], "values": values}).counterexample
    assert found.latency == "x^2"


def test_nothing_is_proved_unless_the_checker_agrees(monkeypatch):
    monkeypatch.setattr("exactlp.prover.shifts.search.closing_step", lambda case: ("done",))
    with pytest.warns(UserWarning, match="did not confirm"):
        assert decide("(K - 100)^2 + (O - 100)^2 >= 1").verdict == "undecided"


@pytest.mark.parametrize("measure", ["poa", "walk"])
def test_a_lower_term_of_high_degree_needs_no_split_but_is_still_refuted_when_false(measure):
    claim = {"measure": measure, "latency": "x^15", "values": exactlp.bound(measure, 16).values}
    result = exactlp.verify(claim)
    assert result.verdict == "proved"
    assert rules(result) == {"square", "peel", "done"}
    assert exactlp.verify(claim | {"latency": "x^17"}).verdict == "refuted"
