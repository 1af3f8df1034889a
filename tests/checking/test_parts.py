"""The checker's arithmetic and its shortcuts, against plain evaluation and brute force."""

import random
from fractions import Fraction
from itertools import product
from math import isqrt

import pytest

from exactlp import checker
from exactlp.checking.claims import read_claim
from exactlp.checking.expressions import read
from exactlp.checking.faults import Invalid
from exactlp.checking.field import RATIONAL_FIELD, Field
from exactlp.checking.models import Resource
from exactlp.checking.polynomials import Ring
from exactlp.checking.sequences import check_sequences, sequence_slack
from exactlp.checking.triples import counted_players, first_failing_load, slack_tables
from exactlp.checking.work import Work


def new_ring(field=RATIONAL_FIELD):
    return Ring(Field(field, Work()))


def model(measure, values, **keys):
    return {"measure": measure, "weighted": False, "epsilon": "0", "social": "sum", "values": values} | keys


def bound(claim, proofs=()):
    return {
        "format": "exactlp-certificate",
        "version": 1,
        "kind": "bound",
        "claim": claim,
        "proofs": [*proofs],
    }


@pytest.mark.parametrize(
    ("text", "function"),
    [
        ("-K^2 + 3/4*K*O^3/5 - 0.25", lambda K, O: -(K**2) + Fraction(3, 20) * K * O**3 - Fraction(1, 4)),
        ("(2*K/3)^5 - (K - O)^3*2^(-2)", lambda K, O: Fraction(2 * K, 3) ** 5 - Fraction((K - O) ** 3, 4)),
        ("sum(j^4*O, j, 2, K + 1)", lambda K, O: sum(j**4 * O for j in range(2, K + 2))),
        (
            "sum(sum(i*j, i, 1, j), j, O, O + K)",
            lambda K, O: sum(i * j for j in range(O, O + K + 1) for i in range(1, j + 1)),
        ),
        ("sum(K/j, j, 1, 3) + sum(j, j, 5, 2)", lambda K, O: Fraction(11, 6) * K),
    ],
)
def test_expressions_and_shifts_agree_with_evaluation(text, function):
    ring = new_ring()
    poly = read(ring, text, {name: ring.variable(name) for name in "KO"})
    for K, O in product(range(7), repeat=2):
        expected = [function(K, O), function(K + 1, O), function(K, O + K), function(0, O)]
        found = [poly, poly.shift("K"), poly.shift("O", "K"), poly.at_zero("K")]
        for changed, value in zip(found, expected, strict=True):
            assert (changed.put("K", K).put("O", O) - ring.lift(value)).is_zero()


@pytest.mark.parametrize(("interval", "root"), [(["1", "2"], "_t"), (["-3/2", "0"], "(-_t)")])
def test_signs_are_right_however_close_to_zero(interval, root):
    ring = new_ring({"minpoly": ["-2", "0", "0", "0", "1"], "interval": interval})
    for digits, power in product([1, 30, 300], [1, 2, 3]):
        below = isqrt(isqrt(2**power * 10 ** (4 * digits)))
        number = read(ring, f"{root}^{power} * 10^{digits}")
        assert below < number < below + 1


def test_the_scan_of_triples_agrees_with_brute_force():
    chance = random.Random(1)
    failures = set()
    for _ in range(1500):
        n = chance.randint(0, 6)
        U, V, X, B = ([chance.randint(low, 9) for _ in range(n + 1)] for low in (3, -2, -4, -4))
        if chance.random() < 0.7:
            lowest = chance.randint(-1, n + 1)
            V = [(o - lowest) ** 2 for o in range(n + 1)]
        triples = [(k, x, b) for k in range(n + 1) for x in range(k + 1) for b in range(n - k + 1)]
        failing = [k for k, x, b in triples if U[k] + V[x + b] + x * X[k] + b * B[k] < 0]
        assert first_failing_load(U, V, X, B) == min(failing, default=None)
        failures.add(min(failing, default=None))
    assert failures >= {None, 0, 1, 2, 3, 4}


LIST = ["3", "1", "4", "2"]


