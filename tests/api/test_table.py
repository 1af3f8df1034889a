import csv
import io
from fractions import Fraction

import pytest

import exactlp


def test_cells_come_in_order_and_equal_bound():
    table = exactlp.table("walk", "1..3", epsilon=[0, "1/2"], threads=2)
    grid = [(d, e) for d in (1, 2, 3) for e in (0, Fraction(1, 2))]
    assert [(cell.degree, cell.epsilon) for cell in table.rows] == grid
    assert [cell.gamma for cell in table.rows] == [exactlp.bound("walk", d, epsilon=e).gamma for d, e in grid]
    assert "<table>" in table._repr_html_()


def test_one_cell_that_fails_loses_no_other(cli):
    outcome = cli("table", "pos", "--degree", "1,2", "--epsilon", "1/2", "--weighted", "--json")
    assert outcome.status == 3
    assert [row["verdict"] for row in outcome.json["rows"]] == ["proved", "refused"]
    assert "affine" in outcome.json["rows"][1]["reason"]


def test_formats(cli):
    def shown(form):
        return cli("table", "poa", "--players", "2..3", "--latency", "x", "--format", form).out

    rows = list(csv.DictReader(io.StringIO(shown("csv"))))
    assert [(row["players"], row["gamma"]) for row in rows] == [("2", "2"), ("3", "5/2")]
    assert "| 0 | 3 | 5/2 | 2.5 | proved |" in shown("markdown")
    assert r"$\frac{5}{2}$" in shown("latex")


def test_a_checkpoint_resumes_and_refuses_another_job(cli, tmp_path):
    options = ("--checkpoint", tmp_path / "run.json", "--json")
    first = cli("table", "pos", "--degree", "1..2", *options)
    assert cli("table", "pos", "--degree", "1..2", *options) == first
    assert cli("table", "pos", "--degree", "1..3", *options).status == 2


@pytest.mark.parametrize(
    "options",
    [
        ["--degree", "3..1"],
        ["--degree", "1..1000000000"],
        ["--epsilon", "-1"],
        ["--players", "0"],
        ["--social", "max"],
    ],
)
def test_bad_ranges(cli, options):
    outcome = cli("table", "poa", *options)
    assert (outcome.status, outcome.out) == (2, "")


def test_results_hold_nothing_that_can_change():
    """A list or a dict anywhere inside would make a result unhashable."""
    sweep = exactlp.sweep("bilo/pos-quadratic-printed", 2000, limit=3)
    walks = exactlp.walks({"measure": "walk", "values": {"gamma": 1, "y": 1}}, 3)
    assert sweep.violating_pairs and walks.first_violation
    assert len({exactlp.table("walk", threads=1), sweep, walks}) == 3
    with pytest.raises(AttributeError):
        sweep.violating_pairs[0].K = 0
