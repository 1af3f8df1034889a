"""The oracle for rows that hold for all loads. It tries small pairs, then rays, and then the prover."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Self

from gmpy2 import mpq

from exactlp.cutting.cuts import Contact, Cut, Separation, Values
from exactlp.cutting.oracles.scaling import ScaledProof, short_slacks
from exactlp.cutting.places import AtPoint, AtSlope, OnLine, Place
from exactlp.exact import Poly, approximate, as_rational, floor
from exactlp.models import Row, Slack
from exactlp.prover.budget import Budget, cost_of, longest_number
from exactlp.prover.refutation import far_violation, least_violation, slopes_of, violated_slopes
from exactlp.prover.search import Prover, prove
from exactlp.prover.subdivision.charts import ChartPoint
from exactlp.prover.tree import Case, Point

_SEEDS = ((1, 0), (0, 1), (1, 1), (2, 1))
"""The pairs that decide the simplest models."""
_NEAR_O = 4
"""Most tight pairs have O below this, and a sweep so short is nearly free."""
_FAR_O = 5000
"""How far in O a sweep looks for a smaller pair than the prover's."""
_ANCHOR_STEPS = 2000
"""Ample for finding a point that meets a few linear conditions."""
_ROUND_STEPS = 4
_BITS_PER_STEP = 32
"""These two set the steps that a round costs. Roots are isolated bit by bit, so long values cost more."""
_DESCENT_STEPS = 120
_TRIALS_PER_STEP = 4
"""A descent has at most the first number of rounds, of which the second make one step of the budget."""
_SMALL_GAIN = mpq(65, 64)
_SMALL_GAINS = 4
"""A descent ends after more than this many short steps that deepen the violation by less than that factor."""
_DESCENT_ROOM = 8
"""A descent stays within twice the point's largest load plus this, since the slack may fall for ever."""
_CONTACT_BITS = 64
"""A contact starts from a rational place. The prover's counterexample may be an irrational one."""


