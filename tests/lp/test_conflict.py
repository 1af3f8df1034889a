"""Why a program is infeasible."""

import pytest
from gmpy2 import mpq

from exactlp import checker
from exactlp.lp import Program, Simplex
from exactlp.lp.api import linprog, solve
from exactlp.lp.formats import write_program

THIRDS = "min\n p\nst\n whole: p + q = 1\n third: 3 p = 1\n rest: q = {}\n idle: p <= 5\n{}\nend"


def is_feasible(program, names):
    rows = [row for row in program.rows if row.name in names]
    return Simplex(Program(columns=list(program.columns), rows=rows)).solve().status != "infeasible"


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("float_start", [True, False])
def test_a_conflict_is_infeasible_and_needs_each_of_its_rows(random_program, tmp_path, float_start):
    shrunk = 0
    for seed in range(100):
        write_program(random_program(seed, 7), tmp_path / "a.mps")
        result = solve(tmp_path / "a.mps", float_start=float_start, conflict=True)
        assert (result.conflict is None) == (result.status != "infeasible")
        if result.conflict is not None:
            names = set(result.conflict)
            assert not is_feasible(result.program, names)
            assert all(is_feasible(result.program, names - {name}) for name in names)
            assert {name for name, value in result.farkas.items() if value} == names
            assert checker.check(result.certificate)[0]
            shrunk += len(names) < len(solve(tmp_path / "a.mps", float_start=float_start).shortfall.rows)
    assert shrunk > 0


def test_the_json_has_a_conflict_only_when_asked(cli, saved):
    path = saved(THIRDS.format("0.5", ""))
    assert "conflict" not in cli("solve", path, "--json").json
    assert cli("solve", path, "--json", "--conflict").json["conflict"] == ["whole", "third", "rest"]
    assert "every row is needed: whole, third, rest" in cli("solve", path, "--conflict").out
    assert cli("solve", saved(THIRDS.format("2/3", "")), "--json", "--conflict").json["conflict"] is None


def test_crossed_bounds_need_no_other_row(saved):
    assert solve(saved("min x\nst\n a: x >= 9\nbounds\n 2 <= x <= 1\nend"), conflict=True).conflict == ()
    assert solve(saved("min x\nst\n a: x <= -1\n b: 2 <= x <= 1\nend"), conflict=True).conflict == ("b",)


@pytest.mark.parametrize("float_start", [True, False])
@pytest.mark.parametrize(
    ("rest", "within_rounding"),
    [("0.6666666666666666", True), ("0.6667", True), ("0.6668", False), ("0.7", False), ("667/1001", False)],
)
def test_the_miss_and_its_likely_cause(saved, float_start, rest, within_rounding):
    shortfall = solve(saved(THIRDS.format(rest, "")), float_start=float_start).shortfall
    assert shortfall.rows == ("whole", "third", "rest")
    assert (shortfall.miss, shortfall.within_rounding) == (abs(mpq(rest) - mpq(2, 3)), within_rounding)


def test_rounded_entries_bounds_and_sums_of_floats_count_too():
    entry = linprog([0, 0], A_eq=[[3, -1], [1, "-0.333333"]], b_eq=[0, 0], bounds=[(None, None), (1, 1)])
    bound = linprog([0], A_eq=[[3]], b_eq=[1], bounds=(0, "0.333333"))
    summed = linprog([0], A_eq=[[1], [1]], b_eq=[0.1 + 0.2, 0.3], floats="decimal")
    assert all(result.shortfall.within_rounding for result in (entry, bound, summed))


def test_rounding_is_not_blamed_while_other_rows_plainly_conflict():
    result = linprog([0, 0], [[0, 1], [0, -1]], [1, -2], [[3, 0], [1, 0]], [1, "0.33333"], float_start=False)
    other_order = linprog([0, 0], [[0, 1], [0, -1]], [1, -2], [[3000, 0], [1, 0]], [1000, "0.33333"])
    assert not result.shortfall.within_rounding and not other_order.shortfall.within_rounding


def test_the_report_names_the_rows_the_miss_and_the_cause(cli, saved):
    lines = cli("solve", saved(THIRDS.format("0.66666667", ""))).out.splitlines()
    assert lines[2] == "rows in conflict: whole, third, rest"
    assert lines[3].endswith("a total of 1/300000000, about 3.33e-9")
    assert lines[4].startswith("rounding of the data would explain that")
    assert "rounding" not in cli("solve", saved(THIRDS.format("0.7", ""))).out
