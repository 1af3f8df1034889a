"""Rows and conditions as papers write them, against plain spellings and against brute force."""

import random
from fractions import Fraction
from itertools import product

import pytest
import sympy

import exactlp
from exactlp.errors import InputError
from exactlp.language import parse
from exactlp.models import load_claim, pair_slacks

GRID = list(product(range(7), repeat=2))


def verdict(inequality, **keys):
    return exactlp.verify({"inequality": inequality, **keys}).verdict


@pytest.mark.parametrize(
    ("ending", "meant"),
    [
        *(
            (f"{words} K >= 2", lambda K, O: K >= 2)
            for words in (" for all", ", For every", " ∀", r",\quad\forall", r"\text{ for }", r"\mbox{ if }")
        ),
        (r"\;\text{for all $K \ge 2$}.", lambda K, O: K >= 2),
        (" for all 2 <= K <= 4", lambda K, O: 2 <= K <= 4),
        (" for all K, O.", lambda K, O: True),
        (" for all K and O such that K >= O", lambda K, O: K >= O),
        (" where K, O >= 1", lambda K, O: K >= 1 and O >= 1),
        (r" \forall K_e,\, O_e \le 3", lambda K, O: K <= 3 and O <= 3),
        (r" if K > 1 \text{ and } O < 3 \land O >= 1", lambda K, O: K > 1 and 1 <= O < 3),
        *((f" where K {sign} 0", lambda K, O: K != 0) for sign in ("!=", "≠", r"\ne", r"\neq", r"\not=")),
        (" where K != O and 2 != O", lambda K, O: K != O != 2),
        (" where K != 1 and K >= 1 and 2*O != 3", lambda K, O: K > 1),
        (" where K, O != 0", lambda K, O: K * O != 0),
    ],
)
def test_conditions_admit_the_loads_that_were_meant(ending, meant):
    slacks = pair_slacks(load_claim({"inequality": "K >= O" + ending}))
    for pair in GRID:
        assert sum(slack.admits(pair) for slack in slacks) == meant(*pair)


@pytest.mark.parametrize(("least", "expected"), [(2, "proved"), (1, "refuted")])
def test_each_place_for_a_quantifier(least, expected):
    assert verdict(f"K^2 >= 2*K for all K >= {least}.") == expected
    assert verdict(rf"$\forall K \ge {least}: K^2 \ge 2K$.") == expected
    assert verdict("K^2 >= 2*K.", where=f"for all K >= {least}") == expected
    assert verdict("K^2 >= 2*K", where=sympy.Ne(sympy.Symbol("K"), least - 1)) == expected
    claim = {"inequality": "a^2 >= 2*a for all a >= 1", "parameters": {"a": "real"}}
    assert exactlp.verify(claim, set={"a": least}).verdict == expected


@pytest.mark.parametrize(
    ("row", "keys", "cause"),
    [
        ("K >= n for all n >= 2", {"values": {"n": 2}}, "'n' is neither"),
        ("K >= n for all K, n", {"values": {"n": 0}}, "'n' is neither"),
        ("K >= a for all K, a <= 1", {"parameters": {"a": "real"}}, "comma"),
        ("K >= O for all K, O <= K - 1", {}, "comma"),
        ("K >= O for all 1 <= K, O <= 9", {}, "comma"),
        ("K >= O for all K and O >= 1", {}, "has no >="),
        ("K >= O if any K, O >= 1", {}, "comma|stray"),
        ("K >= O for some K >= 1", {}, "no load or parameter"),
        (r"K >= O \text{ unless } K >= 1", {}, "cannot read"),
        ("K >= O. If K >= 1, O >= 1", {}, "cannot read '.'"),
        ("K >= O + K...", {}, "cannot read '.'"),
        ("K >= O where K != O != 1", {}, "chain of !="),
        ("K >= O where K != 0", {"loads": "real"}, "needs integers"),
        ("K != O", {}, "a row needs"),
        ("K >= v.", {"load_names": ["u", "v"]}, "K cannot be a name"),
        (r"K >= \frac123", {}, "operator is missing"),
        (r"K >= 2\frac12", {}, "before a fraction"),
        (r"K >= \frac1ab", {"values": {"a": 1, "b": 1}}, "one digit or letter"),
        ("K^2_i >= K", {}, "ambiguous"),
        ("f(K, O) >= 0", {"functions": {"f": "x + O"}}, "takes one argument.*may use K and O"),
        ("f(K) >= 0", {"functions": {"f(k, o)": "k + o"}}, "takes one argument"),
        ("f(K) >= 0", {"functions": {"f(k)": "k + x"}}, "cannot use x"),
        ("f(K) >= 0", {"functions": {"f(k)": "K"}}, "write the argument as k"),
        ("S(K - 2) >= 0 where K >= 1", {"degree": 1}, "runs backwards"),
        ("S(K - 1) >= 0 where K + O >= 1", {"degree": 1}, "runs backwards"),
        ("dl(K) >= 0", {"latency": "1/(x + 1)"}, "not a polynomial"),
        ("K + 1 > 0", {"loads": "real"}, "integer variables"),
        ("K + a + 1 > 0", {"parameters": {"a": "real"}}, "integer variables"),
        ("sqrt(2)*K + 1 > O", {}, "rational coefficients"),
        ("K + 1/(1 + a) > 0", {"parameters": {"a": "integer"}}, "divides by"),
        ("gamma*K + 1 > K", {}, "fixed value for 'gamma'"),
        ("gamma*K + 1 > K", {"values": {"gamma": 1}, "least": True}, "fixed value for 'gamma'"),
    ],
)
def test_near_misses_are_refused(row, keys, cause):
    with pytest.raises(InputError, match=cause):
        verdict(row, **keys)


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        (r"\frac53", r"\frac{5}{3}"),
        (r"\tfrac12K^2", r"\frac{1}{2}K^2"),
        (r"\dfrac 5 3", r"\frac{5}{3}"),
        (r"\frac K2 + \frac\gamma3", r"\frac{K}{2} + \frac{\gamma}{3}"),
        (r"\frac{K^{2} + \frac1{10}}3 O", r"\frac{K^{2} + \frac{1}{10}}{3} O"),
        ("K^2_eO^{3}_{e} + K²ₑ", "K^2*O^3 + K^2"),
        (r"\lambda^2_1", "lambda_1^2"),
    ],
)
def test_short_latex(text, plain):
    assert parse(text) == parse(plain)


