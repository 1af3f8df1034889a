"""Strict rows. Over the integers, a > b says the same as a >= b + 1, which is the form that is proved."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from exactlp.errors import InputError, NotPolynomial, at, quoted
from exactlp.exact import Poly
from exactlp.language import Node
from exactlp.models.own.conditions import ConditionReader
from exactlp.models.own.ranges import least_gap
from exactlp.models.own.rows import Inequality
from exactlp.models.own.sums import with_forward_sums
from exactlp.models.own.templates import Definitions
from exactlp.models.slack import AtLeast


def closed_row(
    row: Inequality,
    terms: Sequence[Node | None],
    definitions: Definitions,
    reader: ConditionReader,
    varied: Collection[str],
) -> Inequality:
    """The row with >= that says what this one would with >. The values of `varied` may be sought anew."""
    polys = []
    with at(f"{row.label} is strict"):
        for term in terms or [None]:
            relation = AtLeast(*(definitions.written_out(side, term) for side in row.relation))
            polys.append(_polynomial(with_forward_sums(relation, row.conditions, reader), reader, varied))
    return replace(row, relation=row.relation.by(least_gap(*polys)))


def _polynomial(relation: AtLeast, reader: ConditionReader, varied: Collection[str]) -> Poly:
    """The difference, if its values are all multiples of one fraction."""
    advice = "write it with >= or <="
    for name in relation.difference.names():
        if name in varied or name not in (*reader.variables, *reader.values):
            raise InputError(f"it needs a fixed value for {quoted(name)}; {advice}")
    try:
        poly = reader.polynomial(relation.difference)
    except NotPolynomial as error:
        raise NotPolynomial(f"{error}; {advice}") from None
    if not (poly.is_rational and reader.is_over_integers(poly)):
        raise InputError(f"it needs integer variables and rational coefficients; {advice}")
    return poly
