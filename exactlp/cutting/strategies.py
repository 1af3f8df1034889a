"""The two strategies of row generation: which cuts to ask for, and how to find feasible values among them.

`FirstCuts` is several times quicker at high degree, and suits nearly all rows. `DeepestCuts` also handles
rows that touch zero on a condition or in more than two variables, and feasible sets with no interior.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import ClassVar

from exactlp.cutting.cuts import Cut
from exactlp.cutting.facial_reduction import Face, relative_interior_point
from exactlp.cutting.margins import values_by_margins
from exactlp.cutting.master import MasterProgram, Optimum, Problem, Vertex
from exactlp.cutting.oracles.descent import DescentOracle
from exactlp.cutting.oracles.polynomial import PolynomialOracle
from exactlp.models import Linear


class Strategy(ABC):
    """An oracle, the master program of its cuts, and the steps of the loop that depend on the oracle."""

    PATIENCE: ClassVar[int]
    """The rounds for which the contacts must stay where they are before each guess at their exact places."""

    def __init__(self, problem: Problem, oracle: PolynomialOracle) -> None:
        self.problem = replace(problem, oracle=oracle)
        self.oracle = oracle
        self.master = MasterProgram(self.problem, oracle.seeds())

    @abstractmethod
    def may_not_terminate(self, movable: list[Cut]) -> bool:
        """Whether the cuts might only converge, given the movable ones of this round."""

    @abstractmethod
    def is_hopeless(self, creeping: int) -> bool:
        """Whether to give up after so many rounds in a row that have added only far digits to the limit."""

    @abstractmethod
    def feasible_values(self, cuts: list[Cut], zeros: list[Linear]) -> Optimum | None:
        """Proved values at which the forms `zeros` are 0. The cuts met on the way join the master program."""

    def values_above_limit(self, level: Linear) -> Optimum | None:
        """Proved values at which the form is 0, once the rounds are over."""
        return self.feasible_values(self.master.cuts, [level])

    @abstractmethod
    def cut_off_direction(self, vertex: Vertex) -> Optimum | None:
        """The master program is unbounded. Add cuts that stop its direction, or give the final answer."""

    @property
    def _falls_by_one(self) -> Linear:
        """The form that is 0 at a direction along which the objective falls at the rate 1."""
        return self.problem.objective - self.problem.objective.constant + 1

    def _unbounded(self, start: Optimum, direction: Optimum) -> Optimum:
        """The answer, from feasible values and a direction along which they stay feasible."""
        pairs = zip(start.proofs, direction.proofs, strict=True)
        proofs = tuple(proof for pair in pairs for proof in pair)
        return Optimum("unbounded", start.values, proofs, direction=direction.values, cuts=self.master.cuts)

    def _add_or_give_up(self, cuts: Sequence[Cut]) -> Optimum | None:
        for cut in cuts:
            self.master.add(cut)
        return None if cuts else Optimum("undecided")


class FirstCuts(Strategy):
    """Takes the first violated pair or ray that it finds, and finds feasible values by margins."""

    PATIENCE = 4

    def may_not_terminate(self, movable: list[Cut]) -> bool:
        return bool(movable)

    def is_hopeless(self, creeping: int) -> bool:
        """Never, since a later cut may still land on a contact."""
        return False

    def feasible_values(self, cuts: list[Cut], zeros: list[Linear]) -> Optimum | None:
        return values_by_margins(self.problem, cuts, zeros, self.master.add)

    def values_above_limit(self, level: Linear) -> Optimum | None:
        return values_by_margins(self.problem, self.master.cuts, [level])

    def cut_off_direction(self, vertex: Vertex) -> Optimum | None:
        recession = self.oracle.recession_cone()
        onwards = recession.separate(vertex.direction)
        if onwards.proofs is not None or any(cut.is_movable for cut in onwards.cuts):
            flat = replace(self.problem, objective=Linear.of(0))
            direction = values_by_margins(replace(flat, oracle=recession), [], [self._falls_by_one])
            if direction and (start := values_by_margins(flat, self.master.cuts, [])):
                return self._unbounded(start, direction)
        along_direction = list(map(self.oracle.own_cut, onwards.cuts))
        return self._add_or_give_up([*along_direction, *self.oracle.separate(vertex.values).cuts])


class DeepestCuts(Strategy):
    """Takes its cuts at the local minima of each slack, and finds feasible values by facial reduction."""

    PATIENCE = 2
    oracle: DescentOracle

    def may_not_terminate(self, movable: list[Cut]) -> bool:
        return True

    def is_hopeless(self, creeping: int) -> bool:
        """Its cuts are at the contacts already, so by then a guess has failed for good."""
        return creeping > self.PATIENCE

    def feasible_values(self, cuts: list[Cut], zeros: list[Linear]) -> Optimum | None:
        return self._interior_point(self.oracle, cuts, zeros, self._learn)

    def cut_off_direction(self, vertex: Vertex) -> Optimum | None:
        if direction := self._endless_direction:
            if start := self.feasible_values(self.master.cuts, []):
                return self._unbounded(start, direction)
            is_refuted = self.master.solve().status == "infeasible"
            return None if is_refuted else Optimum("undecided")
        recession = self.oracle.recession_cone()
        cuts = list(map(self.oracle.own_cut, recession.separate(vertex.direction).cuts))
        if all(cut.form(vertex.direction) >= cut.form.constant for cut in cuts):
            # A limit of the unknowns' parts may be hidden by the constant terms, but a point never is.
            cuts = []
            for index, row in enumerate(recession.rows):
                if point := self.oracle.prover(row.at(vertex.direction)).in_turns().point:
                    cuts.append(replace(self.oracle.at_point(index, point), is_movable=False))
        return self._add_or_give_up(cuts)

    @cached_property
    def _endless_direction(self) -> Optimum | None:
        """A direction along which the objective falls, and which no row stops."""
        return self._interior_point(self.oracle.recession_cone(), [], [self._falls_by_one], None)

    def _interior_point(
        self, oracle: DescentOracle, cuts: list[Cut], zeros: list[Linear], learn: Callable[[Cut], None] | None
    ) -> Optimum | None:
        face = Face(self.problem.unknowns)
        if not face.restrict(zeros):
            return None
        search = partial(relative_interior_point, self.problem, face, cuts, oracle.within, learn)
        found = oracle.budget.attempt(search, oracle.budget.left // 2)
        oracle.forget_zeros()
        return found if found and found.status == "proved" else None

    def _learn(self, cut: Cut) -> None:
        """A cut that was found on a face may hold only there, so the whole row is cut at the same place."""
        self.master.add(self.oracle.own_cut(cut))
