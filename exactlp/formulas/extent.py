"""How far along a path some values hold, and the proof that they do.

The signs of the weights and multipliers give a first interval. Each violation that a proof then meets cuts
it back to the place where that cut is just tight.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from exactlp.cutting.places import AtPoint, OnRay
from exactlp.exact import Algebraic, Exponents, Number, Poly, enclose, to_integers
from exactlp.exact.elimination import poly_in
from exactlp.formulas.contacts import Undecided
from exactlp.formulas.critical import critical_positions
from exactlp.formulas.family import AffineForm, VaryingRow
from exactlp.formulas.rational_function import RationalFunction, collected, content, expanded
from exactlp.formulas.slices import Violated, prove_span
from exactlp.formulas.vertex import TightPlace, VaryingVertex
from exactlp.models import Slack
from exactlp.prover.budget import Budget
from exactlp.prover.refutation import inside
from exactlp.prover.squares import exact_quotient
from exactlp.prover.tree import Step

_MOST_CUTS = 40
"""A few cuts reach the end of a piece. If this many do not, they only converge to it."""
_SMALL_LOAD = 20
"""A violation with no integer load this small, or with a real one, may be one of an endless sequence."""
_LARGEST_JOINT_FIELD = 8
"""Past this degree, two proofs in the fields of the two ends are quicker than one."""
_FINE_BITS = 200
"""Enough to tell an end from the sample."""


@dataclass(frozen=True)
class ClosedInterval:
    """An interval of positions on a path, or of values of the parameter."""

    low: Number
    high: Number

    def stretched(self, poly: Poly) -> Poly:
        """The polynomial with its last variable rescaled, to run from 0 to 1 over the interval."""
        last = poly.arity - 1
        moved = poly.shift(last, self.low)
        width = self.high - self.low
        return Poly(poly.arity, {e: value * width ** e[last] for e, value in moved.terms.items()})


@dataclass(frozen=True)
class RowProof:
    """The row is `factor` times `slack`, whose last variable runs from 0 to 1 over the interval."""

    factor: RationalFunction
    slack: Poly
    steps: Sequence[Step] = ()


@dataclass(frozen=True)
class Extent:
    """Values of the unknowns, and the positions at which they hold."""

    interval: ClosedInterval
    values: Sequence[RationalFunction]
    proofs: Sequence[RowProof] | None
    """The proof of each row, or None if the search gave up."""
    blocking: Sequence[AffineForm]
    """The cuts that were violated beyond the interval."""


def reach(
    vertex: VaryingVertex, signs: Iterable[RationalFunction], within: ClosedInterval
) -> ClosedInterval | None:
    """The positions around the sample at which the signs stay positive and finite, `within` some values.

    It is None if one of the signs is not positive at the sample itself.
    """
    path, position = vertex.path, vertex.position
    breaks = path.parameter.poles()
    for sign in filter(None, signs):
        if sign.has_pole(position) or sign(position) <= 0:
            return None
        breaks += [*sign.zeros(), *sign.poles()]
    start = max((each for each in breaks if each < position), default=None)
    if start is None or path.parameter.has_pole(start) or path.parameter(start) < within.low:
        start = path.position(within.low)
    end = min((each for each in breaks if each > position), default=None)
    if end is None or path.parameter.has_pole(end) or path.parameter(end) > within.high:
        end = path.position(within.high)
    return ClosedInterval(start, end)


def factored_row(
    row: VaryingRow, parameter: RationalFunction, values: Sequence[RationalFunction], sample: Number
) -> RowProof:
    """The row at these values, as its content times a polynomial. The content is positive at `sample`."""
    divisor = row.denominator.after(parameter)
    coefficients: dict[Exponents, RationalFunction] = {}
    for poly, value in zip(row.polys, [RationalFunction.of(1), *values], strict=True):
        for exponents, coefficient in collected(poly).items():
            term = coefficient.after(parameter) * value / divisor
            coefficients[exponents] = term + coefficients.get(exponents, 0)
    factor = content(coefficients.values())
    slack = expanded(row.arity, {exponents: each / factor for exponents, each in coefficients.items()})
    if slack and slack.is_rational:
        _, denominator = to_integers(slack.terms.values())
        slack, factor = slack * denominator, factor / denominator
    if not factor.has_pole(sample) and factor(sample) < 0:
        slack, factor = -slack, factor * -1
    return RowProof(factor, slack)


def extent_of(
    vertex: VaryingVertex, values: Sequence[RationalFunction], within: ClosedInterval, budget: Budget
) -> Extent | None:
    """How far these values hold; None if they fail at the sample itself, or right beside it."""
    family, position = vertex.family, vertex.position
    rows = [factored_row(row, vertex.path.parameter, values, position) for row in family.rows]
    interval = reach(vertex, [*vertex.signs_with(values), *[row.factor for row in rows]], within)
    blocking: list[AffineForm] = []
    order = list(reversed(range(len(rows))))  # The last row has the highest degree, and fails first.
    while interval and len(blocking) < _MOST_CUTS:
        interval = _in_small_field(interval, position)
        proofs = {}
        try:
            for index in order:
                if not (proof := _prove_row(vertex, index, rows[index], interval, budget)):
                    return Extent(interval, values, None, blocking)
                proofs[index] = proof
            return Extent(interval, values, [proofs[index] for index in range(len(rows))], blocking)
        except Violated as violation:
            region = family.rows[index].region
            blocking.append(vertex.form_at(index, AtPoint(violation.loads)))
            interval = _cut_back(interval, position, replace(region, poly=rows[index].slack), violation)
            order = [index, *[other for other in order if other != index]]
    return Extent(interval, values, None, blocking) if interval else None


def _in_small_field(interval: ClosedInterval, position: Number) -> ClosedInterval:
    """A proof needs a field that holds both ends. If that is large, leave one end to the next span."""
    low, high = interval.low, interval.high
    if not (isinstance(low, Algebraic) and isinstance(high, Algebraic)):
        return interval
    if low.field == high.field or low.field.degree * high.field.degree <= _LARGEST_JOINT_FIELD:
        return interval
    inner_low, inner_high = enclose(position, _FINE_BITS)[1], enclose(high, _FINE_BITS)[0]
    return ClosedInterval(low, inside(inner_low, inner_high)) if inner_low < inner_high else interval


def _prove_row(
    vertex: VaryingVertex, index: int, row: RowProof, interval: ClosedInterval, budget: Budget
) -> RowProof | None:
    moving = [tight for tight in vertex.tight if tight.moves and tight.contact.cut.row == index]
    tangent = _tangent(row.slack, moving)
    if tangent:
        tangent = interval.stretched(tangent[0]), interval.stretched(tangent[1])
    slack = interval.stretched(row.slack)
    region = vertex.family.rows[index].region
    steps = budget.attempt(lambda: prove_span(region, slack, tangent, budget))
    return None if steps is None else RowProof(row.factor, slack, steps)


def _tangent(slack: Poly, moving: Sequence[TightPlace]) -> tuple[Poly, Poly] | None:
    """L and Q, where L^2*Q is the slack along the one line on which its tight places move."""
    if len({(tight.contact.free, tight.contact.unit) for tight in moving}) != 1:
        return None
    contact = moving[0].contact
    if len(contact.free) != 1:
        return None
    (a,) = contact.free
    variables = Poly.variables(slack.arity)
    if contact.unit is None:
        line, unit = contact.on_face(slack), Poly.of(slack.arity, 1)
    else:
        ray = tuple(contact.near)
        (leading,) = OnRay(contact.cut.place.start or ray, ray).restricted([slack])
        degree = max((sum(exponents[:-1]) for exponents in leading.terms), default=0)
        unit = variables[contact.unit]
        by_power = enumerate(contact.on_face(leading).by_power(a))
        terms = [part * variables[a] ** k * unit ** (degree - k) for k, part in by_power]
        line = Poly.total(slack.arity, terms)

    root = Poly.of(slack.arity, 1)
    for tight in moving:
        place, u = tight.coordinates[a], variables[-1]
        root *= poly_in(u, place.denominator) * variables[a] - poly_in(u, place.numerator) * unit
    factor = exact_quotient(line, root * root)
    return (root, factor) if factor else None


def _cut_back(
    interval: ClosedInterval, position: Number, row: Slack, violation: Violated
) -> ClosedInterval | None:
    """The part around the sample in which the violated cut holds."""
    loads = violation.loads
    violated_at = interval.low + (interval.high - interval.low) * violation.share
    at_loads = RationalFunction(row.poly.composed(1, [*loads, *Poly.variables(1)]).coefficients(0))
    if not row.admits(loads) or not at_loads(violated_at) < 0:
        raise Undecided("a violation that the prover found could not be confirmed")
    if at_loads(position) <= 0:
        return None
    ends = at_loads.zeros()
    is_above = violated_at > position
    end = min(e for e in ends if e > position) if is_above else max(e for e in ends if e < position)
    may_be_endless = not row.is_integer or min(loads[:2]) >= _SMALL_LOAD or max(loads) >= _SMALL_LOAD**2
    if may_be_endless:
        # Such cuts only close in on the end. If this guess is too early, the next span goes on from it.
        guesses = [guess for guess in critical_positions(row, loads) if guess != position]
        if is_above:
            end = max((guess for guess in guesses if position < guess <= end), default=end)
        else:
            end = min((guess for guess in guesses if end <= guess < position), default=end)
    return replace(interval, high=end) if is_above else replace(interval, low=end)
