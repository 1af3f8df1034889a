"""The rounds of row generation, for rows on which the plain ones stall."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial

from exactlp.cutting.cuts import Cut
from exactlp.cutting.facial_reduction import Face, relative_interior_point
from exactlp.cutting.loop import Rounds
from exactlp.cutting.margins import falls_by_one, unbounded
from exactlp.cutting.master import Optimum, Vertex
from exactlp.cutting.oracles.descent import DescentOracle
from exactlp.models.linear import Linear
from exactlp.prover.search import Prover


class ThoroughRounds(Rounds):
    """The same rounds with deeper cuts, and with values that are sought inside a face."""

    PATIENCE = 2
    CREEPING = 2
    """Its cuts are at the contacts already, so by then a guess has failed for good."""
    rows: DescentOracle

    def adopt(self, other: Rounds) -> None:
        """Take over another search's lower limit, if that is higher."""
        ours, theirs = self.best.limit, other.best.limit
        if theirs is not None and (ours is None or theirs > ours):
            self.best = other.best
            for cut, _ in other.best.support:
                self.relaxation.add(cut)

    @cached_property
    def _endless_direction(self) -> Optimum | None:
        """One along which the objective falls, and which no row stops."""
        return self._inside(self.rows.without_constants(), [], [falls_by_one(self.problem)], None)

    def _follow(self, vertex: Vertex) -> Optimum | None:
        if direction := self._endless_direction:
            if start := self._settle(self.relaxation.cuts, []):
                return unbounded(start, direction, self.relaxation.cuts)
            is_refuted = self.relaxation.solve().status == "infeasible"
            return None if is_refuted else Optimum("undecided")
        slopes = self.rows.without_constants()
        cuts = list(map(self.rows.own_cut, slopes.separate(vertex.direction).cuts))
        if all(cut.form(vertex.direction) >= cut.form.constant for cut in cuts):
            # A limit of the unknowns' parts may be hidden by the constant terms, but a point never is.
            cuts = []
            for index, row in enumerate(slopes.rows):
                if point := Prover(row.at(vertex.direction), self.rows.budget).in_turns().point:
                    cuts.append(replace(self.rows.at_point(index, point), is_movable=False))
        for cut in cuts:
            self.relaxation.add(cut)
        return None if cuts else Optimum("undecided")

    def _is_endless(self, curved: list[Cut]) -> bool:
        return True

    def _settle(self, cuts: list[Cut], zeros: list[Linear]) -> Optimum | None:
        return self._inside(self.rows, cuts, zeros, self._learn)

    def _settle_above_limit(self, zeros: list[Linear]) -> Optimum | None:
        return self._settle(self.relaxation.cuts, zeros)

    def _inside(
        self, rows: DescentOracle, cuts: list[Cut], zeros: list[Linear], learn: Callable[[Cut], None] | None
    ) -> Optimum | None:
        face = Face(self.problem.unknowns)
        if not face.restrict(zeros):
            return None
        search = partial(relative_interior_point, self.problem, face, cuts, rows.within, learn)
        found = rows.budget.attempt(search, rows.budget.left // 2)
        rows.forget_zeros()
        return found if found and found.status == "proved" else None

    def _learn(self, cut: Cut) -> None:
        """A cut that was found on a face may hold only there, so ours is taken at its place."""
        self.relaxation.add(self.rows.own_cut(cut))
