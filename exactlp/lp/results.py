"""What `solve` and `linprog` return."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, Self

from gmpy2 import mpq

from exactlp._support.result import EXIT_STATUS, FrozenDict, Result
from exactlp.errors import InputError
from exactlp.files import PathLike, json_text, write_whole
from exactlp.kernels.rationals import dot
from exactlp.lp.certificate import certificate
from exactlp.lp.conflict import Shortfall
from exactlp.lp.formats import write_program
from exactlp.lp.formats.vipr import vipr_text
from exactlp.lp.model.program import Column, Constraint, Program
from exactlp.lp.model.scalars import ZERO, Number, rational
from exactlp.lp.model.solution import PROOF_VECTORS, Solution, Status, reduced_costs

SCIPY_CODES = {"optimal": 0, "undecided": 1, "infeasible": 2, "unbounded": 3}


@dataclass(frozen=True)
class SolveResult(Result):
    """The status of a linear program, with its verified proof. Nothing in it can be changed.

    Vectors are dicts by name, and a field that the status does not have is None.

    Attributes:
        status: "optimal", "infeasible" or "unbounded"; or "undecided" if the time limit came first.
        objective: the optimum, with the objective's constant.
        primal: by column, an optimal point; or, if the program is unbounded, a feasible one.
        dual: by row, the rate at which the optimum changes with the row's bound.
        farkas: by row, multipliers whose combination no point within the variables' bounds satisfies.
            A positive one uses its row's lower bound, and a negative one the upper.
        ray: by column, a direction from `primal` that stays feasible and improves without end.
        program: the program as it was read; only a part of it if the time limit came during the reading.
        solution: the same vectors by position.
        shortfall: the rows that `farkas` uses, and how little they miss by. None if some bounds cross.
        conflict: if it was asked for, the names of rows that conflict within the variables' bounds, though
            they do not without any one of them. None if the time limit came first.
        conflict_wanted: whether it was asked for.
    """

    view = "solve"

    status: Status | Literal["undecided"]
    objective: mpq | None
    primal: dict[str, mpq] | None = field(repr=False)
    dual: dict[str, mpq] | None = field(repr=False)
    farkas: dict[str, mpq] | None = field(repr=False)
    ray: dict[str, mpq] | None = field(repr=False)
    program: Program = field(repr=False)
    solution: Solution | None = field(repr=False)
    shortfall: Shortfall | None = field(default=None, repr=False, kw_only=True)
    conflict: tuple[str, ...] | None = field(default=None, repr=False, kw_only=True)
    conflict_wanted: bool = field(default=False, repr=False, kw_only=True)

    @classmethod
    def of(cls, program: Program, solution: Solution | None, **more: Any) -> Self:
        """The result for a rational program and its solution. `more` has any further fields."""
        if solution is None:
            return cls("undecided", None, None, None, None, None, program, None, **more)
        vectors: dict[str, Any] = dict.fromkeys(("primal", "dual", "farkas", "ray"))
        for key in PROOF_VECTORS[solution.status]:
            items = program.rows if key in ("dual", "farkas") else program.columns
            vectors[key] = _named(items, getattr(solution, key))
        objective = None if solution.objective is None else rational(solution.objective)
        return cls(solution.status, objective, program=program, solution=solution, **vectors, **more)

    @property
    def exit_status(self) -> int:
        """0 for each of the three answers, and 3 if the time limit cut short what was asked for."""
        lacks_conflict = self.conflict_wanted and self.status == "infeasible" and self.conflict is None
        return EXIT_STATUS["undecided"] if self.solution is None or lacks_conflict else 0

    def _proof(self) -> Solution:
        if self.solution is None:
            raise InputError("there is no certificate: the time limit came before an answer")
        return self.solution

    @cached_property
    def reduced_costs(self) -> dict[str, mpq] | None:
        """By column, c - A^T dual. None unless the status is optimal."""
        if self.status != "optimal":
            return None
        columns = self.program.columns
        costs = [column.cost for column in columns]
        return _named(columns, reduced_costs(self.program, costs, self._proof().dual))

    @property
    def certificate(self) -> dict[str, Any]:
        """The program and the proof, as `exactlp.check` takes them. Each call makes a new one."""
        return certificate(self.program, self._proof())

    def save_certificate(self, path: PathLike) -> None:
        """Write `certificate` as JSON. InputError if the path cannot be written."""
        write_whole(path, json_text(self.certificate, lambda _, depth: depth == 0, indent=" ") + "\n")

    def save_vipr(self, path: PathLike) -> None:
        """Write the proof in the VIPR format. InputError for an unbounded program, which it cannot state."""
        write_whole(path, vipr_text(self.program, self._proof()))

    def save_program(self, path: PathLike) -> None:
        """Write the program. InputError unless the path ends in .mps or .lp, or in either and .gz."""
        write_program(self.program, path)


def _named(items: Sequence[Column | Constraint], values: Sequence[Number]) -> dict[str, mpq]:
    names = [item.name for item in items]
    numbers = [value for value in values if isinstance(value, mpq)]  # All of them, as `strict` confirms.
    return FrozenDict(zip(names, numbers, strict=True))


class ScipyStatus(str):
    """A status word that also equals SciPy's code for it, so that a ported `status == 0` stays right."""

    __slots__ = ()

    def __int__(self) -> int:
        return SCIPY_CODES[self]

    def __eq__(self, other: object) -> bool:
        return str.__eq__(self, other) if isinstance(other, str) else int(self) == other

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__


