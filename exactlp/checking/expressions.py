"""The value of an expression is a polynomial. Roots and inverses are never searched for, only confirmed."""

import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import NamedTuple

from .faults import Invalid, quoted, require
from .polynomials import CONSTANT, Amount, Poly, Ring
from .reading import NAME
from .syntax import Operation, Tree, parse
from .work import WORK_PER_CHARACTER

UNKNOWN = "?"  # Starts the name of a variable that stands for an unknown or for an inverse. Those are real.


def is_scalar(poly: Poly) -> bool:
    """Whether it is a number; in a formula, for each value of the parameter."""
    varying = poly.ring.varying
    return varying.is_scalar(poly) if varying else poly.is_number()


def is_zero(poly: Poly) -> bool:
    """In a formula, for every value of the parameter."""
    varying = poly.ring.varying
    return varying.is_zero(poly) if varying else poly.is_zero()


def is_positive(scalar: Poly) -> bool:
    """In a formula, for every value of the parameter."""
    varying = scalar.ring.varying
    return varying.is_positive(scalar) if varying else scalar > 0


def is_at_least(scalar: Amount, other: Amount) -> bool:
    """In a formula, for every value of the parameter. So if this is false, the reverse need not be true."""
    difference = scalar - other
    if isinstance(difference, int):
        return difference >= 0
    varying = difference.ring.varying
    return varying.is_never_negative(difference) if varying else not difference < 0


def inverse(number: Poly) -> Poly:
    if number.ring.varying and not number.is_number():
        return number.ring.varying.inverse(number)
    require(number.is_number() and not number.is_zero(), "a divisor is 0 or is not a number")
    if number.is_rational():
        return number.ring.lift(Fraction(number.denominator, number.terms[CONSTANT]))
    for witness in number.ring.witnesses:
        if (witness * number - 1).is_zero():
            return witness
    raise Invalid("a square root or an inverse has no witness: none is the inverse of this divisor")


def square_root(number: Poly) -> Poly:
    if number.ring.varying and not number.is_number():
        return number.ring.varying.square_root(number)
    for witness in number.ring.witnesses:
        if (witness * witness - number).is_zero() and witness.no_negative():
            return witness
    raise Invalid("a square root or an inverse has no witness: none is the root of this number")


def read(
    ring: Ring,
    text: object,
    names: Mapping[str, Amount] | None = None,
    reals: frozenset[str] = frozenset(),
    invert: Callable[[Poly], Poly] = inverse,
) -> Poly:
    """The value of a text that may use _t and `names`. Without names, it is a number."""
    if type(text) is not str:
        raise Invalid(f"expected an expression, as a string, and found {quoted(text)}")
    tree = parse(text)
    ring.work.allow(WORK_PER_CHARACTER * len(text))
    return Scope(ring, {"_t": ring.root, **(names or {})}, reals, invert).value(tree)


class Scope(NamedTuple):
    """What names stand for. Every variable is non-negative, and is an integer unless it is among `reals`."""

    ring: Ring
    names: Mapping[str, Amount]
    reals: frozenset[str] = frozenset()
    invert: Callable[[Poly], Poly] = inverse  # Unless another is given, only numbers can be divided by.

    def value(self, tree: Tree) -> Poly:
        if isinstance(tree, str):
            if tree not in self.names:
                raise Invalid(f"an expression has an unknown name, {quoted(tree)}")
            return self.ring.lift(self.names[tree])
        if not isinstance(tree, Operation):
            return self.ring.lift(tree)
        if tree.operator == "sum":
            return self.indexed_sum(*tree.parts)
        return self.applied(tree, [self.value(part) for part in tree.parts])

    def applied(self, tree: Operation, parts: list[Poly]) -> Poly:
        """The value of an operation other than a sum, from the values of its parts."""
        assert tree.operator != "sum"
        match tree.operator:
            case "+":
                return self.ring.sum(parts)
            case "*":
                total = parts[0]
                for factor in parts[1:]:
                    total *= factor
                return total
            case "^":
                base, exponent = parts[0], int(parts[1])
                return base**exponent if exponent >= 0 else self.invert(base) ** -exponent
            case "negative":
                return -parts[0]
            case "inverse":
                return self.invert(parts[0])
            case "sqrt":
                return square_root(parts[0])

    def indexed_sum(self, term: Tree, index: Tree, first_tree: Tree, last_tree: Tree) -> Poly:
        name = self.index_name(index)
        first = self.value(first_tree)
        last = self.value(last_tree)

        if first.is_number() and last.is_number():
            self.ring.work.spend(20 * max(int(last) - int(first), 0))
            indices = range(int(first), int(last) + 1)
            if not indices:
                self.with_name(name, 0).skim(term)
            return self.ring.sum([self.with_name(name, j).value(term) for j in indices])

        # The closed form is the sum only if the first index and the number of terms are integers >= 0.
        require(
            self.is_natural(first) and self.is_natural(last - first + 1),
            "a sum may run backwards or off integers",
        )
        variable = f"_{len(self.names)}"  # No text can spell it, and a sum inside this one gets another.
        summand = self.with_name(name, self.ring.variable(variable)).value(term)
        before = sum_before(summand, variable)
        return before.put(variable, last + 1) - before.put(variable, first)

    def index_name(self, index: Tree) -> str:
        if not isinstance(index, str) or not re.fullmatch(NAME, index):
            raise Invalid("a sum's index is not a name")
        require(index not in self.names, f"a sum's index is already in use: {quoted(index)}")
        return index

    def skim(self, tree: Tree) -> Poly | None:
        """Read the term of an empty sum, which is printed although it adds nothing.

        Each name must be known, and each part without names must be a real number. The rest needs no value,
        as 1/(n - 1) has none in a sum from 2 to n = 1. The result is the value of a plain rational part.
        """
        self.ring.work.spend(20)
        if not isinstance(tree, Operation):
            value = self.value(tree)
            return None if isinstance(tree, str) else value
        if tree.operator == "sum":
            term, index, first, last = tree.parts
            self.with_name(self.index_name(index), 0).skim(term)
            self.skim(first)
            self.skim(last)
            return None
        parts = [self.skim(part) for part in tree.parts]
        numbers = [part for part in parts if part is not None]
        if tree.operator == "sqrt":
            require(all(map(Poly.no_negative, numbers)), "a square root is of a negative number")
            return None
        if tree.operator == "^" and parts[1] is not None:
            require(parts[1].is_whole(), "an exponent is not a whole number")
        return self.applied(tree, numbers) if len(numbers) == len(parts) else None

    def with_name(self, name: str, meaning: Amount) -> "Scope":
        return self._replace(names={**self.names, name: meaning})

    def is_natural(self, poly: Poly) -> bool:
        """Whether it is a non-negative integer, whatever its variables are."""
        for name in poly.variables():
            if name in self.reals or name.startswith(UNKNOWN):
                return False
        return poly.is_whole() and poly.no_negative()


def sum_before(term: Poly, j: str) -> Poly:
    """The polynomial F with F(0) = 0 and F(j + 1) - F(j) = term(j). So F(n) = term(0) + ... + term(n - 1)."""
    total = term.ring.lift(0)
    rest = term
    while not rest.is_zero():
        # Always F(j + 1) - F(j) + rest = term, and each round lowers the degree of the rest.
        piece = rest.integral(j)
        total += piece
        rest -= piece.shift(j) - piece
    return total
