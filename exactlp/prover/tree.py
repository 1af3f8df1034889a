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

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from gmpy2 import mpq

from exactlp.exact import Number, Poly, Scalar
from exactlp.models import Slack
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


class Substitution(NamedTuple):
    """The change of one variable a that leads from a case to its child. There are three kinds:

    zero    puts 0 for a
    shift   puts a + amount for a, plus the `other` variable if there is one: a Taylor shift
    bound   puts amount*a/(1 + a) for a: a Möbius transformation
    """

    kind: Literal["zero", "shift", "bound"]
    a: int
    amount: Scalar = 0
    other: int | None = None

    def apply(self, poly: Poly, degree: int | None = None) -> Poly:
        """The polynomial in the child. A bound multiplies it by (1 + a)^degree, by default its own degree."""
        if self.kind == "zero":
            return poly.substitute(self.a, 0)
        if self.kind == "bound":
            return bounded(poly, self.a, self.amount, poly.degree(self.a) if degree is None else degree)
        if self.other is not None:
            poly = poly.shift(self.a, times=self.other)
        return poly.shift(self.a, self.amount)

    def value_at(self, point: list[Number]) -> Number:
        """The parent's variable a, at a point of the child."""
        value = point[self.a]
        if self.kind == "zero":
            return mpq(0)
        if self.kind == "bound":
            return self.amount * value / (1 + value)
        return value + self.amount + (0 if self.other is None else point[self.other])


@dataclass(eq=False, repr=False)
class Case:
    """The goal that `poly` is non-negative wherever the conditions are, and once it has a step, its proof."""

    poly: Poly
    conditions: tuple[Poly, ...]
    reals: frozenset[int]
    square: Square | None = None
    """A decomposition of `poly` that is carried along, in the hope that it closes a case further down."""
    parent: "Case | None" = None
    substitution: Substitution | None = None
    """What led here from the parent; None if its step is an identity, such as a square."""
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
            self.children = list(map(self._child, self._substitutions(step)))
        return self.children

    def graft(self, branch: int, proof: "Case") -> None:
        """Put a proof in the place of the child with the same goal."""
        self.children[branch] = proof
        proof.parent = self

    def _substitutions(self, step: Step) -> list[Substitution]:
        if step[0] == "split":
            _, a, b = step
            gap = 0 if {a, b} & self.reals else 1
            return [Substitution("shift", a, other=b), Substitution("shift", b, gap, other=a)]
        if step[0] == "cut":
            _, a, end = step
            return [Substitution("bound", a, end), Substitution("shift", a, end)]
        if step[0] == "peel":
            return [Substitution("zero", step[1]), Substitution("shift", step[1], 1)]
        return [Substitution("zero", step[1])] if step[0] == "zero" else []

    def _parts(self, *polys: Poly) -> list["Case"]:
        return [Case(poly, self.conditions, self.reals, parent=self) for poly in polys]

    def _child(self, substitution: Substitution) -> "Case":
        a, other, apply = substitution.a, substitution.other, substitution.apply
        child = Case(apply(self.poly), tuple(map(apply, self.conditions)), self.reals)
        child.parent, child.substitution = self, substitution
        if other is not None and {a, other} & self.reals:
            child.reals |= {a, other}
        if substitution.kind == "bound":
            child.reals |= {a}
        if self.square is None:
            return child
        root, factor, rest = self.square
        if substitution.kind == "bound":
            spare = self.poly.degree(a) - 2 * root.degree(a)
            if spare >= factor.degree(a):
                child.square = Square.within(child.poly, apply(root), apply(factor, spare))
        elif not child.poly.has_no_negative and has_both_signs(root := apply(root)):
            child.square = Square(root, apply(factor), apply(rest))
        return child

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
        for substitution in self.path():
            values[substitution.a] = substitution.value_at(values)
        return tuple(values)

    def path(self) -> Iterator[Substitution]:
        """The substitutions that led here from the root, with the latest first."""
        case: Case | None = self
        while case:
            if case.substitution:
                yield case.substitution
            case = case.parent


class ProofAttempt(NamedTuple):
    """What a search found: a proof or a counterexample. With neither, it counts as False."""

    proof: Case | None = None
    point: Point | None = None

    def __bool__(self) -> bool:
        return self.proof is not None or self.point is not None


def bounded(poly: Poly, a: int, end: Scalar, degree: int) -> Poly:
    """The polynomial at end*a/(1 + a), times (1 + a)^degree.

    Its coefficients in a are those in the Bernstein basis of [0, end], times binomial coefficients.
    """

    # With 1/a for a, this is a Taylor shift by 1.
    scales = [end**power for power in range(degree + 1)]
    scaled = {exponents: value * scales[exponents[a]] for exponents, value in poly.terms.items()}
    return Poly(poly.arity, scaled).reciprocal(a, degree).shift(a).reciprocal(a, degree)


def has_both_signs(poly: Poly) -> bool:
    """Whether it has coefficients of both signs. If not, it keeps one sign throughout a case."""
    return len({value > 0 for value in poly.terms.values()}) == 2
