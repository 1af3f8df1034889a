"""The linear program of the cuts found so far."""

from collections.abc import Iterable
from dataclasses import dataclass

from exactlp.exact import Number
from exactlp.lp import Program, Simplex
from exactlp.models.linear import Linear
from exactlp.proof.cuts import Cut, Rows, Values

Weighted = tuple[tuple[Cut, Number], ...]


@dataclass(frozen=True)
class Problem:
    """Make the objective least, subject to all the rows."""

    rows: Rows
    unknowns: tuple[str, ...]
    free: frozenset[str]
    objective: Linear


@dataclass(frozen=True)
class Vertex:
    status: str
    values: Values
    support: Weighted
    """The cuts whose weighted sum forces the optimum, or a contradiction."""
    direction: Values


class Relaxation:
    def __init__(self, problem: Problem, cuts: Iterable[Cut] = ()) -> None:
        self.program = Program(constant=problem.objective.constant)
        self.columns = {
            name: self.program.add_column(
                name, problem.objective.parts.get(name, 0), None if name in problem.free else 0
            )
            for name in problem.unknowns
        }
        self._simplex = Simplex(self.program)
        self._by_row: dict[int, Cut] = {}
        for cut in cuts:
            self.add(cut)

    @property
    def cuts(self) -> list[Cut]:
        return list(self._by_row.values())

    def add(self, cut: Cut, margin: Number = 0) -> None:
        self._by_row[self._add(cut.form, margin - cut.form.constant, None)] = cut

    def fix(self, form: Linear) -> None:
        """Hold a form at 0. That does not follow from the rows, so `support` is then no evidence."""
        self._add(form, -form.constant, -form.constant)

    def _add(self, form: Linear, lower: Number, upper: Number | None) -> int:
        entries = {self.columns[name]: value for name, value in form.parts.items()}
        return self._simplex.add_row(f"cut{len(self.program.rows) + 1}", entries, lower, upper)

    def solve(self) -> Vertex:
        solution = self._simplex.solve()
        weights = solution.dual or solution.farkas or ()
        return Vertex(
            solution.status,
            dict(zip(self.columns, solution.primal or (), strict=False)),
            tuple((cut, weights[row]) for row, cut in self._by_row.items() if weights and weights[row]),
            dict(zip(self.columns, solution.ray or (), strict=False)),
        )
