"""The cases of a proof, and the steps that cover one case by others.

In every case the variables are non-negative. A step is one of:

    done           the polynomial has no negative coefficient
    empty          a condition fails throughout
    zero a         a condition forces a = 0
    peel a         a = 0, or a >= 1
    cut a m        a = m*t/(1 + t) for a real t >= 0, or a >= m
    split a b      a >= b, or b >= a (for two integers, b >= a + 1)
    square L Q     P = L^2*Q + R: the cases are Q and R
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from gmpy2 import mpq

from exactlp.exact import Number, Poly
from exactlp.proof.squares import Square

Step = tuple[Any, ...]
Point = tuple[Number, ...]


@dataclass(eq=False)
class Case:
    poly: Poly
    conditions: tuple[Poly, ...]
    reals: frozenset[int]
    square: Square | None = None
    """A decomposition of `poly` that is carried along, in the hope that it closes a case further down."""
    parent: "Case | None" = None
    step: Step = ()
    children: list["Case"] = field(default_factory=list)

    def take(self, step: Step) -> list["Case"]:
        """Record the step, and return the cases that it leaves."""
        self.step = step
        self.children = list(self._after(*step))
        return self.children

    def _after(self, rule: str, a: Any = None, b: Any = None) -> Iterator["Case"]:
        if rule == "square":
            for part in (b, self.poly - a * a * b):
                yield Case(part, self.conditions, self.reals, None, self)
        if rule in ("zero", "peel"):
            yield self._mapped(lambda poly: poly.substitute(a, 0))
        if rule == "cut":
            yield self._bounded(a, b)
        if rule in ("peel", "cut"):
            yield self._mapped(lambda poly: poly.shift(a, b or 1))
        if rule == "split":
            reals = {a, b} if {a, b} & self.reals else set()
            yield self._mapped(lambda poly: poly.shift(a, times=b), reals)
            yield self._mapped(lambda poly: poly.shift(b, times=a).shift(b, 0 if reals else 1), reals)

    def _mapped(self, change: Callable[[Poly], Poly], now_real: Any = ()) -> "Case":
        poly, square = change(self.poly), self.square
        if square and not poly.has_no_negative and not _has_one_sign(root := change(square.root)):
            square = Square(root, change(square.factor), change(square.rest))
        else:
            square = None
        return Case(poly, tuple(map(change, self.conditions)), self.reals.union(now_real), square, self)

    def _bounded(self, a: int, end: Number) -> "Case":
        t = Poly.variables(self.poly.arity)[a]

        def change(poly: Poly, degree: int | None = None) -> Poly:
            total = Poly(poly.arity, {})
            parts = poly.by_power(a)
            for k in range(len(parts) if degree is None else degree + 1):
                total = total * (1 + t) + (parts[k] * (t * end) ** k if k < len(parts) else 0)
            return total

        poly, square = change(self.poly), None
        if self.square:
            spare = self.poly.degree(a) - 2 * self.square.root.degree(a)
            if spare >= self.square.factor.degree(a):
                square = Square.within(poly, change(self.square.root), change(self.square.factor, spare))
        return Case(poly, tuple(map(change, self.conditions)), self.reals | {a}, square, self)

    def walk(self) -> Iterator["Case"]:
        """This case and all below it, depth first."""
        pending = [self]
        while pending:
            yield (case := pending.pop())
            pending += reversed(case.children)

    def in_root(self, point: Point = ()) -> Point:
        """A point of this case, by default its origin, in the variables of the whole proof."""
        case, values = self, list(point or [mpq(0)] * self.poly.arity)
        while (parent := case.parent) is not None:
            rule, a, b = (*parent.step, None)[:3]
            first = case is parent.children[0]
            if rule == "split" and first:
                values[a] += values[b]
            elif rule == "split":
                values[b] += values[a] + (a not in case.reals)
            elif rule != "square" and not first:
                values[a] += b or 1
            elif rule != "square":
                values[a] = b * values[a] / (1 + values[a]) if rule == "cut" else mpq(0)
            case = parent
        return tuple(values)


def _has_one_sign(poly: Poly) -> bool:
    return len({value > 0 for value in poly.terms.values()}) < 2
