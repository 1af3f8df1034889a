"""What `solve` and `linprog` return."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

from gmpy2 import mpq

from exactlp.files import PathLike, write_whole
from exactlp.lp.certificate import certificate, certificate_text
from exactlp.lp.formats import write_program
from exactlp.lp.formats.vipr import vipr_text
from exactlp.lp.program import Column, Program, Row
from exactlp.lp.solution import Solution, reduced_costs
from exactlp.result import Result


@dataclass(frozen=True)
class SolveResult(Result):
    """A status with its verified proof. Vectors are by name, and None where the status has none.

    optimal: `objective`, `primal` and `dual`. infeasible: `farkas`. unbounded: `primal` and `ray`.
    A row's dual is the rate at which the optimum changes with its bound.
    """

    view = "solve"

    status: str
    objective: mpq | None
    primal: dict[str, mpq] | None = field(repr=False)
    dual: dict[str, mpq] | None = field(repr=False)
    farkas: dict[str, mpq] | None = field(repr=False)
    ray: dict[str, mpq] | None = field(repr=False)
    program: Program = field(repr=False)
    solution: Solution = field(repr=False)

    @classmethod
    def of(cls, program: Program, solution: Solution, **more: Any) -> Self:
        def named(
            items: Sequence[Column | Row], values: tuple[mpq, ...], present: bool
        ) -> dict[str, mpq] | None:
            return {item.name: value for item, value in zip(items, values, strict=True)} if present else None

        status = solution.status
        return cls(
            status,
            solution.objective,
            named(program.columns, solution.primal, status != "infeasible"),
            named(program.rows, solution.dual, status == "optimal"),
            named(program.rows, solution.farkas, status == "infeasible"),
            named(program.columns, solution.ray, status == "unbounded"),
            program,
            solution,
            **more,
        )

    @cached_property
    def reduced_costs(self) -> dict[str, mpq] | None:
        """By column, c - A^T dual."""
        if self.status != "optimal":
            return None
        columns = self.program.columns
        values = reduced_costs(self.program, [column.cost for column in columns], self.solution.dual)
        return {column.name: value for column, value in zip(columns, values, strict=True)}

    @property
    def certificate(self) -> dict[str, Any]:
        """The program and the proof, as `exactlp.check` takes them."""
        return certificate(self.program, self.solution)

    def save_certificate(self, path: PathLike) -> None:
        write_whole(path, certificate_text(self.program, self.solution))

    def save_vipr(self, path: PathLike) -> None:
        """Write the proof of an optimum or of infeasibility in the VIPR format."""
        write_whole(path, vipr_text(self.program, self.solution))

    def save_program(self, path: PathLike) -> None:
        """Write the program as MPS or LP, by the path's suffix."""
        write_program(self.program, path)


class ScipyStatus(str):
    """A status word that also equals SciPy's code for it, so that a ported `status == 0` stays right."""

    def __int__(self) -> int:
        return {"optimal": 0, "infeasible": 2, "unbounded": 3}[self]

    def __eq__(self, other: object) -> bool:
        return str.__eq__(self, other) if isinstance(other, str) else int(self) == other

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__


@dataclass(frozen=True)
class Sensitivity:
    """For one kind of constraint: how far each is from binding, and the optimum's rate of change with it.

    The residual of an infinite bound is None.
    """

    residual: tuple[mpq | None, ...]
    marginals: tuple[mpq, ...]


@dataclass(frozen=True)
class LinprogResult(SolveResult):
    """A `SolveResult` with SciPy's names too. Those of vectors are None unless the status is optimal.

    The columns are named x0, x1, ... and the rows ub0, ub1, ..., eq0, eq1, ...
    """

    inequalities: int = field(repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "status", ScipyStatus(self.status))

    @property
    def success(self) -> bool:
        return self.status == "optimal"

    @property
    def message(self) -> str:
        return "The optimum is proved." if self.success else f"The program is proved {self.status}."

    @property
    def fun(self) -> mpq | None:
        return self.objective

    @property
    def x(self) -> tuple[mpq, ...] | None:
        return self.solution.primal if self.success else None

    @property
    def slack(self) -> tuple[mpq | None, ...] | None:
        return self.ineqlin.residual if self.ineqlin else None

    @property
    def con(self) -> tuple[mpq | None, ...] | None:
        return self.eqlin.residual if self.eqlin else None

    @cached_property
    def ineqlin(self) -> Sensitivity | None:
        return self._of_rows(slice(self.inequalities))

    @cached_property
    def eqlin(self) -> Sensitivity | None:
        return self._of_rows(slice(self.inequalities, None))

    @cached_property
    def lower(self) -> Sensitivity | None:
        return self._of_bounds([column.lower for column in self.program.columns], 1)

    @cached_property
    def upper(self) -> Sensitivity | None:
        return self._of_bounds([column.upper for column in self.program.columns], -1)

    def _of_rows(self, part: slice) -> Sensitivity | None:
        if (x := self.x) is None:
            return None
        residual = tuple(
            None if row.upper is None else row.upper - sum(a * x[j] for j, a in row.entries.items())
            for row in self.program.rows[part]
        )
        return Sensitivity(residual, self.solution.dual[part])

    def _of_bounds(self, bounds: list[mpq | None], side: int) -> Sensitivity | None:
        if self.x is None or self.reduced_costs is None:
            return None
        pull = -side if self.program.maximize else side
        return Sensitivity(
            tuple(None if b is None else side * (x - b) for x, b in zip(self.x, bounds, strict=True)),
            tuple(cost if pull * cost > 0 else mpq(0) for cost in self.reduced_costs.values()),
        )
