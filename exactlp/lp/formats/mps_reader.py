"""The reader of MPS files, free and fixed."""

from gmpy2 import mpq

from exactlp.errors import InputError, quoted, unknown
from exactlp.kernels.reading import MpsLines
from exactlp.lp.formats.comments import apply_mps_comments
from exactlp.lp.formats.draft import Draft, not_linear
from exactlp.lp.formats.mps_lines import (
    BOUND_TYPES,
    REFUSED_SECTIONS,
    SENSES,
    fixed_fields,
    row_bounds,
    uncommented,
)
from exactlp.lp.model.numerals import infinite_sign
from exactlp.lp.model.program import Constraint
from exactlp.lp.model.scalars import ZERO, Number
from exactlp.lp.watch import check_deadline


def read_mps(text: str, relax: bool) -> Draft:
    """Read the file as free MPS or, failing that, by the columns of fixed MPS."""
    furthest, cause = 0, ""
    for fixed in (False, True):
        draft = Draft(relax)
        try:
            _Reader(draft, fixed).read(text)
        except InputError as error:
            if draft.line > furthest:  # The reading that got further is the true one.
                furthest, cause = draft.line, str(error)
        else:
            return draft
    raise InputError(f"line {furthest}: {cause}")


class _Reader:
    def __init__(self, draft: Draft, fixed: bool) -> None:
        self.draft, self.fixed = draft, fixed
        self.section = ""
        self.handlers = {
            "NAME": self.stray,
            "OBJSENSE": self.sense,
            "OBJNAME": self.objective_name,
            "ROWS": self.row,
            "LAZYCONS": self.row,
            "COLUMNS": self.entries,
            "RHS": self.side,
            "RANGES": self.side,
            "BOUNDS": self.bound,
            "ENDATA": self.after_end,
        }
        self.seen: set[str] = set()
        self.comments: dict[int, str] = {}
        self.objective: str | None = None
        self.kinds: dict[str, str] = {}
        self.rows: dict[str, dict[int, Number]] = {}
        self.rows_with_zeros: set[str] = set()
        self.sides: dict[str, dict[str, mpq | None]] = {"RHS": {}, "RANGES": {}}
        self.sets: dict[str, str] = {}
        self.column_name = ""
        self.in_markers = False
        self.marked: dict[int, int] = {}  # The line of each column between markers that BOUNDS has not named.

    def read(self, text: str) -> None:
        draft = self.draft
        lines = MpsLines(text, check_deadline, self.kinds, self.rows, draft.column_index, draft.numerals.seen)
        for line in lines:
            fields = line.split()
            if not fields:
                continue
            if line[0] == "*" or fields[0] == "*":
                self.comments[lines.number] = line
                continue
            draft.line = lines.number
            # From COLUMNS on, an indented line of three or more fields is always data.
            is_data = len(fields) >= 3 and line[0] == " " and self.column_name
            if not is_data and self.is_header(line, fields):
                continue
            if self.fixed and self.section not in ("", "OBJSENSE", "ENDATA"):
                fields = fixed_fields(line, self.column_name if self.section == "COLUMNS" else "")
            self.handlers.get(self.section, self.stray)(fields)
            if not self.fixed:
                self.read_ordinary(lines)
                draft.line = lines.number
        if self.section != "ENDATA":
            raise InputError("the file ends without ENDATA; is it cut short?")
        self.build()
        apply_mps_comments(draft, self.comments, has_sense="OBJSENSE" in self.seen)

    def read_ordinary(self, lines: MpsLines) -> None:
        """Let the kernel read on while it can, which is nearly the whole file."""
        draft, section = self.draft, self.section
        if section == "ROWS":
            lines.read_rows()
        elif section == "COLUMNS" and not self.in_markers:
            self.column_name = lines.read_entries(self.column_name)
            draft.add_indexed_columns()
        elif section in self.sides and self.column_name:
            lines.read_sides(self.sets.get(section), self.sides[section])
        elif section == "BOUNDS" and not self.marked:
            given = draft.given
            lines.read_bounds(self.sets.get(section), draft.program.columns, given["lower"], given["upper"])

    def is_header(self, line: str, fields: list[str]) -> bool:
        """Enter the section that this line opens, if it opens one. Data may use keywords as names."""
        word, indented = fields[0].upper(), line[0].isspace()
        bare = len(fields) == 1 or (not indented and fields[1][0] in "$*" and fields[1] not in self.rows)
        if word in REFUSED_SECTIONS and (bare or (not indented and len(fields) == 2)):
            raise not_linear(REFUSED_SECTIONS[word])
        if self.section == "ENDATA":
            return False
        if word == "OBJSENSE" and len(fields) == 2 and not bare:
            self.sense(fields[1:])
        elif word == "OBJNAME" and len(fields) == 2 and not self.column_name:
            self.objective_name(fields[1:])
        elif not (word == "NAME" and not self.kinds) and not (bare and word in self.handlers):
            if len(fields) == 1 and not indented and self.section not in ("OBJSENSE", "OBJNAME"):
                raise unknown("section", fields[0], self.handlers)
            return False
        if word in ("COLUMNS", "ENDATA") and "ROWS" not in self.seen:
            raise InputError(f"there is no ROWS section before {word}")
        self.section = word
        self.seen.add(word)
        return True

    def stray(self, fields: list[str]) -> None:
        if not fields[0].startswith("*"):
            raise InputError(
                f"expected a section of an MPS file, such as ROWS, but found {quoted(fields[0])}"
            )
        self.comments[self.draft.line] = " ".join(fields)

    def after_end(self, fields: list[str]) -> None:
        self.draft.warn("end", "text after ENDATA is ignored")

    def sense(self, fields: list[str]) -> None:
        text = " ".join(uncommented(fields, 1))
        if text.upper() not in SENSES:
            raise unknown("objective sense", text, ("MIN", "MAX"))
        self.draft.program.maximize = SENSES[text.upper()]

    def objective_name(self, fields: list[str]) -> None:
        if self.kinds or len(fields) != 1:
            raise InputError("OBJNAME takes one name, and comes before ROWS")
        self.objective = fields[0]

    def row(self, fields: list[str]) -> None:
        fields = uncommented(fields, 2)
        if len(fields) != 2:
            raise InputError("a line of ROWS needs a type and a name")
        kind, name = fields[0].upper(), fields[1]
        if kind not in ("N", "L", "G", "E"):
            raise unknown("row type", fields[0], "NLGE")
        if name in self.kinds:
            raise InputError(f"the row {quoted(name)} is declared twice")
        self.kinds[name], self.rows[name] = kind, {}
        if kind == "N" and self.objective is None:
            self.objective = name

    def entries(self, fields: list[str]) -> None:
        if len(fields) not in (3, 5) or fields[-2] not in self.rows:
            if any(field.upper() == "'MARKER'" for field in fields[:3]):
                return self.marker(fields[-1].upper())
            fields = self.pairs(fields, 1)
        column = self.draft.column(fields[0])
        if self.in_markers and fields[0] != self.column_name:
            self.marked[column] = self.draft.line
        self.column_name = fields[0]
        for name, text in zip(fields[1::2], fields[2::2], strict=True):
            if name not in self.rows:
                raise unknown("row", name, self.rows)
            if column in self.rows[name]:
                raise InputError(f"column {quoted(fields[0])} has two entries in row {quoted(name)}")
            self.rows[name][column] = value = self.draft.numerals[text]
            if not value:
                self.rows_with_zeros.add(name)
        return None

    def pairs(self, fields: list[str], start: int) -> list[str]:
        """The fields without a comment, given that one or two rows with values begin at `start`."""
        for end in (start + 2, start + 4):
            if len(fields) > end and fields[end][0] in "$*" and fields[end] not in self.rows:
                fields = fields[:end]
        if len(fields) - start not in (2, 4):
            raise InputError(
                f"a line of {self.section} needs a name, then one or two rows, each with a value"
            )
        return fields

    def marker(self, kind: str) -> None:
        if kind in ("'SOSORG'", "'SOSEND'"):
            raise not_linear("SOS constraints")
        if kind not in ("'INTORG'", "'INTEND'"):
            raise unknown("marker", kind, ("'INTORG'", "'INTEND'"))
        self.draft.allow_integers()
        self.in_markers = kind == "'INTORG'"

    def in_first_set(self, name: str) -> bool:
        """Whether this is the section's first named set of sides, ranges or bounds. By custom it counts."""
        first = self.sets.setdefault(self.section, name)
        if name != first:
            message = (
                f"the {self.section} set {quoted(name)} is ignored: only the first, {quoted(first)}, is read"
            )
            self.draft.warn(self.section, message)
        return name == first

    def side(self, fields: list[str]) -> None:
        unnamed = fields[0] in self.rows and len(fields) in (2, 4) and fields[-1][0] not in "$*"
        fields = self.pairs(fields, 0 if unnamed else 1)
        if not unnamed and not self.in_first_set(fields.pop(0)):
            return
        values = self.sides[self.section]
        for name, text in zip(fields[::2], fields[1::2], strict=True):
            if name not in self.rows:
                raise unknown("row", name, self.rows)
            if name in values:
                raise InputError(f"the row {quoted(name)} appears twice in {self.section}")
            kind = self.kinds[name]
            if kind == "N" and (self.section == "RANGES" or name != self.objective):
                self.draft.warn("free", f"{self.section} has no effect on {quoted(name)}, a row of type N")
            open_side = {"L": 1, "G": -1}.get(kind) if self.section == "RHS" else None
            is_open = text[-1] > "9" and infinite_sign(text) == open_side
            values[name] = None if is_open else self.draft.right_side(text)

    def bound(self, fields: list[str]) -> None:
        kind, columns = fields[0].upper(), self.draft.column_index
        if kind in ("SC", "SI"):
            raise not_linear("semi-continuous variables")
        if kind not in BOUND_TYPES:
            raise unknown("bound type", fields[0], BOUND_TYPES)
        if kind in ("BV", "LI", "UI"):
            self.draft.allow_integers()
        sides = BOUND_TYPES[kind]
        needs_value = None in sides.values()
        rest = fields[1:]
        if len(rest) > 2 and rest[2][0] in "$*":
            rest = rest[:2]
        rest = uncommented(rest, 3)
        if not 1 + needs_value <= len(rest) <= 3:
            needs = "a set name, a column and a value" if needs_value else "a set name and a column"
            raise InputError(f"a bound of type {kind} needs {needs}")
        if len(rest) == 2 and needs_value and rest[0] not in columns and rest[1] in columns:
            raise InputError(f"the {kind} bound of {quoted(rest[1])} has no value")
        # The set name may be left out, and a type that needs no value may still have one.
        named = len(rest) == 3 or (
            len(rest) == 2 and not needs_value and (rest[1] in columns or rest[0] not in columns)
        )
        if named and not self.in_first_set(rest.pop(0)):
            return
        if rest[0] not in columns:
            self.column_of_bounds_alone(rest[0])
        if len(rest) == 2 and not needs_value and not infinite_sign(rest[1]):
            self.draft.numerals[rest[1]]  # It is not used, but anything except a number is a mistake.
        self.marked.pop(columns[rest[0]], None)
        for side, text in sides.items():
            self.draft.set_bound(columns[rest[0]], side, text or rest[1])

    def column_of_bounds_alone(self, name: str) -> None:
        """Add a column that only BOUNDS names, as OR-Tools writes an unused one. It may be misspelt."""
        if name == self.sets.get("BOUNDS"):
            raise unknown("column", name, self.draft.column_index)
        self.draft.column(name)
        self.draft.warn(
            "unused",
            f"{quoted(name)} is not in COLUMNS, so it is read as an unused variable; is it misspelt?",
        )

    def build(self) -> None:
        program, right_sides, ranges = self.draft.program, self.sides["RHS"], self.sides["RANGES"]
        if self.objective is not None and self.kinds.get(self.objective) != "N":
            raise InputError(f"OBJNAME names {quoted(self.objective)}, which is not a row of type N")
        for index, line in self.marked.items():
            self.draft.line = line
            self.draft.binaries.add(index)
            name = quoted(program.columns[index].name)
            self.draft.warn("marked", f"the integer variable {name} has no bounds, so it is read as binary")
        for name, entries in self.rows.items():
            side = right_sides.get(name, ZERO)
            if name == self.objective:
                program.constant = -(side or ZERO)
                for index, cost in entries.items():
                    program.columns[index].cost = cost
                continue
            if name in self.rows_with_zeros:
                entries = {index: value for index, value in entries.items() if value}
            program.rows.append(
                Constraint(name, entries, *row_bounds(self.kinds[name], side, ranges.get(name)))
            )
