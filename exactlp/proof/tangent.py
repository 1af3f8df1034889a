"""Naming the exact places at which rows touch zero, when the cuts only close in on them.

A contact is a ray, or a point with real loads, whose coordinates can move. At the optimum the row and
its derivatives vanish there, and the objective is a combination of the tight rows. Both are linear in the
unknowns, so they hold only where certain minors vanish: polynomial equations for the coordinates.
The result is a guess. It counts for nothing until the prover and the lower limit agree on it.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from gmpy2 import mpq

from exactlp.errors import InputError
from exactlp.exact import Number, Poly, approximate, common_field, coordinates
from exactlp.exact.algebraic import in_field, theta_of
from exactlp.exact.elimination import leftover_minors, solve_near
from exactlp.exact.field import Field
from exactlp.models.linear import Linear
from exactlp.proof.all_loads import AllLoads
from exactlp.proof.cuts import Cut
from exactlp.proof.relaxation import Problem, Vertex

_CLOSE = mpq(1, 50)
_PATIENCE = 4
"""Rounds for which the contacts must stay in place before each try."""
_MOST_COORDINATES = 4


@dataclass(frozen=True)
class _Contact:
    cut: Cut
    near: tuple[mpq, ...]
    """The slope, or the point."""
    moving: tuple[int, ...]

    def is_close(self, other: "_Contact") -> bool:
        alike = (self.cut.row, len(self.near), self.moving) == (other.cut.row, len(other.near), other.moving)
        return alike and all(
            abs(a - b) <= _CLOSE * (a + b) for a, b in zip(self.near, other.near, strict=True)
        )


class Tangents:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._last: list[_Contact] = []
        self._steady = 0
        self._tried: set[tuple[object, ...]] = set()

    def guess(self, vertex: Vertex, stubborn: Iterable[Cut]) -> tuple[list[Cut], list[Linear]] | None:
        """The cuts at the exact contacts, and the derivatives that vanish there. No guess comes twice.

        `stubborn` cuts are contacts that hold no weight: they stay violated while the objective stands.
        """
        rows = self.problem.rows
        assert isinstance(rows, AllLoads)
        contacts: list[_Contact] = []
        fixed = []
        for cut in [*(cut for cut, _ in vertex.support), *stubborn]:
            contact = self._contact(rows, cut)
            if contact is None:
                fixed.append(cut)
            elif not any(contact.is_close(other) for other in contacts):
                contacts.append(contact)
        steady = len(contacts) == len(self._last) and all(any(map(c.is_close, self._last)) for c in contacts)
        self._last, self._steady = contacts, self._steady + 1 if steady else 1
        if self._steady % _PATIENCE or not 0 < sum(len(c.moving) for c in contacts) <= _MOST_COORDINATES:
            return None
        resting = [n for n in self.problem.unknowns if n not in self.problem.free and not vertex.values[n]]
        try:
            places = self._solve(rows, contacts, [cut.form for cut in fixed], resting)
        except InputError:  # The field is past the limit on its degree.
            return None
        key = (*(places or ()), *map(id, fixed))
        if places is None or key in self._tried:
            return None
        self._tried.add(key)
        touching = [cut for cut in fixed if cut.is_curved]
        derivatives = []
        for contact, place in zip(contacts, places, strict=True):
            index, row = contact.cut.row, rows.rows[contact.cut.row]
            is_ray = "slope" in contact.cut.place
            if not (self._is_inside(rows, index, place[0]) if is_ray else row.fixed.admits(place)):
                return None
            touching.append(rows.at_slope(index, place[0]) if is_ray else rows.at_point(index, place))
            polys = self._polys(rows, contact)
            derivatives += [
                row.linear([poly.derivative(i)(*place) for poly in polys]) for i in contact.moving
            ]
        return touching, derivatives

    @staticmethod
    def _is_inside(rows: AllLoads, index: int, slope: Number) -> bool:
        return slope >= 0 and all(g.form()(slope, 1) > 0 for g in rows.rows[index].fixed.conditions)

    @staticmethod
    def _contact(rows: AllLoads, cut: Cut) -> _Contact | None:
        if not cut.is_curved:
            return None
        if "slope" in cut.place:
            return _Contact(cut, (cut.place["slope"],), (0,))
        row, point = rows.rows[cut.row], cut.place["point"]
        pinned = {i for g in row.fixed.conditions if not g(*point) for i in g.present}
        present = {i for poly in row.polys for i in poly.present}
        kinds = list(row.fixed.variables.values())
        moving = tuple(i for i in sorted(present - pinned) if point[i] and kinds[i] == "real")
        return _Contact(cut, point, moving) if moving else None

    @staticmethod
    def _polys(rows: AllLoads, contact: _Contact) -> list[Poly]:
        """The row's constant and parts, in the contact's coordinates."""
        if "slope" not in contact.cut.place:
            return rows.rows[contact.cut.row].polys
        return [top(Poly.variables(1)[0], 1) for top in rows.top_forms(contact.cut.row)]

    def _solve(
        self, rows: AllLoads, contacts: list[_Contact], fixed: list[Linear], resting: list[str]
    ) -> list[tuple[Number, ...]] | None:
        """The exact place of each contact."""
        near = [contact.near[i] for contact in contacts for i in contact.moving]
        arity, active = len(near), [name for name in self.problem.unknowns if name not in resting]
        variables = iter(Poly.variables(arity))

        def vector(form: Linear) -> list[Poly]:
            return [
                Poly.of(arity, entry)
                for entry in (*(form.parts.get(name, 0) for name in active), form.constant)
            ]

        tight, derivatives = [vector(form) for form in fixed], []
        for contact in contacts:
            row, polys = rows.rows[contact.cut.row], self._polys(rows, contact)
            place = [
                next(variables) if i in contact.moving else value for i, value in enumerate(contact.near)
            ]
            tight.append(vector(row.linear([poly(*place) for poly in polys])))
            derivatives += [
                vector(row.linear([p.derivative(i)(*place) for p in polys])) for i in contact.moving
            ]
        # One system says that values exist; the other, transposed, that weights on the tight rows do.
        weights = [list(column) for column in zip(*tight, vector(self.problem.objective), strict=True)][:-1]
        systems = [[*tight, *derivatives], weights]
        field = common_field(
            c for system in systems for line in system for poly in line for c in poly.terms.values()
        )
        equations = []
        if field:
            near.append(approximate(theta_of(field), 200))
            equations.append(
                Poly(arity + 1, {(*[0] * arity, k): mpq(c) for k, c in enumerate(field.minpoly)})
            )
            systems = [
                [[_over_rationals(poly, field) for poly in line] for line in system] for system in systems
            ]
        equations += [minor for system in systems for minor in leftover_minors(system, near)]
        solution = solve_near(equations, near)
        if solution is None:
            return None
        whole = common_field([*([theta_of(field)] if field else []), *solution])
        exact = (in_field(value, whole) for value in solution)
        return [
            tuple(next(exact) if i in c.moving else value for i, value in enumerate(c.near)) for c in contacts
        ]


def _over_rationals(poly: Poly, field: Field) -> Poly:
    """The polynomial with the field's generator as one more variable."""
    terms = {(*e, k): c for e, value in poly.terms.items() for k, c in enumerate(coordinates(value, field))}
    return Poly(poly.arity + 1, terms)
