"""Functions that a proof may choose, such as a potential or a toll: a table of values, then a polynomial."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from gmpy2 import mpq

from exactlp.errors import InputError, at
from exactlp.exact import Number, Poly, partial_sum, sum_text
from exactlp.files.documents import keyed, optional, read_list
from exactlp.language import NumberReader
from exactlp.models.functions import read_functions

LoadOrTail = int | Poly
"""One load, or a polynomial that stands for every load past a table."""


@dataclass(frozen=True)
class Piecewise:
    """A function of the load. It is 0 at the load 0, where nobody pays it.

    >>> (x,) = Poly.variables(1)
    >>> f = Piecewise((mpq(1, 2),), x * x - 1)
    >>> print(f, "so", f(1), f(3), f.sum_to(3))
    1/2, then x^2 - 1 so 1/2 8 23/2
    """

    table: tuple[Number, ...]
    """The values at the loads 1, ..., m."""
    tail: Poly
    """The value at every load past m."""

    def __call__(self, load: int) -> Number:
        if load > len(self.table):
            return self.tail(load)
        return self.table[load - 1] if load else mpq(0)

    def sum_to(self, load: int) -> Number:
        """The values at 1, ..., load, added up."""
        if load > len(self.table):
            return self._tail_sums(load)
        return self._table_sums[load]

    def at(self, load: LoadOrTail) -> Number | Poly:
        return self.tail(load) if isinstance(load, Poly) else self(load)

    def sum_at(self, load: LoadOrTail) -> Number | Poly:
        return self._tail_sums(load) if isinstance(load, Poly) else self.sum_to(load)

    @cached_property
    def _table_sums(self) -> list[Number]:
        return list(accumulate(self.table, initial=mpq(0)))

    @cached_property
    def _tail_sums(self) -> Poly:
        (x,) = Poly.variables(1)
        length = len(self.table)
        return partial_sum(self.tail, 0, length + 1, x - length) + self._table_sums[length]

    def shortest(self) -> "Piecewise":
        """The same function, without the last entries that the tail would give anyway."""
        length = len(self.table)
        while length and self.table[length - 1] == self.tail(length):
            length -= 1
        return Piecewise(self.table[:length], self.tail)

    @property
    def tail_text(self) -> str:
        """The tail as an expression in x, which a claim can state."""
        pieces = []
        for (power,), value in sorted(self.tail.terms.items(), reverse=True):
            if isinstance(value, mpq):
                pieces.append((value, [("x", power)]))
            else:
                pieces.append((mpq(1), [(f"({value})", 1), ("x", power)]))
        return sum_text(pieces)

    def __str__(self) -> str:
        return f"{', '.join(map(str, self.table))}, then {self.tail_text}" if self.table else self.tail_text


def marginal_cost(latency: Poly) -> Poly:
    """C(x) - C(x-1): what the x-th user of a resource adds to the cost of all its users."""
    (x,) = Poly.variables(1)
    cost = x * latency
    return cost - cost.shift(0, -1)


def read_piecewise(value: object) -> Piecewise:
    """Read a polynomial in x, or the keys `table` and `tail`."""
    if isinstance(value, Piecewise):
        return value
    if not isinstance(value, Mapping):
        return Piecewise((), _read_tail(value))
    keys = keyed(value, ("table", "tail"))
    if keys.get("tail") is None:
        raise InputError("it needs a `tail`: the polynomial in x that follows the table")
    with at("tail"):
        tail = _read_tail(keys["tail"])
    table = optional(keys, "table", lambda entries: read_list(entries, NumberReader()), [])
    return Piecewise(tuple(table), tail)


def _read_tail(value: object) -> Poly:
    if isinstance(value, list | tuple):
        raise InputError('expected a polynomial in x; first values go in {table = [...], tail = "..."}')
    (function,) = read_functions(value)
    return function.polynomial
