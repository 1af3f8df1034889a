"""The subdivision search's next step: conditions first, then exposed terms, then shifts and cuts in turn."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from gmpy2 import mpq

from exactlp.exact import Number, Poly, absolute, approximate, univariate
from exactlp.prover.shifts.steps import (
    SCALE_BITS,
    first_dip,
    step_along_integers,
    step_for,
    step_for_condition,
)
from exactlp.prover.squares import tangent_square
from exactlp.prover.subdivision.corners import Corner, Exposed, corners_of, exposed_terms, square_for
from exactlp.prover.subdivision.identities import Identity
from exactlp.prover.tree import Case, Step, has_both_signs

Move = tuple[int, ...]
"""The variable of a cut, or the two of a split."""

_LONGEST_WAIT = 3
"""A real variable is cut at the latest after this many cuts of others, so that every case shrinks."""
_DEEPEST_WAIT = 24
"""A zero that this many steps have not parted from a corner lies at it."""
_MOST_SQUARES = 2
"""A branch carries at most this many identities for corners, since splits soon part tangent rays."""


@dataclass
class Branch:
    """An open case, with what was learnt on the way down to it."""

    case: Case
    identities: list[Identity]
    history: tuple[Move, ...] = ()
    """The moves that led here, with the latest first."""

    def close(self) -> bool:
        return any(identity.close(self.case) for identity in self.identities)

    def take(self, step: Step) -> list["Branch"]:
        move = tuple(part for part in step[1:] if isinstance(part, int))
        branches = []
        for child in self.case.take(step):
            useful = [] if child.poly.has_no_negative else self.identities
            carried = [identity.below(self.case, child) for identity in useful]
            branches.append(Branch(child, list(filter(None, carried)), (move, *self.history)))
        return branches

    def wait_of(self, move: Move) -> int:
        """How many steps ago the move was last made."""
        return self.history.index(move) if move in self.history else len(self.history)


def choose_step(branch: Branch) -> Step | None:
    """The step to take; None if an identity that was found on the way has closed the case."""
    case = branch.case
    pending = [condition for condition in case.conditions if has_both_signs(condition)]
    if step := _step_for_conditions(case, pending):
        return step
    # A cap on integers only ends a case early. Working on it would visit every pair below it.
    pending = [condition for condition in pending if set(condition.present) & case.reals]
    if len(case.poly.present) == 1 and not pending:
        return _step_on_line(branch)

    corners = corners_of(case)
    exposed = exposed_terms(case.poly, corners, case.reals)
    if not exposed:
        branch.identities = [each for each in branch.identities if not (each.is_at_corner and each.rest)]
    # A bound bends the row's straight lines into curves. A split would bend them further around a zero at a
    # point, so cuts part that from the corners first.
    is_bent = any(substitution.kind == "bound" for substitution in case.path())
    holds_point = is_bent and any(identity.may_hold_point for identity in branch.identities)
    if not exposed or (holds_point and len(branch.history) < _DEEPEST_WAIT):
        return _shift_or_cut(branch, [case.poly], corners, pending)
    add_squares(branch, exposed)
    if branch.close():
        return None
    return _against_exposed(branch, exposed, corners, pending)


def _against_exposed(
    branch: Branch, exposed: list[Exposed], corners: list[Corner], pending: list[Poly]
) -> Step:
    """Follow an identity that leaves nothing exposed. Until one does, take the splits in turn."""
    case = branch.case
    moves: list[Move] = [pair for term in exposed for pair in term.splits]
    at_stake = [term.corner for term in exposed]
    for identity in branch.identities:
        in_parts = [term for part in identity.parts for term in exposed_terms(part, at_stake, case.reals)]
        if not in_parts:
            return _shift_or_cut(branch, identity.parts, corners, pending)
        if identity.is_at_corner:
            moves += [pair for term in in_parts for pair in term.splits]
            # The ray may be tight for one value of a parameter, which only cuts close in on.
            in_splits = {a for move in moves for a in move}
            moves += [(a,) for a in case.poly.present if a in case.reals and a not in in_splits]
    if not moves:
        return _shift_or_cut(branch, [case.poly], corners, pending)
    a, *other = max(moves, key=branch.wait_of)
    return ("split", a, other[0]) if other else ("cut", a, _balance(case.poly, a))


def _step_for_conditions(case: Case, pending: list[Poly]) -> Step | None:
    """Make a linear condition hold throughout a case or nowhere, where steps can do that exactly.

    A rising facet goes first, since a cut would bend it. A falling one between real variables only shrinks.
    """
    linear = [condition for condition in pending if condition.degree() == 1]
    for condition in linear:
        slopes = {a: condition.derivative(a).constant for a in condition.present}
        for kind in (case.reals, set(slopes) - case.reals):
            ranked = sorted((slope, a) for a, slope in slopes.items() if a in kind)
            if ranked and ranked[0][0] < 0 < ranked[-1][0]:
                a, b = sorted((ranked[0][1], ranked[-1][1]))
                return ("split", a, b)
    linear.sort(key=lambda condition: len(condition.present))
    for condition in linear:
        present = set(condition.present)
        is_floor = condition.constant < 0
        if present <= case.reals or (is_floor and len(present) == 1):
            return step_for_condition(condition, case)
        if not present & case.reals and (is_floor or not case.poly.present):
            return ("peel", max(present, key=lambda a: absolute(condition.derivative(a).constant)))
    return None


def _step_on_line(branch: Branch) -> Step | None:
    case = branch.case
    (a,) = case.poly.present
    if a not in case.reals:
        return step_along_integers(case.poly, a)
    guide = case.poly
    if square := tangent_square(case.poly):
        if Identity.of_square(square).close(case):
            return None
        guide = square.factor
    return ("cut", a, first_dip(guide.coefficients(a)) or _balance(guide, a))


def add_squares(branch: Branch, exposed: list[Exposed]) -> None:
    """Give the branch a square for an exposed term, unless one that it carries removes that term."""
    case = branch.case
    at_corners = [identity for identity in branch.identities if identity.is_at_corner]
    for term in exposed:
        if len(at_corners) >= _MOST_SQUARES:
            return
        if any(identity.rest.terms.get(term.term, 0) >= 0 for identity in at_corners):
            continue
        is_at_infinity = min(term.corner) > 0 and len(case.poly.present) == 2
        square = tangent_square(case.poly) if is_at_infinity else None
        if square := square or square_for(case.poly, term):
            at_corners.append(Identity.of_square(square))
            branch.identities.append(at_corners[-1])


def _shift_or_cut(branch: Branch, parts: Sequence[Poly], corners: list[Corner], pending: list[Poly]) -> Step:
    """Cut a real variable; or shift an integer, for a negative term at an end of the reals."""
    case = branch.case
    guides = [part for part in parts if not part.has_no_negative]
    present = {a for poly in (*guides, *pending) for a in poly.present}
    reals = sorted(present & case.reals)
    # No cut helps with such a term.
    for guide in guides:
        for corner in corners if reals else [()]:
            end = _at_ends(guide, corner, reals)
            if end.present and not end.has_no_negative:
                return step_for(end, case)
    if not reals:
        present = present or {a for condition in case.conditions for a in condition.present}
        return ("peel", max(present, key=lambda a: branch.wait_of((a,))))
    for condition in pending:
        for a in set(condition.present) - case.reals:
            if branch.wait_of((a,)) >= _LONGEST_WAIT:
                return ("peel", a)
    return _cut(branch, guides, corners, pending, reals)


def _cut(
    branch: Branch, guides: list[Poly], corners: list[Corner], pending: list[Poly], reals: list[int]
) -> Step:
    """Cut the real variable that has waited longest, but prefer those that have a dip along an edge."""
    cuts_since = {a: _cuts_since(branch, a, reals) for a in reals}
    a = max(reals, key=cuts_since.__getitem__)
    dips = {b: dip for b in reals if (dip := _edge_with_dip(guides, corners, reals, b))}
    if dips and cuts_since[a] < _LONGEST_WAIT:
        a = max(dips, key=cuts_since.__getitem__)
    if a in dips and not branch.identities and (zero := _double_root(dips[a])):
        return ("cut", a, zero)
    scaled_by = next(poly for poly in (*guides, *pending) if a in poly.present)
    return ("cut", a, _balance(scaled_by, a))


def _cuts_since(branch: Branch, a: int, reals: list[int]) -> int:
    recent = branch.history[: branch.wait_of((a,))]
    return sum(len(move) == 1 and move[0] in reals for move in recent)


def _at_ends(poly: Poly, corner: Corner, variables: Iterable[int]) -> Poly:
    """The coefficient of the highest or lowest power of each variable in turn, as the corner has it."""
    for a in variables:
        parts = [part for part in poly.by_power(a) if part]
        poly = parts[-1] if corner[a] > 0 else parts[0]
    return poly


def _edge_with_dip(
    guides: list[Poly], corners: list[Corner], reals: list[int], a: int
) -> list[Number] | None:
    """An edge of the case along the variable a that has a negative coefficient."""
    others = [b for b in range(guides[0].arity) if b != a]
    for guide in guides:
        for corner in corners:
            edge = _at_ends(guide, corner, sorted(others, key=lambda b: b not in reals))
            if has_both_signs(edge):
                return edge.coefficients(a)
    return None


def _double_root(line: list[Number]) -> Number | None:
    """The positive double root, if there is just one. A cut there makes it a corner."""
    lowest = next(power for power, value in enumerate(line) if value)
    roots = univariate.squarefree(univariate.repeated_part(line[lowest:]))
    if len(roots) == 2 and roots[0] / roots[1] < 0:
        return -roots[0] / roots[1]
    return None


def _balance(poly: Poly, a: int) -> mpq:
    """The power of two at which the highest and the lowest power of the variable are about equally large."""
    sizes = {}
    for power, part in enumerate(poly.by_power(a)):
        if part:
            magnitudes = [abs(approximate(value, SCALE_BITS)) for value in part.terms.values()]
            sizes[power] = sum(magnitudes, mpq(0))
    lowest, highest = min(sizes), max(sizes)
    span = highest - lowest
    if not span:
        return mpq(1)
    ratio = sizes[lowest] / sizes[highest]
    doublings = ratio.numerator.bit_length() - ratio.denominator.bit_length()
    return mpq(2) ** ((2 * doublings + span) // (2 * span))