@pytest.mark.parametrize(
    "stated",
    [
        model("poa", {"y": "3"}, epsilon="1", perceived=[LIST]),
        model("poa", {"y": "3", "y_top": "5", "z": "2"}, epsilon="1", social="max"),
        model("pos", {"y": "3", "z": "2"}),
        model("tolls", {"F_1": LIST}, kind="local"),
        model("tolls", {"y": "3", "sigma_1": "2"}, kind="constant"),
        model("tolls", {"y": "3"}, kind="marginal"),
        model("welfare", {"F_1": LIST}),
        model("welfare", {"y": "3"}, perceived=[LIST]),
    ],
    ids=lambda stated: stated["measure"],
)
def test_each_row_for_n_players_has_the_form_that_the_scan_assumes(stated):
    stated = stated | {"players": 4, "latency": [["2", "7", "5", "11"]]}
    stated["values"] = stated["values"] | {"gamma": "13"}
    claim = read_claim(new_ring(), stated, unknowns_have_values=True)
    games, row, values = claim.games, claim.model.row, claim.read_values(claim.texts)
    (term,) = games.terms
    n = counted_players(games)
    for p, q in product(range(games.players - n + 1), repeat=2):
        U, V, X, B = slack_tables(games, row, term, values, p, q)
        for a, x, b in product(range(n + 1), repeat=3):
            if a + x + b <= n:
                slack = row(games, term, values, Resource(a + x + p, x + b + q, x, b, p, q))
                assert int(slack) == U[a + x] + V[x + b] + x * X[a + x] + b * B[a + x]


def test_the_shortest_path_agrees_with_all_entry_sequences():
    chance = random.Random(2)
    for _ in range(10):
        latency = [str(chance.randint(1, 9)) for _ in range(4)]
        y = [str(chance.randint(10, 20)) for _ in range(4)]
        stated = model("walk", {"gamma": "0", "y": y}, players=4, latency=[latency], epsilon="1/2")
        claim = read_claim(new_ring(), stated, unknowns_have_values=True)
        games, values = claim.games, claim.read_values(claim.texts)
        (term,) = games.terms
        needed = []
        for word in map("".join, product("-KOB", repeat=4)):
            users = word.count("O") + word.count("B")
            if users:
                needed.append(
                    Fraction(-int(2 * sequence_slack(games, term, values, word)), 2 * term.C(users))
                )
        values.numbers["gamma"] = games.ring.lift(max(needed))
        check_sequences(games, values)
        values.numbers["gamma"] = games.ring.lift(max(needed) - Fraction(1, 10**30))
        with pytest.raises(Invalid, match="fails for K"):
            check_sequences(games, values)


def test_the_highest_degree_and_the_longest_walk_are_within_the_limits():
    values = {"gamma": "10^400", "y": "10^40"}
    assert "101 rows need 101 proofs" in checker.check(bound(model("poa", values, degree=100)))[1]
    assert "degree must be" in checker.check(bound(model("poa", values, degree=101)))[1]
    for players in (200, 201):
        walk = model("walk", {"gamma": "1", "y": ["1"] * players}, latency=["1"], players=players)
        assert checker.check(bound(walk))[0] == (players == 200)


@pytest.mark.parametrize(
    ("keys", "proofs", "reason"),
    [
        ({"social": "mean"}, [], "claim: the social cost is 'mean', not sum or max"),
        ({"kind": "local"}, [], "claim: only tolls have a kind"),
        ({"latency": ["x", "5 - x"]}, [], "claim: latency[1]: a latency may be negative or fall"),
        ({"values": {"gamma": "3"}}, [], "claim: a value is missing: 'y'"),
        (
            {"values": {"gamma": "3", "y": "2*w"}},
            [],
            "the value of y: an expression has an unknown name, 'w'",
        ),
        (
            {},
            [[["peel", "K"], ["peel", "k"]]],
            "proofs[0][1]: a step names an unknown variable, 'k'",
        ),
        ({}, [[["peel", "K"]]], "proofs[0]: a proof leaves a case open"),
    ],
)
def test_a_refusal_names_the_place_and_the_cause(keys, proofs, reason):
    claim = model("poa", {"gamma": "3", "y": "2"}, latency=["x"]) | keys
    assert checker.check(bound(claim, proofs)) == (False, reason)
