import ast
import copy
import json
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

import exactlp
from exactlp import checker

SOURCE = Path(checker.__file__)


@cache
def _certificate(measure, **keys):
    return exactlp.bound(measure, **keys).certificate


def certificate(measure, **keys):
    return copy.deepcopy(_certificate(measure, **keys))


def forged(inequality, proof, loads="integer", **extra):
    claim = {"inequalities": [inequality], "loads": loads, "values": {}}
    return {
        "format": "exactlp-certificate",
        "version": 1,
        "kind": "bound",
        "claim": claim,
        "proofs": [proof],
    } | extra


def changed(document, path, value):
    *parents, last = path
    inner = document
    for key in parents:
        inner = inner[key]
    if value is ...:
        del inner[last]
    else:
        inner[last] = value
    return document


def test_it_imports_the_standard_library_alone():
    nodes = list(ast.walk(ast.parse(SOURCE.read_text())))
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    assert {module.partition(".")[0] for module in modules} <= sys.stdlib_module_names


def test_it_runs_as_a_lone_file(tmp_path):
    (tmp_path / "checker.py").write_text(SOURCE.read_text())
    good = certificate("walk", degree=2)
    texts = {0: json.dumps(good), 1: json.dumps(changed(good, ["claim", "degree"], 3)), 2: "{"}
    for status, text in texts.items():
        (tmp_path / "proof.json").write_text(text)
        run = subprocess.run(
            [sys.executable, "-I", "-S", "checker.py", "proof.json"],
            cwd=tmp_path,
            capture_output=True,
            text=True,
        )
        assert (run.returncode, run.stdout.partition(":")[0]) == (status, ("valid", "invalid", "")[status])
        assert "Traceback" not in run.stderr


def test_it_says_what_it_confirmed():
    valid, statement = checker.check(certificate("walk", degree=3))
    assert valid
    for part in ("any number of unweighted players", "x^3", "one-round walk", "17929/34", "No choice of"):
        assert part in statement


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        (["claim", "values", "gamma"], "527", "negative coefficient"),
        (["claim", "values", "gamma"], "528", "attained"),
        (["claim", "values", "y"], "370/34", "negative coefficient"),
        (["claim", "values", "y"], "-369/34", "y is negative"),
        (["claim", "values", "y"], ..., "missing"),
        (["claim", "values", "y"], "K", "unknown name"),
        (["claim", "degree"], 4, "5 rows need 5 proofs"),
        (["claim", "degree"], 10**9, "degree"),
        (["claim", "epsilon"], "1/1000000", "negative coefficient"),
        (["claim", "epsilon"], "-1/2", "epsilon"),
        (["claim", "weighted"], True, "negative coefficient|peeled"),
        (["claim", "weighted"], "false", "wrong type"),
        (["claim", "social"], "max", "max needs"),
        (["claim", "measure"], "pos", "missing"),
        (["claim", "title"], "P = NP", "unknown here"),
        (["proofs", 0], ..., "4 rows need 4 proofs"),
        (["proofs", 3], [["done"]], "negative coefficient"),
        (["proofs", 3], [], "leaves a case open"),
        (["proofs", 3, -1], ..., "leaves a case open"),
        (["proofs", 3, 0], ["split", "K", "K"], "malformed"),
        (["proofs", 3, 0], ["peel", "_t"], "unknown variable"),
        (["proofs", 3], [["empty"]], "said to be empty"),
        (["proofs", 3], [["zero", "K"], ["done"]], "do not force"),
        (["optimality", "limit"], "528", "misstated"),
        (["optimality", "rows", 0], ..., "do not force|misstated"),
        (["optimality", "rows", 0, "weight"], "-25/34", "weight"),
        (["optimality", "rows", 0, "point"], ["9/2", "1"], "off the integers"),
        (["optimality", "rows", 0, "row"], -1, "bad row"),
        (["version"], 2, "version"),
        (["version"], True, "wrong type"),
    ],
)
def test_each_kind_of_tampering_is_refused(path, value, reason):
    valid, said = checker.check(changed(certificate("walk", degree=3), path, value))
    assert not valid
    assert any(part in said for part in reason.split("|"))


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (["field", "interval"], ["-3", "-2"]),
        (["field", "interval"], ["-3", "3"]),
        (["field", "interval"], ["3", "4"]),
        (["field", "minpoly"], ["-4", "0", "1"]),
        (["field", "minpoly"], ["-10", "0", "2"]),
        (["field"], ...),
        (["witnesses"], ["-_t"]),
        (["witnesses"], ...),
        (["optimality", "rows", 1, "slope"], "-1"),
    ],
)
def test_a_wrong_field_is_refused(path, value):
    assert checker.check(certificate("walk"))[0]
    assert not checker.check(changed(certificate("walk"), path, value))[0]


