"""Cuts from the rows for all loads: pairs, lines and rays."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product

from gmpy2 import mpq

from exactlp.exact import Number, Poly
from exactlp.models.rows import Row, Slack
from exactlp.proof.cases import Point
from exactlp.proof.cuts import Cut, Examination, Values
from exactlp.proof.prover import Outcome, prove
from exactlp.proof.refute import far_violation, least_violation, violated_slopes

_NEAR_ROWS = 4
_FAR_ROWS = 5000
_DESCENT_STEPS = 120


class AllLoads:
    def __init__(self, rows: Sequence[Row], budget: int) -> None:
        self.rows = rows
        self.budget = budget

    def seeds(self) -> list[Cut]:
        spare = (0,) * (len(self.rows[0].fixed.variables) - 2)
        points = [tuple(map(mpq, (k, o, *spare))) for k, o in ((1, 0), (0, 1), (1, 1), (2, 1))]
        pairs = product(range(len(self.rows)), points)
        return [self.at_point(row, point) for row, point in pairs if self.rows[row].fixed.admits(point)]

    def examine(self, values: Values) -> Examination:
        """Pairs come before rays, since a game can attain a bound that rests on pairs alone."""
        slacks = [row.at(values) for row in self.rows]
        for find in (self._near_pairs, self._rays):
            # The last row has the highest degree, and its cuts usually settle the others.
            for index in reversed(range(len(slacks))):
                if not slacks[index].poly.has_no_negative and (
                    cuts := tuple(find(index, slacks[index], values))
                ):
                    return Examination(cuts)
        proofs = []
        for index, slack in reversed(list(enumerate(slacks))):
            point = far_violation(slack) if len(slack.variables) == 2 else None
            outcome = Outcome(point=point) if point else prove(slack, self.budget)
            if outcome.proof:
                proofs.append(outcome.proof)
                continue
            point = outcome.point
            if slack.is_over_pairs:
                point = (
                    least_violation(slack, int(min(point[1] + 1 if point else _FAR_ROWS, _FAR_ROWS)))[0]
                    or point
                )
            return Examination(tuple(self._around(index, slack, point, values)) if point else ())
        return Examination(proofs=tuple(reversed(proofs)))

    def at_point(self, index: int, point: Point) -> Cut:
        row = self.rows[index]
        is_cone = row.fixed.is_over_cone and len({sum(e) for poly in row.polys for e in poly.terms}) == 1
        if is_cone and all(point):
            return self.at_slope(index, point[0] / point[1])
        form = row.linear([poly(*point) for poly in row.polys])
        return Cut(index, {"point": point}, form, not (row.fixed.is_integer or is_cone))

    def top_forms(self, index: int) -> list[Poly]:
        polys = self.rows[index].polys
        degree = max(poly.degree() for poly in polys)
        return [poly.form(degree) for poly in polys]

    def at_slope(self, index: int, slope: Number) -> Cut:
        form = self.rows[index].linear([top(slope, 1) for top in self.top_forms(index)])
        return Cut(index, {"slope": slope}, form, True)

    def along(self, index: int, point: Point, direction: Point, near: bool = False) -> Cut:
        """The highest coefficient of the row on the line from a point; or if `near`, the lowest."""
        row, t = self.rows[index], Poly.variables(1)[0]
        line = [start + t * step for start, step in zip(point, direction, strict=True)]
        polys = [poly(*line) for poly in row.polys]
        power = (min if near else max)((e for poly in polys for e in poly.terms), default=(0,))
        form = row.linear([poly.terms.get(power, mpq(0)) for poly in polys])
        return Cut(index, {"point": point, "direction": direction} | ({"near": True} if near else {}), form)

    def without_constants(self) -> "AllLoads":
        """The rows that a direction must satisfy if the unknowns are to follow it for ever."""
        rows = [Row(replace(row.fixed, poly=row.fixed.poly * 0), row.parts) for row in self.rows]
        return AllLoads(rows, self.budget)

    def again(self, cut: Cut) -> Cut:
        """Our own cut at the place of another."""
        if "slope" in cut.place:
            return self.at_slope(cut.row, cut.place["slope"])
        return (self.along if "direction" in cut.place else self.at_point)(cut.row, *cut.place.values())

    def _near_pairs(self, index: int, slack: Slack, values: Values) -> Iterator[Cut]:
        if slack.is_over_pairs and (point := least_violation(slack, _NEAR_ROWS)[0]):
            yield from self._around(index, slack, point, values)

    def _rays(self, index: int, slack: Slack, values: Values) -> Iterator[Cut]:
        if len(slack.variables) == 2:
            top = slack.poly.form(max(poly.degree() for poly in self.rows[index].polys))
            yield from (self.at_slope(index, slope) for slope in violated_slopes(top, slack.conditions))
        if (anchor := self._anchors[index]) is None:
            return
        yield from self._lines(index, slack, anchor, values)
        if set(slack.variables.values()) == {"real"}:
            # Real loads can also be small, where the lowest terms decide.
            inwards = (self.along(index, anchor, way, True) for way in _directions(slack))
            yield from (cut for cut in inwards if cut.form(values) < 0)

    @cached_property
    def _anchors(self) -> list[Point | None]:
        """For each row, a point that meets its conditions: a counterexample to -1 >= 0."""
        return [prove(replace(row.fixed, poly=row.fixed.poly * 0 - 1), 2000).point for row in self.rows]

    def _around(self, index: int, slack: Slack, point: Point, values: Values) -> Iterator[Cut]:
        """The cuts that a violated point suggests."""
        lines = list(self._lines(index, slack, point, values))
        yield from lines
        yield self.at_point(index, point if lines else _descend(slack, point))

    def _lines(self, index: int, slack: Slack, point: Point, values: Values) -> Iterator[Cut]:
        present = {i for poly in self.rows[index].polys for i in poly.present}
        cuts = (self.along(index, point, way) for way in _directions(slack) if any(way[i] for i in present))
        return (cut for cut in cuts if cut.form(values) < 0)


def _directions(slack: Slack) -> list[Point]:
    """The axes and the edges of the conditions, where they can be followed for ever."""
    arity = len(slack.variables)
    directions = [tuple(mpq(i == j) for j in range(arity)) for i in range(arity)]
    forms = [condition.form() for condition in slack.conditions]
    for a, b in ((form(1, 0), form(0, 1)) for form in forms if arity == 2):
        if a * b < 0:
            directions.append((mpq((-b / a).numerator), mpq((-b / a).denominator)))
    return [direction for direction in directions if all(form(*direction) >= 0 for form in forms)]


def _descend(slack: Slack, point: Point) -> Point:
    """A nearby point that is more violated. Integer loads move in K alone, which keeps O small."""
    kinds = list(slack.variables.values())
    moving = [0] if slack.is_over_pairs else slack.poly.present
    farthest = 2 * max(point) + 8  # The slack may fall for ever.
    value, step, small_gains = slack.poly(*point), mpq(1), 0
    for _ in range(_DESCENT_STEPS):
        trials = [
            (*point[:i], min(max(point[i] + sign * step, mpq(0)), farthest), *point[i + 1 :])
            for i in moving
            for sign in (1, -1)
            if kinds[i] == "real" or step >= 1
        ]
        if not trials or small_gains > 4:
            break
        lower, trial = min([(value, point), *((slack.poly(*p), p) for p in trials if slack.admits(p))])
        if lower < value:
            small_gains += step < 1 and lower > value * 65 / 64
            value, point, step = lower, trial, 2 * step
        else:
            step /= 2
    return point
