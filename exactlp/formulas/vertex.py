"""The optimum at one value of the parameter, the *sample*, solved again over rational functions.

The *evidence* is its dual solution: weights on the tight rows, which show that no values do better.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from gmpy2 import mpq

from exactlp.bounds.certificate import Certificate
from exactlp.cutting.facial_reduction import coefficients_of
from exactlp.cutting.master import Optimum
from exactlp.cutting.oracles.polynomial import admitted_point
from exactlp.cutting.places import OnRay, Place
from exactlp.exact import Number, Poly
from exactlp.exact.gaussian import LinearSystem
from exactlp.formulas.contacts import Undecided, VaryingContact, contact_of, follow
from exactlp.formulas.family import AffineForm, ProgramFamily, VaryingRow
from exactlp.formulas.rational_function import RationalFunction, content, value_of

_NOT_TYPICAL = "the tight rows could not be followed beyond single values"
_ZERO, _ONE = RationalFunction.of(0), RationalFunction.of(1)


@dataclass(frozen=True)
class TightPlace:
    """A contact, with its coordinates as functions of the position."""

    contact: VaryingContact
    coordinates: list[RationalFunction]

    @property
    def moves(self) -> bool:
        return any(coordinate.degree for coordinate in self.coordinates)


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
        remaining = iter(free)
        self.tight = [_placed(contact, remaining) for contact in contacts]
        self.signs = list(self.path.roots)
        """The evidence holds while these stay finite, and do not fall below 0."""

        self.numerator = [entry.after(self.path.parameter) for entry in family.numerator]
        self.denominator = [entry.after(self.path.parameter) for entry in family.denominator]
        cited = list(map(self._cited, self.tight))
        forms = [self._form(each.row, each.forms, at) for each, at in zip(contacts, cited, strict=True)]
        weights, self.limit = self._weights(forms, columns)
        self.evidence = [self._item(*parts) for parts in zip(self.tight, cited, weights, strict=True)]

        for contact, tight in zip(contacts, self.tight, strict=True):
            for a in contact.free:
                derivatives = [contact.on_face(form).derivative(a) for form in contact.forms]
                forms.append(self._form(contact.row, derivatives, tight.coordinates))
        forms += [equal_to(_ZERO, index, count) for index in range(count) if index + 1 not in columns]
        self.equations = LinearSystem(count, forms)
        if not self.equations.is_consistent:
            raise Undecided(_NOT_TYPICAL)

    def _form(self, row: VaryingRow, polys: Iterable[Poly], point: Iterable[RationalFunction]) -> AffineForm:
        """The row's polynomials at a point, over its denominator."""
        place = [*point, self.path.parameter]
        denominator = row.denominator.after(self.path.parameter)
        return [value_of(poly, place) / denominator for poly in polys]

    def form_at(self, index: int, place: Place) -> AffineForm:
        """The cut of a row at a place that stays where it is."""
        row = self.family.rows[index]
        return self._form(row, place.restricted(row.polys), map(RationalFunction.of, place.loads))

    def _cited(self, tight: TightPlace) -> list[RationalFunction]:
        """The coordinates that the evidence cites. They differ from the place's own in the scale of a ray."""
        cited = tight.coordinates
        if tight.contact.unit is not None and tight.moves:
            # As polynomials, which keeps the ray and its weight finite where it turns into an axis.
            common = content(cited)
            cited = [coordinate / common for coordinate in cited]
        elif tight.contact.unit is not None:
            cited = list(map(RationalFunction.of, tight.contact.cut.place.loads))
        if any(coordinate.has_pole(self.position) for coordinate in cited):
            raise Undecided(_NOT_TYPICAL)
        sign = -1 if any(coordinate(self.position) < 0 for coordinate in cited) else 1
        return [coordinate * sign for coordinate in cited]

    def _weights(
        self, forms: list[AffineForm], columns: list[int]
    ) -> tuple[list[RationalFunction], RationalFunction]:
        """Weights and a limit L, so that numerator - L*denominator - the weighted forms is never negative."""
        entries = zip(self.numerator, *forms, self.denominator, strict=True)
        left_over = [[first, *[entry * -1 for entry in others]] for first, *others in entries]
        count = len(forms) + 1
        equations = LinearSystem(count, [left_over[column] for column in (0, *columns)])
        if not equations.is_consistent:
            raise Undecided(_NOT_TYPICAL)
        solution = equations.solution(equal_to(_ZERO, index, count) for index in reversed(range(count - 1)))
        *weights, limit = solution
        self.signs += [*weights, *[_value(form, solution) for form in left_over]]
        return weights, limit

    def _item(
        self, tight: TightPlace, cited: list[RationalFunction], weight: RationalFunction
    ) -> Certificate:
        """One weighted row of the evidence, in the keys of a certificate. It also adds to `signs`."""
        cut, region = tight.contact.cut, tight.contact.row.region
        item = {"row": cut.row, "weight": weight}
        if not tight.moves:
            return item | cut.place.as_keys()
        self.signs += cited
        if tight.contact.unit is None:
            self.signs += [value_of(condition, cited) for condition in region.conditions]
            return item | {"moves": True, "point": cited}
        self.signs += [value_of(condition.form(), cited) for condition in region.conditions]
        start = cut.place.point if isinstance(cut.place, OnRay) else admitted_point(region)
        if start is None:
            raise Undecided("no loads were found from which a tight ray starts")
        return item | {"moves": True, "point": start, "ray": cited}

    def signs_with(self, values: Sequence[RationalFunction]) -> list[RationalFunction]:
        """Functions that are positive at the sample, whose zeros and poles end a span of these values."""
        family, parameter = self.family, self.path.parameter
        named = zip(family.unknowns, values, strict=True)
        signed = [value for name, value in named if name not in family.free]
        if not (denominator := _value(self.denominator, values)):
            return [_ONE * -1]
        finite = [self.limit, *values, *self.numerator, *self.denominator]
        finite += [_ONE / row.denominator.after(parameter) for row in family.rows]
        poles = [_ONE / RationalFunction(function.denominator) ** 2 for function in finite]
        return [*self.signs, *signed, _ONE / denominator, *poles]


def _active_columns(family: ProgramFamily, optimum: Optimum, sample: mpq) -> list[int]:
    """The positions in an `AffineForm` of the unknowns that cancel in the sample's evidence."""
    assert optimum.limit is not None
    pairs = zip(family.numerator, family.denominator, strict=True)
    left_over = [numerator(sample) - optimum.limit * denominator(sample) for numerator, denominator in pairs]
    for cut, weight in optimum.support:
        numbers = coefficients_of(cut.form, family.unknowns)
        left_over = [entry - weight * number for entry, number in zip(left_over, numbers, strict=True)]
    return [column for column in range(1, len(left_over)) if not left_over[column]]


def _placed(contact: VaryingContact, free: Iterator[RationalFunction]) -> TightPlace:
    point = [next(free) if a in contact.free else _ZERO for a in range(contact.row.arity + 1)]
    return TightPlace(contact, [value_of(poly, point) for poly in contact.coordinates])


def _value(form: AffineForm, unknowns: Sequence[RationalFunction]) -> RationalFunction:
    return sum((entry * unknown for entry, unknown in zip(form[1:], unknowns, strict=True)), form[0])


def equal_to(value: RationalFunction | Number, index: int, count: int) -> AffineForm:
    """The equation which says that one of `count` unknowns has this value."""
    unit = [int(other == index) for other in range(count)]
    return list(map(RationalFunction.of, [value * -1, *unit]))