DONE = ["done"]
THREE_ROOTS = {"minpoly": ["-6", "11", "-6", "1"], "interval": ["1/2", "4"]}
REDUCIBLE = {"minpoly": ["2", "-3", "1"], "interval": ["1/2", "3/2"]}


@pytest.mark.parametrize(
    "document",
    [
        forged("K^2 >= K", [["peel", "K"], DONE, DONE], "real"),
        forged("(K - O)*(K - O + 1) >= 0", [["split", "K", "O"], DONE, DONE], "real"),
        forged("K^2 >= K", [["cut", "K", "0"], DONE, DONE]),
        forged("(2*K - 1)*(2*K - 3) >= 0", [["cut", "K", "1/2"], DONE, ["peel", "K"], DONE, DONE]),
        forged("0 >= (K - O)^2", [["square", "K - O", "-1"], DONE, DONE]),
        forged("(K - O)^2 >= 1", [["square", "K - O", "1"], DONE, DONE]),
        forged("0 >= 1 where 0 >= K", [["empty"]]),
        forged("0 >= K where 0 >= K*O", [["zero", "K"], DONE]),
        forged("0 >= sum(1, j, O + 1, K) + O - K", [DONE]),
        forged("sum(j, j, 1, K) >= K/2", [DONE], "real"),
        forged("0 >= sqrt(4)", [DONE], witnesses=["-2"]),
        forged("1/(K + 1) >= 1", [DONE], witnesses=["1"]),
        forged("K^1024 >= O", [DONE]),
        forged("9^(9^(9^9)) >= 0", [DONE]),
        forged("sum(j, j, 1, 10^12) >= 0", [DONE]),
        forged("(" * 100_000 + "1" + ")" * 100_000 + " >= 0", [DONE]),
        forged("_t >= 0", [DONE], field=THREE_ROOTS),
        forged("_t >= 2", [DONE], field=REDUCIBLE),
        forged("(_t - 1)*K >= 1 - _t", [DONE], field=REDUCIBLE),
        [],
        None,
    ],
)
def test_forged_proofs_are_refused(document):
    assert not checker.check(document)[0]


def test_the_forgeries_are_well_formed_where_true():
    assert checker.check(forged("K^2 >= K", [["peel", "K"], DONE, DONE]))[0]
    assert checker.check(forged("(K - O)*(K - O + 1) >= 0", [["split", "K", "O"], DONE, DONE]))[0]
    assert checker.check(forged("2 >= _t", [DONE], field=REDUCIBLE))[0]


@pytest.mark.parametrize("latency", ["1/x", "5 - x", ["1", "2"]])
def test_the_rows_for_all_loads_need_a_rising_polynomial(latency):
    assert not checker.check(changed(certificate("poa", latency="x"), ["claim", "latency", 0], latency))[0]


@pytest.mark.parametrize("keys", [{"players": 3, "degree": 3}, {"players": 3, "social": "max"}])
def test_a_bound_for_n_players_does_not_pass_for_more(keys):
    assert not checker.check(changed(certificate("poa", **keys), ["claim", "players"], 4))[0]


