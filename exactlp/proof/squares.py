"""Ways to write a polynomial as L^2 * Q + R, which proves it wherever Q and R are non-negative."""

from collections.abc import Iterator
from typing import NamedTuple

from gmpy2 import mpq

from exactlp.exact import Number, Poly, univariate


class Square(NamedTuple):
    root: Poly
    factor: Poly
    rest: Poly

    @staticmethod
    def within(poly: Poly, root: Poly, factor: Poly) -> "Square":
        return Square(root, factor, poly - root * root * factor)


def tangent_square(poly: Poly) -> Square | None:
    """The square that holds the double roots of the leading form in two variables.

    No splitting isolates such a root if its slope is irrational.
    """
    present = poly.present
    top = poly.form()
    if not (len(present) == 1 or (len(present) == 2 and not top.has_no_negative)):
        return None
    a, b = present[0], present[1] if len(present) == 2 else None
    line = (poly if b is None else top).coefficients(a)
    root = _square_part(line[next(k for k, value in enumerate(line) if value) :])
    if all(value >= 0 for value in root):
        return None
    factor = univariate.divide(univariate.divide(line, root)[0], root)[0]
    degree = top.degree() - 2 * (len(root) - 1)

    def form(coefficients: list[Number], total: int) -> Poly:
        def exponents(k: int) -> tuple[int, ...]:
            return tuple(k if i == a else total - k if i == b else 0 for i in range(poly.arity))

        return Poly(poly.arity, {exponents(k): value for k, value in enumerate(coefficients)})

    square = Square.within(poly, form(root, len(root) - 1), form(factor, degree))
    if b is None or len(root) != 2:
        return square
    # If the next form vanishes on the ray too, the square's axis misses the origin, by `offset`.
    quotient, remainder = univariate.divide(square.rest.form(top.degree() - 1).coefficients(a), root)
    at_ray = univariate.value_at(factor, -root[0])
    if remainder or not quotient or not at_ray:
        return square
    offset = univariate.value_at(quotient, -root[0]) / (2 * at_ray)
    excess = (form(quotient, degree) - square.factor * (2 * offset)).coefficients(a)
    lower = form(univariate.divide(excess, root)[0], degree - 1)
    return Square.within(poly, square.root + offset, square.factor + lower)


def _square_part(line: list[Number]) -> list[Number]:
    """The monic L of highest degree whose square divides the polynomial."""
    once = univariate.repeated_part(line)
    if len(once) == 1:
        return once
    twice = univariate.repeated_part(once)
    distinct = univariate.divide(once, twice)[0]
    inner = _square_part(twice)
    product = [mpq(0)] * (len(distinct) + len(inner) - 1)
    for i, left in enumerate(distinct):
        for j, right in enumerate(inner):
            product[i + j] += left * right
    return product


def factored_square(poly: Poly) -> Square | None:
    """The square of the repeated factors of a rational polynomial."""
    if not poly.is_rational:
        return None
    root = Poly.of(poly.arity, 1)
    for factor, multiplicity in poly.to_flint().factor_squarefree()[1]:
        root *= Poly.from_flint(factor) ** (int(multiplicity) // 2)
    factor = None if root.has_no_negative else _exact_quotient(poly, root * root)
    return Square.within(poly, root, factor) if factor else None


def completed_squares(poly: Poly) -> Iterator[Square]:
    """A*v^2 + B*v + C as A*(v + B/2A)^2 + R, where v is a variable or its square and A divides B."""
    for index in poly.present:
        parts = poly.by_power(index)
        half, odd = divmod(len(parts) - 1, 2)
        middle = None if odd or half > 2 else _exact_quotient(parts[half], 2 * parts[-1])
        if middle and not middle.has_no_negative:
            yield Square.within(poly, Poly.variables(poly.arity)[index] ** half + middle, parts[-1])


def _exact_quotient(dividend: Poly, divisor: Poly) -> Poly | None:
    quotient, leading = Poly(dividend.arity, {}), max(divisor.terms)
    while dividend:
        top = max(dividend.terms)
        exponents = tuple(have - need for have, need in zip(top, leading, strict=True))
        if min(exponents) < 0:
            return None
        term = Poly(dividend.arity, {exponents: dividend.terms[top] / divisor.terms[leading]})
        quotient, dividend = quotient + term, dividend - term * divisor
    return quotient
