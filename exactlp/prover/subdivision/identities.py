"""Identities that prove a polynomial around a place where it is 0, which no subdivision can.

An identity writes P as a sum of squares and side conditions, each times a factor, and a rest. It is carried
into smaller and smaller cases, until the factors and the rest have no negative coefficient in one of them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gmpy2 import mpq

from exactlp.exact import Poly
from exactlp.prover.squares import Square, exact_quotient
from exactlp.prover.tree import Case, bounded, has_both_signs


@dataclass(frozen=True)
class Term:
    """base^2 * factor; or if the base is a number, the condition with that number times the factor."""

    base: Poly | int
    factor: Poly

    def base_in(self, case: Case) -> Poly:
        return case.conditions[self.base] if isinstance(self.base, int) else self.base

    @property
    def power(self) -> int:
        return 1 if isinstance(self.base, int) else 2


@dataclass(frozen=True)
class Identity:
    terms: tuple[Term, ...]
    rest: Poly
    is_at_corner: bool = False
    """It holds a zero at a limit, such as a tangent ray, and not at a point."""

    @staticmethod
    def of(case: Case, terms: Sequence[Term], is_at_corner: bool = False) -> "Identity":
        rest = case.poly
        for term in terms:
            rest -= term.base_in(case) ** term.power * term.factor
        return Identity(tuple(term for term in terms if term.factor), rest, is_at_corner)

    @staticmethod
    def of_square(square: Square) -> "Identity":
        """If the square divides the rest as well, as with a common factor, none is left."""
        root, factor, rest = square
        if more := exact_quotient(rest, root * root):
            factor, rest = factor + more, rest * 0
        return Identity((Term(root, factor),), rest, is_at_corner=True)

    @property
    def parts(self) -> list[Poly]:
        """What must have no negative coefficient."""
        return [*(term.factor for term in self.terms), self.rest]

    @property
    def may_hold_point(self) -> bool:
        """Whether its zero is a point that may lie in the case: it does not if a square stays above 0."""
        for term in self.terms:
            base = term.base
            if (
                isinstance(base, Poly)
                and len(base.present) == 1
                and base.constant
                and not has_both_signs(base)
            ):
                return False
        return not self.is_at_corner and any(term.power == 2 for term in self.terms)

    def fits(self, case: Case) -> bool:
        """A cut keeps the identity only if no term has a higher degree in its variable than the whole."""
        for term in self.terms:
            for a in range(case.poly.arity):
                if term.power * term.base_in(case).degree(a) + term.factor.degree(a) > case.poly.degree(a):
                    return False
        return True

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

    def below(self, case: Case, branch: int) -> "Identity | None":
        """The identity in one child of a case; None if it is of no use there, or no longer polynomial."""
        step, child = case.step, case.children[branch]
        change = case.changes()[branch]
        bases = [term.base if isinstance(term.base, int) else change(term.base) for term in self.terms]
        if not any(has_both_signs(Term(base, child.poly).base_in(child)) for base in bases):
            return None
        if step[0] != "cut" or branch == 1:
            factors = [change(term.factor) for term in self.terms]
            return Identity(tuple(map(Term, bases, factors)), change(self.rest), self.is_at_corner)
        # Every term is multiplied by the same power of the denominator as the whole.
        _, a, end = step
        degree = case.poly.degree(a)
        factors = []
        for term in self.terms:
            spare = degree - term.power * term.base_in(case).degree(a)
            if spare < term.factor.degree(a):
                return None
            factors.append(bounded(term.factor, a, end, spare))
        rest = bounded(self.rest, a, end, degree)
        return Identity(tuple(map(Term, bases, factors)), rest, self.is_at_corner)


def along_conditions(case: Case) -> Iterator[Identity]:
    """For each condition that divides the polynomial, which is then 0 on the whole of that wall."""
    for number, condition in enumerate(case.conditions):
        if has_both_signs(condition) and (factor := exact_quotient(case.poly, condition)):
            yield Identity.of(case, [Term(number, factor)])