def test_a_repeated_key_is_bad_input(cli, tmp_path):
    text = json.dumps(certificate("poa")).replace('"values": {', '"values": {"gamma": "1", ')
    (tmp_path / "proof.json").write_text(text)
    assert cli("check", tmp_path / "proof.json").status == 2


@pytest.mark.parametrize("unknowns", [[], ["y"]])
def test_a_given_gamma_is_not_least_for_want_of_rivals(unknowns):
    document = exactlp.verify({"measure": "poa", "values": {"gamma": 100, "y": "3/2"}}).certificate
    document["claim"]["unknowns"] = unknowns
    assert checker.check(document)[0]
    assert not checker.check(document | {"optimality": {"limit": "100", "attained": True, "rows": []}})[0]


def test_a_short_file_cannot_buy_much_work():
    endless = changed(
        certificate("poa", players=1, latency="x"), ["claim", "latency"], ["sum(1, j, 1, 10^9)"]
    )
    assert "limit on work" in checker.check(endless)[1]
    wide = forged("K >= 0", [DONE])
    wide["claim"]["parameters"] = {f"a{index}": "real" for index in range(100)}
    assert not checker.check(wide)[0]


def test_the_welfare_statement_says_what_an_unused_resource_is_worth():
    document = exactlp.bound(claim={"measure": "welfare", "players": 3, "welfare": "1"}).certificate
    assert "an unused resource is worth 0" in checker.check(document)[1]


@pytest.mark.parametrize(
    ("row", "step", "refusal"),
    [
        ("400 >= (K + O)^2", ["condition", "1", "20 + K + O"], None),
        ("399 >= (K + O)^2", ["condition", "1", "20 + K + O"], "proofs[0][2]: a leaf"),
        ("K + O >= 20", ["condition", "1", "-1"], "proofs[0][1]: a leaf"),
        ("400 >= (K + O)^2", ["condition", "0", "20 + K + O"], "proofs[0][2]: a leaf"),
        ("400 >= (K + O)^2", ["condition", "2", "20 + K + O"], "no condition '2'"),
        ("400 >= (K + O)^2", ["condition", "-1", "20 + K + O"], "no condition '-1'"),
    ],
)
def test_a_multiple_of_a_condition_may_be_taken_off(row, step, refusal):
    document = forged(f"{row} where K >= 1 and 20 >= K + O", [step, DONE, DONE], "real")
    is_valid, reason = checker.check(document)
    assert is_valid == (refusal is None)
    assert is_valid or refusal in reason


@pytest.mark.parametrize(
    ("row", "scale", "refusal"),
    [
        ("K >= 0", "3/2", None),
        ("_t*K >= 1.414*K", "_t - 1.41421356237", None),
        ("_t*K >= 1.415*K", "_t - 1.41421356237", "proofs[0][1]: a leaf"),
        ("0 >= K", "_t - 1.41421356238", "a scale is not positive"),
        ("0 >= K", "-1", "a scale is not positive"),
        ("0 >= K", "0", "a scale is not positive"),
        ("0 >= K", "_t^2 - 2", "a scale is not positive"),
        ("K >= 1", "K - 1", "unknown name, 'K'"),
        ("K >= 0", 2, "expected an expression"),
    ],
)
def test_a_goal_may_be_scaled_by_a_positive_number(row, scale, refusal):
    field = {"minpoly": ["-2", "0", "1"], "interval": ["1", "2"]}
    is_valid, reason = checker.check(forged(row, [["scale", scale], DONE], field=field))
    assert is_valid == (refusal is None)
    assert is_valid or refusal in reason


def test_scales_cannot_grow_a_number_for_ever():
    assert "limit on work" in checker.check(forged("K >= 0", [*[["scale", "9^99999"]] * 50, DONE]))[1]


