"""The places at which rows are tight, and how they move with the parameter.

A pair of integers stays where it is. A ray, or a point with real loads, may move. The tangency system of
`cutting/tangency.py` ties each of its coordinates to the parameter by an algebraic curve.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq_mpoly
from gmpy2 import mpq

from exactlp.cutting.cuts import Cut
from exactlp.cutting.places import AtPoint, OnLine
from exactlp.cutting.tangency import tangency_systems
from exactlp.exact import Algebraic, Number, Poly, as_number, as_rational, sqrt
from exactlp.exact.elimination import ExactGuide, PolyMatrix, eliminate, poly_in, vanishing_minors
from exactlp.exact.rational import from_fmpq
from exactlp.exact.text import square_and_rest
from exactlp.formulas.family import ProgramFamily, VaryingRow
from exactlp.formulas.paths import Conic, Path
from exactlp.formulas.rational_function import RationalFunction, content

_MOST_COORDINATES = 4

_Curve = Sequence[RationalFunction]
"""An equation for one coordinate: the coefficient of each of its powers, as a polynomial in the parameter."""


class Undecided(Exception):
    """A value of the parameter leads to no piece. The message is the reason that the user reads."""


@dataclass(frozen=True)
class VaryingContact:
    """A cut that is tight at the sample, with the parameter and its own coordinates as variables."""

    cut: Cut
    row: VaryingRow
    forms: list[Poly]
    """The cut's constant and parts, as polynomials in the coordinates and the parameter."""
    near: list[Number]
    """The coordinates at the sample: those of the point, or of the ray."""
    coordinates: list[Poly]
    """The coordinates in terms of the `free` ones, such that the tight conditions stay tight."""
    free: tuple[int, ...]
    unit: int | None = None
    """For a ray, the coordinate that is kept as it is, since only the direction matters."""

    def on_face(self, poly: Poly) -> Poly:
        """A polynomial in the coordinates and one more variable, in terms of the free coordinates."""
        return poly.composed(poly.arity, [*self.coordinates, Poly.variables(poly.arity)[-1]])


def contact_of(cut: Cut, family: ProgramFamily) -> VaryingContact:
    """The cut as a contact. Its coordinates that are 0 or integers stay where they are, as does a line."""
    row, place = family.rows[cut.row], cut.place
    moving = [] if isinstance(place, OnLine) else [a for a, load in enumerate(place.loads) if load]
    if not isinstance(place, AtPoint):
        return _on_conditions(cut, row, moving, is_ray=True)
    kinds = list(row.region.variables.values())
    present = {a for poly in row.polys for a in poly.present}
    moving = [a for a in moving if kinds[a] == "real" and a in present]
    degrees = {sum(exponents[:-1]) for poly in row.polys for exponents in poly.terms}
    is_cone = set(kinds) == {"real"} and not any(condition.constant for condition in row.region.conditions)
    return _on_conditions(cut, row, moving, is_ray=is_cone and len(degrees) == 1)


def _on_conditions(cut: Cut, row: VaryingRow, moving: list[int], is_ray: bool) -> VaryingContact:
    """The contact in which each tight condition is solved for one of the moving coordinates."""
    near = list(map(as_number, cut.place.loads))
    arity = row.arity + 1
    variables = Poly.variables(arity)
    coordinates = [variables[a] if a in moving else Poly.of(arity, near[a]) for a in range(row.arity)]
    free = list(moving)
    for stated in row.region.conditions:
        condition = stated.form() if is_ray else stated
        edge = condition.composed(arity, coordinates)
        if not condition(*near) and edge.present:
            a = edge.present[-1]
            solved = variables[a] - edge / edge.by_power(a)[1].constant
            coordinates = [coordinate.substitute(a, solved) for coordinate in coordinates]
            free.remove(a)
    unit = free.pop() if is_ray and free else None
    if unit is not None:
        near = [value / near[unit] for value in near] if free else near
        coordinates = [coordinate.substitute(unit, near[unit]) for coordinate in coordinates]
    return VaryingContact(cut, row, cut.place.restricted(row.polys), near, coordinates, tuple(free), unit)


