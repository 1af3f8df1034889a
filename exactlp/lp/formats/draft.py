"""A program while it is being read, with the conventions that MPS and LP files share."""

from collections import Counter
from itertools import islice

from gmpy2 import mpq

from exactlp.errors import InputError, quoted
from exactlp.lp.model.numerals import Numerals, infinite_sign
from exactlp.lp.model.program import Column, Program, is_crossed
from exactlp.lp.model.scalars import ONE, ZERO

CUSTOMARY_INFINITY = mpq(10**30)


class Draft:
    """The program read so far. `line` is the line being read, which warnings and errors name."""

    def __init__(self, relax: bool) -> None:
        self.program = Program()
        self.numerals = Numerals()
        self.column_index: dict[str, int] = {}
        self.binaries: set[int] = set()
        self.line = 1
        self.given: dict[str, dict[int, int]] = {"lower": {}, "upper": {}}  # Column to the bound's line.
        self._relax = relax
        self._first_warnings: dict[str, str] = {}
        self._warning_counts: Counter[str] = Counter()

    def column(self, name: str) -> int:
        """The index of the column with this name, which is created on its first use."""
        index = self.column_index.get(name)
        if index is None:
            index = self.column_index[name] = len(self.program.columns)
            self.program.columns.append(Column(name, ZERO, ZERO, None))
        return index

    def add_indexed_columns(self) -> None:
        """Create the columns whose names a kernel has put in `column_index`."""
        columns = self.program.columns
        newest_first = islice(reversed(self.column_index), len(self.column_index) - len(columns))
        columns += [Column(name, ZERO, ZERO, None) for name in reversed(list(newest_first))]

    def allow_integers(self) -> None:
        if not self._relax:
            raise InputError(
                "the program has integer variables; "
                "use --relax (in Python, relax=True) to solve its linear relaxation"
            )

    def set_bound(self, index: int, side: str, text: str) -> None:
        """Give a column its "lower" or "upper" bound."""
        column = self.program.columns[index]
        sign = infinite_sign(text) if text[-1] > "9" else 0
        value = None if sign else self.numerals[text]
        if value is not None and abs(value) == CUSTOMARY_INFINITY and "/" not in text:
            self.warn("1e30", f"the bound {text} of {quoted(column.name)} is read as infinite")
            sign, value = (1 if value > 0 else -1), None
        if sign == (1 if side == "lower" else -1):
            raise InputError(f"the {side} bound of {quoted(column.name)} cannot be {quoted(text)}")
        if index in self.given[side] and getattr(column, side) != value:
            self.warn("twice", f"a second {side} bound of {quoted(column.name)} replaces the first")
        self.given[side][index] = self.line
        setattr(column, side, value)

    def right_side(self, text: str) -> mpq:
        value = self.numerals[text]
        if abs(value) == CUSTOMARY_INFINITY and "/" not in text:
            self.warn("side", f"{text} is read as that number: it means infinity only in a variable's bound")
        return value

    def warn(self, kind: str, message: str) -> None:
        self._first_warnings.setdefault(kind, f"line {self.line}: {message}")
        self._warning_counts[kind] += 1

    def warnings(self) -> list[str]:
        """One message for each kind of warning."""
        messages = []
        for kind, message in self._first_warnings.items():
            more = self._warning_counts[kind] - 1
            messages.append(f"{message} (and {more} more like it)" if more else message)
        return messages

    def with_upper_bound_alone(self) -> list[int]:
        """The columns that were given a finite upper bound and no lower one."""
        given = self.given["upper"].keys() - self.given["lower"].keys()
        return [index for index in sorted(given) if self.program.columns[index].upper is not None]

    def open_below(self, indices: list[int], reason: str) -> None:
        """Take the default lower bound, 0, from these columns."""
        for index in indices:
            column = self.program.columns[index]
            column.lower = None
            self.line = self.given["lower"][index] = self.given["upper"][index]
            self.warn(reason, f"{quoted(column.name)} {reason}, so its lower bound becomes minus infinity")

    def finish(self) -> Program:
        columns = self.program.columns
        negative = [index for index in self.with_upper_bound_alone() if is_crossed(columns[index])]
        self.open_below(negative, "has a negative upper bound and no lower bound")
        for index in self.binaries:
            column = self.program.columns[index]
            column.lower = ZERO if column.lower is None else max(column.lower, ZERO)
            column.upper = ONE if column.upper is None else min(column.upper, ONE)
        return self.program


def not_linear(what: str) -> InputError:
    return InputError(f"{what} are not supported: exactlp solves linear programs")