def infeasible(inequality, loads, place):
    """A certificate that the row fails, because of what it implies at one place. _t is sqrt(2)."""
    return {
        "format": "exactlp-certificate",
        "version": 1,
        "kind": "infeasible",
        "claim": {"inequalities": [inequality], "loads": loads, "unknowns": ["y"], "values": {}},
        "field": {"minpoly": ["-2", "0", "1"], "interval": ["1", "2"]},
        "rows": [{"row": 0, "weight": "1", **place}],
    }


def near(point, direction):
    return {"point": point, "direction": direction, "near": True}


def ray(point, rates):
    return {"point": point, "ray": rates}


@pytest.mark.parametrize(
    ("inequality", "loads", "place"),
    [
        ("K >= 2 where 2 >= K", "real", near(["2", "0"], ["-1", "0"])),
        ("K^2 >= K where 2 >= K", "real", near(["0", "0"], ["1", "0"])),
        ("(K^2 - 2*O^2)^2 >= O^4/1000 where K >= O", "integer", ray(["0", "0"], ["_t", "1"])),
        ("K*O >= 2*K where 1 >= O", "integer", ray(["0", "1"], ["_t", "0"])),
    ],
)
def test_a_false_row_is_shown_false_in_a_limit(inequality, loads, place):
    assert checker.check(infeasible(inequality, loads, place))[0]


@pytest.mark.parametrize(
    ("inequality", "loads", "place", "refusal"),
    [
        ("K >= 0", "real", near(["0", "0"], ["-1", "0"]), "a point is negative"),
        ("2 >= K where 2 >= K", "real", near(["2", "0"], ["1", "0"]), "leaves the conditions"),
        ("K^2 >= K", "integer", near(["0", "0"], ["1", "0"]), "only real loads"),
        ("K^2 >= K", "integer", near(["1/2", "0"], ["0", "0"]), "off the integers"),
        ("K >= 0", "integer", ray(["0", "0"], ["-1", "0"]), "the ray is negative"),
        ("K*O^2 >= K*O", "integer", ray(["0", "1/2"], ["1", "0"]), "off the integers"),
        ("K >= 2*O where K >= 2*O", "integer", ray(["9", "0"], ["_t", "1"]), "leaves the conditions"),
        ("K*O >= 2*K where O >= 2", "integer", ray(["0", "1"], ["1", "0"]), "leaves the conditions"),
        ("0 >= O where K >= _t*O and _t*O >= K", "integer", ray(["0", "0"], ["_t", "1"]), "rational"),
        ("0 >= O where K^2 >= 2*O^2 and 2*O^2 >= K^2", "integer", ray(["0", "0"], ["_t", "1"]), "linear"),
        ("(K^2 - 2*O^2)^2 >= 1 where O >= 1", "integer", ray(["0", "1"], ["_t", "1"]), "no contradiction"),
    ],
)
def test_a_true_row_is_not_shown_false_in_a_limit(inequality, loads, place, refusal):
    is_valid, reason = checker.check(infeasible(inequality, loads, place))
    assert not is_valid
    assert refusal in reason


def dividing(inequalities, divisors, values=()):
    """Rows in a real parameter a, each with the proof `done`. A divisor is its text, `least` and proof."""
    document = forged("", [DONE], divisors=[dict(zip(DIVISOR_KEYS, each, strict=True)) for each in divisors])
    document["claim"] |= {"inequalities": inequalities, "parameters": {"a": "real"}, "values": dict(values)}
    return document | {"proofs": [[DONE]] * len(inequalities)}


DIVISOR_KEYS = ("divisor", "least", "proof")
A_PLUS_ONE = ("a + 1", "1", [DONE])
BY_CONDITION = [["condition", "0", "1"], DONE, DONE]


