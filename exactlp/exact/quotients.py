"""Long elements of a number field as quotients of short ones.

A division spreads over all the coordinates, and makes each about as many times longer as the field's degree.
So the solution of a few linear equations is long, while its numerator and denominator are not.
"""

from typing import NamedTuple

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from exactlp.exact.field import Field, Minpoly

_MOST_DEGREE = 4
"""Of a numerator or a denominator. Where there is none so low, each further step of the search is slower."""
_SMALL_FIELD = 8
"""Up to this degree, a matrix gives a minimal polynomial sooner than a resultant does."""


class Quotient(NamedTuple):
    """Two polynomials in theta."""

    top: fmpq_poly
    bottom: fmpq_poly


def short_quotient(field: Field, element: fmpq_poly) -> Quotient | None:
    """The element as a quotient of polynomials of low degree, if it is one. `bottom` is whole and primitive.

    Each remainder in Euclid's algorithm is the element times a cofactor, modulo the minimal polynomial.
    """
    before, now = Quotient(field.modulus, fmpq_poly()), Quotient(element, fmpq_poly([1]))
    while now.top.degree() > _MOST_DEGREE:
        if field.degree - now.top.degree() > _MOST_DEGREE:  # That is the degree of the next cofactor.
            return None
        times, remainder = divmod(before.top, now.top)
        before, now = now, Quotient(remainder, before.bottom - times * now.bottom)
    content = fmpq_poly([now.bottom.numer().content()]) / now.bottom.denom()
    return Quotient(now.top // content, now.bottom // content)


def minimal_polynomial(field: Field, element: fmpq_poly) -> Minpoly:
    """Primitive, with a positive leading term. The norm is a power of it, so nothing needs factoring."""
    quotient = short_quotient(field, element) if field.degree > _SMALL_FIELD else None
    norm = _norm(field, quotient) if quotient else field.multiplication_matrix(element).charpoly()
    _, ((factor, _),) = norm.numer().factor_squarefree()
    return tuple(map(int, factor.coeffs()))


def _norm(field: Field, quotient: Quotient) -> fmpq_poly:
    """A polynomial whose roots are the quotient's values at all the conjugates of theta."""
    context = fmpq_mpoly_ctx.get(("v", 2), "lex")
    x, _ = context.gens()

    def in_theta(poly: fmpq_poly) -> fmpq_mpoly:
        return context.from_dict({(0, power): value for power, value in enumerate(poly.coeffs())})

    norm = (x * in_theta(quotient.bottom) - in_theta(quotient.top)).resultant(in_theta(field.modulus), 1)
    return fmpq_poly([norm[power, 0] for power in range(field.degree + 1)])