class PolynomialOracle:
    """Polynomial rows, each of which stands for infinitely many cuts. `shortcuts` is as for `Prover`."""

    def __init__(self, rows: Sequence[Row], budget: int | Budget, shortcuts: bool = True) -> None:
        self.rows = rows
        self.budget = Budget.of(budget)
        self.shortcuts = shortcuts
        self.degrees = [max(poly.degree() for poly in row.polys) for row in rows]
        self.budget.widen_for(self.degrees)

    @classmethod
    def like(cls, other: "PolynomialOracle", rows: Sequence[Row]) -> Self:
        """An oracle for these rows, which shares the budget and the options of another."""
        return cls(rows, other.budget, other.shortcuts)

    def prover(self, slack: Slack, suspects: Sequence[ChartPoint] = ()) -> Prover:
        return Prover(slack, self.budget, suspects, self.shortcuts)

    def seeds(self) -> list[Cut]:
        cuts = []
        for index, row in enumerate(self.rows):
            parameters = [mpq(0)] * (len(row.fixed.variables) - 2)
            for k, o in _SEEDS:
                point = (mpq(k), mpq(o), *parameters)
                if row.fixed.admits(point):
                    cuts.append(self.at_point(index, point))
        return cuts

    def separate(self, values: Values) -> Separation:
        """Cuts that the values violate, or proofs of all the rows, or neither if the prover gives up.

        Pairs come before rays, since a game can attain a bound that rests on pairs alone.
        This spends the budget, and so runs inside `Budget.attempt`.
        """
        slacks, scale = short_slacks(self.rows, values, self.shortcuts)
        self.pay_for(slacks)
        # The last row has the highest degree, and its cuts usually settle the others.
        order = range(len(slacks) - 1, -1, -1)
        doubtful = [index for index in order if not slacks[index].poly.has_no_negative]
        for find in (self.near_pairs, self._rays):
            for index in doubtful:
                if cuts := tuple(find(index, slacks[index], values)):
                    return Separation(cuts)
        proofs: list[Case] = []
        for index in order:
            slack = slacks[index]
            point = far_violation(slack) if len(slack.variables) == 2 else None
            if point is None:
                outcome = self.prover(slack).finish_by_shifts()
                if outcome.proof:
                    proofs.insert(0, outcome.proof if scale == 1 else ScaledProof(outcome.proof, scale))
                    continue
                point = outcome.point
            if slack.is_over_pairs:
                point = smaller_pair(slack, point)
            if point is None:
                return Separation()
            return Separation(tuple(self.around(index, slack, point, values)))
        return Separation(proofs=tuple(proofs))

    def pay_for(self, slacks: Sequence[Slack]) -> None:
        """Count one round: solving the cuts, and the quick searches for another."""
        longest = max(longest_number(slack.poly) for slack in slacks)
        self.budget.spend(_ROUND_STEPS + longest // _BITS_PER_STEP + sum(cost_of(s.poly) for s in slacks))

    def at_point(self, index: int, point: Point) -> Cut:
        """The row at these loads; for a homogeneous row on a cone, at their slope."""
        row = self.rows[index]
        degrees = {sum(exponents) for poly in row.polys for exponents in poly.terms}
        is_cone = row.fixed.is_over_cone and len(degrees) == 1
        if is_cone and all(point):
            return self.at_limit(index, AtSlope(point[0] / point[1]))
        form = row.linear([poly(*point) for poly in row.polys])
        return Cut(index, AtPoint(point), form, is_movable=not (row.fixed.is_integer or is_cone))

    def at_limit(self, index: int, place: Place) -> Cut:
        """The row's limit on a slope, a ray or a line."""
        row = self.rows[index]
        form = row.linear([poly(*place.loads) for poly in place.restricted(row.polys)])
        return Cut(index, place, form, is_movable=isinstance(place, AtSlope))

    def recession_cone(self) -> Self:
        """The oracle for the directions that the unknowns can follow for ever: the rows without constants."""
        rows = [Row(replace(row.fixed, poly=row.fixed.poly * 0), row.parts) for row in self.rows]
        return self.like(self, rows)

    def own_cut(self, cut: Cut) -> Cut:
        """This oracle's cut at the place of another oracle's."""
        if isinstance(cut.place, AtPoint):
            return self.at_point(cut.row, cut.place.point)
        return self.at_limit(cut.row, cut.place)

    def contact(self, cut: Cut, values: Values) -> Contact | None:
        """The contact that the cut stands for at these values, if its place can move."""
        if not cut.is_movable:
            return None
        index, row = cut.row, self.rows[cut.row]
        point = tuple(approximate(load, _CONTACT_BITS) for load in cut.place.loads)
        if isinstance(cut.place, AtSlope):
            (slope,) = Poly.variables(1)
            polys = [leading.composed(1, [slope, 1]) for leading in cut.place.restricted(row.polys)]
            return Contact(index, "slope", point[:1], (0,), polys, partial(self._ray_at, index))
        movable = {a for poly in row.polys for a in poly.present}
        for condition in row.fixed.conditions:
            if not condition(*point):
                movable -= set(condition.present)
        kinds = list(row.fixed.variables.values())
        moving = tuple(a for a in sorted(movable) if point[a] and kinds[a] == "real")
        if not moving:
            return None
        return Contact(index, "point", point, moving, row.polys, partial(self._point_at, index))

    def _ray_at(self, index: int, place: Point) -> Cut | None:
        (slope,) = place
        conditions = self.rows[index].fixed.conditions
        is_inside = slope >= 0 and all(condition.form()(slope, 1) > 0 for condition in conditions)
        return self.at_limit(index, AtSlope(slope)) if is_inside else None

    def _point_at(self, index: int, place: Point) -> Cut | None:
        return self.at_point(index, place) if self.rows[index].fixed.admits(place) else None

    def near_pairs(self, index: int, slack: Slack, values: Values) -> Iterator[Cut]:
        """The cuts from the least violated pair of integer loads, if its O is small."""
        if slack.is_over_pairs:
            point, _ = least_violation(slack, _NEAR_O)
            if point:
                yield from self.around(index, slack, point, values)

    def _rays(self, index: int, slack: Slack, values: Values) -> Iterator[Cut]:
        """The violated limits of the row: along slopes, and along the edges of its region."""
        if len(slack.variables) == 2:
            for slope in violated_slopes(slack.poly.form(self.degrees[index]), slack.conditions):
                yield self.at_limit(index, AtSlope(slope))
        anchor = self._anchors[index]
        if anchor is None:
            return
        yield from self._lines(index, slack, anchor, values)
        if set(slack.variables.values()) == {"real"}:
            # Real loads can also be small, where the lowest terms decide.
            for direction in _directions(slack):
                cut = self.at_limit(index, OnLine(anchor, direction, near=True))
                if cut.form(values) < 0:
                    yield cut

    @cached_property
    def _anchors(self) -> list[Point | None]:
        return [admitted_point(row.fixed) for row in self.rows]

    def around(self, index: int, slack: Slack, point: Point, values: Values) -> Iterator[Cut]:
        """The cuts that a violated point suggests."""
        lines = list(self._lines(index, slack, point, values))
        yield from lines
        yield self.at_point(index, point if lines else _compass_search(slack, point, self.budget))

    def _lines(self, index: int, slack: Slack, point: Point, values: Values) -> Iterator[Cut]:
        present = {a for poly in self.rows[index].polys for a in poly.present}
        for direction in _directions(slack):
            if any(direction[a] for a in present):
                cut = self.at_limit(index, OnLine(point, direction))
                if cut.form(values) < 0:
                    yield cut


def admitted_point(slack: Slack) -> Point | None:
    """A point that meets the conditions, found as a counterexample to -1 >= 0."""
    return prove(replace(slack, poly=Poly.of(slack.poly.arity, -1)), _ANCHOR_STEPS).point


def smaller_pair(slack: Slack, point: Point | None) -> Point | None:
    """The least violated pair, if a short sweep reaches it; else the one that is known, if any."""
    end = _FAR_O if point is None else min(int(floor(point[1])) + 1, _FAR_O)
    least, _ = least_violation(slack, end)
    return least or point


def _directions(slack: Slack) -> list[Point]:
    """The axes and the edges of the conditions, where they can be followed for ever."""
    arity = len(slack.variables)
    directions: list[Point] = [tuple(mpq(i == j) for j in range(arity)) for i in range(arity)]
    if arity == 2:
        for a, b in map(slopes_of, slack.conditions):
            if a * b < 0:
                slope = -b / a
                directions.append((mpq(slope.numerator), mpq(slope.denominator)))
    forms = [condition.form() for condition in slack.conditions]
    return [direction for direction in directions if all(form(*direction) >= 0 for form in forms)]


def _compass_search(slack: Slack, point: Point, budget: Budget) -> Point:
    """A nearby point that is more violated, by compass search.

    Integer loads move in K alone, which keeps O small.
    """
    kinds = list(slack.variables.values())
    moving = [0] if slack.is_over_pairs else slack.poly.present
    farthest = 2 * as_rational(max(point)) + _DESCENT_ROOM
    poly = slack.poly.cleared()
    value, step, small_gains = poly(*point), mpq(1), 0
    for count in range(1, _DESCENT_STEPS + 1):
        movable = [a for a in moving if kinds[a] == "real" or step >= 1]
        if not movable or small_gains > _SMALL_GAINS:
            break
        if count % _TRIALS_PER_STEP == 0:
            budget.spend(1)
        ranked = [(value, point)]
        for a in movable:
            for moved in (point[a] + step, point[a] - step):
                trial = (*point[:a], min(max(moved, mpq(0)), farthest), *point[a + 1 :])
                if trial != point and all(condition(*trial) >= 0 for condition in slack.conditions):
                    ranked.append((poly(*trial), trial))
        lower, trial = min(ranked)
        if lower == value:
            step /= 2
            continue
        if step < 1 and lower > value * _SMALL_GAIN:
            small_gains += 1
        value, point, step = lower, trial, 2 * step
    return point