@pytest.mark.parametrize(
    "document",
    [
        dividing(["K >= K/(a + 1)"], [A_PLUS_ONE]),
        dividing(["K >= y^2*K"], [A_PLUS_ONE], {"y": "(1 + a)^(-1)"}),
        dividing(["1/(1 + 1/(a + 1)) >= 1/2"], [A_PLUS_ONE, ("a + 2", "2", [DONE])]),
        dividing(["K/(a - 1) >= 0 where a >= 2"], [("a - 1", "1", BY_CONDITION)]),
    ],
)
def test_a_positive_divisor_is_cleared(document):
    assert checker.check(document)[0]


@pytest.mark.parametrize(
    ("document", "refusal"),
    [
        (dividing(["K >= 1.001*K/(a + 1)"], [A_PLUS_ONE]), "negative coefficient"),
        (
            dividing(["1/(1 + 1/(a + 1)) >= 0.501"], [A_PLUS_ONE, ("a + 2", "2", [DONE])]),
            "negative coefficient",
        ),
        (dividing(["K/(a - 1) >= 0"], [A_PLUS_ONE]), "does not show it positive"),
        (dividing(["0*K/a >= 0"], []), "does not show it positive"),
        (dividing(["K/(a - 1) >= 0"], [("a - 1", "1", [DONE])]), "divisors[0]: proof[0]: a leaf"),
        (dividing(["K/a >= 0"], [("a", "0", [DONE])]), "`least` is not positive"),
        (dividing(["K/(a - 1) >= 0"], [("a - 1", "1", [])]), "leaves a case open"),
        (dividing(["K >= 0 where a >= 2", "K/(a - 1) >= 0"], [("a - 1", "1", BY_CONDITION)]), "no condition"),
        (dividing(["1/(K + 1) >= 0"], [("K + 1", "1", [DONE])]), "unknown name"),
        (dividing(["K >= 0 where 1/(a + 1) >= 0"], [A_PLUS_ONE]), "a divisor is 0 or is not a number"),
        (dividing(["sum(1, j, 1, 1/(a + 1)) >= 0"], [A_PLUS_ONE]), "off integers"),
    ],
)
def test_a_divisor_that_may_not_be_positive_is_refused(document, refusal):
    is_valid, reason = checker.check(document)
    assert not is_valid
    assert refusal in reason


def quotient(objective, limit, values=("2", "1"), sense="minimize", weight="1", attained=True):
    """The one row u >= 2*v, with both unknowns free."""
    document = forged("u >= 2*v", [DONE])
    document["claim"] |= {"unknowns": ["u", "v"], "free": ["u", "v"], sense: objective}
    document["claim"]["values"] = dict(zip("uv", values, strict=True))
    rows = [{"row": 0, "weight": weight, "point": ["0", "0"]}]
    return document | {"optimality": {"limit": limit, "attained": attained, "rows": rows}}


@pytest.mark.parametrize(
    "document",
    [
        quotient("u/v", "2"),
        quotient("1 + u/v", "3"),
        quotient("u/v", "2", values=("3", "1"), attained=False),
        quotient("v/u", "1/2", sense="maximize", weight="1/2"),
    ],
)
def test_a_quotient_has_a_limit_where_its_denominator_is_positive(document):
    is_valid, statement = checker.check(document)
    assert is_valid
    assert statement.endswith("and its denominator positive.")


@pytest.mark.parametrize(
    ("document", "refusal"),
    [
        (quotient("u/v", "2.001", attained=False), "do not force"),
        (quotient("(u - 0.001)/v", "2", attained=False), "misstated"),
        (quotient("u/v", "2", values=("3", "1")), "`attained` is wrong"),
        (quotient("u/v", "2", values=("-2", "-1")), "not positive"),
        (quotient("v/u", "1/2", weight="1/2"), "do not force"),
        (quotient("u/v + 0/u", "2"), "more than one denominator"),
        (quotient("u*(1/v)^2", "2"), "not one quotient"),
    ],
)
def test_a_wrong_limit_of_a_quotient_is_refused(document, refusal):
    is_valid, reason = checker.check(document)
    assert not is_valid
    assert refusal in reason
