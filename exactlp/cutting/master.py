"""The problem, its answer, and the master program: the linear program of the cuts found so far."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from exactlp._support.result import BoundVerdict
from exactlp.cutting.cuts import Cut, Oracle, Values
from exactlp.exact import Number, Scalar
from exactlp.lp import Program, Simplex
from exactlp.lp.model.solution import Status
from exactlp.models import Linear
from exactlp.prover.tree import Case

WeightedCuts = tuple[tuple[Cut, Number], ...]


@dataclass(frozen=True)
class Problem:
    """Make the objective least, subject to all the rows that the oracle stands for."""

    oracle: Oracle
    unknowns: tuple[str, ...]
    free: frozenset[str]
    """The unknowns that may be negative."""
    objective: Linear


@dataclass(frozen=True)
class Optimum:
    """The answer to a problem."""

    status: BoundVerdict
    values: Values = field(default_factory=dict)
    proofs: tuple[Case, ...] = ()
    """A proof for each row. If unbounded, there are two: at the values, and along the direction."""
    limit: Number | None = None
    """No feasible choice has an objective below this."""
    support: WeightedCuts = ()
    """The dual solution, which is the evidence for `limit`, or for infeasibility."""
    direction: Values = field(default_factory=dict)
    cuts: Sequence[Cut] = ()
    is_least_decimal: bool = False
    """With digits: it is established that decimal multipliers prove no better objective with as many."""


class Vertex(NamedTuple):
    """The answer to a master program: a basic solution, and its `direction` if the program is unbounded."""

    status: Status
    values: Values
    support: WeightedCuts
    """The cuts whose weighted sum forces the optimum, or a contradiction."""
    direction: Values


class MasterProgram:
    """The problem with only some of its cuts. Each solution starts from the last."""

    def __init__(self, problem: Problem, cuts: Iterable[Cut] = ()) -> None:
        self.oracle = problem.oracle
        self.program = Program(constant=problem.objective.constant)
        self.columns: dict[str, int] = {}
        for name in problem.unknowns:
            lower = None if name in problem.free else 0
            self.columns[name] = self.program.add_column(name, problem.objective.parts.get(name, 0), lower)
        self._simplex = Simplex(self.program)
        self._by_row: dict[int, Cut] = {}
        for cut in cuts:
            self.add(cut)

    @property
    def cuts(self) -> list[Cut]:
        return list(self._by_row.values())

    def add(self, cut: Cut, margin: Scalar = 0) -> None:
        """Keep the cut's form at `margin` or above."""
        self._by_row[self._add(cut.form, margin - cut.form.constant, None)] = cut

    def fix(self, form: Linear) -> None:
        """Fix a form at 0. That does not follow from the rows, so `support` is then no evidence."""
        self._add(form, -form.constant, -form.constant)

    def _add(self, form: Linear, lower: Number, upper: Number | None) -> int:
        entries = dict(zip(map(self.columns.__getitem__, form.parts), form.parts.values(), strict=True))
        return self.program.add_row(f"cut{len(self.program.rows) + 1}", entries, lower, upper)

    def cut_until_proved(
        self,
        rounds: Iterable[int],
        margin: Callable[[Cut], Scalar] = lambda cut: 0,
        snap: Callable[[Values], Values] = dict,
    ) -> Optimum:
        """Add violated cuts until the oracle finds none. No dual solution is computed on the way.

        `margin` says how far to move each cut inwards, and `snap` moves a vertex to the values to try.
        """
        for _ in rounds:
            point = self._simplex.point()
            if point is None:
                return Optimum("infeasible")
            values = snap(dict(zip(self.columns, point, strict=True)))
            found = self.oracle.separate(values)
            if found.proofs is not None:
                return Optimum("proved", values, found.proofs)
            if not found.cuts:
                break
            for cut in found.cuts:
                self.add(cut, margin(cut))
        return Optimum("undecided")

    def solve(self) -> Vertex:
        solution = self._simplex.solve()
        weights = solution.dual or solution.farkas
        support = tuple((cut, weights[row]) for row, cut in self._by_row.items() if weights and weights[row])
        values = dict(zip(self.columns, solution.primal, strict=False))
        direction = dict(zip(self.columns, solution.ray, strict=False))
        return Vertex(solution.status, values, support, direction)
