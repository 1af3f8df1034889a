"""A value for each load, with arithmetic, so that one pass through a row's formula gives a whole table."""

from collections.abc import Callable, Iterable
from itertools import repeat
from operator import add, mul, sub
from typing import TypeAlias

from exactlp.exact import Scalar

Operand: TypeAlias = "ByLoad | Scalar"


class ByLoad:
    """A vector with entrywise arithmetic, in which a plain number stands for itself at every load."""

    def __init__(self, entries: Iterable[Scalar]) -> None:
        self.entries = list(entries)

    def __add__(self, other: Operand) -> "ByLoad":
        return ByLoad(map(add, self.entries, _entries(other))) if other else self

    def __sub__(self, other: Operand) -> "ByLoad":
        return ByLoad(map(sub, self.entries, _entries(other))) if other else self

    def __mul__(self, other: Operand) -> Operand:
        if not other:
            return 0
        if other == 1:
            return self
        return ByLoad(map(mul, self.entries, _entries(other)))

    def __rsub__(self, other: Scalar) -> "ByLoad":
        return ByLoad(map(sub, repeat(other), self.entries))

    __radd__ = __add__
    __rmul__ = __mul__


def _entries(operand: Operand) -> Iterable[Scalar]:
    return operand.entries if isinstance(operand, ByLoad) else repeat(operand)


def at_each_load(function: Callable[[Scalar], Scalar]) -> Callable[[Operand], Operand]:
    """The function, made to take all loads at once as well as one."""

    def applied(load: Operand) -> Operand:
        return ByLoad(map(function, load.entries)) if isinstance(load, ByLoad) else function(load)

    return applied


def as_table(operand: Operand, length: int) -> list[Scalar]:
    return operand.entries if isinstance(operand, ByLoad) else [operand] * length
