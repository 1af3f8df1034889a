"""Pasted text is read as it was meant, or refused with a spelling that works."""

import re
from fractions import Fraction

import pytest

import exactlp
from exactlp.errors import InputError

SMOOTH = r"O(K+1) \le \frac{1}{3}K^2 + O^2"
AFFINE = "y(K² − O(K+1)) + γO² ≥ K²"
LABELS = [
    "(2)",
    "(2.1)",
    "(3-1)",
    "(3–1)",
    "(2a)",
    "(A1)",
    "(ii)",
    "(P)",
    "[4]",
    "{4}",
    r"\left(2\right)",
    "(eq_2)",
]


def best(inequality, **keys):
    return exactlp.bound(claim={"inequality": inequality, **keys})


def test_the_rows_that_are_decorated_below():
    found = exactlp.verify({"inequality": SMOOTH}).counterexample
    assert (found.K, found.O) == (1, 1)
    assert best(AFFINE).gamma == Fraction(5, 2)


@pytest.mark.parametrize("label", LABELS)
@pytest.mark.parametrize("gap", ["", " ", "      ", r" \quad ", r"\qquad", "\t", " & ", "\n", ". ", r"\,"])
def test_a_label_is_no_factor(label, gap):
    for text in (SMOOTH + gap + label, AFFINE + gap + label, label + (gap or " ") + AFFINE):
        with pytest.raises(InputError):
            best(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (SMOOTH + r" \quad (2)", r"\(2\) may be a label.*write \*\(2\)"),
        (SMOOTH + " ---- (2)", "may be a label"),
        ("(2)   -K + gamma*K >= 0", "may be a label"),
        ("2. K^2 <= gamma*K^2", "number an item"),
        ("gamma*K^2 >= K log K", "'log' has no value.*join it with"),
        ("gamma*K^2 >= log K", "names a function"),
        ("gamma*K^2 >= K*log_2 K", "names a function"),
        ("gamma*K^2 >= K*ln(K)", "not supported"),
        ("gamma*K >= sqrt5*K", "names a function"),
        (r"gamma*K >= \pi K", "names a constant"),
        ("gamma*K >= e*K", "names a constant"),
        ("gamma*K >= φ*K", "may be a constant"),
        ("gamma*K >= H_K", "may be a constant or a function"),
        ("gamma*K >= K holds", "stray word"),
        ("gamma*K >= K a", "stray word"),
        ("gamma*K >= 2 x K", "stray word or sign"),
        ("Hence (K - O) + gamma*O >= K", "stray word"),
        ("evidently K(K - 1) <= gamma*K^2", "stray word"),
        ("gamma*K >= (K - O) q", "stray word"),
        ("Evidently K <= gamma*K", "stray word"),
        ("gamma*K >= K (LP-1)", "stray word"),
        ("gamma*K >= K - QED", "cannot stand here"),
        (r"\gamma O_e + y_1K_e - 3y_1O_e \ge K_e", "'y_1K_e' is ambiguous"),
        ("gamma*O + lamK - lam*O >= K", "ambiguous"),
        ("gamma*O + y_topK >= K", "ambiguous"),
        ("gamma*O^2 >= K2", "ambiguous"),
        ("gamma*O >= KeOe", "ambiguous"),
        ("gamma*O >= K_i", "ambiguous"),
        ("gamma*O + y*(K - O) >= ygamma", "ambiguous"),
        ("gamma*O^2 >= cost(2K + 1)", "write out the function"),
        ("gamma*K^2 >= O(K^2)", "ambiguous"),
        ("gamma*K >= ϕK", "may be a constant"),
        ("gamma*ϵ*K >= ε*K", "are one name"),
        ("(K - O)^+ + 1 <= gamma*K", "positive or negative part"),
        ("gamma*K >= K* + 1", "mark the optimum"),
        ("gamma*K >= O -\n- 1", "repeated across"),
        ("gamma*K +- 1 >= O", "plus or minus"),
        ("12\tgamma*K >= K", "number a line"),
        ("(2) -K + gamma*K >= 0", "may be a label"),
        (AFFINE + " – (2)", "may be a label"),
        ("gamma*K^2 >= f(K^2 + K)", "write out the function"),
        ("gamma*K^2 >= c(2K + 1)", "or a function"),
        ("gamma*K^2 >= c_e(K - O)", "write out the function"),
        ("gamma*K >= relu(K - O)", "not supported"),
        ("gamma*K >= expand(K^2 - O^2)", "not supported"),
        ("gamma*K >= 2x(K + O + 1)", "stray word or sign"),
        ("gamma*K >= K & K", "not arithmetic"),
        ("gamma*K >= K & -K", "not arithmetic"),
        ("gamma*K >= [K/2]", "rounding"),
        ("gamma*K >= 2[(K + 1)/2]", "rounding"),
        ("gamma*K >= [K/2 + 1]", "rounding"),
        ("gamma*O >= K \nonumber", r"\\nonumber has lost its backslash.*single quotes"),
        ("gamma*K >= K + \nu K", r"\\nu has lost"),
        ("gamma*K >= K \tag{2}", r"\\tag has lost"),
        ("gamma*K >= K \forall K", r"\\forall has lost"),
        ("gamma*K >= \bar K", r"\\bar has lost"),
        ("gamma*K >= |K - O|", "one row for each sign"),
    ],
)
def test_text_with_two_readings_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        best(text)


