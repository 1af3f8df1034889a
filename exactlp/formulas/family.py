"""A claim's rows as functions of the parameter.

The claim is read at several values, just as `bound` would read it, and each coefficient is found by rational
interpolation. That only guides the search: the checker works from the claim's text.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from gmpy2 import mpq, next_prime

from exactlp.cutting.facial_reduction import coefficients_of
from exactlp.errors import InputError, at
from exactlp.exact import Number, Poly, floor
from exactlp.exact.gaussian import relations
from exactlp.formulas.rational_function import RationalFunction, content, expanded
from exactlp.models import Claim, Linear, Row, Slack, objective_as_ratio, rows_of

_READINGS = (8, 20, 48)
"""How many values are read. The first is enough for the built-in models, and the last for the degree 20."""
_SPARE_READINGS = 3
"""A function must fit this many more values than it has coefficients."""
_LEAST_DENOMINATOR = 100
"""Break points are mostly simple fractions. A sample has a prime denominator above this, to miss them."""
_STEPS_OF_ROOM = 10
"""Rounding moves a sample by at most one such part of its distance from an end."""

AffineForm = Sequence[RationalFunction]
"""A constant, and then the coefficient of each unknown."""


@dataclass(frozen=True)
class Subject:
    """A claim in which one number varies."""

    name: str
    read: Callable[[Number], Claim]
    """Reads the claim at one value of that number."""
    stated: Mapping[str, object] = field(default_factory=dict)
    """The claim as its certificate has it, once that is known. Every span is checked against this one."""

    def claim_at(self, value: Number) -> Claim:
        with at(f"at {self.name} = {value}"):
            return self.read(value)


@dataclass(frozen=True)
class VaryingRow:
    """The row is `polys` over `denominator`. Each has the parameter as its last variable."""

    polys: tuple[Poly, ...]
    """The terms without an unknown, and then the part of each unknown."""
    denominator: RationalFunction
    region: Slack
    """The variables and conditions, which do not vary."""

    @property
    def arity(self) -> int:
        """The number of variables, not counting the parameter."""
        return len(self.region.variables)


@dataclass(frozen=True)
class ProgramFamily:
    """A program for each value of the parameter: minimise numerator/denominator, subject to the rows."""

    unknowns: tuple[str, ...]
    free: tuple[str, ...]
    rows: tuple[VaryingRow, ...]
    numerator: AffineForm
    denominator: AffineForm


def sample_between(low: Number, high: Number, share: mpq) -> mpq:
    """A value about this share of the way from low to high, at which nothing special is likely to happen."""
    room = (high - low) * min(share, 1 - share)
    denominator = next_prime(max(_LEAST_DENOMINATOR, int(floor(_STEPS_OF_ROOM / room))))
    numerator = floor((low + (high - low) * share) * denominator)
    if numerator % denominator == 0:
        numerator += 1
    return mpq(numerator, denominator)


class _NoInterpolant(Exception):
    """No rational function of a degree that the readings can confirm goes through them."""


def family_between(subject: Subject, low: Number, high: Number) -> ProgramFamily:
    """The family on a range within which the rows keep one form."""
    for count in _READINGS:
        points = [sample_between(low, high, mpq(index + 1, count + 1)) for index in range(count)]
        with suppress(_NoInterpolant):
            return family_through(points, [subject.claim_at(point) for point in points])
    raise InputError(
        f"the rows must be rational functions of {subject.name}, of a degree up to 20; "
        "if they hold its square root, give that a name, and vary it"
    )


def family_through(points: list[mpq], claims: list[Claim]) -> ProgramFamily:
    """The simplest family that gives each of the claims at its value of the parameter."""
    unknowns = tuple(claims[0].open)

    def interpolated(forms: list[Linear]) -> AffineForm:
        readings = [coefficients_of(form, unknowns) for form in forms]
        return [_interpolant(points, values) for values in zip(*readings, strict=True)]

    objectives = [objective_as_ratio(claim) for claim in claims]
    numerator = interpolated([objective.numerator for objective in objectives])
    denominator = interpolated([objective.denominator or Linear.of(1) for objective in objectives])
    rows = tuple(_row(points, readings) for readings in zip(*map(rows_of, claims), strict=True))
    return ProgramFamily(unknowns, tuple(claims[0].rows.free), rows, numerator, denominator)


def _row(points: list[mpq], readings: Sequence[Row]) -> VaryingRow:
    parts = []
    for polys in zip(*[row.polys for row in readings], strict=True):
        monomials = sorted({exponents for poly in polys for exponents in poly.terms})
        parts.append({e: _interpolant(points, [p.terms.get(e, mpq(0)) for p in polys]) for e in monomials})
    common = content(function for part in parts for function in part.values())
    denominator = RationalFunction(common.denominator)
    arity = readings[0].fixed.poly.arity
    cleared = [expanded(arity, {key: part[key] * denominator for key in part}) for part in parts]
    return VaryingRow(tuple(cleared), denominator, replace(readings[0].fixed, poly=Poly(arity, {})))


def _interpolant(points: list[mpq], values: Sequence[Number]) -> RationalFunction:
    """The rational function f of least degree: the first relation among 1, f, p, p*f, p^2, ... gives it."""
    if all(value == values[0] for value in values):
        return RationalFunction.of(values[0])
    if len({getattr(value, "field", None) for value in values}) > len(values) // 2:
        raise _NoInterpolant  # Each value has an irrational of its own.
    columns: list[list[Number]] = []
    for power in range((len(points) - _SPARE_READINGS) // 2 + 1):
        columns.append([point**power for point in points])
        columns.append([point**power * value for point, value in zip(points, values, strict=True)])
    for multiples in relations(columns[: len(points) - _SPARE_READINGS]):
        return RationalFunction(multiples[0::2], multiples[1::2]) * -1
    raise _NoInterpolant
