"""Ways to write a polynomial as L^2 * Q + R, which proves it wherever Q and R are non-negative."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gmpy2 import mpq

from exactlp.exact import Algebraic, Number, Poly, approximate, univariate
from exactlp.exact.recognise import rounded

_SHORT_BITS = 48
"""Rounding keeps these bits, and two more for each degree. A row has far more room where it is not tight."""


class Square(NamedTuple):
    """A polynomial, written as root^2 * factor + rest."""

    root: Poly
    factor: Poly
    rest: Poly

    @staticmethod
    def within(poly: Poly, root: Poly, factor: Poly) -> "Square":
        return Square(root, factor, poly - root * root * factor)

    def shortened(self, poly: Poly) -> "Square":
        """The square with its factor's lower terms rounded, if the rest still has no negative coefficient.

        Only the leading form has to be exact. In a large field that makes a certificate many times shorter.
        """
        leading = self.factor.form()
        short = Square.within(poly, self.root, leading + rounded_down(self.factor - leading))
        return short if short.rest.has_no_negative else self


def rounded_down(poly: Poly) -> Poly:
    """The polynomial with a short rational just below each irrational coefficient."""
    bits = _SHORT_BITS + 2 * poly.degree()
    terms = {}
    for exponents, value in poly.terms.items():
        if isinstance(value, Algebraic):
            value = rounded(approximate(value, bits), bits)
        terms[exponents] = value
    return Poly(poly.arity, terms)


def form_of(coefficients: Sequence[Number], degree: int, arity: int, a: int, b: int | None) -> Poly:
    """The polynomial in the variable a with these coefficients, filled up to one degree with powers of b."""
    terms = {}
    for power, value in enumerate(coefficients):
        exponents = [0] * arity
        exponents[a] = power
        if b is not None:
            exponents[b] = degree - power
        terms[tuple(exponents)] = value
    return Poly(arity, terms)


def tangent_square(poly: Poly) -> Square | None:
    """The square that holds the double roots of the leading form in two variables, or of a line.

    No splitting isolates such a root if its slope is irrational.
    """
    present, leading = poly.present, poly.form()
    if len(present) == 1:
        found = double_roots(poly, present[0], None)
        return found and Square.within(poly, *found)
    if len(present) != 2 or leading.has_no_negative:
        return None
    found = double_roots(leading, *present)
    if found is None:
        return None
    square = Square.within(poly, *found)
    return _off_centre(poly, square, *present) if square.root.degree() == 1 else square


def double_roots(form: Poly, a: int, b: int | None) -> tuple[Poly, Poly] | None:
    """L and Q with form = L^2 * Q, if L may have a positive root. The form is in a and b, or in a alone."""
    line = form.coefficients(a)
    lowest = next(power for power, value in enumerate(line) if value)
    root = _square_part(line[lowest:])
    if all(value >= 0 for value in root):
        return None
    once, _ = univariate.divide(line, root)
    factor, _ = univariate.divide(once, root)
    degree = len(root) - 1
    spare = form.degree() - 2 * degree
    return form_of(root, degree, form.arity, a, b), form_of(factor, spare, form.arity, a, b)


def _off_centre(poly: Poly, square: Square, a: int, b: int) -> Square:
    """Move the square's axis off the origin, if the next form vanishes on the tangent ray too."""
    root = square.root.coefficients(a)
    slope, degree = -root[0], square.factor.degree()
    quotient, remainder = univariate.divide(square.rest.form(poly.degree() - 1).coefficients(a), root)
    at_ray = univariate.value_at(square.factor.coefficients(a), slope)
    if remainder or not quotient or not at_ray:
        return square
    offset = univariate.value_at(quotient, slope) / (2 * at_ray)
    excess = form_of(quotient, degree, poly.arity, a, b) - square.factor * (2 * offset)
    lower, _ = univariate.divide(excess.coefficients(a), root)
    return Square.within(
        poly, square.root + offset, square.factor + form_of(lower, degree - 1, poly.arity, a, b)
    )


def _square_part(line: Sequence[Number]) -> list[Number]:
    """The monic L of highest degree whose square divides the polynomial."""
    once = univariate.repeated_part(line)
    if len(once) == 1:
        return once
    twice = univariate.repeated_part(once)
    distinct, _ = univariate.divide(once, twice)
    return univariate.product(distinct, _square_part(twice))


def factored_square(poly: Poly) -> Square | None:
    """The square of the repeated factors of a rational polynomial."""
    if not poly.is_rational:
        return None
    root = Poly.of(poly.arity, 1)
    for repeated, multiplicity in poly.to_flint().factor_squarefree()[1]:
        root *= Poly.from_flint(repeated) ** (int(multiplicity) // 2)
    if root.has_no_negative:
        return None
    factor = exact_quotient(poly, root * root)
    return Square.within(poly, root, factor) if factor else None


def completed_squares(poly: Poly) -> Iterator[Square]:
    """Write A*v^2 + B*v + C as A*(v + B/2A)^2 + R, where v is a variable or its square and A divides B."""
    for index in poly.present:
        parts = poly.by_power(index)
        if len(parts) - 1 not in (2, 4):
            continue
        half = len(parts) // 2
        middle = exact_quotient(parts[half], 2 * parts[-1])
        if middle and not middle.has_no_negative:
            yield Square.within(poly, Poly.variables(poly.arity)[index] ** half + middle, parts[-1])


def exact_quotient(dividend: Poly, divisor: Poly) -> Poly | None:
    """The quotient by long division; None if there is a remainder."""
    quotient = Poly(dividend.arity, {})
    leading = max(divisor.terms)
    inverse = mpq(1) / divisor.terms[leading]
    while dividend:
        highest = max(dividend.terms)
        exponents = tuple(have - need for have, need in zip(highest, leading, strict=True))
        if min(exponents) < 0:
            return None
        term = Poly(dividend.arity, {exponents: dividend.terms[highest] * inverse})
        quotient += term
        dividend -= term * divisor
    return quotient
