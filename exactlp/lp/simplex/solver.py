"""The exact solver: the dual simplex method for feasibility, then the primal for optimality."""

from collections.abc import Mapping
from typing import NamedTuple

from exactlp.kernels.rationals import dot
from exactlp.lp.model.program import Constraint, Program
from exactlp.lp.model.scalars import ZERO, Number, quotient, quotients
from exactlp.lp.model.solution import Solution, proves
from exactlp.lp.simplex.basis import Basis
from exactlp.lp.simplex.dual import make_feasible
from exactlp.lp.simplex.dual_rule import DualRule
from exactlp.lp.simplex.form import SimplexForm
from exactlp.lp.simplex.primal import make_optimal
from exactlp.lp.simplex.shortlist_rule import ShortlistRule
from exactlp.lp.simplex.tracked import TrackedBasis

# A guessed basis: its nonbasic variables (columns, then rows), and whether each is at its upper bound.
BasisGuess = Mapping[int, bool]

# A narrower core is solved at once, and a wider one has too large an inverse.
_TRACKED_WIDTHS = range(8, 2000)


class _Ending(NamedTuple):
    """Why the pivots stopped. With neither, the basis is optimal."""

    farkas: tuple[Number, ...] | None
    ray: tuple[Number, ...] | None


class Simplex:
    """Solves a program, and solves it again from the last basis after rows are added to it.

    >>> program = Program()
    >>> x, y = program.add_column("x", cost=1), program.add_column("y", cost=1)
    >>> simplex = Simplex(program)
    >>> rows = program.add_row("a", {x: 3, y: 1}, lower=1), program.add_row("b", {x: 1, y: 2}, lower=1)
    >>> print(simplex.solve().objective)
    3/5
    """

    def __init__(self, program: Program, guess: BasisGuess | None = None) -> None:
        self.program = program
        self._solved = False
        self._ending: _Ending | None = None
        self.basis = _first_basis(SimplexForm(program), guess)

    def solve(self) -> Solution:
        """The status with its proof, which has been verified exactly."""
        solution = self._solve()
        # Row generation solves again and again among thousands of slack rows, so it uses their enclosures.
        suspects = self.basis.form.suspects if self._solved else None
        if not proves(solution, self.program, suspects):
            raise ArithmeticError("the simplex reached an answer that fails its exact check; this is a bug")
        self._solved = True
        return solution

    def point(self) -> tuple[Number, ...] | None:
        """The `primal` of `solve`, with no duals and no check: enough to choose the next rows by.

        None if the program is infeasible.
        """
        if self._pivot().farkas is not None:
            return None
        return quotients(*self.basis.vertex())

    def _catch_up(self) -> None:
        """Take in what has been added to the program."""
        form = self.basis.form
        rows = self.program.rows[len(form.rows) :]
        turns_irrational = form.rational and not all(map(Constraint.is_rational, rows))
        if turns_irrational or len(self.program.columns) != form.width:
            self.basis, self._ending = _first_basis(SimplexForm(self.program), None), None
        else:
            for row in rows:
                self.basis.add_row(row)
                self._ending = None

    def _pivot(self) -> _Ending:
        """Take the basis to its end, unless it is there."""
        self._catch_up()
        if self._ending is None:
            basis, form = self.basis, self.basis.form
            rule = ShortlistRule(basis) if isinstance(basis, TrackedBasis) else DualRule(basis)
            farkas = (ZERO,) * len(form.rows) if form.crossed else make_feasible(rule)
            ray = make_optimal(basis) if farkas is None else None
            self._ending = _Ending(farkas, ray)
        return self._ending

    def _solve(self) -> Solution:
        farkas, ray = self._pivot()
        basis, form = self.basis, self.basis.form
        if farkas is not None:
            return Solution("infeasible", farkas=farkas)
        x, scale = basis.vertex()
        primal = quotients(x, scale)
        if ray is not None:
            return Solution("unbounded", primal=primal, ray=ray)
        value = quotient(dot(form.costs, x), scale)
        prices, price_scale = basis.objective_prices()
        dual = form.by_row(prices, form.sign * price_scale)
        return Solution("optimal", form.sign * value + self.program.constant, primal, dual)


def _first_basis(form: SimplexForm, guess: BasisGuess | None) -> Basis:
    """The guess, made regular; or else the slack basis, in which every column is nonbasic."""
    if guess is None and _is_worth_tracking(form):
        return TrackedBasis(form)
    if guess is None or not form.rational:
        return Basis(form, {j: form.resting_value(j) for j in range(form.width)})
    basis = Basis(form, {v: form.resting_value(v, at_upper) for v, at_upper in guess.items()})
    basis.make_regular()
    return basis


def _is_worth_tracking(form: SimplexForm) -> bool:
    """Whether this looks like row generation: no rows yet, and columns that suit the kernels."""
    if form.rows or not form.rational or form.width not in _TRACKED_WIDTHS:
        return False
    return all(upper is None for upper in form.upper) and not any(form.lower)
