"""The primal and dual simplex methods, in exact arithmetic."""

from collections.abc import Iterable, Mapping

from exactlp.lp.basis import Basis
from exactlp.lp.elimination import Sparse
from exactlp.lp.form import Form, is_rational
from exactlp.lp.program import Program, is_crossed
from exactlp.lp.scalars import ONE, ZERO, Scalar, divide
from exactlp.lp.solution import Solution, proves


class Simplex:
    """Solves a program, and solves it again from the last basis after rows are added.

    >>> program = Program()
    >>> x, y = program.add_column("x", cost=1), program.add_column("y", cost=1)
    >>> simplex = Simplex(program)
    >>> rows = simplex.add_row("a", {x: 3, y: 1}, lower=1), simplex.add_row("b", {x: 1, y: 2}, lower=1)
    >>> print(simplex.solve().objective)
    3/5
    """

    def __init__(self, program: Program) -> None:
        self.program = program
        self.pivots = 0
        self._form = Form(program)
        self._basis = Basis(self._form, {j: self._form.resting_value(j) for j in range(self._form.width)})

    def add_row(
        self,
        name: str,
        entries: Mapping[int, Scalar],
        lower: Scalar | None = None,
        upper: Scalar | None = None,
    ) -> int:
        """Add a row to the program and return its index. The basis is kept."""
        return self.program.add_row(name, entries, lower, upper)

    def solve(self) -> Solution:
        """The status with its proof, which has been verified exactly."""
        self._take_new_rows()
        solution = self._solve()
        if not proves(solution, self.program):
            raise ArithmeticError("the simplex reached an answer that fails its exact check; this is a bug")
        return solution

    def _take_new_rows(self) -> None:
        old = self._form
        rows = self.program.rows[len(old.rows) :]
        if not old.rational or all(map(is_rational, rows)):
            for row in rows:
                old.add(row)
            return
        self._form = Form(self.program)
        held = self._basis.held.items()
        self._basis = Basis(
            self._form, {v: x if v < old.width else x / old.scales[v - old.width] for v, x in held}
        )

    def _solve(self) -> Solution:
        if any(map(is_crossed, self.program.columns)) or any(map(is_crossed, self.program.rows)):
            return Solution("infeasible", farkas=(ZERO,) * len(self.program.rows))
        return self._dual() or self._primal()

    def _dual(self) -> Solution | None:
        """Reach a feasible basis, or return the proof that there is none."""
        form, basis = self._form, self._basis
        costs = dict(form.costs)
        prices, scale = basis.prices(costs)
        for v in self._improving(prices):
            costs[v] = costs.get(v, ZERO) - divide(prices.pop(v), scale)
        seen: set[int] = set()
        careful = False
        while True:
            x, scale = basis.point(basis.held)
            violations = self._violations(x, scale)
            if not violations:
                return None
            leaving = (
                min(violations)
                if careful
                else max(violations, key=lambda v: abs(violations[v]) / form.norms[v])
            )
            rising = violations[leaving] > 0
            row, row_scale = basis.prices({leaving: -ONE if rising else ONE})
            candidates = self._improving(row)
            if not candidates:
                farkas = self._by_row(row, row_scale)
                if leaving >= form.width:
                    farkas[leaving - form.width] = (ONE if rising else -ONE) * form.scales[
                        leaving - form.width
                    ]
                return Solution("infeasible", farkas=tuple(farkas))
            entering = _least_ratio(((v, abs(prices.get(v, 0)), abs(row[v])) for v in candidates), careful)
            self.pivots += 1
            basis.exchange(entering, leaving, (form.lower if rising else form.upper)[leaving])
            if entering in prices:
                prices, _ = basis.prices(costs)
                seen.clear()
                careful = False
            else:
                key = hash(frozenset(basis.held))
                careful = careful or key in seen
                seen.add(key)

    def _primal(self) -> Solution:
        form, basis = self._form, self._basis
        seen: set[int] = set()
        careful = False
        x, scale = basis.point(basis.held)
        while True:
            prices, price_scale = basis.prices(form.costs)
            candidates = self._improving(prices)
            if not candidates:
                sign = -1 if self.program.maximize else 1
                value = divide(sum(cost * x[j] for j, cost in form.costs.items()), scale)
                return Solution(
                    "optimal",
                    sign * value + self.program.constant,
                    tuple(divide(value, scale) for value in x),
                    tuple(self._by_row(prices, sign * price_scale)),
                )
            entering = (
                min(candidates) if careful else max(candidates, key=lambda v: abs(prices[v]) * form.norms[v])
            )
            ray, ray_scale = basis.point({entering: -ONE if prices[entering] > 0 else ONE})
            blocks, bounds, gaps = [], {}, {}
            for v in range(len(form.lower)):
                if (v == entering or v not in basis.held) and (rate := basis.activity(v, ray)):
                    bound = (form.upper if rate > 0 else form.lower)[v]
                    if bound is not None:
                        bounds[v], gaps[v] = bound, abs(bound * scale - basis.activity(v, x))
                        blocks.append((v, gaps[v], abs(rate)))
            if not blocks:
                primal = tuple(divide(value, scale) for value in x)
                return Solution("unbounded", primal=primal, ray=tuple(divide(r, ray_scale) for r in ray))
            leaving = _least_ratio(blocks, careful)
            self.pivots += 1
            basis.exchange(entering, leaving, bounds[leaving])
            if gaps[leaving]:
                x, scale = basis.point(basis.held)
                seen.clear()
                careful = False
            else:
                key = hash(frozenset(basis.held))
                careful = careful or key in seen
                seen.add(key)

    def _improving(self, prices: Sparse) -> list[int]:
        """The held variables that are free to move the way that lowers the priced sum."""
        lower, upper, held = self._form.lower, self._form.upper, self._basis.held
        return [v for v, price in prices.items() if (lower[v] if price > 0 else upper[v]) != held[v]]

    def _violations(self, x: list[Scalar], scale: Scalar) -> Sparse:
        form, basis = self._form, self._basis
        found = {}
        for v, (lower, upper) in enumerate(zip(form.lower, form.upper, strict=True)):
            if v not in basis.held:
                value = basis.activity(v, x)
                if lower is not None and value < lower * scale:
                    found[v] = lower * scale - value
                elif upper is not None and value > upper * scale:
                    found[v] = upper * scale - value
        return found

    def _by_row(self, prices: Sparse, denominator: Scalar) -> list[Scalar]:
        form = self._form
        values = [ZERO] * len(form.rows)
        for v, price in prices.items():
            if v >= form.width:
                values[v - form.width] = divide(price * form.scales[v - form.width], denominator)
        return values


def _least_ratio(ratios: Iterable[tuple[int, Scalar, Scalar]], careful: bool) -> int:
    """The variable with the least gap / rate. Ties go to the highest rate, or by Bland's rule."""
    return min(ratios, key=lambda r: (divide(r[1], r[2]), 0 if careful else -r[2], r[0]))[0]
