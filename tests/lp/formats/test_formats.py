"""What holds for both file formats: encodings, limits, damage and round trips."""

import gzip
import random
import re

import highspy
import pytest
from gmpy2 import mpq

from exactlp.errors import InputError
from exactlp.exact import sqrt
from exactlp.lp import Program, Simplex, limits
from exactlp.lp.formats import read_program, write_program

MPS = """* café
NAME          DIET
OBJSENSE
    MAX
ROWS
 N  gain
 L  a
 E  b
COLUMNS
    x         gain      1.5            a         2
    x         b         1
    y         gain      1              a         1/3
    y         b         -1
RHS
    rhs       a         4              b         0.5
RANGES
    rng       b         2
BOUNDS
 UP bnd       y         9
 MI bnd       x
ENDATA
"""
LP = """\\ café
Maximize
 gain: 1.5 x + y
Subject To
 a: 2 x + 1/3 y <= 4
 b: 0.5 <= x - y <= 2.5
Bounds
 y <= 9
 x free
End
"""
SAVINGS = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "indented": lambda text: "".join(f"  {line} \n\n" for line in text.splitlines()),
    "flush left": lambda text: re.sub(r"(?m)^ +", "", text),
    "tabs": lambda text: re.sub(" +", "\t", text),
    "no-break spaces": lambda text: text.replace(" ", "\xa0"),
    "lower case": str.lower,
    "no last newline": str.rstrip,
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_both_formats_give_one_program_however_they_are_saved(read, saving):
    assert read(SAVINGS[saving](MPS)) == read(SAVINGS[saving](LP)) == read(MPS)


@pytest.mark.parametrize("text", [MPS, LP], ids=["mps", "lp"])
@pytest.mark.parametrize(
    "number", ["1e999999999", "1e-10001", "1e" + "9" * 5000, "7" * 100_001], ids=range(4)
)
def test_numbers_past_a_limit_are_refused(read, text, number):
    with pytest.raises(InputError, match=r"line \d+: .*limit"):
        read(text.replace("1.5", number))


def test_limits_on_the_whole_file(read, monkeypatch):
    monkeypatch.setattr(limits, "TOTAL_EXPONENT", 15_000)
    with pytest.raises(InputError, match="exponents add up"):
        read(LP.replace("1.5", "1e9000").replace("2.5", "2e9000"))
    monkeypatch.setattr(limits, "FILE_BYTES", 1 << 20)
    with pytest.raises(InputError, match="limit of 1 MiB"):
        read(gzip.compress(b" " * (2 << 20)))


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("text", [MPS, LP], ids=["mps", "lp"])
def test_damaged_files_are_read_or_refused_and_never_crash(read, text):
    rng = random.Random(0)
    pieces = re.findall(r"\s+|\S+", text)
    extras = [*pieces, *"$*:/[]^-+=<.\\'\n", "inf", "1e30", "'MARKER'", "BV", "bin", "st", "é"]
    refused = 0
    for _ in range(1000):
        damaged = list(pieces)
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(damaged))
            damaged[at : at + rng.randint(0, 2)] = rng.choices(extras, k=rng.randint(0, 2))
        try:
            Simplex(read("".join(damaged), relax=True)).solve()
        except InputError as error:
            assert re.search(r"line \d+: ", str(error))
            refused += 1
    assert 300 < refused < 990


def _decimal(rng):
    return mpq(rng.randint(-12, 12), 4)


@pytest.mark.filterwarnings("error", "ignore:.*(HiGHS|glpsol)")
@pytest.mark.parametrize("name", ["a.mps", "a.lp", "a.MPS.gz", "a.lp.gz"])
def test_round_trips(random_program, tmp_path, name):
    def number(rng):
        return mpq(rng.randint(-9, 9), rng.choice([1, 3, 8])) * mpq(10) ** rng.choice([0, 0, 0, -30, 30, 120])

    for seed in range(40):
        program = random_program(seed, 5, number)
        write_program(program, tmp_path / name)
        again = read_program(tmp_path / name)
        assert (again.maximize, again.constant, again.columns) == (
            program.maximize,
            program.constant,
            program.columns,
        )
        assert ".lp" in name or again.rows == program.rows
        first, second = Simplex(program).solve(), Simplex(again).solve()
        assert (first.status, first.objective) == (second.status, second.objective)


@pytest.mark.filterwarnings("ignore:.*glpsol")
@pytest.mark.parametrize("name", ["a.mps", "a.lp"])
def test_highs_reads_what_we_write(random_program, tmp_path, name):
    compared = 0
    for seed in range(60):
        program = random_program(seed, 5, _decimal)
        if program.columns and (objective := Simplex(program).solve().objective) is not None:
            write_program(program, tmp_path / name)
            highs = highspy.Highs()
            highs.setOptionValue("output_flag", False)
            highs.readModel(str(tmp_path / name))
            highs.run()
            assert highs.getObjectiveValue() == pytest.approx(float(objective), abs=1e-7)
            compared += 1
    assert compared > 10


@pytest.mark.filterwarnings("error", "ignore:.*(HiGHS|glpsol)")
@pytest.mark.parametrize("name", ["a.mps", "a.lp"])
def test_awkward_names_and_crossed_bounds_survive(tmp_path, name):
    names = [
        "",
        "x y",
        "x_y",
        "x_y",
        "x_y_2",
        "2x",
        "end",
        "inf",
        "obj",
        "RHS",
        "BND",
        "*a",
        "$",
        "γ",
        "K=4,x^3",
        "(",
        "x/2",
        "'MARKER'",
        "e5",
    ]
    program = Program()
    for k, label in enumerate(names):
        program.add_row(label, {program.add_column(label, 1, upper=10**30): 1}, lower=k)
    write_program(program, tmp_path / name)
    assert "format version 1" in (tmp_path / name).read_text().splitlines()[0]
    again = read_program(tmp_path / name)
    assert Simplex(again).solve().primal == tuple(range(len(names)))
    assert {column.upper for column in again.columns} == {10**30}
    for crossed in (Program(columns=again.columns), again):
        crossed.add_row("r", {0: 1}, 2, 1) if not crossed.rows else crossed.add_column("z", 0, 0, -1)
        write_program(crossed, tmp_path / name)
        assert Simplex(read_program(tmp_path / name)).solve().status == "infeasible"


def test_what_cannot_be_written_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"must end in \.mps"):
        write_program(Program(), tmp_path / "a.txt")
    with pytest.raises(InputError, match="irrational"):
        write_program(Program(constant=sqrt(mpq(2))), tmp_path / "a.lp")
    assert not list(tmp_path.iterdir())
