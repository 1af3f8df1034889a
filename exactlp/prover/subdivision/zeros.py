"""The exact places at which a slack touches zero, and the identities that prove it around them."""

from collections.abc import Iterator

from gmpy2 import mpq

from exactlp.errors import InputError
from exactlp.exact import Number, Poly, absolute, approximate, as_rational, common_field, in_field
from exactlp.exact.recognise import recognised
from exactlp.prover.budget import Budget
from exactlp.prover.squares import exact_quotient
from exactlp.prover.subdivision.charts import Chart, degree_in
from exactlp.prover.subdivision.hessian import Squares, squares_at_origin
from exactlp.prover.subdivision.identities import Identity, Summand
from exactlp.prover.subdivision.minima import ROUGH_BITS, Landscape, simplest_on_face
from exactlp.prover.subdivision.regions import Frame, RationalPoint, Region, frame_of
from exactlp.prover.tree import Case, Point

_SIMPLE_BITS = (6, 12, 24)
"""Newton's method is slow at a flat zero, and may leave it known no better than this."""
_PRECISIONS = (256, 1024, 4096, 16384)
"""Lattice reduction needs about a number's length times its degree."""
_SMALL_MULTIPLES = (mpq(1, 2**12), mpq(1, 2**40))
"""These shares of its least coefficient are what a polynomial can usually spare away from its zeros."""
_BITS_PER_STEP = 8
"""What a lattice reduction counts as, for each degree of the field."""


def exact_zero(poly: Poly, region: Region, near: RationalPoint, budget: Budget) -> Point | None:
    """The zero that a local minimum is close to, if there is one and it can be named."""
    for bits in _SIMPLE_BITS:
        simple = simplest_on_face(region, near, bits)
        if region.admits(simple) and not poly(*simple):
            return simple
    field = common_field(poly.terms.values())
    for bits in (ROUGH_BITS, *_PRECISIONS):
        landscape = Landscape(poly, region, budget, bits)
        minimum = landscape.descend(near)
        near = minimum.point
        if not minimum.is_settled or abs(landscape.relative_value(near)) > mpq(1, 2**bits):
            return None
        budget.spend(bits // _BITS_PER_STEP * (field.degree if field else 1))
        point = _recognised_point(poly, region, near, bits - ROUGH_BITS // 4)
        if point and region.admits(point) and not poly(*point):
            return point
    return None


def _recognised_point(poly: Poly, region: Region, near: RationalPoint, bits: int) -> Point | None:
    frame = region.frame_at(near)
    exact: list[Number] = []
    try:
        for value in frame.coordinates(near):
            field = common_field([*poly.terms.values(), *exact])
            number = recognised(as_rational(value), bits, field) if value else value
            if number is None:
                return None
            exact.append(number)
        field = common_field([*poly.terms.values(), *exact])
    except InputError:  # The field is past the limit on its degree.
        return None
    return frame.point(tuple(in_field(number, field) for number in exact))


def identity_at(case: Case, chart: Chart, zero: Point) -> Identity | None:
    """Write P as a multiple of each facet that it rises from, plus squares for its flat directions.

    None if the zero is flatter than that, or if it moves with an integer.
    """
    poly, region = chart.row.fixed.poly, chart.region
    if not set(poly.present) <= set(region.movable):
        return None
    if chart.kind == "far" and len(chart.frame.pivots) == region.arity == 2:
        return None  # The tangent square is this identity, and allows for the next form too.
    found = []
    for facets in (frame.facets for frame in region.frames(region.active(zero))):
        for order in (region.movable, region.movable[::-1]):
            frame = frame_of(region.arity, facets, order)
            parts = _parts_in(poly, frame, zero) if frame else None
            if parts is None:
                continue
            rises, squares = parts
            if chart.kind == "whole":
                # An axis needs no step, so its multiple stays in the rest.
                terms = [Summand(case.conditions.index(g), rise) for g, rise in rises if g in case.conditions]
                terms += [Summand(root, factor) for root, factor in squares]
            else:
                terms = _homogenised(case.poly, chart, squares)
            if terms:
                found.append(Identity.of(case, terms, is_at_corner=chart.kind != "whole"))
    fitting = [identity for identity in found if identity.fits(case)]
    return next(iter(fitting or found), None)


def _parts_in(poly: Poly, frame: Frame, zero: Point) -> tuple[list[tuple[Poly, Poly]], Squares] | None:
    """Each of the frame's facets with its factor, and the squares on their face."""
    centre = frame.coordinates(zero)
    rises = []
    on_face = frame.in_frame(poly)
    for pivot, facet in zip(frame.pivots, frame.facets, strict=True):
        lowered = on_face.substitute(pivot, 0)
        rise = exact_quotient(on_face - lowered, Poly.variables(poly.arity)[pivot])
        if rise is None or rise(*centre) <= 0:
            return None
        rises.append((facet, frame.in_original(rise)))
        on_face = lowered
    squares = squares_at_origin(_translated(on_face, centre))
    if squares is None:
        return None
    back = tuple(-value for value in centre)
    return rises, [(_translated(root, back), _translated(factor, back)) for root, factor in squares]


def _translated(poly: Poly, by: Point) -> Poly:
    for a in poly.present:
        poly = poly.shift(a, by[a])
    return poly


def _homogenised(poly: Poly, chart: Chart, squares: Squares) -> list[Summand]:
    """Squares of a chart as squares of the form that it stands for, by powers of the pivots' sum."""
    frame = chart.frame
    total = Poly.total(poly.arity, [Poly.variables(poly.arity)[pivot] for pivot in frame.pivots])
    degrees = [degree_in(frame.pivots, exponents) for exponents in frame.in_frame(poly).terms]
    degree = max(degrees) if chart.kind == "far" else min(degrees)

    def own_degree(part: Poly) -> int:
        return max(degree_in(frame.pivots, exponents) for exponents in part.terms)

    def filled(part: Poly, wanted: int) -> Poly:
        terms = [
            Poly(poly.arity, {exponents: value}) * total ** (wanted - degree_in(frame.pivots, exponents))
            for exponents, value in part.terms.items()
        ]
        return frame.in_original(Poly.total(poly.arity, terms))

    terms = []
    for root, factor in squares:
        spare = degree - 2 * own_degree(root)
        if spare < own_degree(factor):
            return []
        terms.append(Summand(filled(root, own_degree(root)), filled(factor, spare)))
    return terms


def multiples_of_facet(case: Case, identity: Identity) -> Iterator[tuple[int, Poly]]:
    """Conditions with factors, to take from P at once where the identity's degrees are too high for it.

    Its own factor may hold throughout. Failing that, a small one raises the degrees of what is left.
    """
    arity, degree = case.poly.arity, case.poly.degree()
    powers = Poly.total(arity, [variable ** (degree - 1) for variable in Poly.variables(arity)])
    least = approximate(min(map(absolute, case.poly.terms.values())), 1)
    for term in identity.terms:
        if isinstance(term.base, int):
            yield term.base, term.factor
            for share in _SMALL_MULTIPLES:
                yield term.base, powers * (least * share)
