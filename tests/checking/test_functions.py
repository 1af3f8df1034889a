"""The checker confirms each condition on a stated potential or toll, at every load."""

import copy
from functools import cache

import pytest

import exactlp
from exactlp import checker

TINY = "1/10^30"


def certificate_for(**claim):
    """With room in gamma, so that only the fault under test can make it invalid."""
    values = dict(exactlp.bound(claim=claim, digits=1).values)
    values["gamma"] += 1
    result = exactlp.verify(claim | {"values": values})
    assert result.verdict == "proved"
    return result.certificate


@cache
def with_table():
    """f = l, except that f(12) = f(11), and f(1) is the least that is allowed."""
    table = ["2/3", *range(2, 12), 11]
    return certificate_for(measure="pos", latency="x", epsilon="1/2", potential={"table": table, "tail": "x"})


def fault_with(certificate, key, load, text):
    forged = copy.deepcopy(certificate)
    forged["claim"][key][0]["table"][load - 1] = text
    is_valid, reason = checker.check(forged)
    assert not is_valid
    return reason


@pytest.mark.parametrize(
    ("load", "text", "fault"),
    [
        (1, f"2/3 - {TINY}", "it is below l/e at the load 1"),
        (2, f"2 + {TINY}", "it is above l at the load 2"),
        (10, f"10 + {TINY}", "it is above l at the load 10"),
        (12, f"11 - {TINY}", "it falls at the load 11"),
    ],
)
def test_one_entry_of_a_table(load, text, fault):
    assert fault_with(with_table(), "potential", load, text) == f"potential[0]: {fault}"


def test_a_fall_from_the_table_to_the_tail():
    potential = {"table": ["0.9"], "tail": "0.9"}
    certificate = certificate_for(measure="pos", latency="1", epsilon="1/2", potential=potential)
    assert "it falls at the load 1" in fault_with(certificate, "potential", 1, f"0.9 + {TINY}")


@pytest.mark.parametrize(
    ("keys", "tail", "goal"),
    [
        ({"latency": "x^2", "epsilon": 1}, "x^2/2 + ((x - 1000)^2 - {})/10^7", 1),
        ({"latency": "x^2", "epsilon": 1}, "x^2 - ((x - 1000)^2 - {})/10^7", 2),
        (
            {"latency": "(x + 1000)^3", "epsilon": 10**4, "players": 2},
            "(x - 1000.5)^3 + 1001^3 - (1/4 + {})*x",
            2,
        ),
    ],
    ids=["below", "above", "falls"],
)
def test_a_tail_that_fails_at_the_load_1000_alone(keys, tail, goal):
    claim = {"measure": "pos", **keys}
    certificate = certificate_for(**claim, potential=tail.format(0))
    with pytest.raises(exactlp.InputError, match=r"fails at k = 1000$"):
        exactlp.bound(claim=claim | {"potential": tail.format(TINY)})
    certificate["claim"]["potential"][0]["tail"] = tail.format(TINY)
    is_valid, reason = checker.check(certificate)
    assert not is_valid and reason.startswith(f"proofs[{goal}]")


def test_every_piece_of_a_row_is_confirmed():
    """At the least gamma, only loads inside the table are tight."""
    claim = {"measure": "pos", "latency": "x", "epsilon": "1/4"}
    result = exactlp.bound(claim=claim | {"potential": {"table": ["4/5", "1.7513"], "tail": "x - 0.284"}})
    forged = result.certificate
    del forged["optimality"]
    assert checker.check(forged)[0]
    forged["claim"]["potential"][0]["table"][0] = f"4/5 + {TINY}"
    assert "a leaf of the proof has a negative coefficient" in checker.check(forged)[1]


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"weighted": True}, "needs unweighted players"),
        ({"measure": "poa"}, "only pos has a potential"),
        ({"epsilon": "0.49"}, "below l/e"),
        ({"latency": ["x", "x^2"]}, "each latency term needs one function"),
        ({"tolls": []}, "only the measure tolls"),
    ],
)
def test_a_potential_serves_only_its_own_games(change, fault):
    forged = copy.deepcopy(with_table())
    forged["claim"] |= change
    assert fault in checker.check(forged)[1]


def test_the_conditions_on_tolls():
    certificate = certificate_for(measure="tolls", latency="x", tolls={"table": [0, 2, 1], "tail": "1"})
    assert "it is negative at the load 1" in fault_with(certificate, "tolls", 1, f"-{TINY}")
    assert "falls at the load 2" in fault_with(certificate, "tolls", 2, f"2 + {TINY}")


@pytest.mark.parametrize("kind", ["local", "constant", "marginal"])
def test_tolls_need_unweighted_players(kind):
    stated = {"tolls": "1"} if kind == "local" else {}
    forged = certificate_for(measure="tolls", latency="x", kind=kind, **stated)
    forged["claim"]["weighted"] = True
    assert "unweighted players" in checker.check(forged)[1]


def test_the_limit_of_tolls_rests_on_its_rows():
    original = exactlp.tolls(latency="x").certificate
    optimality = original["optimality"]
    assert f"local tolls for {optimality['players']} players" in checker.check(original)[1]
    for change in (
        {"limit": f"{optimality['limit']} + {TINY}"},
        {"players": optimality["players"] - 1},
        {"rows": optimality["rows"][1:]},
        {"attained": True},
    ):
        assert not checker.check(original | {"optimality": optimality | change})[0]
    assert "only stated tolls" in checker.check(with_table() | {"optimality": optimality})[1]