@pytest.mark.parametrize(("key", "body"), [("f(k)", "k(k + 1) + O."), ("f( K )", "K^2 + K + O")])
def test_a_function_names_its_argument(key, body, tmp_path):
    path = tmp_path / "claim.toml"
    path.write_text(f'inequality = "f(K + O) >= 0"\n[functions]\n{key} = "{body}"\n')
    [slack] = pair_slacks(load_claim(path))
    assert all(slack.poly(K, O) == (K + O) * (K + O + 1) + O for K, O in GRID)


@pytest.mark.parametrize(
    ("first", "last", "where"),
    [("1", "K - 1", "K >= 1"), ("1", "K - O", "K >= O"), ("O - 1", "K + O - 3", "O != 0 and K > 0")],
)
def test_a_sum_that_its_conditions_keep_in_order(first, last, where):
    row = f"sum(j^2 + j*O + 1, j, {first}, {last}) >= 0 where {where}"
    [slack] = pair_slacks(load_claim({"inequality": row}))
    for K, O in filter(slack.admits, GRID):
        start, end = (int(sympy.sympify(text, {"K": K, "O": O})) for text in (first, last))
        assert slack.poly(K, O) == sum(j**2 + j * O + 1 for j in range(start, end + 1))


def test_the_potential_of_one_player_fewer():
    assert verdict("S(K-1) + l(K) >= S(K)", degree=3, where="K >= 1") == "proved"
    assert verdict("S(K-1) + l(K-1) >= S(K)", degree=3, where="K >= 1") == "refuted"


def test_calculus_on_a_term_with_a_divisor():
    keys = {"latency": "x^2/(1 + a)", "parameters": {"a": "real"}, "loads": "real"}
    assert verdict(["K*dl(K) >= 2*l(K)", "3*S(K) >= C(K)"], **keys) == "proved"
    assert verdict("K*dl(K) >= 2.01*l(K)", **keys) == verdict("2.99*S(K) >= C(K)", **keys) == "refuted"


def test_a_strict_row():
    assert verdict("u^2 + v^2 + 1 > u*v", load_names=["u", "v"]) == "proved"
    result = exactlp.verify({"inequality": "K*O < K^2 + O^2"})
    found = result.counterexample
    assert (found.K, found.O, found.slack) == (0, 0, -1)
    assert "K^2 + O^2 >= K*O + 1" in str(result)


def test_strict_rows_agree_with_brute_force():
    chance = random.Random(23)
    for _ in range(60):
        a, b, c = (Fraction(chance.randint(-4, 4), chance.randint(1, 3)) for _ in range(3))
        claim = {"latency": ["1", "x"], "inequality": f"({a})*S(K) + b*O > ({c})*K", "values": {"b": b}}
        sums = (lambda K: K, lambda K: K * (K + 1) // 2)
        for (slack, S), (K, O) in product(zip(pair_slacks(load_claim(claim)), sums, strict=True), GRID):
            assert (slack.poly(K, O) >= 0) == (a * S(K) + b * O > c * K)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"inequality": "u/v + v/u >= 2", "where": "u, v >= 1"}, r"by 'v'.*'u\^2 \+ v\^2 >= 2\*u\*v'"),
        ({"inequality": "2^u >= v"}, r"'2\^u' has a variable exponent"),
        ({"inequality": "sqrt(u) >= v"}, r"'sqrt\(u\)'"),
        ({"inequality": "sum(j, j, 1, u - 1) >= v"}, "1, u - 1"),
        ({"inequality": "gamma*y*u >= v"}, r"gamma\*y\*u is not linear"),
        ({"inequality": "gamma*u >= v* + 1"}, "write v for its load"),
        ({"inequality": "gamma*u >= v", "where": "1/v <= 1"}, "divides by 'v'"),
        ({"inequality": "gamma*u >= v", "where": "1 <= u, v <= 9"}, "1 <= u <= 10"),
    ],
)
def test_messages_have_the_claims_own_loads(keys, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        exactlp.bound(claim={"load_names": ["u", "v"], **keys})
    assert not {"K", "O"} & set(str(refusal.value))
