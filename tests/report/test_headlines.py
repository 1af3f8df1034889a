"""What a report says beside "proved" and "least" is true as printed."""

import pickle
import random
import re
from fractions import Fraction
from itertools import product

import pytest

import exactlp
from exactlp import InputError

SMOOTH = "O*(K+1) <= lambda*O^2 + mu*K^2"
QUOTIENT = {"inequality": SMOOTH, "minimize": "lambda/(1 - mu)"}
SHIFTED = {"inequality": SMOOTH, "minimize": "(lambda + p)/(1 - mu)", "values": {"p": 0}}
PROVISO = "with lambda >= 0, mu >= 0 and its denominator positive"
POA = "y*(K^2 - O*(K+1)) + gamma*O^2 >= K^2"


def first_line(result):
    return str(result).splitlines()[0]


@pytest.mark.parametrize(
    ("kind", "where", "text", "reason"),
    [
        ("real", [], "all a >= 0", "all a"),
        ("integer", [], "all whole a >= 0", "all a"),
        ("real", "a <= 1", "all a >= 0 with a <= 1", "all a <= 1"),
        ("real", "1/2 <= a <= 1", "all a >= 1/2 with a <= 1", "all a >= 1/2 with a <= 1"),
        ("integer", "a > 2", "all whole a >= 3", "all a >= 2 + 1"),
        ("real", "K <= a", "all a >= 0 with a >= K", "all a >= K"),
    ],
)
def test_text_shows_the_lower_end_and_json_keeps_its_words(kind, where, text, reason):
    result = exactlp.verify({"inequality": "a*K + O >= 0", "parameters": {"a": kind}, "where": where})
    assert first_line(result) == f"proved for all loads, {text}"
    assert result.to_json()["reason"] == f"all loads, {reason}"


@pytest.mark.parametrize("where", ["-1 <= a <= 1", "a >= -1", "a >= 1 - K"])
def test_no_report_names_a_range_below_zero(where):
    claim = {"inequality": "K^2 + a*K*O + O^2 >= 2*K*O", "parameters": {"a": "real"}, "where": where}
    try:
        result = exactlp.verify(claim)
    except InputError:
        return  # To refuse the range is as honest.
    assert "all a >= 0" in first_line(result)
    assert "all a >= 0" in result.reason


def test_the_headline_has_the_values_that_were_put_in_and_the_claims_names_for_the_loads():
    claim = {"inequality": "n*y >= x*y where x <= n", "load_names": ["x", "y"], "values": {"n": 5}}
    assert first_line(exactlp.verify(claim)) == "proved for all loads with x <= 5"


def test_the_headline_follows_the_certificate_and_not_the_claim():
    narrow, wide = (exactlp.verify({"inequality": f"K^2 >= K where K >= {n}"}) for n in (7, 1))
    vars(wide)["accepted"] = narrow.accepted
    assert first_line(wide) == "proved for all loads with K >= 7"
    assert str(pickle.loads(pickle.dumps(wide))) == str(wide)


@pytest.mark.parametrize(
    "report",
    [
        lambda: exactlp.bound(claim=QUOTIENT),
        lambda: exactlp.verify(QUOTIENT | {"least": "5/2"}),
        lambda: exactlp.verify(QUOTIENT | {"least": "2"}),
        lambda: exactlp.explain(QUOTIENT),
        lambda: exactlp.table(claim=SHIFTED, set={"p": "0,1"}, threads=1),
        lambda: exactlp.formula(claim=SHIFTED, vary="p=0..1/10"),
    ],
    ids=["bound", "verify", "refuted", "explain", "table", "formula"],
)
def test_a_quotient_is_least_only_where_its_denominator_is_positive(report):
    assert PROVISO in " ".join(str(report()).split())


def test_an_audit_has_the_proviso_of_a_quotient(tmp_path):
    (tmp_path / "a.toml").write_text(f'inequality = "{SMOOTH}"\nminimize = "lambda/(1 - mu)"\nleast = "5/2"')
    assert f"the least is 2.5, {PROVISO}" in str(exactlp.audit(tmp_path))


def test_a_greatest_quotient_has_the_proviso_too():
    text = str(exactlp.bound(claim={"inequality": SMOOTH, "maximize": "-lambda/(1 - mu)"}))
    assert f"no larger -lambda/(1 - mu) satisfies the rows, {PROVISO}" in text


