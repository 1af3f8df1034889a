"""Gaussian elimination, in the two forms that a formula needs."""

from collections.abc import Iterable, Iterator, Sequence

from gmpy2 import mpq

from exactlp.exact import Number
from exactlp.formulas.rational_function import RationalFunction

AffineForm = Sequence[RationalFunction]
"""A constant, and then the coefficient of each unknown."""


def line_at(line: AffineForm, unknowns: Sequence[RationalFunction]) -> RationalFunction:
    total = line[0]
    for coefficient, unknown in zip(line[1:], unknowns, strict=True):
        total += coefficient * unknown
    return total


class Equations:
    """Lines that must be 0. They are kept reduced, each under the position of the unknown that it settles."""

    def __init__(self, count: int, lines: Iterable[AffineForm] = ()) -> None:
        self.count = count
        self.pivots: dict[int, AffineForm] = {}
        self.is_consistent = True
        for line in lines:
            if not self.add(line):
                self.is_consistent = False

    @property
    def is_settled(self) -> bool:
        return len(self.pivots) == self.count

    def add(self, line: AffineForm) -> bool:
        """Take the line, unless it contradicts those before."""
        for position, pivot in self.pivots.items():
            line = _without(position, line, pivot)
        present = [position for position in range(1, len(line)) if line[position]]
        if not present:
            return not line[0]
        scaled = [entry / line[present[0]] for entry in line]
        for position, pivot in self.pivots.items():
            self.pivots[position] = _without(present[0], pivot, scaled)
        self.pivots[present[0]] = scaled
        return True

    def solution(self, wishes: Iterable[AffineForm]) -> list[RationalFunction]:
        """The unknowns. What is still open is settled by the first of the wishes that can be met."""
        met = Equations(self.count, self.pivots.values())
        for wish in wishes:
            if not met.is_settled:
                met.add(wish)
        return [met.pivots[position][0] * -1 for position in range(1, self.count + 1)]


def _without(position: int, line: AffineForm, pivot: AffineForm) -> AffineForm:
    if not line[position]:
        return line
    return [entry - line[position] * other for entry, other in zip(line, pivot, strict=True)]


def equal_to(value: RationalFunction | Number, index: int, count: int) -> AffineForm:
    """The line which says that one of `count` unknowns has this value."""
    return [
        RationalFunction.of(value) * -1,
        *[RationalFunction.of(int(other == index)) for other in range(count)],
    ]


def relations(columns: Iterable[Sequence[Number]]) -> Iterator[dict[int, Number]]:
    """For each column that depends on those before it: multiples of them, by index, that add up to 0."""
    basis: list[tuple[int, Sequence[Number], dict[int, Number]]] = []
    for index, column in enumerate(columns):
        multiples: dict[int, Number] = {index: mpq(1)}
        for position, pivot, pivot_multiples in basis:
            if not column[position]:
                continue
            share = column[position] / pivot[position]
            column = [entry - share * other for entry, other in zip(column, pivot, strict=True)]
            for earlier, multiple in pivot_multiples.items():
                multiples[earlier] = multiples.get(earlier, mpq(0)) - share * multiple
        present = [position for position, entry in enumerate(column) if entry]
        if present:
            basis.append((present[0], column, multiples))
        else:
            yield multiples
