"""Seeded mutations of every kind of certificate. What the checker still accepts must still be true."""

import copy
import os
import random
import re

import pytest

import exactlp
from exactlp import checker

ROUNDS = int(os.environ.get("EXACTLP_FORGERIES", "150"))
POA = "y*(K^2 - O*(K+1)) + gamma*O^2 >= K^2"
BOUNDS = [
    {"measure": "walk", "degree": 3},
    {"measure": "walk", "degree": 1},
    {"measure": "pos", "degree": 2},
    {"measure": "pos", "epsilon": "1/2"},
    {"measure": "pos", "latency": "x^2", "epsilon": "1"},
    {"measure": "pos", "latency": "x", "epsilon": "1/4", "potential": {"table": ["0.8"], "tail": "x - 1/4"}},
    {"measure": "tolls", "latency": "x", "tolls": {"table": [1, 1], "tail": "x/2"}},
    {"measure": "tolls", "kind": "constant"},
    {"measure": "pos", "weighted": True},
    {"measure": "poa", "weighted": True, "latency": ["1 + x", "x^2"]},
    {"measure": "poa", "players": 3, "degree": 2},
    {"measure": "poa", "players": 3, "social": "max"},
    {"measure": "poa", "players": 3, "latency": [[1, 3, 4]], "perceived": "x"},
    {"measure": "pos", "players": 4, "latency": "1/x"},
    {"measure": "walk", "players": 3, "epsilon": "1/4"},
    *({"measure": "tolls", "players": 3, "kind": kind} for kind in ("local", "constant", "marginal")),
    {"measure": "welfare", "players": 3, "welfare": "1"},
    {"measure": "welfare", "players": 3, "welfare": "1", "rule": "1/x"},
    {"inequality": POA + " where O >= 2"},
    {"inequality": POA, "loads": "real"},
    {"inequality": "gamma*O^2 >= K^2"},
    {"inequality": "gamma*K^2 + O^2 >= K*O", "maximize": "gamma"},
]
CLAIMS = ["bilo/poa-affine", "bilo/pos-affine", "bilo/poa-weighted"]
WORDS = [
    "poa",
    "pos",
    "walk",
    "tolls",
    "max",
    "real",
    "integer",
    "constant",
    "K",
    "O",
    "split",
    "peel",
    "done",
]
WORDS += ["empty", "zero", "cut", "bound", "infeasible", "0", "1", "-1", "x", "", "gamma", "y"]


def places(item, path=()):
    if isinstance(item, dict | list):
        for key in list(item) if isinstance(item, dict) else range(len(item)):
            yield (*path, key)
            yield from places(item[key], (*path, key))


def altered(value, chance):
    if isinstance(value, bool):
        return not value
    if isinstance(value, int):
        return value + chance.choice([-2, -1, 1, 2])
    if isinstance(value, str) and chance.random() < 0.8:
        edits = [
            (r"\d", str(chance.randrange(10))),
            (r"\+", "-"),
            ("-", "+"),
            ("^", "-"),
            ("K", "O"),
            ("O", "K"),
        ]
        pattern, new = chance.choice(
            [*edits, ("$", " - 1/1000000000"), ("$", " + 1/1000"), (" where .*", "")]
        )
        if spans := [match.span() for match in re.finditer(pattern, value)]:
            start, end = chance.choice(spans)
            return value[:start] + new + value[end:]
    return chance.choice([*WORDS, None, 0, 1.5, True, [], {}, [value]])


def mutated(original, chance):
    document = copy.deepcopy(original)
    if chance.random() < 0.5:
        document.pop("optimality", None)  # Or that evidence alone would catch most changes to the claim.
    for _ in range(chance.choice([1, 1, 2])):
        paths = list(places(document))
        *parents, key = chance.choice(
            [p for p in paths if p[0] == "claim"] or paths if chance.random() < 0.5 else paths
        )
        inner = document
        for parent in parents:
            inner = inner[parent]
        action = chance.random()
        if action < 0.15:
            del inner[key]
        elif action < 0.25 and isinstance(inner, list):
            inner.insert(key, copy.deepcopy(chance.choice(inner)))
        else:
            inner[key] = altered(inner[key], chance)
    return document


def as_claim(document):
    """The certificate's claim in the keys of a claim file, and a function that reads its numbers."""
    root = f"({exactlp.number(document['field'])})" if "field" in document else "1"

    def text(value):
        return list(map(text, value)) if isinstance(value, list) else value.replace("_t", root)

    claim = {key: value for key, value in document["claim"].items() if key != "unknowns"}
    claim["values"] = {name: text(value) for name, value in claim["values"].items()}
    if claim.get("measure") == "welfare":
        claim["welfare"], claim["rule"] = claim.pop("latency"), claim.pop("perceived", None)
    return claim, lambda value: exactlp.number(text(value))


def assert_true(document):
    """By the prover's side, which shares no code with the checker."""
    claim, number = as_claim(document)
    unknowns = document["claim"].get("unknowns", [])
    if document["kind"] != "infeasible":
        assert exactlp.verify(claim, budget=2000).verdict != "refuted"
    if document["kind"] != "bound" or "optimality" in document:
        claim["values"] = {name: value for name, value in claim["values"].items() if name not in unknowns}
        best = exactlp.bound(claim=claim)
        if document["kind"] == "bound":
            assert best.gamma >= number(document["optimality"]["limit"])
        else:
            assert best.verdict == document["kind"]


@pytest.mark.parametrize("source", [*BOUNDS, *CLAIMS], ids=str)
def test_no_false_statement_is_accepted(source, record_property):
    original = (
        exactlp.verify(source) if isinstance(source, str) else exactlp.bound(claim=source)
    ).certificate
    assert checker.check(original)[0]
    chance, refused = random.Random(str(source)), 0
    for _ in range(ROUNDS):
        document = mutated(original, chance)
        if not checker.check(document)[0]:
            refused += 1
            continue
        try:
            assert_true(document)
        except exactlp.InputError as error:
            # A true statement that the claim reader declines for its own reasons.
            assert re.search(
                "0 at every load|unknown name|has a value already|must be linear|no row has", str(error)
            )
    record_property("refused", refused)
    assert refused > 0.7 * ROUNDS