@dataclass(frozen=True)
class Sensitivity:
    """How the optimum depends on one kind of constraint.

    Attributes:
        residual: how far each constraint is from binding; None for an infinite bound.
        marginals: the rate at which the optimum changes with each constraint's bound.
    """

    residual: tuple[mpq | None, ...]
    marginals: tuple[mpq, ...]


@dataclass(frozen=True)
class LinprogResult(SolveResult):
    """A `SolveResult` with SciPy's names too. Those of vectors are None unless the status is optimal.

    The columns are named x0, x1, ... and the rows ub0, ub1, ..., eq0, eq1, ...

    Attributes:
        status: the word, which also equals SciPy's code for it.
        inequalities: the number of rows of A_ub.
        nit: the number of pivots, floating and exact.
    """

    inequalities: int = field(repr=False)
    nit: int = field(default=0, repr=False, compare=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "status", ScipyStatus(self.status))

    @property
    def success(self) -> bool:
        """Whether there is an optimum."""
        return self.status == "optimal"

    @property
    def message(self) -> str:
        """The status as a sentence."""
        if self.solution is None:
            return "Time limit reached."
        if self.success:
            return "The optimum is proved."
        return f"The program is proved {self.status}."

    @property
    def fun(self) -> mpq | None:
        """The optimum."""
        return self.objective

    @cached_property
    def x(self) -> tuple[mpq, ...] | None:
        """The optimal point."""
        return tuple(map(rational, self._proof().primal)) if self.success else None

    @property
    def slack(self) -> tuple[mpq | None, ...] | None:
        """b_ub - A_ub @ x."""
        return self.ineqlin.residual if self.ineqlin else None

    @property
    def con(self) -> tuple[mpq | None, ...] | None:
        """b_eq - A_eq @ x, which is exactly zero."""
        return self.eqlin.residual if self.eqlin else None

    @cached_property
    def ineqlin(self) -> Sensitivity | None:
        """The residuals and marginals of the rows of A_ub."""
        return self._of_rows(slice(self.inequalities))

    @cached_property
    def eqlin(self) -> Sensitivity | None:
        """The residuals and marginals of the rows of A_eq."""
        return self._of_rows(slice(self.inequalities, None))

    @cached_property
    def lower(self) -> Sensitivity | None:
        """The residuals and marginals of the variables' lower bounds."""
        return self._of_bounds([column.lower for column in self.program.columns], 1)

    @cached_property
    def upper(self) -> Sensitivity | None:
        """The residuals and marginals of the variables' upper bounds."""
        return self._of_bounds([column.upper for column in self.program.columns], -1)

    def _of_rows(self, part: slice) -> Sensitivity | None:
        if self.x is None:
            return None
        residuals: list[mpq | None] = []
        for row in self.program.rows[part]:
            residuals.append(None if row.upper is None else rational(row.upper - dot(row.entries, self.x)))
        return Sensitivity(tuple(residuals), tuple(map(rational, self._proof().dual[part])))

    def _of_bounds(self, bounds: list[Number | None], inward: int) -> Sensitivity | None:
        """`inward` is the direction from these bounds into the feasible values."""
        if self.x is None or self.reduced_costs is None:
            return None
        binding_sign = -inward if self.program.maximize else inward
        residuals: list[mpq | None] = []
        marginals = []
        for value, bound, cost in zip(self.x, bounds, self.reduced_costs.values(), strict=True):
            residuals.append(None if bound is None else inward * (value - rational(bound)))
            marginals.append(cost if binding_sign * cost > 0 else ZERO)
        return Sensitivity(tuple(residuals), tuple(marginals))