def test_an_undecided_quotient_says_which_side_was_searched():
    claim = {"inequality": SMOOTH + " + 0*p", "minimize": "-lambda/(mu - 1)", "values": {"p": 0}}
    for result in (
        exactlp.bound(claim=claim),
        exactlp.verify(claim | {"least": "5/2"}),
        exactlp.explain(claim),
        exactlp.table(claim=claim, set={"p": "0,1"}, threads=1),
        exactlp.formula(claim=claim, vary="p=1"),
    ):
        assert result.exit_status == 3
        assert "only mu > 1," in str(result)


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        ({"inequality": "gamma*O + O >= 0"}, "no smaller gamma satisfies the rows, with gamma >= 0,"),
        ({"inequality": "gamma*O + O >= 0", "free": "gamma"}, "the rows, with gamma of either sign,"),
        ({"inequality": POA, "values": {"y": 3}}, "the rows, with gamma >= 0, for the given y,"),
        ({"measure": "poa", "values": {"y": 3}}, "no smaller gamma satisfies the rows, for the given y,"),
        ({"inequality": "-1 >= gamma + K*0"}, "no values satisfy all the rows, with gamma >= 0,"),
        ({"inequality": "K + 1 >= gamma", "free": "gamma"}, "no limit to gamma, with gamma of either sign"),
    ],
)
def test_a_bound_says_what_it_is_least_among(claim, words):
    assert words in str(exactlp.bound(claim=claim))


def test_least_for_a_stated_potential_says_so():
    model = {"measure": "pos", "latency": "x", "epsilon": "1", "potential": {"table": [], "tail": "x"}}
    result = exactlp.verify(model | {"least": str(exactlp.bound(claim=model).gamma)})
    assert "and least for the given potential" in first_line(result)


def test_a_table_names_the_cells_that_a_note_is_about():
    claim = {"inequality": "gamma*O >= K*O where K <= n", "values": {"n": 1}}
    text = str(exactlp.table(claim=claim, set={"n": "2,3"}, threads=1))
    assert "at n = 2: for all loads with K <= 2" in text
    assert "at n = 3: for all loads with K <= 3" in text


@pytest.mark.parametrize("asserts", [{"least": True}, {"find": "y"}])
@pytest.mark.parametrize(
    "claim",
    [
        {"inequality": "gamma*O^2 + y*K >= K^2 where K <= gamma*O"},
        {"inequality": "gamma*O^2 + y*K >= K^2", "where": "K <= O and gamma >= 1"},
        {"inequality": "b*O^2 + gamma + y*K >= K^2 where K <= O", "values": {"b": "gamma"}},
        {"inequality": "gamma*O + y*K >= dl(K)*O", "latency": "x^gamma"},
        {"inequality": "gamma*O + y*K >= f(K)*O", "latency": "x^gamma", "functions": {"f": "dl(x)"}},
    ],
)
def test_gamma_cannot_vary_where_its_old_value_would_stay(claim, asserts):
    values = {"gamma": 1} | ({} if "find" in asserts else {"y": 0}) | claim.get("values", {})
    with pytest.raises(InputError, match="gamma"):
        exactlp.verify(claim | asserts | {"values": values})


@pytest.mark.parametrize(("gamma", "verdict"), [(1, "proved"), (2, "refuted")])
@pytest.mark.parametrize(
    "claim",
    [
        {"inequality": "l(O) >= O", "latency": "gamma*x"},
        {"inequality": "dl(K)*O >= O", "latency": "gamma*x"},
        {"inequality": "f(O) >= O", "functions": {"f": "gamma*x"}},
    ],
)
def test_gamma_varies_inside_a_term_or_a_function(claim, gamma, verdict):
    assert exactlp.verify(claim | {"least": True, "values": {"gamma": gamma}}).verdict == verdict


@pytest.mark.parametrize("keys", [{}, {"values": {"a": 1}}, {"free": "a"}])
def test_a_formula_decides_a_range_below_zero_whole(keys):
    formula = exactlp.formula(claim={"inequality": "gamma*O >= O - a*O"} | keys, vary="a=-2..1/2")
    assert first_line(formula) == "proved for all loads, and all a from -2 to 1/2, in 1 piece"
    assert formula.at(-2) == 3


def test_a_formula_refuses_a_range_that_it_would_have_to_cut():
    with pytest.raises(InputError, match="from 0 on"):
        exactlp.formula(claim={"inequality": "gamma*O >= a*O", "parameters": {"a": "real"}}, vary="a=-1..1")
    with pytest.raises(InputError, match="-1"):
        exactlp.formula("poa", vary="epsilon=-1..1")


