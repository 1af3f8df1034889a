"""Certificates in which a name would mean one thing to the proof, and another to the reader."""

import pytest

from exactlp.checker import check

HEADER = {"format": "exactlp-certificate", "version": 1}
EXACT_ROW = {"factor": "1", "slack": "0", "proof": [["done"]]}
ROOT_OF_TWO = {"minpoly": ["-2", "0", "1"], "interval": ["1", "2"]}


def formula(rows, spans, unknowns=("gamma",), **more):
    claim = {"inequalities": rows, "loads": "integer", "unknowns": list(unknowns), "values": {}, **more}
    return HEADER | {"kind": "formula", "parameter": "p", "claim": claim, "spans": spans}


def span(start, end, path, values, weights=("1",), **more):
    """Every row is met with equality, and gamma is the limit."""
    return {
        "from": start,
        "to": end,
        "path": path,
        "limit": values["gamma"],
        "values": values,
        "rows": [EXACT_ROW] * len(weights),
        "evidence": [{"row": row, "weight": w, "point": ["0", "0"]} for row, w in enumerate(weights)],
        **more,
    }


def test_a_formula_cannot_use_the_root_of_one_span_in_its_claim():
    irrational = span("1", "2", "1 + _u", {"gamma": "_t"}, field=ROOT_OF_TWO, witnesses=["_t"])
    assert check(formula(["gamma >= sqrt(2)"], [irrational]))[0]

    rational = span("0", "1", "_u", {"gamma": "1"})
    assert check(formula(["gamma >= _t"], [rational, irrational])) == (
        False,
        "the claim uses _t, which is another number in each span",
    )


@pytest.mark.parametrize("order", [1, -1])
def test_a_formula_keeps_the_proviso_of_a_denominator_that_one_span_lacks(order):
    values = {"gamma": "1", "y": "0"}
    spans = [span("1", "1", "1", values, "11", roots=["1"]), span("0", "0", "0", values, "10", roots=["0"])]
    quotient = formula(["gamma >= 1", "y >= 0"], spans[::order], values, minimize="gamma/(1 - sqrt(p)*y)")
    is_valid, statement = check(quotient)
    assert is_valid
    assert "and its denominator positive" in statement


def test_a_root_of_the_parameter_is_no_integer():
    value = "(p - 1)*sqrt(p)/3"  # What the closed form gives, though the sum is empty for p < 1.
    spans = [span("0", "1", "_u^2", {"gamma": value}, roots=["_u"])]
    assert check(formula([f"gamma >= {value}"], spans, free=["gamma"]))[0]

    is_valid, reason = check(formula(["gamma >= sum(j^2 - j, j, 1, sqrt(p))"], spans, free=["gamma"]))
    assert not is_valid
    assert "a sum may run backwards or off integers" in reason


def test_the_index_of_a_sum_cannot_be_in_the_denominator_of_an_objective():
    claim = {
        "inequalities": ["gamma >= 0"],
        "loads": "integer",
        "parameters": {"n": "integer"},
        "unknowns": ["gamma", "y"],
        "values": {"gamma": "0", "y": "0", "m": "n + 2"},
        "minimize": "sum((gamma + 2*j - m - 1)/(1 + y*j), j, 1, m)",  # -1/6 at gamma = 0, y = 1, n = 0.
    }
    optimality = {"limit": "0", "attained": True, "rows": []}
    certificate = HEADER | {"kind": "bound", "claim": claim, "proofs": [[["done"]]], "optimality": optimality}
    is_valid, reason = check(certificate)
    assert not is_valid
    assert "on a sum's index" in reason
