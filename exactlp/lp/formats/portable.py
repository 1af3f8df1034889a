"""A program restated in what every reader of MPS and LP files takes alike, and the way back.

Floating-point solvers read only decimals, and disagree on an objective's constant. So an export may scale a
row, or add a row or a column. A comment records each change, and our own reader undoes it, provided that
the file still has that shape: an edited file is never read as other than it stands.
"""

import re
from collections.abc import Iterable
from dataclasses import replace

from gmpy2 import mpq, mpz

from exactlp.kernels.rationals import to_integers
from exactlp.lp.formats.names import unused
from exactlp.lp.model.numerals import is_decimal, spell
from exactlp.lp.model.program import Column, Constraint, Program, is_crossed
from exactlp.lp.model.scalars import FLOAT_INFINITY, ONE, ZERO, Number, rational

STAMP = "Written by exactlp, format version 1"
LARGEST_ENTRY = mpq(10**15)  # HiGHS refuses an entry of this size,
SMALLEST_ENTRY = mpq(1, 10**9)  # and drops one of this.
LONGEST_NUMBER = 255  # Characters, for GLPK.
_MODERATE = 1000  # A row of larger integers has duals so small that GLPK's presolve takes them for zero.

_SCALED = "is multiplied by"
_BOUND = "is a bound of its variable"
_SUM = "defines a part of the objective"
_CONSTANT = "carries the constant of the objective"
_FILLER = "is here only since the format needs a row"
_NOTE = re.compile(r"[*\\] The (?:row|column) (\S++) ([a-z ]+?)(?: ([0-9]++/?[0-9]*+))?\.")
_FIRST_COMMENTS = re.compile(r"(?:\s*+[*\\].*+)*+")


def portable(program: Program) -> tuple[Program, list[str]]:
    """An equivalent program, and the comments on how it differs. All names must be distinct words."""
    restated = Program(program.maximize, ZERO, list(map(replace, program.columns)), list(program.rows))
    names = {item.name for items in (program.columns, program.rows) for item in items}
    notes = []
    if program.constant or not program.columns:
        name = unused("constant", names)
        restated.add_column(name, program.constant, 1, 1)
        notes.append(f"The column {name} {_CONSTANT}.")
    for j, column in enumerate(restated.columns):
        for row in _bounds_as_rows(j, column, names):
            restated.rows.append(row)
            notes.append(f"The row {row.name} {_BOUND}.")
    if not all(is_decimal(rational(column.cost)) for column in restated.columns):
        name = unused("fractional_cost", names)
        _define_fractional_cost(restated, name)
        notes.append(f"The row {name} {_SUM}.")
    if not restated.rows:
        name = unused("filler", names)
        restated.add_row(name, {}, lower=0)
        notes.append(f"The row {name} {_FILLER}.")
    for i, row in enumerate(restated.rows):
        factor = _factor(row)
        if factor != 1:
            restated.rows[i] = _multiplied(row, factor)
            notes.append(f"The row {row.name} {_SCALED} {factor}.")
    return restated, notes


def _bounds_as_rows(j: int, column: Column, names: set[str]) -> list[Constraint]:
    """Take from the column each bound that is no decimal, or that GLPK refuses for crossing the other."""
    rows = []
    if column.upper is not None and (is_crossed(column) or not is_decimal(rational(column.upper))):
        rows.append(Constraint(unused(f"{column.name}_upper", names), {j: ONE}, None, column.upper))
        column.upper = None
    if column.lower is not None and not is_decimal(rational(column.lower)):
        rows.append(Constraint(unused(f"{column.name}_lower", names), {j: ONE}, column.lower, None))
        column.lower = None
    return rows


def _define_fractional_cost(program: Program, name: str) -> None:
    """Scaling the objective would change the optimum, so its fractions move to a row that can be scaled."""
    entries = {}
    for j, column in enumerate(program.columns):
        if not is_decimal(rational(column.cost)):
            entries[j], column.cost = column.cost, ZERO
    entries[program.add_column(name, 1, None, None)] = -ONE
    program.add_row(name, entries, 0, 0)


