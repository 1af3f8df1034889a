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

    def substitutions(self, rule: str, a: Any = None, b: Any = None) -> list[Callable[[Poly], Poly]]:
        """What a step other than a square does to a polynomial, in each of the cases that it leaves."""
        if rule == "split":
            gap = 0 if {a, b} & self.reals else 1
            return [lambda poly: poly.shift(a, times=b), lambda poly: poly.shift(b, times=a).shift(b, gap)]
        if rule == "cut":
            return [lambda poly: bounded(poly, a, b, poly.degree(a)), lambda poly: poly.shift(a, b)]
        at_zero = [lambda poly: poly.substitute(a, 0)]
        return {"zero": at_zero, "peel": [*at_zero, lambda poly: poly.shift(a)]}.get(rule, [])

    def _after(self, rule: str, a: Any = None, b: Any = None) -> Iterator["Case"]:
        if rule == "square":
            yield from (
                Case(part, self.conditions, self.reals, None, self) for part in (b, self.poly - a * a * b)
            )
            return
        for branch, change in enumerate(self.substitutions(rule, a, b)):
            poly, reals, square = change(self.poly), self.reals, None
            if rule == "cut" and branch == 0:
                reals |= {a}
                square = self._bounded_square(poly, a, b)
            elif (
                self.square and not poly.has_no_negative and _has_both_signs(root := change(self.square.root))
            ):
                square = Square(root, change(self.square.factor), change(self.square.rest))
            if rule == "split" and {a, b} & reals:
                reals |= {a, b}
            yield Case(poly, tuple(map(change, self.conditions)), reals, square, self)

    def _bounded_square(self, poly: Poly, a: int, end: Number) -> Square | None:
        if self.square is None:
            return None
        root, factor, _ = self.square
        spare = self.poly.degree(a) - 2 * root.degree(a)
        if spare < factor.degree(a):
            return None
        return Square.within(poly, bounded(root, a, end, root.degree(a)), bounded(factor, a, end, spare))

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
            rule, a, b = padded(parent.step)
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


def padded(step: Step) -> Step:
    """The rule and two arguments, with None for those that it lacks."""
    return (*step, None, None)[:3]


def bounded(poly: Poly, a: int, end: Number, degree: int) -> Poly:
    """The polynomial at end*a/(1 + a), times (1 + a)^degree."""
    t, total, parts = Poly.variables(poly.arity)[a], Poly(poly.arity, {}), poly.by_power(a)
    for k in range(degree + 1):
        total = total * (1 + t) + (parts[k] * (t * end) ** k if k < len(parts) else 0)
    return total


def _has_both_signs(poly: Poly) -> bool:
    return len({value > 0 for value in poly.terms.values()}) == 2
