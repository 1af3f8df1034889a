"""The cases of a proof, and the steps that cover one case by others.

In every case the variables are non-negative. A step is one of:

    done           the polynomial has no negative coefficient
    empty          a condition fails throughout
    zero a         a condition forces a = 0
    peel a         a = 0, or a >= 1
    cut a m        a = m*t/(1 + t) for a real t >= 0, or a >= m
    split a b      a >= b, or b >= a (for two integers, b >= a + 1)
    scale c        c*P, for a number c > 0
    square L Q     P = L^2*Q + R: the cases are Q and R
    condition i M  P = G*M + R for the condition G with the number i: the cases are M and R
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from gmpy2 import mpq

from exactlp.exact import Number, Poly, univariate
from exactlp.exact.polynomial import Exponents
from exactlp.models.rows import Slack
from exactlp.prover.squares import Square

Step = (
    tuple[Literal["open", "done", "empty"]]
    | tuple[Literal["zero", "peel"], int]
    | tuple[Literal["cut"], int, Number]
    | tuple[Literal["split"], int, int]
    | tuple[Literal["scale"], Number]
    | tuple[Literal["square"], Poly, Poly]
    | tuple[Literal["condition"], mpq, Poly]
)
"""An int is always the index of a variable. A case is "open" until it takes a step."""
Point = tuple[Number, ...]
Change = Callable[[Poly], Poly]


@dataclass(eq=False, repr=False)
class Case:
    """The goal that `poly` is non-negative wherever the conditions are, and once it has a step, its proof."""

    poly: Poly
    conditions: tuple[Poly, ...]
    reals: frozenset[int]
    square: Square | None = None
    """A decomposition of `poly` that is carried along, in the hope that it closes a case further down."""
    parent: "Case | None" = None
    step: Step = ("open",)
    children: list["Case"] = field(default_factory=list)

    @staticmethod
    def of(slack: Slack) -> "Case":
        reals = frozenset(index for index, kind in enumerate(slack.variables.values()) if kind == "real")
        return Case(slack.poly, slack.conditions, reals)

    def fresh(self, square: Square | None = None) -> "Case":
        """The same goal, as the root of a new proof."""
        return Case(self.poly, self.conditions, self.reals, square)

    def take(self, step: Step) -> list["Case"]:
        """Record the step, and return the cases that it leaves."""
        self.step = step
        if step[0] == "square":
            _, root, factor = step
            self.children = self._parts(factor, self.poly - root * root * factor)
        elif step[0] == "condition":
            _, number, factor = step
            self.children = self._parts(factor, self.poly - self.conditions[int(number)] * factor)
        elif step[0] == "scale":
            self.children = self._parts(self.poly * step[1])
        else:
            self.children = [self._changed(branch, change) for branch, change in enumerate(self.changes())]
        return self.children

    def graft(self, branch: int, proof: "Case") -> None:
        """Put a proof in the place of the child with the same goal."""
        self.children[branch] = proof
        proof.parent = self

    def changes(self) -> list[Change]:
        """What our step does to a polynomial in each of the cases that it leaves, if it substitutes."""
        step = self.step
        if step[0] == "split":
            _, a, b = step
            gap = 0 if {a, b} & self.reals else 1
            return [lambda poly: poly.shift(a, times=b), lambda poly: poly.shift(b, times=a).shift(b, gap)]
        if step[0] == "cut":
            _, a, end = step
            return [lambda poly: bounded(poly, a, end, poly.degree(a)), lambda poly: poly.shift(a, end)]
        if step[0] == "peel":
            a = step[1]
            return [lambda poly: poly.substitute(a, 0), lambda poly: poly.shift(a)]
        if step[0] == "zero":
            a = step[1]
            return [lambda poly: poly.substitute(a, 0)]
        return []

    def _parts(self, *polys: Poly) -> list["Case"]:
        return [Case(poly, self.conditions, self.reals, parent=self) for poly in polys]

    def _changed(self, branch: int, change: Change) -> "Case":
        step = self.step
        child = Case(change(self.poly), tuple(map(change, self.conditions)), self.reals, parent=self)
        if step[0] == "split" and {step[1], step[2]} & self.reals:
            child.reals |= {step[1], step[2]}
        if step[0] == "cut" and branch == 0:
            child.reals |= {step[1]}
            child.square = self._bounded_square(child.poly, step[1], step[2])
        elif self.square and not child.poly.has_no_negative:
            root = change(self.square.root)
            if has_both_signs(root):
                child.square = Square(root, change(self.square.factor), change(self.square.rest))
        return child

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
            case = pending.pop()
            yield case
            pending += reversed(case.children)

    def in_root(self, point: Point = ()) -> Point:
        """A point of this case, by default its origin, in the variables of the whole proof."""
        values: list[Number] = list(point) or [mpq(0)] * self.poly.arity
        case = self
        while case.parent is not None:
            case.parent._undo(values, case is case.parent.children[0])
            case = case.parent
        return tuple(values)

    def _undo(self, values: list[Number], is_first: bool) -> None:
        """Turn a point of the first or second child into one of ours."""
        step = self.step
        if step[0] == "split":
            _, a, b = step
            if is_first:
                values[a] += values[b]
            else:
                values[b] += values[a] + (0 if {a, b} & self.reals else 1)
        elif step[0] == "cut":
            _, a, end = step
            values[a] = end * values[a] / (1 + values[a]) if is_first else values[a] + end
        elif step[0] == "peel" or step[0] == "zero":
            a = step[1]
            values[a] = mpq(0) if is_first else values[a] + 1


class Outcome(NamedTuple):
    """A proof, a counterexample, or neither, in which case it is false."""

    proof: Case | None = None
    point: Point | None = None

    def __bool__(self) -> bool:
        return self.proof is not None or self.point is not None


def bounded(poly: Poly, a: int, end: Number, degree: int) -> Poly:
    """The polynomial at end*a/(1 + a), times (1 + a)^degree."""
    scales: list[Number] = [mpq(1)]
    for _ in range(degree):
        scales.append(scales[-1] * end)
    # With 1/a for a, and the coefficients reversed, this is a shift by 1.
    lines: dict[Exponents, list[Number]] = {}
    for exponents, value in poly.terms.items():
        others = (*exponents[:a], *exponents[a + 1 :])
        line = lines.setdefault(others, [mpq(0)] * (degree + 1))
        line[degree - exponents[a]] = value * scales[exponents[a]]
    terms = {}
    for others, line in lines.items():
        for drop, value in enumerate(univariate.shifted(line)):
            terms[(*others[:a], degree - drop, *others[a:])] = value
    return Poly(poly.arity, terms)


def has_both_signs(poly: Poly) -> bool:
    """Among its coefficients. Otherwise it keeps one sign throughout a case."""
    return len({value > 0 for value in poly.terms.values()}) == 2