def follow(
    contacts: Sequence[VaryingContact], family: ProgramFamily, columns: Sequence[int], sample: mpq
) -> tuple[Path, list[RationalFunction]]:
    """A path, and along it the free coordinates of all the contacts, in order.

    `columns` are the positions in an `AffineForm` of the unknowns that the evidence does not force to 0.
    """
    near = [contact.near[a] for contact in contacts for a in contact.free]
    if len(near) > _MOST_COORDINATES:
        raise Undecided(f"the tight places have more than {_MOST_COORDINATES} coordinates that can move")
    systems = _systems(contacts, family, columns, len(near) + 1) if near else ()
    if not all(entry.is_rational for system in systems for row in system for entry in row):
        systems = ()  # With irrational rows, only places that stay where they are can be followed.
    guide = ExactGuide([*near, sample])
    minors = [minor.to_flint() for system in systems for minor in vanishing_minors(system, guide)]
    equations = guide.vanishing_factors(minors)

    curves = []
    for index in range(len(near)):
        curve = _curve(equations, index, guide)
        equations.append(curve.to_flint())
        curves.append([RationalFunction(part.coefficients(len(near))) for part in curve.by_power(index)])
    path = _path_for(curves, sample)
    return path, [_branch(curve, value, path, sample) for curve, value in zip(curves, near, strict=True)]


def _systems(
    contacts: Sequence[VaryingContact], family: ProgramFamily, columns: Sequence[int], arity: int
) -> Sequence[PolyMatrix]:
    """The tangency systems, whose last variable is the parameter."""
    parameter = Poly.variables(arity)[-1]
    moving = []
    for contact in contacts:
        forms = [contact.on_face(contact.forms[column]) for column in (*columns, 0)]
        moving.append((forms, (*contact.near, parameter), contact.free))
    objective = []
    for form in (family.denominator, family.numerator):
        common = content(form)
        objective.append([poly_in(parameter, (form[column] / common).numerator) for column in (*columns, 0)])
    return tangency_systems(arity, [], moving, objective)


def _curve(equations: list[fmpq_mpoly], kept: int, guide: ExactGuide) -> Poly:
    """An irreducible equation in one coordinate and the parameter. If none follows, the coordinate stays."""
    arity = len(guide.point)
    left = eliminate([other for other in range(arity - 1) if other != kept], equations, guide)
    if left is None:
        raise Undecided("the equations of the tight places have too high a degree")
    for poly in left:
        if poly.degrees()[kept]:
            return Poly.from_flint(poly)
    variable, value = Poly.variables(arity)[kept], guide.point[kept]
    return poly_in(variable, value.minpoly) if isinstance(value, Algebraic) else variable - value


def _stays(curve: _Curve) -> bool:
    return not any(coefficient.degree for coefficient in curve)


def _discriminant(curve: _Curve) -> tuple[RationalFunction, RationalFunction]:
    """The discriminant of a quadratic as S^2 * D, where D is squarefree and has whole coefficients."""
    c, b, a = curve
    number, factors = poly_in(Poly.variables(1)[0], (b * b - a * c * 4).numerator).to_flint().factor()
    scale = from_fmpq(number)
    square, rest = square_and_rest(abs(scale.numerator) * scale.denominator)
    outside = RationalFunction.of(mpq(square, scale.denominator))
    inside = RationalFunction.of(rest if scale > 0 else -rest)
    for factor, power in factors:
        function = RationalFunction(Poly.from_flint(factor).coefficients(0))
        outside *= function ** (int(power) // 2)
        inside *= function ** (int(power) % 2)
    return outside, inside


def _path_for(curves: Sequence[_Curve], sample: mpq) -> Path:
    """A path along which all the curves have rational solutions."""
    radicands = []
    for curve in curves:
        if len(curve) > 3 and not _stays(curve):
            raise Undecided(f"a row is tight at a root of degree {len(curve) - 1}, which is no square root")
        if len(curve) == 3 and (radicand := _discriminant(curve)[1]).degree:
            radicands.append(radicand)
    if not radicands:
        return Path(RationalFunction.variable(), [])
    if any((radicand / radicands[0]).degree for radicand in radicands):
        raise Undecided("the tight places need two different square roots of the parameter")
    if (degree := radicands[0].degree) > 2:
        raise Undecided(f"a tight place needs the square root of a polynomial of degree {degree}")
    return Conic.through(radicands[0], sample)


def _branch(curve: _Curve, near: Number, path: Path, sample: mpq) -> RationalFunction:
    """The solution of the curve that equals `near` at the sample, as a function of the position."""
    if _stays(curve):
        return RationalFunction.of(near)
    along = [coefficient.after(path.parameter) for coefficient in curve]
    if len(curve) == 2:
        return along[0] / along[1] * -1
    outside, radicand = _discriminant(curve)
    root = outside.after(path.parameter)
    if radicand.degree and isinstance(path, Conic):
        root *= path.roots[0] * sqrt(as_rational((radicand / path.radicand)(sample)))
    else:
        root *= sqrt(radicand(sample))
    greater, lesser = [(root * sign - along[1]) / (along[2] * 2) for sign in (1, -1)]
    return greater if greater(path.position(sample)) == near else lesser
