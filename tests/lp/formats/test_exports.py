"""Other solvers read an export as the same program, or a warning names them."""

import random
import re
import subprocess
import warnings

import highspy
import pytest
from gmpy2 import mpq

import exactlp
from exactlp.lp import Program, Simplex
from exactlp.lp.formats import read_program, write_program

ODD_NAMES = [
    "e", "eels", "E7", "a|b", "inflow", "nano", "Infinity", "free", "st", "s.t.", "end", "bin", "int", "min",
    "MAX", "sos", "RHS", "BND", "RNG", "RANGES", "NAME", "obj", "constant", "filler", "fractional_cost",
    "x y", "", "γ", "y[-1]", "2x", "a:b", "(", "$", "x" * 300,
]  # fmt: skip
FORMATS = ["a.mps", "a.lp"]


def fraction(rng):
    return mpq(rng.randint(-9, 9), rng.choice([1, 1, 2, 3, 7, 10]))


def exported(program, path):
    """The text of the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        write_program(program, path)
    return " ".join(str(warning.message) for warning in caught)


def by_highs(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    highs.run()
    return highs.getObjectiveValue() if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal else None


@pytest.fixture
def by_glpsol(tool):
    def optimum(path):
        answer = path.with_suffix(".txt")
        kind = "--lp" if path.suffix == ".lp" else "--freemps"
        run = subprocess.run([tool("glpsol"), kind, path, "-w", answer], capture_output=True, text=True)
        assert run.returncode == 0 and "incorrect bounds" not in run.stdout, run.stdout
        primal, dual, value = re.search(r"(?m)^s bas \d+ \d+ (\w) (\w) (\S+)", answer.read_text()).groups()
        return float(value) if primal == dual == "f" else None

    return optimum


@pytest.mark.parametrize("name", FORMATS)
def test_random_programs_keep_their_optimum(random_program, by_glpsol, tmp_path, name):
    path, optima = tmp_path / name, 0
    for seed in range(120):
        program, rng = random_program(seed, 4, fraction), random.Random(seed)
        program.constant = fraction(rng)
        for item in (*program.columns, *program.rows):
            item.name = rng.choice(ODD_NAMES)
        optimum = Simplex(program).solve().objective
        expected = None if optimum is None else pytest.approx(float(optimum), abs=1e-7)
        warned = exported(program, path)
        assert by_highs(path) == expected
        if program.maximize and name == "a.mps":
            assert "glpsol" in warned
        else:
            assert (warned, by_glpsol(path)) == ("", expected)
        optima += optimum is not None
    assert optima > 30


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", FORMATS)
def test_the_dual_of_a_bound(by_glpsol, tmp_path, name):
    gamma = exactlp.bound("poa", degree=2, epsilon="1/3", players=5, lp=tmp_path / name).gamma
    assert by_highs(tmp_path / name) == pytest.approx(float(gamma)) == by_glpsol(tmp_path / name)


@pytest.mark.parametrize("name", FORMATS)
def test_every_odd_name_is_read_as_one_variable_and_one_row(by_glpsol, tmp_path, name):
    program = Program(constant=mpq(1, 3))
    for k, label in enumerate(ODD_NAMES):
        program.add_row(label, {program.add_column(label, k + 1, 1, 99): 1}, k + 2, 200)
    assert exported(program, tmp_path / name) == ""
    expected = pytest.approx(1 / 3 + sum((k + 1) * (k + 2) for k in range(len(ODD_NAMES))))
    assert by_highs(tmp_path / name) == expected and by_glpsol(tmp_path / name) == expected


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("unit", [mpq(10**18), mpq(1, 10**12), mpq(3**60, 7**34), mpq(1, 7**20)])
def test_rows_in_extreme_units_are_brought_into_range(by_glpsol, tmp_path, name, unit):
    program = Program()
    program.add_row("r", {program.add_column("x", 1): 2 * unit}, lower=5 * unit)
    assert exported(program, tmp_path / name) == ""
    assert by_highs(tmp_path / name) == pytest.approx(2.5) == by_glpsol(tmp_path / name)
    assert read_program(tmp_path / name) == program


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize(
    ("cost", "upper", "entry", "warning"),
    [
        (1, 10**20, 1, "the variable 'x' has a bound of 1e20 or more, which HiGHS"),
        (10**20, None, 1, "the variable 'x' has a cost of 1e20 or more, which HiGHS"),
        (1, None, 10**40, "the row 'r' has an entry of 1e15 or more, which HiGHS refuses"),
        (1, None, mpq(1, 10**40), "the row 'r' has an entry of 1e-9 or less, which HiGHS drops"),
        (1, None, mpq(2**999, 3**630), "the row 'r' has a fraction p/q, which glpsol refuses and HiGHS"),
        (1 + mpq(1, 10**300), None, 1, "the variable 'x' has a number of over 255 characters, which glpsol"),
    ],
    ids=range(6),
)
def test_what_has_no_portable_form_gets_a_warning(tmp_path, name, cost, upper, entry, warning):
    program = Program()
    program.add_row("r", {program.add_column("x", cost, 0, upper): entry, program.add_column("y"): 1}, 1)
    assert warning in exported(program, tmp_path / name)
    assert read_program(tmp_path / name) == program


@pytest.mark.filterwarnings("ignore")
def test_an_edited_export_is_read_as_it_stands(saved, tmp_path):
    """Whatever is changed, the comments must not alter the optimum."""
    program = Program(constant=mpq(2))
    x, y = program.add_column("x", mpq(1, 3), mpq(1, 7), mpq(29, 3)), program.add_column("y", 1)
    program.add_row("r", {x: mpq(1, 3), y: 1}, lower=2)
    write_program(program, tmp_path / "a.lp")
    text = (tmp_path / "a.lp").read_text()
    edits = [
        ("constant = 1", "constant = 4"),
        ("fractional_cost free", "fractional_cost >= 3"),
        ("+ fractional_cost", "+ 5 fractional_cost"),
        ("fractional_cost = 0", "fractional_cost = -6"),
        (" r: ", " r: constant + "),
        (" r: ", " r: fractional_cost + "),
        ("7 x >= 1", "7 x - y >= 1"),
        ("7 x >= 1", "2 x >= 17"),
        ("7 x >= 1", "7 x = 60"),
        ("x free", "x >= 8"),
        ("multiplied by 3", "multiplied by 0"),
        ("multiplied by 7", "multiplied by 5/0"),
    ]
    for old, new in edits:
        assert old in text
        edited = text.replace(old, new)
        plain = read_program(saved(re.sub(r"\\.*", "", edited)))
        assert Simplex(read_program(saved(edited))).solve().objective == Simplex(plain).solve().objective


@pytest.mark.parametrize("name", FORMATS)
def test_an_export_is_restored_however_it_is_saved(read, tmp_path, name):
    program = Program(constant=mpq(2))
    program.add_row("r", {program.add_column("x", mpq(1, 3), mpq(1, 7)): mpq(1, 3)}, lower=2)
    write_program(program, tmp_path / name)
    text = (tmp_path / name).read_text()
    assert read(text.replace(" ", "\xa0").replace("\n", " \r\n\r\n")) == program


def test_exports_of_earlier_releases_still_open(read):
    lp = read(
        "\\ Written by exactlp, format version 1\nMinimize\n obj: 1/3 e + 2\n"
        "Subject To\n a|b: 2/7 e >= 1\n open: e >= -inf\nEnd\n"
    )
    mps = read(
        "* Written by exactlp, format version 1\nNAME          exactlp\nROWS\n N  obj\n G  a|b\n N  open\n"
        "COLUMNS\n    e  obj  1/3\n    e  a|b  2/7\n    e  open  1\n"
        "RHS\n    RHS  obj  -2\n    RHS  a|b  1\nENDATA\n"
    )
    assert lp == mps and Simplex(lp).solve().objective == mpq(19, 6)
