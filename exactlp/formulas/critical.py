"""The positions on a path at which a row can begin to touch 0, on a ray or at real loads.

Cuts only close in on such an end of a span. It is a root of a discriminant or a resultant.
"""

from collections.abc import Sequence
from itertools import combinations

from flint import fmpq_mpoly

from exactlp.exact import Number, Poly, common_field, roots_over_field
from exactlp.exact.elimination import distinct_factors, over_rationals, poly_in
from exactlp.models import Slack
from exactlp.prover.subdivision.charts import form_in
from exactlp.prover.tree import Point

_MOST_PROJECTED = 300
"""The product of two degrees whose resultant is still quick to find and factor."""


def critical_positions(row: Slack, loads: Point) -> list[Number]:
    """The critical values of the row's last variable. Integer variables are fixed as at these loads."""
    arity, kinds = row.poly.arity, list(row.variables.values())
    conditions = [condition.resized(arity) for condition in row.conditions]
    degrees = sorted({sum(exponents[:-1]) for exponents in row.poly.terms})
    highest = [form_in(tuple(range(arity - 1)), row.poly, degree) for degree in degrees[-2:]]
    edges = [condition.form() for condition in conditions]
    positions = _projected([highest[-1], *edges])
    if row.is_integer:
        # Where the leading form is 0 on a ray all along, the next one decides.
        _, factors = _norm(highest[-1]).factor()
        if any(power > 1 for factor, power in factors if any(factor.degrees()[:-1])):
            positions += _projected([*highest, *edges])
        return positions
    polys = [row.poly, *conditions]
    for a, kind in enumerate(kinds):
        if kind == "integer":
            polys = [poly.substitute(a, loads[a]) for poly in polys]
    return positions + _projected(polys)


def _projected(polys: Sequence[Poly]) -> list[Number]:
    """The values of the last variable at which the signs that the polynomials take can change.

    It is the projection step of a cylindrical algebraic decomposition of the orthant, less costly resultants.
    """
    arity = polys[0].arity
    factors = distinct_factors([_norm(poly) for poly in polys if poly])
    for a in range(arity - 1):
        having = [factor for factor in factors if factor.degrees()[a]]
        projected = [factor for factor in factors if not factor.degrees()[a]]
        for factor in having:
            parts = Poly.from_flint(factor).by_power(a)
            projected += [parts[0].to_flint(), parts[-1].to_flint()]
        for first, second in [*combinations(having, 2), *[(each, each.derivative(a)) for each in having]]:
            if first.total_degree() * second.total_degree() <= _MOST_PROJECTED:
                projected.append(first.resultant(second, a))
        factors = distinct_factors(projected)
    univariate = [Poly.from_flint(factor).coefficients(arity - 1) for factor in factors]
    return [root for poly in univariate for root in roots_over_field(poly)]


def _norm(poly: Poly) -> fmpq_mpoly:
    """The product of the polynomial's conjugates, which is a multiple of it with rational coefficients."""
    field = common_field(poly.terms.values())
    if field is None:
        return poly.to_flint()
    minpoly = poly_in(Poly.variables(poly.arity + 1)[-1], field.minpoly)
    norm = over_rationals(poly, field).to_flint().resultant(minpoly.to_flint(), poly.arity)
    return Poly.from_flint(norm).resized(poly.arity).to_flint()
