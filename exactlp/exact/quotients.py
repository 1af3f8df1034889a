"""Long elements of a number field as quotients of short ones.

A division spreads over all the coordinates, and makes each about as many times longer as the field's degree.
So the solution of a few linear equations is long, while its numerator and denominator are not.
"""

from typing import NamedTuple

from flint import fmpq_poly

from exactlp.exact.field import Field, Minpoly

_MOST_DEGREE = 4
"""The highest degree of a numerator or a denominator that is sought. Each further step would be slower."""
_SMALL_FIELD = 8
"""Up to this degree, a matrix gives a minimal polynomial sooner than a resultant does."""


class Quotient(NamedTuple):
    """A quotient of two polynomials in theta."""

    numerator: fmpq_poly
    denominator: fmpq_poly


def short_quotient(field: Field, element: fmpq_poly) -> Quotient | None:
    """The element as a quotient of polynomials of low degree, if it is one.

    The denominator is a primitive integer polynomial. The method is rational reconstruction: each remainder
    in Euclid's algorithm is the element times a cofactor, modulo the minimal polynomial.
    """
    before, now = Quotient(field.modulus, fmpq_poly()), Quotient(element, fmpq_poly([1]))
    while now.numerator.degree() > _MOST_DEGREE:
        if field.degree - now.numerator.degree() > _MOST_DEGREE:  # The next cofactor's degree.
            return None
        times, remainder = divmod(before.numerator, now.numerator)
        before, now = now, Quotient(remainder, before.denominator - times * now.denominator)
    content = fmpq_poly([now.denominator.numer().content()]) / now.denominator.denom()
    return Quotient(now.numerator // content, now.denominator // content)


def minimal_polynomial(field: Field, element: fmpq_poly) -> Minpoly:
    """The element's minimal polynomial. The norm of x - element is a power of it, so nothing is factored."""
    quotient = short_quotient(field, element) if field.degree > _SMALL_FIELD else None
    if quotient:
        norm = field.norm([-quotient.numerator, quotient.denominator])
    else:
        norm = field.multiplication_matrix(element).charpoly()
    _, ((factor, _),) = norm.numer().factor_squarefree()
    return tuple(map(int, factor.coeffs()))
