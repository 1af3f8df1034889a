"""A row for all loads, as a polynomial that must not be negative."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from exactlp.exact import Number, Poly, Scalar, is_whole
from exactlp.language import Node, evaluate, parse
from exactlp.models.polynomials.linear import Linear


class AtLeast(NamedTuple):
    left: Node
    right: Node

    @property
    def difference(self) -> Node:
        return Node("add", "+-", (self.left, self.right))

    def polynomial(self, variables: Mapping[str, str], witnesses: list[Number] | None = None) -> Poly:
        """The difference, for a condition, which has no unknowns."""
        names = dict(zip(variables, Poly.variables(len(variables)), strict=True))
        return Poly.of(len(variables), evaluate(self.difference, names, (), witnesses))

    def by(self, gap: Scalar) -> "AtLeast":
        """The statement that the left side exceeds the right one by at least this much."""
        return AtLeast(self.left, Node("add", "++", (self.right, parse(str(gap)))))

    def substituted(self, meanings: Mapping[str, Node]) -> "AtLeast":
        return AtLeast(self.left.substituted(meanings), self.right.substituted(meanings))

    def __str__(self) -> str:
        return f"{self.left} >= {self.right}"


@dataclass(frozen=True)
class Slack:
    """The statement that `poly` is non-negative wherever the variables and the conditions are."""

    label: str
    poly: Poly
    conditions: tuple[Poly, ...]
    variables: Mapping[str, str]
    """Each is "integer" or "real"."""
    cleared_by: tuple[tuple[Poly, int], ...] = ()
    """The positive divisors, with their powers, by which the claim's own slack was multiplied to give `poly`.
    Each is a polynomial in the variables, and then in the inverses of those before it."""
    corner: tuple[Number, ...] | None = None
    """For one piece of a row that is cut at a table: its least loads."""

    @property
    def is_integer(self) -> bool:
        return "real" not in self.variables.values()

    @property
    def is_over_pairs(self) -> bool:
        return list(self.variables.values()) == ["integer", "integer"]

    @property
    def is_over_cone(self) -> bool:
        """Real loads with no conditions, where a homogeneous row depends on the slope K/O alone."""
        return list(self.variables.values()) == ["real", "real"] and not self.conditions

    def as_stated(self, point: Sequence[Scalar]) -> Number:
        """The slack at a point, in the claim's own scale."""
        value = self.poly(*point)
        inverses: list[Number] = []
        for divisor, power in self.cleared_by:
            inverses.append(1 / divisor(*point, *inverses))
            value *= inverses[-1] ** power
        return value

    def admits(self, point: Sequence[Scalar]) -> bool:
        for value, kind in zip(point, self.variables.values(), strict=True):
            if value < 0 or (kind == "integer" and not is_whole(value)):
                return False
        return all(condition(*point) >= 0 for condition in self.conditions)


class Row(NamedTuple):
    """A slack that is linear in the unknowns: that of `fixed`, plus each unknown times its part."""

    fixed: Slack
    parts: Mapping[str, Poly]

    @property
    def polys(self) -> list[Poly]:
        return [self.fixed.poly, *self.parts.values()]

    def at(self, values: Mapping[str, Number]) -> Slack:
        terms = [self.fixed.poly, *(part * values[name] for name, part in self.parts.items())]
        return replace(self.fixed, poly=Poly.total(self.fixed.poly.arity, terms))

    def linear(self, numbers: Sequence[Number]) -> Linear:
        """The linear form with one number for each of `polys`."""
        return Linear(numbers[0], dict(zip(self.parts, numbers[1:], strict=True)))