def _factor(row: Constraint) -> mpq:
    """A positive factor that makes the row decimal and, if a power of ten can, within HiGHS's range."""
    sizes = [abs(rational(entry)) for entry in row.entries.values()]
    sides = [rational(side) for side in (row.lower, row.upper) if side]
    numbers = sizes + sides
    factor, ceiling = ONE, LARGEST_ENTRY
    if not all(map(is_decimal, numbers)):
        factor, ceiling = mpq(to_integers(numbers)[1]), mpq(_MODERATE)
    if sizes:
        least, most = factor * min(sizes), factor * max(sizes)
        if least <= SMALLEST_ENTRY or most >= ceiling:
            factor /= mpq(10) ** (_exponent(least * most) // 2)
    if factor == 1 or any(len(spell(number * factor)) > LONGEST_NUMBER for number in numbers):
        return ONE
    # A side that is past 1e20 only by scaling would be lost without need.
    if all(map(is_decimal, numbers)) and any(abs(side * factor) >= FLOAT_INFINITY for side in sides):
        return ONE
    return factor


def _exponent(value: mpq) -> int:
    """log10 of a positive value, within 1."""
    return len(str(value.numerator)) - len(str(value.denominator))


def _multiplied(row: Constraint, factor: mpq) -> Constraint:
    entries: dict[int, Number] = {j: entry * factor for j, entry in row.entries.items()}
    return Constraint(row.name, entries, row.lower and row.lower * factor, row.upper and row.upper * factor)


def restore(program: Program, text: str) -> None:
    """Undo what the comments in one of our own files record. Each step keeps the status and the optimum."""
    head = _FIRST_COMMENTS.match(text)
    comments = [" ".join(line.split()) for line in head[0].split("\n")] if head else []
    if not any(comment.endswith(STAMP) for comment in comments):
        return
    notes = [match.groups("") for match in map(_NOTE.fullmatch, comments) if match]
    places = {row.name: i for i, row in enumerate(program.rows)}
    for name, change, number in reversed(notes):
        if change == _CONSTANT:
            _restore_constant(program, name)
        elif change == _SCALED and name in places:
            _unscale(program, places[name], number)
        elif program.rows and program.rows[-1].name == name and _absorb_last_row(program, change):
            del program.rows[-1], places[name]


def _unscale(program: Program, i: int, factor: str) -> None:
    before, _, after = factor.partition("/")
    numerator, denominator = mpz(before or "0", 10), mpz(after or "1", 10)
    if numerator and denominator:
        program.rows[i] = _multiplied(program.rows[i], mpq(denominator, numerator))


def _absorb_last_row(program: Program, change: str) -> bool:
    """Whether the last row has been made redundant."""
    row = program.rows[-1]
    if change == _FILLER:
        return not row.entries and row.lower == 0 and row.upper is None
    if change == _BOUND and list(row.entries.values()) == [1]:
        (j,) = row.entries
        column = program.columns[j]
        if row.lower is None and column.upper is None:
            column.upper = row.upper
            return True
        if row.upper is None and column.lower is None:
            column.lower = row.lower
            return True
    return change == _SUM and _restore_costs(program, row)


def _restore_costs(program: Program, row: Constraint) -> bool:
    last = len(program.columns) - 1
    is_definition = row.entries.get(last) == -1 and row.lower == row.upper == 0
    if not is_definition or program.columns[last] != Column(row.name, ONE, None, None):
        return False
    if _is_used(last, program.rows[:-1]):
        return False
    for j, entry in row.entries.items():
        program.columns[j].cost += entry
    program.columns.pop()
    return True


def _restore_constant(program: Program, name: str) -> None:
    if not program.columns or _is_used(len(program.columns) - 1, program.rows):
        return
    column = program.columns[-1]
    if column.name == name and column.lower == column.upper == 1:
        program.constant += program.columns.pop().cost


def _is_used(j: int, rows: Iterable[Constraint]) -> bool:
    return any(j in row.entries for row in rows)
