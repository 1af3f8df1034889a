import pytest
from gmpy2 import mpq

from exactlp.errors import InputError

pytestmark = pytest.mark.filterwarnings("error")


def lp(rows=" c: x + y >= 1", more="", objective="x + y"):
    return f"Minimize\n obj: {objective}\nSubject To\n{rows}\n{more}\nEnd\n"


@pytest.mark.parametrize(
    ("text", "entries", "lower", "upper"),
    [
        ("0.1 x + 1/3 y >= 2/7", {0: mpq(1, 10), 1: mpq(1, 3)}, mpq(2, 7), None),
        ("2x-3y=<-1e-30", {0: 2, 1: -3}, None, mpq(-1, 10**30)),
        ("x - 4 + 2 x + y - y + 1 >= 3", {0: 3}, 6, None),
        ("2 * x + - 1 / 2 y = + 1e120", {0: 2, 1: mpq(-1, 2)}, 10**120, 10**120),
        ("-1 <= x + 1 <= 4", {0: 1}, -2, 3),
        ("4 > x\n + y > 1", {0: 1, 1: 1}, 1, 4),
        ("3 <= 2 x", {0: 2}, 3, None),
        ("x\n>=\n2 \\ a comment", {0: 1}, 2, None),
        ("x >= -inf", {0: 1}, None, None),
        ("0 >= 2", {}, 2, None),
        (">= 2", {}, 2, None),
        ("2 × x − y ≤ 3", {0: 2, 1: -1}, None, 3),
    ],
)
def test_constraints(read, text, entries, lower, upper):
    (row,) = read(lp(f" c: {text}")).rows
    assert (row.name, row.entries, row.lower, row.upper) == ("c", entries, lower, upper)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x <= 4", (0, 4)),
        ("-3 <= x", (-3, None)),
        ("4 >= x >= -1/2", (mpq(-1, 2), 4)),
        ("x = -2", (-2, -2)),
        ("x FREE", (None, None)),
        ("-Infinity <= x <= +INF", (None, None)),
        ("x <= -1\n x >= 0", (0, -1)),
        ("x <= 1e31", (0, 10**31)),
    ],
)
def test_bounds(read, text, expected):
    column = read(lp(more=f"Bounds\n {text}")).columns[0]
    assert (column.lower, column.upper) == expected


def test_bounds_that_come_with_a_warning(read):
    with pytest.warns(UserWarning, match="line 6: 'x' has a negative upper bound"):
        assert read(lp(more="Bounds\n x <= -2")).columns[0].lower is None
    with pytest.warns(UserWarning, match="read as infinite"):
        assert read(lp(more="Bounds\n x <= 1e30")).columns[0].upper is None
    with pytest.warns(UserWarning, match="'X' is in neither the objective nor a constraint"):
        read(lp(more="Bounds\n X <= 1"))


def test_a_name_that_looks_like_a_quotient_gets_a_warning(read):
    with pytest.warns(UserWarning, match="'x/2' is read as one name"):
        read(lp(" x/2 >= 1"))


@pytest.mark.parametrize(
    "text",
    [
        "MAXIMIZE\n x + 5\nSUBJECT TO\n x <= 2\nEND",
        "max 5 + x st x <= 2 end",
        "Maximise:\n 5 + x\nSubject to:\n x <= 2\nEnd",
        "max: x + 2 + 3\ns.t.\n x <= 2\nbounds\ngen\nbin\nsemi-continuous\nend",
        "\\* header *\\\nmaximum\n max: x + 5\nsuch that\n c1: x <= 2\nend",
    ],
)
def test_spellings_of_one_program(read, text):
    program = read(text)
    assert (program.maximize, program.constant, [c.cost for c in program.columns]) == (True, 5, [1])
    assert [(row.name, row.upper) for row in program.rows] == [("c1", 2)]


def test_keywords_and_brackets_may_be_in_names(read):
    program = read(
        lp(" end: bin + x[1,2] >= 1\n gen - 2 st <= 3", "Bounds\n bin <= 4\n gen free", objective="")
    )
    assert [c.name for c in program.columns] == ["bin", "x[1,2]", "gen", "st"]
    assert [row.name for row in program.rows] == ["end", "c2"]
    assert (program.columns[0].upper, program.columns[2].lower) == (4, None)


def test_default_row_names_avoid_the_users(read):
    assert [row.name for row in read(lp(" x >= 1\n c1: y >= 1")).rows] == ["c1_", "c1"]


def test_integers_need_relax(read):
    text = lp(more="Bounds\n x <= 0\nBinary\n x y\nGeneral\n z", objective="x + y + z")
    with pytest.raises(InputError, match=r"line 8: .*--relax"):
        read(text)
    assert [column.upper for column in read(text, relax=True).columns] == [0, 1, None]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (lp(" x y >= 1"), "line 4: expected .* but found 'y'"),
        (lp(" x + >= 1"), "line 4: expected a number or a variable"),
        (lp(" x >= y"), "line 4: .*variables belong on the left"),
        (lp(" x >= 2 + y\n - x <= 1"), "line 4: expected the end of the constraint"),
        (lp(" 1,5 x >= 1"), "line 4: '1,5' has a comma"),
        (lp(" 1.2.3 x >= 1"), "line 4: '1.2.3' is not a number"),
        (lp(" nan x >= 1"), "line 4: 'nan' is not a finite number"),
        (lp(" x = inf"), "line 4: 'inf' is not finite"),
        (lp(" 1 <= x >= 0"), "line 4: .*point the same way"),
        (lp(" 2 (x + y) >= 1"), "line 4: .*cannot group terms"),
        (lp(" c: x >= 1\n c: y >= 1"), "line 5: two constraints are named 'c'"),
        (lp(objective="x + [ x ^ 2 ] / 2"), "line 2: quadratic"),
        (lp("(" * 100_000 + "x" + ")" * 100_000 + " >= 1"), "line 4: .*limit of 1000"),
        (lp(" x * y >= 1"), "line 4: products"),
        (lp(" x² >= 1"), "line 4: products"),
        (lp(" x = 1 -> y >= 1"), "line 4: indicator"),
        (lp(more="SOS\n s: S1:: x:1 y:2"), "SOS"),
        (lp(more="Semi-Continuous\n x"), "semi-continuous"),
        (lp(more="Bounds\n x fre"), "line 6: expected <=, >=, = or free after 'x'"),
        (lp(more="Maximize\n x"), "second objective"),
        (lp().replace("Subject To", "Subjet To"), "line 3: expected .* but found 'Subjet'"),
        (lp().replace("End", ""), "line 4: the file ends without End"),
        (lp() + "x <= 1", "line 7: expected nothing after End"),
        ("max: 3x + 2y;\nc1: x + y <= 4;", "lp_solve"),
    ],
    ids=lambda value: "file" if "\n" in value else value,
)
def test_faults_are_named_with_their_line(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text, relax=True)
