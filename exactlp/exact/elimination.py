"""The exact solution of rational polynomial equations that lies near a given point.

The point only steers choices: of pivots, of factors and of roots. Callers confirm the result.
"""

from collections.abc import Iterable, Sequence
from functools import partial, reduce

from flint import fmpq, fmpq_mpoly
from gmpy2 import mpq

from exactlp._support import limits
from exactlp.exact.algebraic import Number, as_rational
from exactlp.exact.polynomial import Poly
from exactlp.exact.rational import to_fmpq
from exactlp.exact.roots import nearest_root

_MOST_IN_RESULTANT = 512
"""The degree of a resultant that is still computed and factored in a second or so."""
_MOST_FOR_SEVERAL = 40
"""The degree of a field for several coordinates. All but the first have long numbers in it, and past this
a proof with them would take minutes."""


def _distance(point: Sequence[fmpq], poly: fmpq_mpoly) -> fmpq:
    """Newton's estimate of how far the point is from a zero of the polynomial, relative to its size."""
    value = abs(poly(*point))
    slope = sum(abs(poly.derivative(i)(*point) * coordinate) for i, coordinate in enumerate(point))
    return value / (value + slope) if value else value


def leftover_minors(system: Sequence[Sequence[Poly]], near: Sequence[mpq]) -> list[Poly]:
    """The conditions for a linear system, whose last column is its right side, to have a solution.

    This is Bareiss's elimination. Each pivot is the entry that is farthest from vanishing near the point.
    """
    point = [to_fmpq(value) for value in near]
    lines = [[entry.to_flint() for entry in line] for line in system]
    previous = None
    while True:
        distances = {}
        for i, line in enumerate(lines):
            for j, entry in enumerate(line[:-1]):
                if entry:
                    distances[i, j] = _distance(point, entry)
        if not distances:
            return [Poly.from_flint(line[-1]) for line in lines if line[-1]]
        i, j = max(distances, key=distances.__getitem__)
        previous = eliminate(lines, i, j, previous)


def eliminate(lines: list[list[fmpq_mpoly]], i: int, j: int, previous: fmpq_mpoly | None) -> fmpq_mpoly:
    """One step of Bareiss: take out line i, clear column j of the others, and give the pivot."""
    chosen = lines.pop(i)
    for line in lines:
        line[:] = [a * chosen[j] - b * line[j] for a, b in zip(line, chosen, strict=True)]
        if previous is not None:
            line[:] = [entry / previous for entry in line]
    return chosen[j]


def solve_near(equations: Sequence[Poly], near: Sequence[mpq]) -> list[Number] | None:
    """One exact coordinate for each variable. One that no equation restricts keeps its place."""
    point = [to_fmpq(value) for value in near]
    start = _vanishing_factors((equation.to_flint() for equation in equations), point)
    solution: list[Number] = []
    for kept, value in enumerate(near):
        root = _from_earlier(start, solution, point)
        if root is None:
            polys = _without([other for other in range(len(near)) if other != kept], start, point)
            if polys is None:
                return None
            root = _root_near(polys, kept, point, value) if polys else value
        if root is None:
            return None
        solution.append(root)
    return solution


def _from_earlier(polys: list[fmpq_mpoly], known: list[Number], point: Sequence[fmpq]) -> Number | None:
    """The next coordinate as a quotient of polynomials in the known ones, which needs no larger field."""
    variable = len(known)
    left = _without(range(variable + 1, len(point)), polys, point) if known else None
    having = [poly for poly in left or () if poly.degrees()[variable]]
    having.sort(key=lambda poly: poly.degrees()[variable])
    for other in having[1:] or having:
        line = _linear_consequence(other, having[0], variable)
        if line is None:
            continue
        place = [*known, *[mpq(0)] * (len(point) - variable)]
        constant, slope = (part(*place) for part in Poly.from_flint(line).by_power(variable))
        if slope:
            place[variable] = -constant / slope
            # A common factor that was cleared may be 0 here, and the line is then no consequence.
            if not any(Poly.from_flint(poly)(*place) for poly in (having[0], other)):
                return place[variable]
    return None


def _linear_consequence(first: fmpq_mpoly, second: fmpq_mpoly, variable: int) -> fmpq_mpoly | None:
    """The remainder of degree 1 in Euclid's algorithm, with denominators and common factors cleared."""
    x = first.context().gens()[variable]
    while second.degrees()[variable] > 1:
        *_, lead = _by_power(second, variable)
        while (excess := first.degrees()[variable] - second.degrees()[variable]) >= 0:
            first = first * lead - second * _by_power(first, variable)[-1] * x**excess
        if not first:
            return None
        first, second = second, first / reduce(fmpq_mpoly.gcd, _by_power(first, variable))
    return second if second.degrees()[variable] == 1 else None


def _by_power(poly: fmpq_mpoly, variable: int) -> list[fmpq_mpoly]:
    x = poly.context().gens()[variable]
    parts = []
    while poly:
        poly, part = divmod(poly, x)
        parts.append(part)
    return parts


def _vanishing_factors(polys: Iterable[fmpq_mpoly], point: Sequence[fmpq]) -> list[fmpq_mpoly]:
    """Of each polynomial, the irreducible factor that is nearest to vanishing."""
    nearest = []
    for poly in polys:
        if not poly.is_constant():
            factors = [factor for factor, _ in poly.factor()[1]]
            nearest.append(min(factors, key=partial(_distance, point)))
    return nearest


def _without(
    variables: Iterable[int], polys: list[fmpq_mpoly], point: Sequence[fmpq]
) -> list[fmpq_mpoly] | None:
    """Consequences of the equations that lack the variables; None if their degrees would be too high."""
    for variable in variables:
        having = [poly for poly in polys if poly.degrees()[variable]]
        if not having:
            continue
        lowest, *others = sorted(having, key=lambda poly: poly.degrees()[variable])
        if any(poly.total_degree() * lowest.total_degree() > _MOST_IN_RESULTANT for poly in others):
            return None
        polys = [poly for poly in polys if not poly.degrees()[variable]]
        polys += _vanishing_factors((lowest.resultant(poly, variable) for poly in others), point)
    return polys


def _root_near(polys: list[fmpq_mpoly], variable: int, point: Sequence[fmpq], value: mpq) -> Number | None:
    """Of the best of some polynomials in one variable."""
    line = Poly.from_flint(min(polys, key=partial(_distance, point))).coefficients(variable)
    if len(line) - 1 > (limits.FIELD_DEGREE if len(point) == 1 else _MOST_FOR_SEVERAL):
        return None
    return nearest_root(list(map(as_rational, line)), value)
