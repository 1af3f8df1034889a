"""A linear program, as the user states it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import cast

from gmpy2 import mpq

from exactlp.kernels.rationals import any_crossed, beyond
from exactlp.lp.model.scalars import FLOAT_INFINITY, ZERO, Number, Scalar, all_rational, scalar


@dataclass(slots=True)
class Column:
    """A variable. A bound of None is infinite."""

    name: str
    cost: Number
    lower: Number | None
    upper: Number | None


@dataclass(slots=True)
class Constraint:
    """A row of the program: lower <= the sum of entries[j] * x[j] <= upper. No entry is zero."""

    name: str
    entries: dict[int, Number]
    lower: Number | None
    upper: Number | None

    def is_rational(self) -> bool:
        return all_rational(self.entries.values()) and all_rational((self.lower, self.upper))


@dataclass(slots=True)
class Program:
    """Minimise, or maximise, `constant` plus the sum of cost * x, within the bounds of rows and columns."""

    maximize: bool = False
    constant: Number = ZERO
    columns: list[Column] = field(default_factory=list)
    rows: list[Constraint] = field(default_factory=list)

    def add_column(
        self, name: str, cost: Scalar = 0, lower: Scalar | None = 0, upper: Scalar | None = None
    ) -> int:
        """Add a variable and return its index. A bound of None is infinite; a float is a TypeError."""
        self.columns.append(Column(name, scalar(cost), _bound(lower), _bound(upper)))
        return len(self.columns) - 1

    def add_row(
        self,
        name: str,
        entries: Mapping[int, Scalar],
        lower: Scalar | None = None,
        upper: Scalar | None = None,
    ) -> int:
        """Add a constraint on the columns with these indices, and return its own index."""
        if entries and not 0 <= min(entries) <= max(entries) < len(self.columns):
            raise IndexError(f"row {name} uses a column that the program does not have")
        self.rows.append(Constraint(name, _nonzero(entries), _bound(lower), _bound(upper)))
        return len(self.rows) - 1

    def has_crossed_bounds(self) -> bool:
        return any_crossed(self.columns) or any_crossed(self.rows)

    def with_huge_bounds(self) -> list[Column | Constraint]:
        """The columns and rows with a finite bound that floating-point solvers take as infinite."""
        return beyond([*self.columns, *self.rows], FLOAT_INFINITY)

    def is_rational(self) -> bool:
        numbers: list[Number | None] = [self.constant]
        for column in self.columns:
            numbers += column.cost, column.lower, column.upper
        return all_rational(numbers) and all(map(Constraint.is_rational, self.rows))


def _nonzero(entries: Mapping[int, Scalar]) -> dict[int, Number]:
    if set(map(type, entries.values())) == {mpq} and all(entries.values()):  # As row generation gives them.
        return cast("dict[int, Number]", dict(entries))
    return {j: scalar(value) for j, value in entries.items() if value}


def _bound(value: Scalar | None) -> Number | None:
    return None if value is None else scalar(value)


def is_crossed(item: Column | Constraint) -> bool:
    """Whether the bounds alone leave no value."""
    return item.lower is not None and item.upper is not None and item.lower > item.upper
