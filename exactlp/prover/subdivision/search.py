"""The loop of the subdivision search: it shrinks cases, and closes those at a zero by an identity."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial

from gmpy2 import mpq

from exactlp.errors import InputError
from exactlp.exact import Algebraic, Poly, approximate, common_field
from exactlp.models import Row, Slack
from exactlp.prover.budget import Budget, cost_of
from exactlp.prover.refutation import counterexample_in, refutes
from exactlp.prover.shifts.steps import closing_step
from exactlp.prover.squares import factored_square, tangent_square
from exactlp.prover.subdivision.charts import Chart, ChartPoint, charts_of
from exactlp.prover.subdivision.corners import corners_of, exposed_terms
from exactlp.prover.subdivision.identities import Identity, along_conditions
from exactlp.prover.subdivision.minima import ROUGH_BITS, Landscape
from exactlp.prover.subdivision.regions import RationalPoint
from exactlp.prover.subdivision.steps import Branch, add_squares, choose_step
from exactlp.prover.subdivision.zeros import exact_zero, identity_at, multiples_of_facet
from exactlp.prover.tree import Case, Point, ProofAttempt, has_both_signs

_FIRST_LOOK = 32
"""After this many cases, and then whenever their number doubles, the open ones are searched for a zero."""
_STARTS = 3
"""Such a search makes this many descents in each chart."""
_CASES_SAMPLED = 16
"""The open cases crowd around what keeps them open, so a few of them are enough."""
_MOST_ZEROS = 8
"""More than this are points of one curve, and an identity for each would not cover it."""
_DEGREES_PER_FACTOR = 12
"""Arithmetic in a number field slows by about one more factor for each so many degrees."""
_DOUBLINGS = 200
"""How far out, or how far in, a violated limit is followed to a violated point."""


def subdivide(slack: Slack, budget: Budget, suspects: Sequence[ChartPoint] = ()) -> ProofAttempt:
    """Prove or refute the slack, inside `Budget.attempt`. It may well be 0 at some of the `suspects`."""
    try:
        return _SubdivisionSearch(slack, budget, suspects).run()
    except InputError:  # The zeros need a field past the limit on its degree.
        return ProofAttempt()


class _SubdivisionSearch:
    def __init__(self, slack: Slack, budget: Budget, suspects: Sequence[ChartPoint]) -> None:
        self.slack = slack
        self.budget = budget
        self.goal = Case.of(slack)
        field = common_field(slack.poly.terms.values())
        self.slowness = 1 + (field.degree // _DEGREES_PER_FACTOR if field else 1)
        self.zeros: dict[ChartPoint, Identity | None] = {}
        for name, coordinates in suspects:
            for chart in self.charts:
                if chart.name == name and not chart.row.fixed.poly(*coordinates):
                    self._add_zero(chart, coordinates)

    @cached_property
    def charts(self) -> list[Chart]:
        return charts_of(Row(self.slack, {})) if self.slack.poly else []

    def run(self, may_divide: bool = True) -> ProofAttempt:
        """Start again whenever a new zero is found, so that its identity is there from the root on."""
        while True:
            divided = self._divided() if may_divide else None
            outcome = divided or self._grow()
            if outcome is not None:
                return outcome

    def _add_zero(self, chart: Chart, coordinates: Point) -> bool:
        """Record a zero, and say whether it brings a new identity."""
        zero = ChartPoint(chart.name, coordinates)
        if zero in self.zeros or len(self.zeros) >= _MOST_ZEROS:
            return False
        identity = identity_at(self.goal, chart, coordinates)
        is_new = identity is not None and identity not in self.zeros.values()
        self.zeros[zero] = identity if is_new else None
        return is_new

    def _divided(self) -> ProofAttempt | None:
        """A proof that starts with a multiple of a facet, for a zero whose identity no cut could carry."""
        for identity in self.zeros.values():
            if identity is None or identity.fits(self.goal):
                continue
            for number, factor in multiples_of_facet(self.goal, identity):
                search = partial(self._with_parts, number, factor)
                if proof := self.budget.attempt(search, self.budget.left // 4):
                    return ProofAttempt(proof)
        return None

    def _with_parts(self, number: int, factor: Poly) -> Case | None:
        case = self.goal.fresh()
        for branch, part in enumerate(case.take(("condition", mpq(number), factor))):
            inner = _SubdivisionSearch(replace(self.slack, poly=part.poly), self.budget, list(self.zeros))
            outcome = inner.run(may_divide=False)
            if outcome.proof is None:
                return None
            case.graft(branch, outcome.proof)
        return case

    def _root(self) -> Branch:
        case = self.goal.fresh()
        root = Branch(case, [*along_conditions(case), *filter(None, self.zeros.values())])
        if not case.poly.has_no_negative:
            squares = [factored_square(case.poly), tangent_square(case.poly)]
            root.identities[:0] = [Identity.of_square(square) for square in squares if square]
            # A tangent ray is straight only until a cut bends it, so its square is best found now.
            add_squares(root, exposed_terms(case.poly, corners_of(case), case.reals))
        return root

    def _grow(self) -> ProofAttempt | None:
        """Go breadth first, so that one endless branch hides no counterexample. None asks for a new start."""
        root = self._root()
        pending = deque([root])
        count, next_look = 0, _FIRST_LOOK
        while pending:
            branch = pending.popleft()
            case = branch.case
            step = closing_step(case)
            if step is None:
                if branch.close():
                    continue
                if point := self._counterexample(case):
                    return ProofAttempt(point=point)
                if not case.poly.present and not any(map(has_both_signs, case.conditions)):
                    return ProofAttempt()  # The case is false, though only between the integers.
                self.budget.spend(self.slowness * cost_of(case.poly) * (1 + len(branch.identities)))
                count += 1
                if count == next_look:
                    next_look *= 2
                    point, has_learnt = self._look([branch, *pending])
                    if point:
                        return ProofAttempt(point=point)
                    if has_learnt:
                        return None
                step = choose_step(branch)
                if step is None:
                    continue
            pending += branch.take(step)
        return ProofAttempt(root.case)

    def _counterexample(self, case: Case) -> Point | None:
        found = counterexample_in(case)
        point = case.in_root(found) if found else None
        return point if point and self._refutes(point) else None

    def _refutes(self, point: Point) -> bool:
        is_rational = not any(isinstance(value, Algebraic) for value in point)
        return is_rational and refutes(self.slack, point)

    def _look(self, branches: Sequence[Branch]) -> tuple[Point | None, bool]:
        """Descend from the open cases in every chart, to a counterexample or to a new identity."""
        points = list(self._samples(branches))
        has_learnt = False
        for chart in reversed(self.charts):
            poly, region = chart.row.fixed.poly, chart.region
            landscape = Landscape(poly, region, self.budget)
            starts = [*region.samples, *filter(None, map(chart.projected, points))]
            for start in landscape.lowest(list(filter(region.admits, starts)), _STARTS):
                minimum = landscape.descend(start)
                if minimum.value < 0 and (point := self._violation(chart, landscape.simplified(minimum))):
                    return point, False
                if not chart.is_curved or self._is_known(chart, minimum.point):
                    continue
                if zero := exact_zero(poly, region, minimum.point, self.budget):
                    has_learnt |= self._add_zero(chart, zero)
        return None, has_learnt

    def _violation(self, chart: Chart, coordinates: RationalPoint) -> Point | None:
        """A counterexample at a point of the chart, or on its line."""
        if chart.kind == "whole":
            return coordinates if self._refutes(coordinates) else None
        if chart.row.fixed.poly(*coordinates) >= 0:
            return None
        start, direction = chart.line(coordinates)
        for _ in range(_DOUBLINGS):
            point = tuple(a + b for a, b in zip(start, direction, strict=True))
            if self._refutes(point):
                return point
            direction = tuple(step * 2 if chart.kind == "far" else step / 2 for step in direction)
        return None

    def _samples(self, branches: Sequence[Branch]) -> Iterator[RationalPoint]:
        stride = 1 + len(branches) // _CASES_SAMPLED
        for branch in branches[::stride]:
            case = branch.case
            for point in (case.in_root(), case.in_root((mpq(1),) * case.poly.arity)):
                yield tuple(approximate(value, ROUGH_BITS) for value in point)

    def _is_known(self, chart: Chart, near: RationalPoint) -> bool:
        reach = max(near) / 2 ** (ROUGH_BITS // 4)
        for name, coordinates in self.zeros:
            pairs = zip(coordinates, near, strict=True)
            gap = max(abs(approximate(exact, ROUGH_BITS) - rough) for exact, rough in pairs)
            if name == chart.name and gap <= reach:
                return True
        return False
