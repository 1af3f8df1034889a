"""A claim is decided over the range that it states, and about the numbers that it names, or it is refused."""

import pytest
import sympy

import exactlp
from exactlp.errors import InputError

SQUARES = {"inequality": "K^2 + a*K*O + O^2 >= 2*K*O", "parameters": {"a": "real", "b": "integer"}}
SMOOTH = {"inequality": "O*(K+1) <= lambda*O^2 + mu*K^2", "values": {"lambda": "5/3", "mu": "1/3"}}


@pytest.mark.parametrize(
    "condition",
    [
        *("-1 <= a <= 1", "a > -1", "a + 1 >= 0", "-a <= 1/2", "a >= -n", "a >= 1 - n", "b > -2", "b != -1"),
        *("a <= -1", "a = -1", "b < 0", "a <= 0", "K = 1–5", "-5 <= K <= 5", "K, O >= -1"),
        *("-K <= a <= K", "a + b >= -1", "a + b >= 0", "a = -b", "-O <= K", "K + O <= -1"),
    ],
)
def test_a_range_below_zero_is_refused(condition):
    claim = SQUARES | {"inequality": SQUARES["inequality"] + " + 0*n", "values": {"n": 2}}
    per_row = claim | {"inequality": ["K >= 0 where a >= 0", f"{claim['inequality']} where {condition}"]}
    for each in (claim | {"where": condition}, per_row):
        with pytest.raises(InputError, match=r"reaches below 0.*shift"):
            exactlp.verify(each)


@pytest.mark.parametrize(
    "condition",
    ["K >= O - 1", "a >= K - 5", "b > -1", "2*b >= -1", "a >= -1 and a >= 0", "a = 0", "b < 1", "K + O >= 0"],
)
def test_other_ranges_are_decided(condition):
    assert exactlp.verify(SQUARES | {"where": condition}).verdict == "proved"


def test_the_shift_that_is_advised_finds_the_counterexample():
    with pytest.raises(InputError, match=r"writing \(u - 5\)"):
        exactlp.verify({"inequality": "u^3 + 1 >= 0", "load_names": ["u", "v"], "where": "-5 <= u <= 5"})
    shifted = {"inequality": "(u - 5)^3 + 1 >= 0", "load_names": ["u", "v"], "where": "-5 <= (u - 5) <= 5"}
    assert exactlp.verify(shifted).verdict == "refuted"
    with pytest.raises(InputError, match="from 0 on; to reach below 0"):
        exactlp.verify(SQUARES, set={"a": -1})


@pytest.mark.parametrize(
    "more",
    [
        {},
        {"minimize": "gamma"},
        {"minimize": "2*gamma"},
        {"where": "gamma <= 2"},
        {"functions": {"f": "gamma*x"}},
        {"inequality": SMOOTH["inequality"] + " + 0*gamma"},
        {"inequality": SMOOTH["inequality"] + " + gamma*K - K*gamma"},
        {"inequality": SMOOTH["inequality"] + " + (gamma - c)*K", "values": {"c": "gamma"}},
        {"where": "c >= 1", "values": {"c": "gamma + 1"}},
    ],
)
def test_a_gamma_that_no_row_uses_is_refused(more):
    values = {"gamma": 2, **SMOOTH["values"], **more.get("values", {})}
    with pytest.raises(InputError, match="no row depends on 'gamma'"):
        exactlp.verify(SMOOTH | more | {"values": values})


def test_a_gamma_that_is_sought_must_be_used_too():
    with pytest.raises(InputError, match="no row depends on 'gamma'"):
        exactlp.bound(claim={"inequality": "gamma*K + K^2 >= K*gamma"})
    assert exactlp.bound(claim={"inequality": "p*gamma >= 1", "values": {"p": 0}}).verdict == "infeasible"


@pytest.mark.parametrize(("gamma", "verdict"), [("5/2", "proved"), ("2.49", "refuted")])
def test_gamma_may_act_through_a_value_or_a_condition(gamma, verdict):
    values = {"gamma": gamma, "mu": "1/3", "lambda": "gamma*(1 - mu)"}
    assert exactlp.verify(SMOOTH | {"values": values}).verdict == verdict
    claim = {"inequality": "2*K >= 5*O where K >= gamma*O", "values": {"gamma": gamma}}
    assert exactlp.verify(claim).verdict == verdict