def test_a_formula_refuses_a_condition_that_only_seems_not_to_move():
    """The condition is the same at the two values at which the claim is first read."""
    values = {"a": 0, "b": "1 + (a - 33/101)*(a - 67/101)"}
    with pytest.raises(InputError, match="must not depend on a"):
        exactlp.formula(claim={"inequality": "gamma*O >= K where K <= b*O", "values": values}, vary="a=0..1")


# The property: random claims, whose printed headlines are read and tested with Fraction alone.

SAMPLES = [Fraction(n) for n in ("-2", "-1", "-1/2", "0", "1/2", "1", "3/2", "2", "3", "7")]
RIGHT_SIDES = ["K*O", "O*(K + 1)", "a*K*O", "(1 - a)*K*O", "K*O/(1 + a)", "(2 - a)*O", "(K - a)*O"]
CONDITIONS = ["a <= 1", "a <= 3", "a >= 1", "K <= 2*O", "O >= 1", "K <= n"]
BELOW_ZERO = ["a >= -1", "-1 <= a <= 2", "a >= 1 - O"]


def value_of(text, names):
    """By Python's own reader, with each number a Fraction."""
    code = re.sub(r"\b\d+\b", r"F(\g<0>)", text.replace("^", "**").replace("lambda", "lam"))
    return eval(code, {"F": Fraction}, {name.replace("lambda", "lam"): each for name, each in names.items()})


def random_claim(rng):
    right = rng.choice(RIGHT_SIDES)
    claim = {"parameters": {"a": rng.choice(["real", "integer"])}, "where": rng.sample(CONDITIONS, 2)}
    if rng.random() < 0.2:
        claim["where"][0] = rng.choice(BELOW_ZERO)
    claim["loads"] = rng.choice(["integer", "integer", "real"])
    claim["values"] = {"n": 3} if "K <= n" in claim["where"] else {}
    claim["inequality"] = f"lambda*O^2 + mu*K^2 >= {right}"
    if rng.random() < 0.3:
        claim["values"] |= {"lambda": rng.choice([1, 2, 3]), "mu": rng.choice(["1/4", "1/2", "1"])}
    else:
        claim |= rng.choice(
            [{"minimize": "lambda/(1 - mu)"}, {"minimize": "lambda + 4*mu"}, {"maximize": "(1 - mu)/lambda"}]
        )
    return claim


def points_named_by(headline):
    """Anything that the words do not rule out is in the range, but for a negative load."""
    words = re.match(
        r"proved for all (real )?loads, all (whole )?(a(?: >= [-\d/]+)?)(?: with ([^:;]*))?", headline
    )
    real_loads, whole, lower_end, conditions = words.groups()
    loads = [load for load in SAMPLES if load >= 0 and (real_loads or load.denominator == 1)]
    stated = [lower_end] * (lower_end != "a") + (conditions.split(" and ") if conditions else [])
    for K, O, a in product(loads, loads, [a for a in SAMPLES if a.denominator == 1 or not whole]):
        point = {"K": K, "O": O, "a": a}
        if all(value_of(condition, point) for condition in stated):
            yield point


def test_each_proved_row_holds_throughout_the_range_that_its_headline_names():
    rng = random.Random(23)
    tested = {"verify": 0, "bound": 0, "quotient": 0}
    for _ in range(90):
        claim = random_claim(rng)
        is_complete = "mu" in claim["values"]
        try:
            result = (
                exactlp.verify(claim, budget=300) if is_complete else exactlp.bound(claim=claim, budget=300)
            )
        except InputError:
            assert set(BELOW_ZERO) & set(claim["where"])
            continue
        printed = result.to_json()["values"]
        if result.verdict != "proved" or not all(isinstance(text, str) for text in printed.values()):
            continue
        values = {name: Fraction(text) for name, text in printed.items()}
        points = list(points_named_by(first_line(result)))
        for point in points:
            assert value_of(claim["inequality"], values | point), (claim, point)
        objective = claim.get("minimize", claim.get("maximize", ""))
        if not is_complete and result.is_least:
            assert ("its denominator positive" in str(result)) == ("/" in objective)
            assert value_of(objective, values) == Fraction(str(result.gamma))
        tested["verify" if is_complete else "quotient" if "/" in objective else "bound"] += bool(points)
    assert min(tested.values()) >= 3, tested


def test_the_side_that_was_searched_keeps_an_irrational_factor_whole():
    claim = {"inequality": "O*(K+1) <= lambda*O^2 + mu*K^2", "minimize": "-lambda/((1 + sqrt(2))*mu - 3)"}
    assert "only (1 + sqrt(2))*mu > 3," in str(exactlp.bound(claim=claim))
