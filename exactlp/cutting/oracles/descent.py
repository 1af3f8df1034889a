"""The oracle for deepest cuts. It descends to the local minima of a slack, in every chart of the row.

A chart is the row itself, or the row as seen at one of its limits: see `prover/subdivision/charts.py`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from gmpy2 import mpq

from exactlp.cutting.cuts import Contact, Cut, Separation, Values
from exactlp.cutting.facial_reduction import Face
from exactlp.cutting.oracles.polynomial import PolynomialOracle, admitted_point, smaller_pair
from exactlp.cutting.places import AtSlope, OnLine, OnRay
from exactlp.exact import Poly, as_rational, is_whole
from exactlp.models import Linear, Row, Slack
from exactlp.prover.budget import Budget
from exactlp.prover.subdivision.charts import Chart, ChartPoint, charts_of, primitive
from exactlp.prover.subdivision.minima import Landscape, Minimum, simplest_on_face
from exactlp.prover.subdivision.regions import Frame, RationalPoint
from exactlp.prover.tree import Case, Point

_FRESH_STARTS = 2
"""In each chart and round, this many descents start from the lowest samples, besides the last minima."""
_MOST_MINIMA = 4
"""Each chart keeps this many. An optimum rests on no more contacts than can be named."""
_SAME_BITS = 24
"""Minima that agree to this precision are one."""


@dataclass(frozen=True, eq=False)
class ChartCut(Cut):
    """A cut that knows its place in a chart."""

    chart: Chart = field(kw_only=True)
    coordinates: Point = field(kw_only=True)

    def derivatives(self) -> list[Linear]:
        return self.chart.derivatives_at(self.coordinates)


class DescentOracle(PolynomialOracle):
    """Looks for violated minima, and where it finds none, asks both searches of the prover."""

    def __init__(self, rows: Sequence[Row], budget: int | Budget, shortcuts: bool = True) -> None:
        super().__init__(rows, budget, shortcuts)
        self._zeros: list[list[ChartPoint]] = [[] for _ in rows]
        """For each row, the places at which it was guessed to touch zero."""

    @cached_property
    def charts(self) -> list[list[Chart]]:
        return [charts_of(row) for row in self.rows]

    def within(self, face: Face) -> "DescentOracle":
        """The rows in the unknowns that the face leaves free. Their cuts hold on that face alone.

        More of a row vanishes there, so its limits show terms that were hidden before.
        """
        within = self.like(self, [face.reduced_row(row) for row in self.rows])
        within._zeros = self._zeros
        for ours, theirs in zip(self.charts, within.charts, strict=True):
            known = {chart.name: chart.minima for chart in ours}
            for chart in theirs:
                chart.minima = known.get(chart.name, [])
        return within

    def seeds(self) -> list[Cut]:
        return [cut for cut in super().seeds() if not cut.is_movable]

    def separate(self, values: Values) -> Separation:
        slacks = [row.at(values) for row in self.rows]
        self.pay_for(slacks)
        order = range(len(slacks) - 1, -1, -1)
        for index in order:
            if not slacks[index].poly.has_no_negative:
                cuts = [*self.near_pairs(index, slacks[index], values), *self._violated_minima(index, values)]
                if cuts:
                    return Separation(tuple(cuts))
        proofs: list[Case] = []
        for index in order:
            outcome = self.prover(slacks[index], self._zeros[index]).in_turns()
            if outcome.proof is None:
                return Separation(tuple(self._from_point(index, slacks[index], outcome.point, values)))
            proofs.insert(0, outcome.proof)
        return Separation(proofs=tuple(proofs))

    def own_cut(self, cut: Cut) -> Cut:
        if isinstance(cut, ChartCut):
            for chart in self.charts[cut.row]:
                if chart.name == cut.chart.name and (own := self._cut(cut.row, chart, cut.coordinates)):
                    return own
        return replace(super().own_cut(cut), is_movable=False)

    def contact(self, cut: Cut, values: Values) -> Contact | None:
        """The minimum that a descent within the cut's face reaches, unless that is a vertex."""
        if not (isinstance(cut, ChartCut) and cut.is_movable):
            return None
        chart = cut.chart
        minimum = self._landscape(chart, values).descend(
            tuple(map(as_rational, cut.coordinates)), may_leave=False
        )
        frame = chart.region.frame_at(minimum.point)
        polys = [frame.on_face(poly) for poly in chart.row.polys]
        present = {a for poly in polys for a in poly.present}
        moving = tuple(a for a in chart.region.movable if a in present)
        if not (moving and minimum.is_settled):
            return None
        near = tuple(map(as_rational, frame.coordinates(minimum.point)))
        integers = tuple(value for a, value in enumerate(near) if a not in chart.region.movable)
        family = (chart.name, frame.facets, integers)
        return Contact(cut.row, family, near, moving, polys, partial(self._touch, cut.row, chart, frame))

    def forget_zeros(self) -> None:
        """Drop the zeros of a failed guess. Their number field would be slow to join to the next one."""
        for zeros in self._zeros:
            zeros.clear()

    def _touch(self, index: int, chart: Chart, frame: Frame, place: Point) -> Cut | None:
        """The cut at a guessed contact, which is also noted as a likely zero for the prover."""
        coordinates = frame.point(place)
        if not chart.region.admits(coordinates):
            return None
        self._zeros[index].append(ChartPoint(chart.name, coordinates))
        return self._cut(index, chart, coordinates)

    def _landscape(self, chart: Chart, values: Values) -> Landscape:
        return Landscape(chart.row.at(values).poly, chart.region, self.budget)

    def _violated_minima(self, index: int, values: Values, point: Point | None = None) -> list[Cut]:
        """The violated minima of the row's charts, from the usual starts or else from a violated point."""
        cuts: list[Cut] = []
        for chart in self._useful_charts(index):
            landscape = self._landscape(chart, values)
            if point is None:
                starts = [*chart.minima, *landscape.lowest(chart.region.samples, _FRESH_STARTS)]
            elif projected := chart.projected(point):
                starts = [projected, *chart.minima]
            else:
                continue
            minima = _distinct_minima(landscape, starts)
            chart.minima = [minimum.point for minimum in minima if minimum.is_settled][:_MOST_MINIMA]
            for minimum in minima:
                # A descent that runs off is heading for a limit, whose own chart gives the better cut.
                if minimum.value < 0 and (minimum.is_settled or chart.kind != "whole" or not cuts):
                    cut = self._cut(index, chart, landscape.simplified(minimum))
                    if cut and cut.form(values) < 0:
                        cuts.append(cut)
        return cuts

    def _useful_charts(self, index: int) -> list[Chart]:
        """The charts to search. For a homogeneous row the near ones suffice, and on a cone the far ones."""
        row, charts = self.rows[index], self.charts[index]
        if not self._is_homogeneous(index) or not row.fixed.admits((mpq(0),) * row.fixed.poly.arity):
            return charts
        if _is_cone(row.fixed):
            return [c for c in charts if c.kind == "far" or 0 < len(c.frame.pivots) < c.region.arity]
        return [chart for chart in charts if chart.kind == "near"] or charts

    def _is_homogeneous(self, index: int) -> bool:
        """Whether the row is homogeneous of a positive degree, in variables that are all real."""
        row = self.rows[index]
        degrees = {sum(exponents) for poly in row.polys for exponents in poly.terms}
        return len(degrees) == 1 and degrees != {0} and set(row.fixed.variables.values()) == {"real"}

    def _from_point(self, index: int, slack: Slack, point: Point | None, values: Values) -> Iterator[Cut]:
        """The cuts that the prover's counterexample suggests."""
        if slack.is_over_pairs:
            point = smaller_pair(slack, point)
        if point is None:
            return
        cuts = self._violated_minima(index, values, point)
        yield from cuts
        if slack.is_integer or not cuts:
            yield from (replace(cut, is_movable=False) for cut in self.around(index, slack, point, values))

    def _cut(self, index: int, chart: Chart, coordinates: Point) -> Cut | None:
        """The cut at a point of a chart; None if its line does not stay inside the conditions."""
        if chart.kind == "whole":
            cut: Cut | None = self.at_point(index, coordinates)
        else:
            start, direction = chart.line(coordinates)
            find = self._far_cut if chart.kind == "far" else self._near_cut
            cut = find(index, start, direction)
        if cut is None:
            return None
        return ChartCut(index, cut.place, cut.form, chart.is_curved, chart=chart, coordinates=coordinates)

    def _far_cut(self, index: int, start: Point, direction: Point) -> Cut | None:
        """The row's limit far out along a line."""
        slack = self.rows[index].fixed
        rises = [condition.form()(*direction) for condition in slack.conditions]
        if len(direction) == 2 and all(direction) and all(rise > 0 for rise in rises):
            return self.at_limit(index, AtSlope(direction[0] / direction[1]))
        point = start if slack.admits(start) else _admitted_towards(slack, start, direction)
        if point is None:
            return None
        steps = zip(direction, slack.variables.values(), strict=True)
        if all(kind == "real" or is_whole(step) for step, kind in steps):
            return self.at_limit(index, OnLine(point, direction))
        return self.at_limit(index, OnRay(point, direction))

    def _near_cut(self, index: int, start: Point, direction: Point) -> Cut | None:
        """The row's limit along a line, right beside its start."""
        slack = self.rows[index].fixed
        if not slack.admits(start):
            return None
        for facet in (*Poly.variables(len(start)), *slack.conditions):
            if not facet(*start) and facet.form()(*direction) < 0:
                return None
        if any(start) and self._is_homogeneous(index) and _is_cone(slack):
            start = primitive(start)
        if any(start) or not self._is_homogeneous(index):
            return self.at_limit(index, OnLine(start, direction, near=True))
        while not slack.admits(direction):
            direction = tuple(step / 2 for step in direction)
        return self.at_point(index, direction)


def _is_cone(slack: Slack) -> bool:
    return not any(condition.constant for condition in slack.conditions)


def _distinct_minima(landscape: Landscape, starts: list[RationalPoint]) -> list[Minimum]:
    """The minima that descents from these starts reach, with the lowest first."""
    found: dict[RationalPoint, Minimum] = {}
    for start in dict.fromkeys(starts):
        minimum = landscape.descend(start)
        found.setdefault(simplest_on_face(landscape.region, minimum.point, _SAME_BITS), minimum)
    return sorted(found.values(), key=lambda minimum: minimum.value)


def _admitted_towards(slack: Slack, start: Point, direction: Point) -> Point | None:
    """A point that meets the conditions, and differs from the start only where the direction moves."""
    arity = len(start)
    variables = Poly.variables(arity)
    place = [variables[a] if direction[a] else start[a] for a in range(arity)]
    conditions = tuple(condition.composed(arity, place) for condition in slack.conditions)
    found = admitted_point(replace(slack, conditions=conditions))
    if found is None:
        return None
    return tuple(found[a] if direction[a] else start[a] for a in range(arity))
