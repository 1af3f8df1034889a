"""Identities that prove a polynomial around a place where it is 0, which no subdivision can.

An identity writes P as a sum of squares and side conditions, each times a factor, and a rest, in the manner
of a Positivstellensatz. It is carried into ever smaller cases, until no factor or rest has a negative term.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from gmpy2 import mpq

from exactlp.exact import Poly
from exactlp.prover.squares import Square, exact_quotient
from exactlp.prover.tree import Case, has_both_signs


class Summand(NamedTuple):
    """base^2 * factor; or if the base is a number, the condition with that number times the factor."""

    base: Poly | int
    factor: Poly

    def base_in(self, case: Case) -> Poly:
        return case.conditions[self.base] if isinstance(self.base, int) else self.base

    @property
    def power(self) -> int:
        return 1 if isinstance(self.base, int) else 2

    def spare_degree(self, case: Case, a: int) -> int:
        """The degree in a that the factor may have, if the summand's is not to exceed the case's."""
        return case.poly.degree(a) - self.power * self.base_in(case).degree(a)


class Identity(NamedTuple):
    """A case's polynomial, as the sum of the `terms` and the `rest`."""

    terms: tuple[Summand, ...]
    rest: Poly
    is_at_corner: bool = False
    """Whether its zero is at a limit, such as a tangent ray, and not at a point."""

    @staticmethod
    def of(case: Case, terms: Sequence[Summand], is_at_corner: bool = False) -> "Identity":
        rest = case.poly
        for term in terms:
            rest -= term.base_in(case) ** term.power * term.factor
        return Identity(tuple(term for term in terms if term.factor), rest, is_at_corner)

    @staticmethod
    def of_square(square: Square) -> "Identity":
        """The identity of one square. If that divides the rest as well, no rest is left."""
        root, factor, rest = square
        if more := exact_quotient(rest, root * root):
            factor, rest = factor + more, rest * 0
        return Identity((Summand(root, factor),), rest, is_at_corner=True)

    @property
    def parts(self) -> list[Poly]:
        """What must have no negative coefficient."""
        return [*(term.factor for term in self.terms), self.rest]

    @property
    def may_hold_point(self) -> bool:
        """Whether its zero is a point that may lie in the case: it does not if a square stays above 0."""
        roots = [term.base for term in self.terms if isinstance(term.base, Poly)]
        if any(len(root.present) == 1 and root.constant and not has_both_signs(root) for root in roots):
            return False
        return bool(roots) and not self.is_at_corner

    def fits(self, case: Case) -> bool:
        """Whether every cut keeps it polynomial, since no term has a higher degree than the whole."""
        pairs = product(self.terms, range(case.poly.arity))
        return all(term.factor.degree(a) <= term.spare_degree(case, a) for term, a in pairs)

    def close(self, case: Case) -> bool:
        """Prove the case, if the identity is ready for that."""
        if not all(part.has_no_negative for part in self.parts):
            return False
        for term in self.terms:
            if term.base_in(case).has_no_negative:
                continue
            if isinstance(term.base, int):
                factor, case = case.take(("condition", mpq(term.base), term.factor))
            else:
                factor, case = case.take(("square", term.base, term.factor))
            factor.take(("done",))
        case.take(("done",))
        return True

    def below(self, case: Case, child: Case) -> "Identity | None":
        """The identity in a child of the case; None if it is of no use there, or no longer polynomial."""
        assert child.substitution is not None
        a, apply = child.substitution.a, child.substitution.apply
        moved = [
            Summand(base if isinstance(base, int) else apply(base), factor) for base, factor in self.terms
        ]
        if not any(has_both_signs(term.base_in(child)) for term in moved):
            return None
        terms = []
        for term, (base, factor) in zip(self.terms, moved, strict=True):
            # A bound multiplies every term by the same power of its denominator as the whole.
            spare = term.spare_degree(case, a)
            if child.substitution.kind == "bound" and spare < factor.degree(a):
                return None
            terms.append(Summand(base, apply(factor, spare)))
        return Identity(tuple(terms), apply(self.rest, case.poly.degree(a)), self.is_at_corner)


def along_conditions(case: Case) -> Iterator[Identity]:
    """An identity for each condition that divides the polynomial, which is then 0 on that whole facet."""
    for number, condition in enumerate(case.conditions):
        if has_both_signs(condition) and (factor := exact_quotient(case.poly, condition)):
            yield Identity.of(case, [Summand(number, factor)])
