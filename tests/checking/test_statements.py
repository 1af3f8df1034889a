"""A valid certificate's statement does not mislead: it hides no sign, and prints nothing that is unread."""

import json

import pytest

import exactlp
from exactlp import checker

AT_ONE = {"row": 0, "weight": "1", "point": ["0", "1"]}


def certificate(kind, row, values, claim=None, **keys):
    stated = {"inequalities": [row], "loads": "integer", "values": values} | (claim or {})
    return {"format": "exactlp-certificate", "version": 1, "kind": kind, "claim": stated, **keys}


def least_bound(row, values, **claim):
    optimality = {"limit": "2", "attained": True, "rows": [AT_ONE]}
    claim = {"unknowns": ["gamma"]} | claim
    return certificate(
        "bound", row, values | {"gamma": "2"}, claim, proofs=[[["done"]]], optimality=optimality
    )


def formula(values, found, limit, evidence, slack="0", **claim):
    span = {"from": "1", "to": "2", "path": "1 + _u", "limit": limit, "values": found, "evidence": evidence}
    span["rows"] = [{"factor": "1", "slack": slack, "proof": [["done"]]}]
    claim = {"unknowns": list(found)} | claim
    return certificate("formula", "gamma*O + b*O >= 2*O", values, claim, parameter="p", spans=[span])


def fault(stated):
    is_valid, reason = checker.check(stated)
    assert not is_valid
    return reason


@pytest.mark.parametrize("objective", ["gamma", "gamma + 0*b", "gamma + (p/p - 1)*b"])
def test_a_formula_cannot_call_a_given_value_least(objective):
    vacuous = formula({"gamma": "100"}, {"b": "0"}, "100", [], slack="98*O", minimize=objective)
    assert "the objective is not among the unknowns" in fault(vacuous)


def test_a_formula_for_a_model_cannot_either():
    model = {"measure": "poa", "latency": ["1"], "weighted": False, "epsilon": "epsilon", "social": "sum"}
    vacuous = formula({}, {"y": "1"}, "50", []) | {"parameter": "epsilon"}
    vacuous["claim"] = model | {"unknowns": ["y"], "values": {"gamma": "50"}}
    vacuous["spans"][0]["rows"] = [{"factor": "48 - _u", "slack": "O", "proof": [["done"]]}]
    assert "the objective is not among the unknowns" in fault(vacuous)


def test_a_bound_cannot_take_a_parameter_for_its_objective():
    vacuous = least_bound("gamma*O >= 2*O", {}, parameters={"a": "real"}, minimize="a")
    assert "unknown name" in fault(vacuous)
    vacuous = least_bound("gamma*O >= 2*O", {"b": "a"}, parameters={"a": "real"}, minimize="b")
    vacuous["optimality"] = {"limit": "0", "attained": False, "rows": []}
    assert "the objective is not among the unknowns" in fault(vacuous)


def with_given(text):
    """One certificate of each kind that ranges over gamma, with this text for the given b, which is 0."""
    bound = least_bound("gamma*O + b*O >= 2*O", {})
    bound["claim"]["values"]["b"] = text
    over_gamma = {"unknowns": ["gamma"]}
    return [
        bound,
        formula({"b": text}, {"gamma": "2"}, "2", [AT_ONE]),
        certificate("infeasible", "-b >= gamma + 1", {"b": text}, over_gamma, rows=[AT_ONE]),
        certificate(
            "unbounded",
            "gamma >= b",
            {"gamma": "2", "b": text},
            over_gamma | {"maximize": "gamma"},
            direction={"gamma": "1"},
            proofs=[[["done"]], [["done"]]],
        ),
    ]


@pytest.mark.parametrize("index", range(4))
def test_a_given_value_cannot_be_written_in_terms_of_an_unknown(index):
    assert checker.check(with_given("sum(j - 1, j, 1, 1)")[index])[0]
    for text in ("gamma - gamma", "sum(0*gamma, j, 1, 1)"):
        assert "the value of b is given, but moves with gamma" in fault(with_given(text)[index])


def test_a_value_that_moves_cannot_make_a_bound_least():
    """With b held at 2, gamma = 2 is least; but with b = gamma, the evidence is about another claim."""
    moving = least_bound("gamma*O + b*O >= 4*O", {})
    moving["claim"]["values"]["b"] = "gamma"
    moving["optimality"]["rows"] = [AT_ONE | {"weight": "1/2"}]
    assert "moves with gamma" in fault(moving)


def with_empty_sum(term):
    return certificate("bound", f"O >= sum({term}, j, n + 1, 1)", {"n": "1"}, proofs=[[["done"]]])


@pytest.mark.parametrize(
    "term",
    ["nobody", ".", "K/0", "K/(1 - 1)", "0^(-1)", "sqrt(-1)", "K^0.5", "sum(K, j, 1, 2)", "sum(i, 3, 1, 2)",
     "sum(nobody, i, 1, 0)", "sum(K, i, 1, i)"],
)  # fmt: skip
def test_the_term_of_an_empty_sum_is_read(term):
    assert "inequalities[0]" in fault(with_empty_sum(term))


@pytest.mark.parametrize("term", ["K^j", "K/j", "K/(n - 1)", "sqrt(2)*K", "sqrt(j)", "sum(i*j, i, 1, j)"])
def test_an_empty_sum_needs_no_value_for_its_term(term):
    assert checker.check(with_empty_sum(term))[0]


def test_a_latency_may_be_an_empty_sum_at_the_first_load():
    bound = exactlp.bound("poa", players=3, latency="1 + sum(1/(j - 1), j, 2, x)")
    assert exactlp.check(bound.certificate).verdict == "valid"


@pytest.mark.parametrize(
    ("row", "kind"), [("K + 1 >= gamma", "unbounded"), ("gamma*(K - O) >= 1", "infeasible")]
)
def test_a_statement_says_which_unknowns_are_free(row, kind):
    stated = exactlp.bound(claim={"inequality": row, "free": "gamma"}).certificate
    assert stated["kind"] == kind
    checked = exactlp.check(stated)
    assert checked.reason.endswith("Here gamma is free (it may be negative).")
    assert str(checked).count("Here") == 1


@pytest.mark.parametrize(
    ("claim", "remark"),
    [
        ({"inequality": "gamma*O + O >= 0", "free": "gamma"}, "Here gamma is free (it may be negative)."),
        ({"inequality": "gamma*O >= O", "maximize": "gamma"}, "Here gamma >= 0."),
    ],
)
def test_text_adds_the_signs_that_a_true_statement_leaves_out(claim, remark, tmp_path, capsys):
    stated = exactlp.bound(claim=claim).certificate
    checked = exactlp.check(stated)
    assert "Here" not in checked.to_json()["reason"]
    assert " ".join(str(checked).split()).endswith(remark)
    (tmp_path / "proof.json").write_text(json.dumps(stated))
    assert checker.main([str(tmp_path / "proof.json")]) == 0
    assert capsys.readouterr().out.strip().endswith(remark)


@pytest.mark.parametrize("wrong", [None, 0, True, 1.5, [], ("proof.json",), object()])
def test_check_takes_only_a_path_or_a_dict(wrong):
    with pytest.raises(exactlp.InputError, match="a path or a dict"):
        exactlp.check(wrong)
