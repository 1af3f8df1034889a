"""Programs as free MPS and CPLEX LP text, with every number exact."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from exactlp.errors import InputError
from exactlp.lp.formats.caveats import caveats
from exactlp.lp.formats.draft import CUSTOMARY_INFINITY
from exactlp.lp.formats.names import distinct, lp_name, mps_name, unused
from exactlp.lp.formats.portable import STAMP, portable
from exactlp.lp.model.numerals import spell
from exactlp.lp.model.program import Column, Constraint, Program, is_crossed
from exactlp.lp.model.scalars import ZERO, Number, rational

_LINE_WIDTH = 100


def as_mps(original: Program) -> tuple[str, list[str]]:
    """The text of a free MPS file, and what other solvers will read differently in it."""
    rows = []
    for row in original.rows:
        rows += _halves(row) if is_crossed(row) else [row]
    program, notes = portable(_renamed(original, rows, mps_name))
    objective = unused("obj", {row.name for row in program.rows})
    lines = [f"* {note}" for note in (STAMP, *notes)]
    lines.append("NAME          exactlp")
    if program.maximize:
        lines += ["OBJSENSE", "    MAX"]
    lines += ["ROWS", f" N  {objective}"]
    lines += [f" {_row_type(row)}  {row.name}" for row in program.rows]
    lines += ["COLUMNS", *_mps_entries(program, objective)]
    sides, ranges, bounds = [], [], []
    for row in program.rows:
        side = row.upper if row.lower is None else row.lower
        if side:
            sides.append(_card("", "RHS", row.name, _literal(side)))
        if row.lower is not None and row.upper is not None and row.lower != row.upper:
            ranges.append(_card("", "RNG", row.name, _literal(row.upper - row.lower)))
    for column in program.columns:
        bounds += _mps_bounds(column)
    lines += ["RHS", *sides, *_section("RANGES", ranges), *_section("BOUNDS", bounds), "ENDATA"]
    return ("\n".join(lines) + "\n", caveats(program, is_mps=True))


def _row_type(row: Constraint) -> str:
    if row.lower is None:
        return "N" if row.upper is None else "L"
    return "E" if row.lower == row.upper else "G"


def _mps_entries(program: Program, objective: str) -> Iterator[str]:
    by_column: list[list[tuple[str, Number]]] = [[] for _ in program.columns]
    for row in program.rows:
        for j, value in row.entries.items():
            by_column[j].append((row.name, value))
    for column, entries in zip(program.columns, by_column, strict=True):
        if column.cost or not entries:  # A column is declared by its entries, so it needs one.
            entries.insert(0, (objective, column.cost))
        for row_name, value in entries:
            yield _card("", column.name, row_name, spell(rational(value)))


def _card(kind: str, first: str, second: str, value: str = "") -> str:
    """One line of data. With short names and numbers, it is fixed MPS too."""
    return f" {kind:<2} {first:<8}  {second:<8}  {value}".rstrip()


def _mps_bounds(column: Column) -> list[str]:
    name, lower, upper = column.name, column.lower, column.upper
    if lower is not None and lower == upper:
        return [_card("FX", "BND", name, _literal(lower))]
    cards = []
    if lower is None:
        cards.append(_card("FR" if upper is None else "MI", "BND", name))
    elif lower:
        cards.append(_card("LO", "BND", name, _literal(lower)))
    if upper is not None:
        cards.append(_card("UP", "BND", name, _literal(upper)))
    return cards


def as_lp(original: Program) -> tuple[str, list[str]]:
    """The text of a CPLEX LP file, and what other solvers will read differently in it."""
    rows = []
    for row in original.rows:
        if row.lower is not None and row.upper is not None and row.lower != row.upper:
            rows += _halves(row)  # Few solvers read a range in this format,
        elif row.lower is not None or row.upper is not None:  # or a row with no bound, which says nothing.
            rows.append(row)
    program, notes = portable(_renamed(original, rows, lp_name))
    columns = program.columns
    lines = [f"\\ {note}" for note in (STAMP, *notes)]
    lines.append("Maximize" if program.maximize else "Minimize")
    # Every column is in the objective, if only with 0, so that a reader numbers them in this order.
    objective = unused("obj", {row.name for row in program.rows})
    lines += _wrap(objective, [_term(column.cost, column) for column in columns])
    lines.append("Subject To")
    for row in program.rows:
        entries = row.entries or {0: ZERO}
        terms = [_term(value, columns[j]) for j, value in entries.items()]
        lines += _wrap(row.name, [*terms, _lp_relation(row)])
    bounds = [f" {_lp_bound(column)}" for column in columns if column.lower != 0 or column.upper is not None]
    lines += [*_section("Bounds", bounds), "End"]
    return ("\n".join(lines) + "\n", caveats(program, is_mps=False))


def _term(value: Number, column: Column) -> str:
    sign, size = "-" if value < 0 else "+", abs(rational(value))
    return f"{sign} {column.name}" if size == 1 else f"{sign} {spell(size)} {column.name}"


def _wrap(label: str, pieces: list[str]) -> Iterator[str]:
    line = f" {label}: {pieces[0].removeprefix('+ ')}"
    for piece in pieces[1:]:
        if len(line) + len(piece) >= _LINE_WIDTH:
            yield line
            line = "  "
        line += f" {piece}"
    yield line


def _lp_relation(row: Constraint) -> str:
    if row.upper is None:
        assert row.lower is not None
        return f">= {_literal(row.lower)}"
    return f"{'<=' if row.lower is None else '='} {_literal(row.upper)}"


def _lp_bound(column: Column) -> str:
    name, lower, upper = column.name, column.lower, column.upper
    if upper is None:
        return f"{name} free" if lower is None else f"{name} >= {_literal(lower)}"
    if lower == upper:
        return f"{name} = {_literal(upper)}"
    return f"{'-inf' if lower is None else _literal(lower)} <= {name} <= {_literal(upper)}"


def _section(heading: str, lines: list[str]) -> list[str]:
    return [heading, *lines] if lines else []


def _literal(value: Number) -> str:
    """The text of a bound. As a fraction, 1e30 is not taken for infinity."""
    bound = rational(value)
    return f"{bound}/1" if abs(bound) == CUSTOMARY_INFINITY else spell(bound)


def _halves(row: Constraint) -> list[Constraint]:
    return [replace(row, name=f"{row.name}_lo", upper=None), replace(row, name=f"{row.name}_hi", lower=None)]


def _renamed(program: Program, rows: list[Constraint], legal: Callable[[str], str]) -> Program:
    """The program with these rows, and with names that are legal and distinct."""
    if not program.is_rational():
        raise InputError("the program has irrational numbers, which MPS and LP files cannot hold")
    renamed = Program(program.maximize, program.constant)  # Of new items, since those of a result are frozen.
    column_names = distinct(legal(column.name) for column in program.columns)
    for name, column in zip(column_names, program.columns, strict=True):
        renamed.columns.append(Column(name, column.cost, column.lower, column.upper))
    for name, row in zip(distinct(legal(row.name) for row in rows), rows, strict=True):
        renamed.rows.append(Constraint(name, row.entries, row.lower, row.upper))
    return renamed
