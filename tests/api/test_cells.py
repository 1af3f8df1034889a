"""A table shows only what the caller's checker has accepted about that very cell."""

import hashlib
import json
from fractions import Fraction

import pytest

import exactlp
from exactlp import checker
from exactlp.api.cells import confirmed, solve_cell
from exactlp.parallel.tasks import Unconfirmed

POA = {"measure": "poa", "degree": 1}
NO_BOUND = {"measure": "poa", "players": 2, "latency": "0, 1"}


def answer_for(keys, digits=None):
    return json.loads(json.dumps(solve_cell(keys, digits)))


@pytest.mark.parametrize(
    ("keys", "digits"),
    [
        (POA, None),
        (POA | {"epsilon": "sqrt(2)", "weighted": True}, None),
        ({"measure": "walk", "degree": 2}, None),
        ({"measure": "walk", "degree": 2}, 3),
        ({"measure": "walk", "players": 3}, None),
        ({"measure": "poa", "players": 3, "latency": "sqrt(x)", "epsilon": "sqrt(2)"}, None),
        ({"measure": "poa", "players": 2, "latency": "sqrt(2), sqrt(3), 5", "social": "max"}, None),
        (NO_BOUND, None),
    ],
    ids=str,
)
def test_an_honest_answer_is_confirmed(keys, digits):
    bound = exactlp.bound(**keys, digits=digits)
    outcome = confirmed(keys, digits, answer_for(keys, digits))
    assert bound.verdict == ("infeasible" if keys is NO_BOUND else "proved")
    assert (outcome.verdict, outcome.gamma, outcome.is_least) == (bound.verdict, bound.gamma, bound.is_least)
    assert str(outcome.gamma) == str(bound.gamma)


@pytest.mark.parametrize(
    "change",
    [{"degree": 2}, {"players": 2}, {"epsilon": "1/2"}, {"weighted": True}, {"measure": "pos"}],
    ids=str,
)
def test_a_valid_certificate_of_another_cell_is_refused(change):
    with pytest.raises(Unconfirmed, match="another model"):
        confirmed(POA, None, answer_for(POA | change))
    with pytest.raises(Unconfirmed, match="another model"):
        confirmed(POA | change, None, answer_for(POA))


def test_the_same_text_in_another_field_is_another_model():
    first, second = (POA | {"players": 2, "epsilon": f"root(x^3 - {n}, 1)"} for n in (2, 3))
    answer = answer_for(first)
    assert answer["certificate"]["claim"]["epsilon"] == answer_for(second)["certificate"]["claim"]["epsilon"]
    assert confirmed(first, None, answer).verdict == "proved"
    with pytest.raises(Unconfirmed, match="another model"):
        confirmed(second, None, answer)


def test_an_answer_may_not_say_more_than_its_certificate():
    honest = answer_for(POA)
    not_least = {key: value for key, value in honest["certificate"].items() if key != "optimality"}
    false = json.loads(json.dumps(not_least).replace('"5/2"', '"3/2"'))
    fixed_y = json.loads(json.dumps(honest["certificate"]))
    fixed_y["claim"]["unknowns"] = ["gamma"]
    for answer, reason in [
        (honest | {"gamma": "3/2"}, "another bound"),
        (honest | {"certificate": not_least}, "another bound"),
        (honest | {"gamma": "3/2", "is_least": False, "certificate": false}, "checker refuses"),
        (honest | {"certificate": fixed_y}, "another model"),
        (honest | {"verdict": "infeasible"}, "does not show"),
        (answer_for(NO_BOUND), "another model"),
        ({"verdict": "infeasible"}, "no certificate"),
        ({"verdict": ["proved"]}, "unknown"),
        (None, "no verdict"),
    ]:
        with pytest.raises(Unconfirmed, match=reason):
            confirmed(POA, None, answer)
    with pytest.raises(Unconfirmed, match="decimals"):
        confirmed(POA, 0, honest)


def test_it_is_the_callers_checker_that_decides(monkeypatch, tmp_path):
    monkeypatch.setattr(checker, "check", lambda certificate: (False, "not today"))
    table = exactlp.table("poa", checkpoint=tmp_path / "run")
    assert [(cell.verdict, cell.gamma) for cell in table.rows] == [("failed", None)]
    assert "not today" in table.rows[0].reason
    assert json.loads((tmp_path / "run").read_text())["results"] == {}


def test_saved_cells_without_certificates_are_computed_again(tmp_path):
    """A stored checkpoint may have no certificates. This one has a false bound in its first cell."""

    def digest(text):
        return hashlib.sha256(text.encode()).hexdigest()

    shared = {"measure": "poa", "latency": None, "weighted": False, "social": "sum"}
    grid = [shared | {"degree": degree, "epsilon": "0", "players": None} for degree in (1, 2, 3)]
    results = {
        "0": {"verdict": "proved", "gamma": "3/2", "is_least": True},
        "1": {"verdict": "proved", "gamma": "115/12", "is_least": True},
        "2": {"verdict": "undecided"},
    }
    job = digest(json.dumps(["table", grid, None]))
    body = {"format": "exactlp-checkpoint", "version": 1, "job": job, "tasks": 3, "results": results}
    path = tmp_path / "run"
    path.write_text(json.dumps(body | {"sha256": digest(json.dumps(body, separators=(",", ":")))}))

    with pytest.warns(UserWarning, match="2 of the checkpoint's 3 results again"):
        table = exactlp.table("poa", "1..3", checkpoint=path, threads=1)
    assert [cell.gamma for cell in table.rows] == [Fraction(5, 2), Fraction(115, 12), None]
    seen = []
    assert exactlp.table("poa", "1..3", checkpoint=path, progress=lambda *work: seen.append(work)) == table
    assert seen == [(3, 3)]
