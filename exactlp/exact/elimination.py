"""Elimination theory: Bareiss's minors and resultants, for one solution of rational polynomial equations.

A *guide* is a point at or near that solution. It only steers the choices of pivots, factors and roots, so
callers confirm the result.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce

from flint import fmpq, fmpq_mpoly
from gmpy2 import mpq

from exactlp._support import limits
from exactlp.exact.algebraic import Number, Scalar, as_rational, coordinates
from exactlp.exact.field import Field
from exactlp.exact.polynomial import Poly
from exactlp.exact.rational import to_fmpq
from exactlp.exact.roots import nearest_root

_MOST_FOR_SEVERAL = 40
"""The degree of a field for several coordinates. All but the first have long numbers in it, and past this
a proof with them would take minutes."""

PolyMatrix = list[list[Poly]]
_Entries = Mapping[tuple[int, int], fmpq_mpoly]


class ExactGuide:
    """The solution itself, at which it is known exactly which polynomials vanish."""

    MOST_IN_RESULTANT = 400
    """The degree of a resultant that is still quick to find and factor."""

    def __init__(self, point: Sequence[Number]) -> None:
        self.point = point

    def _vanishes(self, poly: fmpq_mpoly) -> bool:
        return not Poly.from_flint(poly)(*self.point)

    def pivot(self, entries: _Entries) -> tuple[int, int] | None:
        """The first entry that does not vanish."""
        return next((key for key, entry in entries.items() if not self._vanishes(entry)), None)

    def vanishing_factors(self, polys: Iterable[fmpq_mpoly]) -> list[fmpq_mpoly]:
        return list(filter(self._vanishes, distinct_factors(polys)))


class NearGuide:
    """A point near the solution, at which one polynomial is only nearer to vanishing than another."""

    MOST_IN_RESULTANT = 512
    """The degree of a resultant that is still computed and factored in a second or so."""

    def __init__(self, point: Sequence[mpq]) -> None:
        self.point = list(map(to_fmpq, point))

    def distance(self, poly: fmpq_mpoly) -> fmpq:
        """Newton's estimate of how far the point is from a zero of the polynomial, relative to its size."""
        value = abs(poly(*self.point))
        slope = sum(abs(poly.derivative(i)(*self.point) * x) for i, x in enumerate(self.point))
        return value / (value + slope) if value else value

    def pivot(self, entries: _Entries) -> tuple[int, int] | None:
        """The entry that is farthest from vanishing."""
        return max(entries, key=lambda key: self.distance(entries[key]), default=None)

    def vanishing_factors(self, polys: Iterable[fmpq_mpoly]) -> list[fmpq_mpoly]:
        """Of each polynomial, the irreducible factor that is nearest to vanishing."""
        return [min(distinct_factors([poly]), key=self.distance) for poly in polys if not poly.is_constant()]


def distinct_factors(polys: Iterable[fmpq_mpoly]) -> list[fmpq_mpoly]:
    """The irreducible factors of all the polynomials, each once."""
    found: list[fmpq_mpoly] = []
    for poly in polys:
        found += [factor for factor, _ in poly.factor()[1] if factor not in found]
    return found


def vanishing_minors(system: PolyMatrix, guide: ExactGuide | NearGuide) -> list[Poly]:
    """The minors that must be 0 for a linear system to keep its rank and stay solvable.

    The last column is the right side. They are what Bareiss's fraction-free elimination leaves over.
    """
    rows = [[entry.to_flint() for entry in row] for row in system]
    previous: fmpq_mpoly | int = 1
    while True:
        entries = {(i, j): entry for i, row in enumerate(rows) for j, entry in enumerate(row[:-1]) if entry}
        pivot = guide.pivot(entries)
        if pivot is None:
            return [Poly.from_flint(entry) for row in rows for entry in row if entry]
        i, j = pivot
        chosen = rows.pop(i)
        for row in rows:
            row[:] = [(a * chosen[j] - b * row[j]) / previous for a, b in zip(row, chosen, strict=True)]
        previous = chosen[j]


def eliminate(
    variables: Iterable[int], polys: list[fmpq_mpoly], guide: ExactGuide | NearGuide
) -> list[fmpq_mpoly] | None:
    """Consequences of the equations that lack the variables, by resultants; None if those are too large."""
    for variable in variables:
        having = [poly for poly in polys if poly.degrees()[variable]]
        if not having:
            continue
        lowest, *others = sorted(having, key=lambda poly: poly.degrees()[variable])
        if any(poly.total_degree() * lowest.total_degree() > guide.MOST_IN_RESULTANT for poly in others):
            return None
        polys = [poly for poly in polys if not poly.degrees()[variable]]
        polys += guide.vanishing_factors(lowest.resultant(poly, variable) for poly in others)
    return polys


def over_rationals(poly: Poly, field: Field) -> Poly:
    """A polynomial over the field as a rational one, with the field's generator as one more variable."""
    terms = {}
    for exponents, value in poly.terms.items():
        for power, coefficient in enumerate(coordinates(value, field)):
            terms[(*exponents, power)] = coefficient
    return Poly(poly.arity + 1, terms)


def poly_in(variable: Poly, coefficients: Sequence[Scalar]) -> Poly:
    """The polynomial in this variable with these coefficients, which start with the constant term."""
    return Poly.total(variable.arity, [variable**power * c for power, c in enumerate(coefficients)])


def solve_near(equations: Sequence[Poly], near: Sequence[mpq]) -> list[Number] | None:
    """The exact solution near a point, if it is found. A variable that is in no equation keeps its value."""
    guide = NearGuide(near)
    start = guide.vanishing_factors(equation.to_flint() for equation in equations)
    solution: list[Number] = []
    for kept, value in enumerate(near):
        root = _from_earlier(start, solution, guide)
        if root is None:
            polys = eliminate([other for other in range(len(near)) if other != kept], start, guide)
            if polys is None:
                return None
            root = _root_near(polys, kept, guide, value) if polys else value
        if root is None:
            return None
        solution.append(root)
    return solution


def _from_earlier(polys: list[fmpq_mpoly], known: list[Number], guide: NearGuide) -> Number | None:
    """The next coordinate as a quotient of polynomials in the known ones, which needs no larger field."""
    variable, arity = len(known), len(guide.point)
    left = eliminate(range(variable + 1, arity), polys, guide) if known else None
    having = [poly for poly in left or () if poly.degrees()[variable]]
    having.sort(key=lambda poly: poly.degrees()[variable])
    for other in having[1:] or having:
        linear = _linear_consequence(other, having[0], variable)
        if linear is None:
            continue
        place = [*known, *[mpq(0)] * (arity - variable)]
        constant, slope = (part(*place) for part in Poly.from_flint(linear).by_power(variable))
        if slope:
            place[variable] = -constant / slope
            # A common factor that was cleared may be 0 here, and the remainder is then no consequence.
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


def _root_near(polys: list[fmpq_mpoly], variable: int, guide: NearGuide, value: mpq) -> Number | None:
    """The root nearest to the value, of that polynomial in one variable which is nearest to vanishing."""
    coefficients = Poly.from_flint(min(polys, key=guide.distance)).coefficients(variable)
    if len(coefficients) - 1 > (limits.FIELD_DEGREE if len(guide.point) == 1 else _MOST_FOR_SEVERAL):
        return None
    return nearest_root(list(map(as_rational, coefficients)), value)