@pytest.mark.parametrize(
    "applied", ["f(K)", "f(K+1)", "f (2K)", r"f{\left(K \right)}", "f[K+1]", "a(K)", "a(1)", "a[K+1]"]
)
def test_a_number_is_not_applied_like_a_function(applied):
    with pytest.raises(InputError, match=r"ambiguous|argument"):
        best(f"gamma*(K + 1) >= {applied}", values={applied[0]: 1})


@pytest.mark.parametrize(
    ("claim", "cause"),
    [
        ({"inequality": "2e1*K >= 3*e1*K", "values": {"e1": 1}}, "e1 is a name"),
        ({"inequality": "K >= c*K + 0*a", "values": {"a": 8, "c": "root(a, 3)"}}, "no n-th root"),
        ({"inequality": "K >= c*K + 0*a", "values": {"a": 8, "c": "root(a^2 - 1, 3)"}}, "no n-th root"),
        ({"measure": "poa", "values": {"gamma": "2 (3)", "y": 1}}, "may be a label"),
        *(
            ({"inequality": "K*O <= 100", "where": where}, "comma.*joined by `and`")
            for where in (
                "0 <= K, O <= 10",
                "10 ≥ K, O ≥ 0",
                "0 < K,O < 10",
                "0 <= 2K, 2O <= 10",
                "1 <= K, O",
            )
        ),
        ({"inequality": "K*O <= 100 for 1 <= K, O <= 10"}, "comma"),
        ({"inequality": "f(K) >= f(O)", "functions": {"f": "K"}}, "write the argument as x"),
        ({"inequality": "x >= X", "load_names": ["x", "y"]}, "in lower case"),
        ({"measure": "poa", "values": {"gamma": "2.5 (5/2)", "y": 1}}, "may be a label"),
        ({"inequality": "K <= 1", "where": "K <= 1,5 <= O"}, "decimal point"),
    ],
)
def test_other_keys_with_two_readings_are_refused(claim, cause):
    with pytest.raises(InputError, match=cause):
        exactlp.verify(claim)


def test_a_latency_is_no_nth_root():
    with pytest.raises(InputError, match="no n-th root"):
        exactlp.Game({"a": "root(x, 3)"}, [{"strategies": [["a"]]}])


@pytest.mark.parametrize(
    "name", ["lam", "mult", "y_top", "y1", "Lambda", "OPT", "Kappa", "y_K", "phi", "β", r"\lambda_1"]
)
@pytest.mark.parametrize("joint", ["*", " ", ""])
def test_honest_unknowns(name, joint):
    assert best(f"{name}{joint}(K^2 - O(K+1)) + gamma O^2 >= K^2").gamma == Fraction(5, 2)


@pytest.mark.parametrize(
    "text",
    [
        "y[K^2 - O(K+1)] + gamma*O^2 >= K^2",
        r"2y\left[\frac{K^2}{2} - \frac{O(K+1)}{2}\right] + \gamma O^2 &\ge K^2",
        r"K^{2} y - K O y - O y + O^{2} \gamma \geq K^{2}",
        "y*(K^2 - O*(K+1))\n  + gamma*O^2\n  >= K^2",
        "y*(K^2 - O*(K+1)) +\ngamma*O^2 >= (1/2)(2K)K",
        "y*((K)*(K) - (O)*((K)+(1))) + (gamma)*(O)^(2) >= (1)*K^2",
        "(2)y(K^2 - O(K+1)) + gamma*O^2 >= K^2 + K * -1 + (1)*K - (0)",
        "$y(K^2 - O(K+1)) + γO^2$ ≥ $K^2.$",
    ],
)
def test_honest_spellings(text):
    assert best(text).gamma == Fraction(5, 2)


