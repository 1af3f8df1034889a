"""Squares for a row that touches 0 on a ray at one end of a span, and leaves it only to second order.

That is usual where a bound comes down to 1. The first slice is then L^2*Q, and the second changes its sign on
the ray, however short the span is. A square that turns with t, as the row's least place does, absorbs that.
"""

from collections.abc import Iterator

from gmpy2 import mpq

from exactlp.exact import Number, Poly
from exactlp.prover.squares import Square, tangent_square


def squares_at_ends(poly: Poly, middle: Number) -> Iterator[Square]:
    """A square for each end that has one. The last variable t equals `middle` in the middle of the span."""
    t = poly.arity - 1
    degree = poly.degree(t)
    if degree < 2:
        return
    if found := _at_start(poly, degree, middle):
        yield Square.within(poly, *found)
    if found := _at_start(poly.reciprocal(t, degree), degree, 1 / middle):
        root, factor = found
        yield Square.within(poly, root.reciprocal(t, 1), factor.reciprocal(t, degree - 2))


def _at_start(poly: Poly, degree: int, middle: Number) -> tuple[Poly, Poly] | None:
    """The root and the factor of the square at t = 0, from the leading forms of the first three slices."""
    *loads, t = Poly.variables(poly.arity)
    slices = poly.by_power(len(loads))
    first, second, third = (part.form(slices[0].degree()) for part in slices[:3])
    square = tangent_square(first) if len(first.present) == 2 else None
    if square is None or square.root.degree() != 1:
        return None
    a, b = first.present
    ray: list[Number] = [mpq(int(index == b)) for index in range(poly.arity)]
    ray[a] = -square.root(*ray)

    # Near the ray, the row is about  curvature*L^2 + tilt*L*t + rise*t^2.
    curvature, tilt, rise = square.factor(*ray), second.derivative(a)(*ray), third(*ray)
    if second(*ray) or not (curvature > 0 and tilt * tilt < 4 * curvature * rise):
        return None
    # The square takes a share of L^2*Q that leaves some of it, and some of the rise.
    least_share = tilt * tilt / (4 * curvature * rise)
    share = (1 + least_share) / 2
    turn = tilt / (2 * share * curvature)
    one = 1 + t / middle  # What the number 1 becomes, when denominators are cleared.
    return square.root * one + t * loads[b] * turn, square.factor * share * one ** (degree - 2)
