"""A claim's rows as functions of the parameter.

The claim is read at several values, just as `bound` would read it, and each coefficient is the simplest
rational function through what was read. That only guides the search: the checker works from the claim's text.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from gmpy2 import mpq, next_prime

from exactlp.cutting.facial_reduction import coefficients_of
from exactlp.errors import InputError, at
from exactlp.exact import Number, Poly, floor
from exactlp.exact.gaussian import relations
from exactlp.exact.polynomial import Exponents
from exactlp.formulas.rational_function import RationalFunction, collected, content, expanded
from exactlp.models import Claim
from exactlp.models.linear import Linear
from exactlp.models.rows import ratio_of, rows_of
from exactlp.models.slack import Row, Slack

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
    """The claim at one value of it."""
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
        """Without the parameter."""
        return len(self.region.variables)

    def slack(
        self, parameter: RationalFunction, values: Sequence[RationalFunction]
    ) -> dict[Exponents, RationalFunction]:
        """The coefficients of the row, when the parameter and the unknowns are these functions."""
        denominator = self.denominator.after(parameter)
        coefficients: dict[Exponents, RationalFunction] = {}
        for poly, value in zip(self.polys, [RationalFunction.of(1), *values], strict=True):
            for exponents, coefficient in collected(poly).items():
                term = coefficient.after(parameter) * value / denominator
                coefficients[exponents] = term + coefficients.get(exponents, 0)
        return coefficients


@dataclass(frozen=True)
class ProgramFamily:
    """Make numerator/denominator least, subject to the rows."""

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


def family_at(claim: Claim) -> ProgramFamily:
    """The rows at one value alone."""
    family = _family([mpq(0)], [claim])
    assert family is not None
    return family


def family_between(subject: Subject, low: Number, high: Number) -> ProgramFamily:
    for count in _READINGS:
        points = [sample_between(low, high, mpq(index + 1, count + 1)) for index in range(count)]
        if family := _family(points, [subject.claim_at(point) for point in points]):
            return family
    raise InputError(
        f"the rows must be rational functions of {subject.name}, of a degree up to 20; "
        "if they hold its square root, give that a name, and vary it"
    )


def _family(points: list[mpq], claims: list[Claim]) -> ProgramFamily | None:
    claim = claims[0]
    unknowns = tuple(claim.open)
    objectives = [ratio_of(each) for each in claims]
    numerator = _line(points, [objective.numerator for objective in objectives], unknowns)
    denominator = _line(points, [objective.denominator or Linear.of(1) for objective in objectives], unknowns)
    if numerator is None or denominator is None:
        return None
    rows = []
    for readings in zip(*map(rows_of, claims), strict=True):
        row = _row(points, readings)
        if row is None:
            return None
        rows.append(row)
    return ProgramFamily(unknowns, tuple(claim.rows.free), tuple(rows), numerator, denominator)


def _line(points: list[mpq], forms: list[Linear], unknowns: Sequence[str]) -> AffineForm | None:
    line = []
    for readings in zip(*[coefficients_of(form, unknowns) for form in forms], strict=True):
        function = _through(points, readings)
        if function is None:
            return None
        line.append(function)
    return line


def _row(points: list[mpq], readings: Sequence[Row]) -> VaryingRow | None:
    parts: list[dict[Exponents, RationalFunction]] = []
    for polys in zip(*[row.polys for row in readings], strict=True):
        parts.append({})
        for exponents in sorted({exponents for poly in polys for exponents in poly.terms}):
            function = _through(points, [poly.terms.get(exponents, mpq(0)) for poly in polys])
            if function is None:
                return None
            parts[-1][exponents] = function
    denominator = RationalFunction(
        content(function for part in parts for function in part.values()).denominator
    )
    arity = readings[0].fixed.poly.arity
    cleared = [expanded(arity, {key: part[key] * denominator for key in part}) for part in parts]
    return VaryingRow(tuple(cleared), denominator, replace(readings[0].fixed, poly=Poly(arity, {})))


def _through(points: list[mpq], values: Sequence[Number]) -> RationalFunction | None:
    """The rational function f of least degree: the first relation among 1, f, p, p*f, p^2, ... gives it."""
    if all(value == values[0] for value in values):
        return RationalFunction.of(values[0])
    if len({getattr(value, "field", None) for value in values}) > len(values) // 2:
        return None  # Each value has an irrational of its own.
    columns: list[list[Number]] = []
    for power in range((len(points) - _SPARE_READINGS) // 2 + 1):
        columns.append([point**power for point in points])
        columns.append([point**power * value for point, value in zip(points, values, strict=True)])
    for multiples in relations(columns[: len(points) - _SPARE_READINGS]):
        return RationalFunction(multiples[0::2], multiples[1::2]) * -1
    return None