@pytest.mark.parametrize(
    "where", ["K <= 10, O <= 10", "0 <= K <= 10, 0 <= O <= 10", "O <= K, K <= 10", "O <= K, O <= 10, K <= 10"]
)
def test_honest_lists_of_conditions(where):
    assert exactlp.verify({"inequality": "K*O <= 100", "where": where}).verdict == "proved"
    assert exactlp.verify({"inequality": "K*O <= 99", "where": where}).verdict == "refuted"


@pytest.mark.parametrize("name", ["pi", "log", "e", "yK", "all", "k", "holds"])
def test_a_declared_name_is_an_unknown(name):
    claim = {"inequality": f"(K^2 - O(K+1)) {name} + gamma*O^2 >= K^2", "unknowns": ["gamma", name]}
    assert exactlp.bound(claim=claim).values[name] == Fraction(3, 2)
    assert exactlp.explain(claim, "latex").verdict == "proved"


@pytest.mark.parametrize(
    ("unknowns", "cause"),
    [
        (["gamma"], "'y' has no value"),
        (["y"], "'gamma' has no value"),
        (["gamma", "y", "z"], "unknown name 'z'"),
    ],
)
def test_no_other_name_is_one(unknowns, cause):
    with pytest.raises(InputError, match=cause):
        best(AFFINE, unknowns=unknowns)


def test_the_report_shows_each_row_as_read():
    claim = {"inequality": ["O² ≥ O where O >= 1", "2K ≥ O(2 - 0K) where K >= O"], "where": "O >= 1"}
    text = str(exactlp.verify(claim))
    assert text.startswith("proved for all loads with O >= 1 and each row's own conditions\n")
    assert re.search(r"row 1 +O\^2 >= O where O >= 1\n", text)
    assert re.search(r"row 2 +2\*K >= O\*\(2 - 0\*K\) where O >= 1 and K >= O\n", text)
    assert re.search(r"unknowns +gamma, y\n", str(best(AFFINE)))
    long_row = "gamma*K >= K" + " + 0*O" * 60
    assert long_row in str(best(long_row))


@pytest.mark.parametrize(
    ("where", "loads", "is_empty"),
    [
        ("K >= 5 and K <= 1", "integer", True),
        ("2K = 2O + 1", "integer", True),
        ("2K = 2O + 1", "real", False),
        ("K + O <= 1 and K + O >= 2", "real", True),
        ("3K >= O + 1 and 3K <= 2 - O", "integer", True),
        ("K >= 1000", "integer", False),
    ],
)
def test_it_says_when_no_loads_meet_the_conditions(where, loads, is_empty):
    claim = {"inequality": ["gamma >= 1", f"K >= 0 for {where}"], "loads": loads}
    for result in (exactlp.bound(claim=claim), exactlp.verify(claim | {"values": {"gamma": 1}})):
        assert ("no loads meet the conditions of row 2" in str(result)) == is_empty


def test_smoothness_for_n_players_is_shown_as_its_own_inequality():
    claim = {"measure": "poa", "players": 2, "values": {"lambda": 2, "mu": 0}}
    text = str(exactlp.verify(claim))
    assert text.startswith("proved for up to 2 players")
    assert "(x*l(K) + b*l(K+1)) <= lambda*C(O) + mu*C(K), for K = a + x and O = x + b" in text
    found = exactlp.verify(claim | {"players": 3}).counterexample
    assert (found.K, found.O, found.details) == (2, 1, {"a": 2, "x": 0, "b": 1})


def test_both_forms_of_a_greek_letter_are_that_letter():
    claim = {"inequality": "ϵ*K >= ϕ*K", "values": {"epsilon": 1}}
    assert [exactlp.verify(claim, set={"φ": phi}).verdict for phi in (1, 2)] == ["proved", "refuted"]


def test_a_power_that_lost_its_place():
    with pytest.raises(InputError, match="'a2' may be a power"):
        best("gamma*K + a*K >= a2*K", values={"a": 3})
