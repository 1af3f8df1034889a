import pytest
from gmpy2 import mpq

from exactlp.errors import InputError

pytestmark = pytest.mark.filterwarnings("error")


def mps(rows=" G r", columns=" x cost 1 r 2", rhs=" rhs r 3", more="", head=""):
    return f"NAME test\n{head}ROWS\n N cost\n{rows}\nCOLUMNS\n{columns}\nRHS\n{rhs}\n{more}\nENDATA\n"


def limits(item):
    return item.lower, item.upper


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.1", mpq(1, 10)),
        ("-.5", mpq(-1, 2)),
        ("+3.", 3),
        ("010", 10),
        ("1/3", mpq(1, 3)),
        ("1.5D2", 150),
        ("1e-30", mpq(1, 10**30)),
        ("1E+120", 10**120),
        ("−2", -2),
        pytest.param("1" + "0" * 5000, 10**5000, id="long"),
    ],
)
def test_numbers_are_exact(read, text, value):
    assert read(mps(columns=f" x r {text}")).rows[0].entries == {0: value}


@pytest.mark.parametrize("head", ["", "OBJSENSE MAX\n", "OBJSENSE\n    MAXIMIZE\n", "objsense\nmax\n"])
def test_the_constant_is_minus_the_objectives_right_side(read, head):
    program = read(mps(rhs=" rhs cost 10", head=head))
    assert (program.constant, program.maximize) == (-10, bool(head))


@pytest.mark.parametrize(
    ("kind", "span", "expected"),
    [
        ("G", 2, (3, 5)),
        ("G", -2, (3, 5)),
        ("L", 2, (1, 3)),
        ("L", -2, (1, 3)),
        ("E", 2, (3, 5)),
        ("E", -2, (1, 3)),
        ("L", 0, (3, 3)),
    ],
)
def test_ranges(read, kind, span, expected):
    assert limits(read(mps(rows=f" {kind} r", more=f"RANGES\n rng r {span}")).rows[0]) == expected


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (" UP b x 4", (0, 4)),
        (" UP x 4", (0, 4)),
        (" UP b x 0", (0, 0)),
        (" LO b x -4", (-4, None)),
        (" FX b x -4", (-4, -4)),
        (" FR b x", (None, None)),
        (" FR x", (None, None)),
        (" MI b x 0", (None, None)),
        (" PL b x", (0, None)),
        (" MI b x\n UP b x -1", (None, -1)),
        (" UP b x -1\n LO b x 0", (0, -1)),
        (" LO b x -Infinity\n UP b x +inf", (None, None)),
        (" UP b x 1e31", (0, 10**31)),
        (" UP b x 1e20", (0, 10**20)),
        (" up b x 4 $ a comment", (0, 4)),
    ],
)
def test_bounds(read, lines, expected):
    assert limits(read(mps(more=f"BOUNDS\n{lines}")).columns[0]) == expected


@pytest.mark.parametrize(
    ("lines", "expected", "message"),
    [
        (" UP b x -2", (None, -2), "line 10: 'x' has a negative upper bound"),
        (" UP b x 1e30", (0, None), "read as infinite"),
        (" LO b x -1.0E+30", (None, None), "read as infinite"),
        (" UP b y 1", (0, None), "line 10: 'y' is not in COLUMNS.*misspelt"),
        (" UP b x 1\n UP b x 2", (0, 2), "replaces the first"),
        (" UP b x 1\n UP other x 2", (0, 1), "set 'other' is ignored"),
    ],
)
def test_bounds_that_come_with_a_warning(read, lines, expected, message):
    with pytest.warns(UserWarning, match=message):
        assert limits(read(mps(more=f"BOUNDS\n{lines}")).columns[0]) == expected


def test_1e30_on_a_right_side_is_literal(read):
    with pytest.warns(UserWarning, match="read as that number"):
        assert read(mps(rhs=" rhs r 1e30")).rows[0].lower == 10**30


@pytest.mark.parametrize(
    ("line", "expected"), [("BV b x", (0, 1)), ("LI b x 2", (2, None)), ("UI b x 2", (0, 2))]
)
def test_integer_bounds_need_relax(read, line, expected):
    text = mps(more=f"BOUNDS\n {line}")
    with pytest.raises(InputError, match=r"line 10: .*--relax"):
        read(text)
    assert limits(read(text, relax=True).columns[0]) == expected


