"""Guessing the exact places at which rows touch zero, when the cuts only close in on them.

A contact is a ray, or a point with real loads, whose coordinates can move. At the optimum the row and
its derivatives vanish there, and the objective is a combination of the tight rows. These are the KKT
conditions. Both are linear systems, which are solvable only where certain minors vanish: polynomial equations
for the coordinates. The result is a guess. It counts only once the prover and the lower limit agree on it.
"""

from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from exactlp.cutting.cuts import Contact, Cut
from exactlp.cutting.facial_reduction import coefficients_of
from exactlp.cutting.master import MasterProgram, Problem, Vertex, WeightedCuts
from exactlp.cutting.oracles.polynomial import PolynomialOracle
from exactlp.errors import InputError
from exactlp.exact import Algebraic, Number, Poly, approximate, bit_size, common_field, in_field, theta_of
from exactlp.exact.elimination import (
    NearGuide,
    PolyMatrix,
    over_rationals,
    poly_in,
    solve_near,
    vanishing_minors,
)
from exactlp.models import Linear
from exactlp.prover.tree import Point

_MOST_COORDINATES = 4
"""Eliminating more leads past the limit on a field's degree."""
_STEPS_PER_COORDINATE = 6
"""Each further coordinate makes an elimination about this many times as slow."""
_BITS_PER_STEP = 64
"""A guess is also paid for by its length. A wrong one can be so long that merely trying it takes seconds."""
_THETA_BITS = 200
"""The generator of the rows' own field is known exactly, so it should never be what misleads a guess."""

MovingRow = tuple[Sequence[Poly], Sequence[Poly | Number], Sequence[int]]
"""The entries of a tight row as polynomials, a point, and those of its coordinates that are to be found."""


def tangency_systems(
    arity: int, fixed: PolyMatrix, moving_rows: Iterable[MovingRow], objective: PolyMatrix
) -> tuple[PolyMatrix, PolyMatrix]:
    """The KKT conditions as two linear systems, whose entries are polynomials in the moving coordinates.

    The first says that values exist, and the second that weights on the tight rows add up to the objective.
    Each row that is given has the coefficients of the unknowns, and then a constant.
    """
    variables = iter(Poly.variables(arity))
    tight, derivatives = list(fixed), []
    for polys, point, moving in moving_rows:
        place = [next(variables) if a in moving else value for a, value in enumerate(point)]
        tight.append([poly.composed(arity, place) for poly in polys])
        derivatives += [[poly.derivative(a).composed(arity, place) for poly in polys] for a in moving]
    return [*tight, *derivatives], [list(column) for column in zip(*tight, *objective, strict=True)]


class TangencyGuess(NamedTuple):
    """A lower limit that may be the optimum."""

    limit: Number
    support: WeightedCuts
    """The evidence for the limit, which holds whether or not the guess is right."""
    zeros: list[Linear]
    """Forms that vanish at any values that reach the limit."""