@pytest.mark.parametrize(
    ("name", "setting", "cause"),
    [
        ("stackelberg", "alpha=2", "out of range"),
        ("stackelberg", "alpha=-1/10", "out of range"),
        ("stackelberg", "alpha=2 + 0*S", "must be a number"),
        ("stackelberg", "z=-1", "out of range"),
        ("stackelberg", "S=0", "cannot be set"),
        ("bernoulli", "p=1.01", "out of range"),
        ("altruism", "a=-1/2", "out of range"),
        ("max-cost", "n=0", "out of range"),
        ("max-cost", "b=0", "cannot be set"),
        *((name, "y=-1", "out of range") for name in ("wardrop", "splittable", "cooperative-walk")),
    ],
)
def test_the_library_guards_its_ranges(name, setting, cause):
    with pytest.raises(InputError, match=cause):
        exactlp.bound(claim=f"library/{name}", set=setting)
    with pytest.raises(InputError, match=cause):
        exactlp.verify(f"library/{name}", set=setting)


def test_tables_and_formulas_keep_to_the_range():
    table = exactlp.table(claim="library/stackelberg", set={"alpha": [1, 2]}, threads=1)
    assert [(cell.verdict, cell.gamma) for cell in table.rows] == [("proved", 1), ("refused", None)]
    for vary in ("alpha=0..2", "alpha=-1..1"):
        with pytest.raises(InputError, match="out of range"):
            exactlp.formula(claim="library/stackelberg", vary=vary)


def test_a_range_of_ones_own_leaves_no_trace():
    plain = {"inequality": "gamma*K >= c*K", "values": {"c": 2}}
    guarded = plain | {"settable": ["0 < c <= sqrt(5)"]}
    ours, theirs = exactlp.bound(claim=guarded), exactlp.bound(claim=plain)
    assert (ours.to_json(), ours.certificate) == (theirs.to_json(), theirs.certificate)
    for change, cause in [
        ({"values": {"c": 0}}, "out of range"),
        ({"settable": "d >= 0"}, "unknown name 'd'"),
        ({"settable": "c != 1"}, "expected a name"),
        ({"settable": "c^2 >= 1"}, "expected a name"),
    ]:
        with pytest.raises(InputError, match=cause):
            exactlp.bound(claim=guarded | change)


def with_symbol(name, assumptions, **keys):
    names = {
        each: sympy.Symbol(each, **(assumptions if each == name else {})) for each in ("K", "a", "y", "gamma")
    }
    K, a, y, gamma = names.values()
    row = sympy.Ge(gamma * K**2 + a * K, K + y * K, evaluate=False)
    return {"inequality": row, "parameters": {"a": "real"}, **keys}


@pytest.mark.parametrize(
    ("name", "assumptions", "keys", "cause"),
    [
        ("K", {"real": True}, {}, "key `loads`"),
        ("K", {"integer": True}, {"loads": "real"}, "integer=True"),
        ("K", {"even": True}, {}, "even=True"),
        ("a", {"integer": True}, {}, "integer=True"),
        ("a", {"negative": True}, {}, "negative=True"),
        ("y", {"integer": True}, {}, "integer=True"),
        ("y", {"integer": True}, {"values": {"y": "1/2"}}, "integer=True"),
    ],
)
def test_an_assumption_that_the_claim_lacks_is_refused(name, assumptions, keys, cause):
    claim = with_symbol(name, assumptions, **keys)
    with pytest.raises(InputError, match=cause):
        exactlp.bound(claim=claim)
    with pytest.raises(InputError, match=cause):
        exactlp.table(claim=claim | {"where": "n >= 0"}, set={"n": [1]}, threads=1)


@pytest.mark.parametrize(
    ("name", "assumptions", "keys"),
    [
        ("K", {"integer": True, "nonnegative": True}, {}),
        ("K", {"positive": True}, {"loads": "real", "where": "K >= 1"}),
        ("a", {"nonnegative": True}, {}),
        ("y", {"nonnegative": True}, {}),
        ("y", {"integer": True}, {"values": {"y": 0}}),
    ],
)
def test_an_assumption_that_the_claim_shares_is_accepted(name, assumptions, keys):
    assert exactlp.bound(claim=with_symbol(name, assumptions, **keys)).gamma == 1


@pytest.mark.parametrize(("name", "more"), [("K", {"integer": True}), ("a", {}), ("y", {})])
def test_an_assumption_within_the_claims_range_gets_a_warning(name, more):
    with pytest.warns(UserWarning, match="positive=True, but in the claim it is any .* from 0 on"):
        assert exactlp.bound(claim=with_symbol(name, {"positive": True, **more})).gamma == 1


def test_a_setting_keeps_the_assumptions_of_a_key():
    claim = {"inequality": "gamma >= c", "values": {sympy.Symbol("c", positive=True): 1}}
    assert exactlp.bound(claim=claim, set={"c": 2}).gamma == 2
    with pytest.raises(InputError, match="positive=True"):
        exactlp.bound(claim=claim, set={"c": 0})