def test_marked_integers_without_bounds_are_binary(read):
    columns = " m 'MARKER' 'INTORG'\n x r 1\n y r 1\n m 'MARKER' 'INTEND'\n z r 1"
    text = mps(columns=columns, more="BOUNDS\n LO b y 2")
    with pytest.raises(InputError, match="--relax"):
        read(text)
    with pytest.warns(UserWarning, match="'x' has no bounds"):
        assert list(map(limits, read(text, relax=True).columns)) == [(0, 1), (2, None), (0, None)]


def test_fixed_format_with_spaces_in_names_and_blank_fields(read):
    program = read(
        "NAME          TWO WORDS\nROWS\n N  THE COST\n G  ROW A\n L  ROW B     $ a comment\nCOLUMNS\n"
        "    MY X      THE COST             1   ROW A                2\n"
        "              ROW B              0.5\n"
        "RHS\n              ROW\xa0A                5\n"
        "BOUNDS\n UP           MY X                 7\nENDATA\n"
    )
    assert [(c.name, c.cost, c.upper) for c in program.columns] == [("MY X", 1, 7)]
    assert [(r.name, r.entries, *limits(r)) for r in program.rows] == [
        ("ROW A", {0: 2}, 5, None),
        ("ROW B", {0: mpq(1, 2)}, None, 0),
    ]


def test_keywords_and_stars_may_be_names(read):
    program = read(mps(rows=" G *r*", columns=" RHS *r* 1\n BOUNDS cost 2 *r* 3\nNAME *r* 4", rhs=" *r* 5"))
    assert [column.name for column in program.columns] == ["RHS", "BOUNDS", "NAME"]
    assert (program.rows[0].entries, program.rows[0].lower) == ({0: 1, 1: 3, 2: 4}, 5)


def test_other_n_rows_stay_as_free_rows(read):
    parts = {"rows": " N other\n G r", "columns": " x cost 1 other 5"}
    program = read(mps(**parts))
    assert (program.columns[0].cost, program.rows[0].entries, limits(program.rows[0])) == (
        1,
        {0: 5},
        (None, None),
    )
    assert read(mps(**parts, head="OBJNAME other\n")).columns[0].cost == 5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (mps(columns=" x r nan"), "line 6: 'nan' is not a number"),
        (mps(columns=" x r inf"), "line 6: 'inf' is not finite"),
        (mps(columns=" x r 1,5"), "line 6: '1,5' has a comma"),
        (mps(columns=" x r 1_0"), "line 6: '1_0' is not a number"),
        (mps(columns=" x r 1/0"), "line 6: '1/0' divides by zero"),
        (mps(columns=" x cots 1"), "line 6: unknown row 'cots'; did you mean 'cost'"),
        (mps(columns=" x r 1 r 2"), "line 6: column 'x' has two entries"),
        (mps(columns=" x r 1 cost"), "line 6: a line of COLUMNS needs"),
        (mps(rows=" G r\n L r"), "line 5: the row 'r' is declared twice"),
        (mps(rows=" Q r"), "line 4: unknown row type"),
        (mps(rhs=" rhs r 1 r 2"), "line 8: the row 'r' appears twice"),
        (mps(rhs=" rhs q 1"), "line 8: unknown row 'q'"),
        (mps(more="BOUND\n UP b x 1"), "line 9: unknown section 'BOUND'; did you mean 'BOUNDS'"),
        (mps(more="BOUNDS\n UP b x 1\n UP b 1"), "line 11: unknown column 'b'"),
        (mps(more="BOUNDS\n UP b x"), "line 10: the UP bound of 'x' has no value"),
        (mps(more="BOUNDS\n LO b x 1e30"), "line 10: the lower bound of 'x' cannot be"),
        (mps(more="BOUNDS\n SC b x 1"), "line 10: semi-continuous"),
        (mps(more="SOS\n S1 SOS s 1"), "line 9: SOS"),
        (mps(more="QUADOBJ\n x x 1"), "line 9: quadratic"),
        (mps(more="QCMATRIX r\n x x 1"), "line 9: quadratic"),
        (mps() + "NAME q\nQSECTION\n x x 1\nENDATA", "quadratic"),
        (mps(head="OBJSENSE UP\n"), "line 2: unknown objective sense"),
        (mps(head="OBJNAME r\n"), "not a row of type N"),
        (mps().replace("ENDATA", ""), "line 8: the file ends without ENDATA"),
        ("hello, world", "line 1: expected a section"),
        ("* nothing\n", "holds no program"),
    ],
    ids=lambda value: "file" if "\n" in value else value,
)
def test_faults_are_named_with_their_line(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text, relax=True)