class TangencyGuesser:
    """Follows the contacts, and solves for them whenever they have stayed in place for `patience` rounds."""

    def __init__(self, problem: Problem, oracle: PolynomialOracle, patience: int) -> None:
        self.problem = problem
        self.oracle = oracle
        self._patience = patience
        self._last: list[Contact] = []
        self._steady = 0
        self._tried: set[Hashable] = set()

    def guess(self, vertex: Vertex, stubborn: Iterable[Cut]) -> TangencyGuess | None:
        """The limit that the cuts at the exact contacts force, if it is new and not below the vertex.

        `stubborn` cuts are contacts that carry no weight: they stay violated while the objective stands.
        """
        contacts, fixed = self._sort([*(cut for cut, _ in vertex.support), *stubborn], vertex)
        is_due = self._is_due(contacts)
        count = sum(len(contact.moving) for contact in contacts)
        if not is_due or not 0 < count <= _MOST_COORDINATES:
            return None
        self.oracle.budget.spend(_STEPS_PER_COORDINATE**count)
        active = [name for name in self.problem.unknowns if name in self.problem.free or vertex.values[name]]
        try:
            places = self._solve(contacts, [cut.form for cut in fixed], active)
        except InputError:  # The field is past the limit on its degree.
            return None
        if places is None or (*places, *fixed) in self._tried:
            return None
        self._tried.add((*places, *fixed))

        touching = [cut for cut in fixed if cut.is_movable]
        derivatives = []
        for contact, place in zip(contacts, places, strict=True):
            cut = contact.cut_at(place)
            if cut is None:
                return None
            touching.append(cut)
            row = self.oracle.rows[contact.row]
            for a in contact.moving:
                derivatives.append(row.linear([poly.derivative(a)(*place) for poly in contact.polys]))
        return self._with_limit(vertex, touching, derivatives)

    def _sort(self, cuts: list[Cut], vertex: Vertex) -> tuple[list[Contact], list[Cut]]:
        """The distinct contacts that the cuts stand for, and the cuts that cannot move."""
        contacts: list[Contact] = []
        fixed = []
        for cut in cuts:
            contact = self.oracle.contact(cut, vertex.values)
            if contact is None:
                fixed.append(cut)
            elif not any(map(contact.is_close, contacts)):
                contacts.append(contact)
        return contacts, fixed

    def _is_due(self, contacts: list[Contact]) -> bool:
        is_each_near = all(any(map(contact.is_close, self._last)) for contact in contacts)
        have_stayed = is_each_near and len(contacts) == len(self._last)
        self._steady = self._steady + 1 if have_stayed else 1
        self._last = contacts
        return self._steady % self._patience == 0

    def _with_limit(
        self, vertex: Vertex, touching: list[Cut], derivatives: list[Linear]
    ) -> TangencyGuess | None:
        objective = self.problem.objective
        immovable = [cut for cut, _ in vertex.support if not cut.is_movable]
        lower = MasterProgram(self.problem, [*immovable, *touching]).solve()
        if lower.status != "optimal":
            return None
        limit = objective(lower.values)
        if limit < objective(vertex.values):
            return None
        zeros = [objective - limit, *(cut.form for cut in touching), *derivatives]
        return TangencyGuess(limit, lower.support, zeros)

    def _solve(self, contacts: list[Contact], fixed: list[Linear], active: list[str]) -> list[Point] | None:
        """The exact place of each contact. Unknowns other than the `active` ones stay at 0."""
        near = [contact.near[a] for contact in contacts for a in contact.moving]
        systems = self._systems(contacts, fixed, active, len(near))
        entries = [entry for system in systems for row in system for entry in row]
        field = common_field(value for entry in entries for value in entry.terms.values())
        equations = []
        if field:
            # The generator becomes one more variable, which its minimal polynomial fixes.
            equations.append(poly_in(Poly.variables(len(near) + 1)[-1], field.minpoly))
            near.append(approximate(theta_of(field), _THETA_BITS))
            systems = [[[over_rationals(entry, field) for entry in row] for row in each] for each in systems]
        for system in systems:
            equations += vanishing_minors(system, NearGuide(near))
        solution = solve_near(equations, near)
        if solution is None:
            return None
        for value in solution:
            if isinstance(value, Algebraic):
                self.oracle.budget.spend(value.field.degree * bit_size(value) // _BITS_PER_STEP)
        whole = common_field([theta_of(field), *solution] if field else solution)
        exact = iter([in_field(value, whole) for value in solution])
        return [
            tuple(next(exact) if a in contact.moving else value for a, value in enumerate(contact.near))
            for contact in contacts
        ]

    def _systems(
        self, contacts: list[Contact], fixed: list[Linear], active: list[str], arity: int
    ) -> list[PolyMatrix]:
        """The tangency systems in the active unknowns."""

        def row_of(form: Linear) -> list[Poly]:
            constant, *parts = coefficients_of(form, active)
            return [Poly.of(arity, entry) for entry in (*parts, constant)]

        moving = []
        for contact in contacts:
            constant, *parts = contact.polys
            by_name = dict(zip(self.oracle.rows[contact.row].parts, parts, strict=True))
            moving.append(([*(by_name[name] for name in active), constant], contact.near, contact.moving))
        objective = [row_of(self.problem.objective)]
        for_values, for_weights = tangency_systems(arity, list(map(row_of, fixed)), moving, objective)
        return [for_values, for_weights[:-1]]  # The equation of the constants only says what the limit is.
