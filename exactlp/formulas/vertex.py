"""The optimum at one value of the parameter, solved again with the parameter left open."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from gmpy2 import mpq

from exactlp.cutting.cuts import Cut
from exactlp.cutting.facial_reduction import coefficients_of
from exactlp.cutting.optimise import Optimum
from exactlp.cutting.oracles.polynomial import admitted_point
from exactlp.cutting.places import OnRay
from exactlp.exact import Number, Poly
from exactlp.exact.gaussian import LinearSystem
from exactlp.formulas.contacts import Undecided, VaryingContact, contact_of, follow
from exactlp.formulas.family import AffineForm, ProgramFamily
from exactlp.formulas.rational_function import RationalFunction, content, value_of
from exactlp.prover.tree import Point

_NOT_TYPICAL = "the tight rows could not be followed beyond single values"


@dataclass(frozen=True)
class Tight:
    """A contact along the path."""

    contact: VaryingContact
    coordinates: tuple[RationalFunction, ...]

    @property
    def moves(self) -> bool:
        return any(coordinate.degree for coordinate in self.coordinates)

    @property
    def cited(self) -> tuple[RationalFunction, ...]:
        """The coordinates that the evidence cites."""
        if self.contact.unit is None:
            return self.coordinates
        if self.moves:
            # As polynomials, which keeps the ray and its weight finite where it turns into an axis.
            common = content(self.coordinates)
            return tuple(coordinate / common for coordinate in self.coordinates)
        return tuple(map(RationalFunction.of, self.contact.cut.place.loads))

    def line(
        self, forms: Iterable[Poly], coordinates: Sequence[RationalFunction], parameter: RationalFunction
    ) -> AffineForm:
        denominator = self.contact.row.denominator.after(parameter)
        return [value_of(form, [*coordinates, parameter]) / denominator for form in forms]


@dataclass(frozen=True)
class WeightedRow:
    """One item of the evidence, in the keys of a certificate."""

    row: int
    weight: RationalFunction
    place: Mapping[str, object]


class VaryingVertex:
    """The evidence along a path, and the equations that the values must meet to reach its limit."""

    def __init__(self, family: ProgramFamily, optimum: Optimum, sample: mpq) -> None:
        self.family = family
        self.optimum = optimum
        count = len(family.unknowns)
        columns = _active_columns(family, optimum, sample)
        contacts = [contact_of(cut, family) for cut, _ in optimum.support]
        self.path, free = follow(contacts, family, columns, sample)
        self.position = self.path.position(sample)
        self.tight = _placed(contacts, free)
        self.signs = list(self.path.signs)
        """The evidence holds while these stay finite, and do not fall below 0."""

        parameter = self.path.parameter
        self.numerator = [entry.after(parameter) for entry in family.numerator]
        self.denominator = [entry.after(parameter) for entry in family.denominator]
        cited = [self._cited(tight) for tight in self.tight]
        lines = [t.line(t.contact.forms, at, parameter) for t, at in zip(self.tight, cited, strict=True)]
        weights, self.limit = self._weights(lines, columns)
        self.evidence = [self._item(*parts) for parts in zip(self.tight, cited, weights, strict=True)]

        for tight in self.tight:
            on_face = [tight.contact.on_face(form) for form in tight.contact.forms]
            for a in tight.contact.free:
                lines.append(
                    tight.line([form.derivative(a) for form in on_face], tight.coordinates, parameter)
                )
        lines += [equal_to(mpq(0), index, count) for index in range(count) if index + 1 not in columns]
        self.equations = LinearSystem(count, lines)
        if not self.equations.is_consistent:
            raise Undecided(_NOT_TYPICAL)

    def _cited(self, tight: Tight) -> list[RationalFunction]:
        if any(coordinate.has_pole(self.position) for coordinate in tight.cited):
            raise Undecided(_NOT_TYPICAL)
        sign = -1 if any(coordinate(self.position) < 0 for coordinate in tight.cited) else 1
        return [coordinate * sign for coordinate in tight.cited]

    def _weights(
        self, lines: list[AffineForm], columns: list[int]
    ) -> tuple[list[RationalFunction], RationalFunction]:
        """Weights and a limit L, so that numerator - L*denominator - the weighted lines is never negative."""
        entries = zip(self.numerator, *lines, self.denominator, strict=True)
        left_over = [[first, *[entry * -1 for entry in others]] for first, *others in entries]
        count = len(lines) + 1
        equations = LinearSystem(count, [left_over[column] for column in (0, *columns)])
        if not equations.is_consistent:
            raise Undecided(_NOT_TYPICAL)
        solution = equations.solution(equal_to(mpq(0), index, count) for index in reversed(range(count - 1)))
        *weights, limit = solution
        self.signs += [*weights, *[_form_at(line, solution) for line in left_over]]
        return weights, limit

    def _item(self, tight: Tight, cited: list[RationalFunction], weight: RationalFunction) -> WeightedRow:
        cut, region = tight.contact.cut, tight.contact.row.region
        if not tight.moves:
            return WeightedRow(cut.row, weight, cut.place.as_keys())
        self.signs += cited
        if tight.contact.unit is None:
            self.signs += [value_of(condition, cited) for condition in region.conditions]
            return WeightedRow(cut.row, weight, {"moves": True, "point": cited})
        self.signs += [value_of(condition.form(), cited) for condition in region.conditions]
        start = cut.place.point if isinstance(cut.place, OnRay) else admitted_point(region)
        if start is None:
            raise Undecided("no loads were found from which a tight ray starts")
        return WeightedRow(cut.row, weight, {"moves": True, "point": start, "ray": cited})

    def signs_with(self, values: Sequence[RationalFunction]) -> list[RationalFunction]:
        """Functions that are positive at the sample, whose zeros and poles end a span of these values."""
        family, parameter = self.family, self.path.parameter
        named = zip(family.unknowns, values, strict=True)
        signed = [value for name, value in named if name not in family.free]
        one = RationalFunction.of(1)
        if not (denominator := _form_at(self.denominator, values)):
            return [one * -1]
        finite = [self.limit, *values, *self.numerator, *self.denominator]
        finite += [one / row.denominator.after(parameter) for row in family.rows]
        poles = [one / RationalFunction(function.denominator) ** 2 for function in finite]
        return [*self.signs, *signed, one / denominator, *poles]

    def line_at_loads(self, row: int, loads: Point) -> AffineForm:
        varying, parameter = self.family.rows[row], self.path.parameter
        return [value_of(poly, [*map(RationalFunction.of, loads), parameter]) for poly in varying.polys]

    def line_of(self, cut: Cut) -> AffineForm:
        """A cut that stays where it is."""
        contact = contact_of(cut, self.family)
        tight = Tight(contact, tuple(map(RationalFunction.of, contact.near)))
        return tight.line(contact.forms, tight.coordinates, self.path.parameter)


def _active_columns(family: ProgramFamily, optimum: Optimum, sample: mpq) -> list[int]:
    """The positions in a `AffineForm` of the unknowns that cancel in the sample's evidence."""
    assert optimum.limit is not None
    pairs = zip(family.numerator, family.denominator, strict=True)
    left_over = [numerator(sample) - optimum.limit * denominator(sample) for numerator, denominator in pairs]
    for cut, weight in optimum.support:
        numbers = coefficients_of(cut.form, family.unknowns)
        left_over = [entry - weight * number for entry, number in zip(left_over, numbers, strict=True)]
    return [column for column in range(1, len(left_over)) if not left_over[column]]


def _placed(contacts: Sequence[VaryingContact], free: Sequence[RationalFunction]) -> list[Tight]:
    unused = iter(free)
    placed = []
    for contact in contacts:
        point = [RationalFunction.of(0)] * (contact.row.arity + 1)
        for a in contact.free:
            point[a] = next(unused)
        placed.append(Tight(contact, tuple(value_of(poly, point) for poly in contact.coordinates)))
    return placed


def _form_at(form: AffineForm, unknowns: Sequence[RationalFunction]) -> RationalFunction:
    return sum((entry * unknown for entry, unknown in zip(form[1:], unknowns, strict=True)), form[0])


def equal_to(value: RationalFunction | Number, index: int, count: int) -> AffineForm:
    """The equation which says that one of `count` unknowns has this value."""
    unit = [int(other == index) for other in range(count)]
    return list(map(RationalFunction.of, [value * -1, *unit]))
