"""Gaussian elimination over any exact field, such as the algebraic numbers or the rational functions."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Generic, TypeVar

from gmpy2 import mpq

from exactlp.exact.algebraic import Number

_Entry = TypeVar("_Entry", bound=Any)


class LinearSystem(Generic[_Entry]):
    """Equations c0 + c1*x1 + ... + cn*xn = 0, given as rows [c0, ..., cn], in reduced row echelon form."""

    def __init__(self, count: int, rows: Iterable[Sequence[_Entry]] = ()) -> None:
        self.count = count
        self.rows: dict[int, list[_Entry]] = {}
        """Each row by the column of its pivot. `add` replaces this dict, so a shallow copy is independent."""
        self.is_consistent = all(map(self.add, rows))
        """Whether the rows that it started from have a solution."""

    @property
    def is_determined(self) -> bool:
        return len(self.rows) == self.count

    def reduced(self, row: Sequence[_Entry]) -> list[_Entry]:
        """The row less the multiples of the system's rows that make it 0 at their pivots."""
        for pivot, other in self.rows.items():
            row = _eliminated(row, pivot, other)
        return list(row)

    def add(self, row: Sequence[_Entry]) -> bool:
        """Add an equation, or return False if it contradicts the others. Its first unknown is the pivot."""
        row = self.reduced(row)
        pivot = next((column for column in range(1, len(row)) if row[column]), None)
        if pivot is None:
            return not row[0]
        row = [entry / row[pivot] for entry in row]
        self.rows = {key: _eliminated(other, pivot, row) for key, other in self.rows.items()} | {pivot: row}
        return True

    def solution(self, preferences: Iterable[Sequence[_Entry]] = ()) -> list[_Entry]:
        """The unknowns. The preferences are equations that fix the free ones, each in turn if it fits."""
        system = LinearSystem(self.count, self.rows.values())
        for row in preferences:
            if not system.is_determined:
                system.add(row)
        return [system.rows[pivot][0] * -1 for pivot in range(1, self.count + 1)]


def _eliminated(row: Sequence[_Entry], pivot: int, other: Sequence[_Entry]) -> list[_Entry]:
    if not row[pivot]:
        return list(row)
    return [ours - row[pivot] * theirs if theirs else ours for ours, theirs in zip(row, other, strict=True)]


def relations(vectors: Sequence[Sequence[Number]]) -> Iterator[list[Number]]:
    """For each vector in the span of those before it, multiples of them and of it that add up to 0."""
    length = len(vectors[0])
    system: LinearSystem[Number] = LinearSystem(length + len(vectors))
    for index, vector in enumerate(vectors):
        # A row of the identity matrix follows the vector, and records what is taken from it.
        row = system.reduced([mpq(0), *vector, *[mpq(int(index == k)) for k in range(len(vectors))]])
        remainder, multiples = row[: length + 1], row[length + 1 :]
        if any(remainder):
            system.add(row)
        else:
            yield multiples[: index + 1]
