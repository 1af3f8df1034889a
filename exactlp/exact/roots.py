"""The real roots of a polynomial in one variable, as exact numbers.

The polynomial is factored over the rationals, and each irreducible factor is the minimal polynomial of its
roots. Coefficients are listed with the constant term first.
"""

from collections.abc import Iterable, Sequence

from gmpy2 import mpq

from exactlp.exact.algebraic import Number, as_rational, common_field, coordinates, real_conjugates
from exactlp.exact.field import irreducible_factors
from exactlp.exact.rational import Rational, from_fmpq_poly, to_fmpq_poly
from exactlp.exact.univariate import value_at


def real_roots(coefficients: Iterable[Rational]) -> list[Number]:
    """The distinct real roots of a non-zero rational polynomial, in order.

    >>> real_roots([0, -2, 0, 1])
    [-sqrt(2), mpq(0,1), sqrt(2)]
    """
    factors = irreducible_factors(to_fmpq_poly(coefficients))
    return sorted(root for factor in factors for root in real_conjugates(factor))


def roots_over_field(coefficients: Sequence[Number]) -> list[Number]:
    """The distinct real roots of a non-zero polynomial with algebraic coefficients, in order.

    They are among the roots of its norm, the product of its conjugates, which is a rational polynomial.
    """
    field = common_field(coefficients)
    if field is None:
        return real_roots(map(as_rational, coefficients))
    if len(coefficients) == 2:
        return [-coefficients[0] / coefficients[1]]
    norm = field.norm([to_fmpq_poly(coordinates(value, field)) for value in coefficients])
    return [root for root in real_roots(from_fmpq_poly(norm)) if not value_at(coefficients, root)]


def nearest_root(coefficients: Sequence[Rational], point: mpq) -> Number | None:
    """The real root nearest to the point; None if there is none, or a tie."""
    ranked = sorted((abs(root - point), root) for root in real_roots(coefficients))
    is_tie = len(ranked) > 1 and ranked[0][0] == ranked[1][0]
    if not ranked or is_tie:
        return None
    return ranked[0][1]
