"""A basis of the revised simplex method, and the two linear solves on which every pivot is built."""

from collections.abc import Iterable, Mapping, Sequence

from gmpy2 import mpq

from exactlp.kernels.rationals import dot
from exactlp.lp.factor.dixon import Lifting, regular_part
from exactlp.lp.factor.sparse_lu import SparseLU
from exactlp.lp.model.program import Constraint
from exactlp.lp.model.scalars import Scalar, Sparse
from exactlp.lp.simplex.form import SimplexForm
from exactlp.lp.simplex.pivoting import rough_quotient
from exactlp.lp.watch import announce, check_deadline, count_iterations

Violations = dict[int, float | mpq]


class Basis:
    """`nonbasic` maps each nonbasic variable to its value. There are as many of them as columns.

    Only the core is ever factored: the tight rows, restricted to the basic columns. So slack rows,
    however many, add nothing to the cost of a solve.
    """

    def __init__(self, form: SimplexForm, nonbasic: Sparse) -> None:
        self.form = form
        self.nonbasic = nonbasic
        self._factors: Lifting | SparseLU | None = None
        self._digits = 0
        self._vertex: tuple[list[Scalar], Scalar] | None = None
        self._objective_prices: tuple[Sparse, Scalar] | None = None
        self._violations: Violations | None = None
        self.pivots = 0

    def add_row(self, row: Constraint) -> None:
        """Add a row to the form. Its variable is basic."""
        self.form.add(row)
        self._violations = None

    def exchange(self, entering: int, leaving: int, value: Scalar, same_vertex: bool = False) -> None:
        """Make `entering` basic, and `leaving` nonbasic at `value`. In a bound flip they are the same."""
        del self.nonbasic[entering]
        self.nonbasic[leaving] = value
        if not same_vertex:
            self._vertex = self._violations = None
        if entering != leaving:
            self.pivots += 1
            count_iterations(1)
            announce(f"exact pivot {self.pivots}")
            self._factors = None
            if self._objective_prices and entering in self._objective_prices[0]:
                self._objective_prices = None

    def vertex(self) -> tuple[list[Scalar], Scalar]:
        """Every column's value, as numerators and a positive denominator."""
        self._vertex = self._vertex or self.point(self.nonbasic)
        return self._vertex

    def objective_prices(self) -> tuple[Sparse, Scalar]:
        """The reduced costs and duals, as numerators and a positive denominator."""
        self._objective_prices = self._objective_prices or self.prices(self.form.costs)
        return self._objective_prices

    def violations(self) -> Violations:
        """For each variable out of bounds, roughly how far it must move. The sign is exact."""
        if self._violations is None:
            screened = self.form.screen(*self.vertex())
            self._violations = self._measured(range(self.form.width), *screened)
        return self._violations

    def violations_among(self, variables: Sequence[int]) -> Violations:
        """The violations of these variables alone, in a rational program."""
        width = self.form.width
        columns = [v for v in variables if v < width]
        rows = [v - width for v in variables if v >= width]
        return self._measured(columns, *self.form.screen_rows(rows, *self.vertex()))

    def _measured(
        self, columns: Iterable[int], violated: Mapping[int, float], unsure: list[int]
    ) -> Violations:
        """The rows that the screen found violated, and the columns and unsure rows that fail exactly."""
        form = self.form
        x, scale = self.vertex()
        found: Violations = {form.width + i: move for i, move in violated.items()}
        for v in (*columns, *(form.width + i for i in unsure)):
            lower, upper = form.lower[v], form.upper[v]
            if v in self.nonbasic or (lower is None and upper is None):
                continue
            value = self.activity(v, x)
            if lower is not None and value < lower * scale:
                found[v] = rough_quotient(lower * scale - value, scale)
            elif upper is not None and value > upper * scale:
                found[v] = rough_quotient(upper * scale - value, scale)
        return found

    def point(self, values: Sparse) -> tuple[list[Scalar], Scalar]:
        """The columns' numerators and denominator, if the nonbasic variables have these values or else 0."""
        form, width = self.form, self.form.width
        values, scale = form.clear({v: value for v, value in values.items() if value})
        x: list[Scalar] = [0] * width
        right: Sparse = {}
        for v, value in values.items():
            if v < width:
                x[v] = value
            else:
                right[v - width] = value
        if len(right) < len(values):
            for v in self.nonbasic:
                if v >= width and (known := self.activity(v, x)):
                    right[v - width] = right.get(v - width, 0) - known
        basic, denominator = self._solve(right, transposed=False)
        x = [value * denominator if value else 0 for value in x]
        for j, value in basic.items():
            x[j] = value
        return x, scale * denominator

    def activity(self, variable: int, x: Sequence[Scalar]) -> Scalar:
        """The value of a variable, given those of the columns."""
        if variable < self.form.width:
            return x[variable]
        check_deadline()
        return dot(self.form.rows[variable - self.form.width], x)

    def prices(self, weights: Sparse) -> tuple[Sparse, Scalar]:
        """The nonzero reduced costs of the objective with these weights, as numerators and a denominator."""
        form, width, nonbasic = self.form, self.form.width, self.nonbasic
        weights, scale = form.clear(weights)
        total: Sparse = {}
        for v, weight in weights.items():
            if v < width or v in nonbasic:
                total[v] = total.get(v, 0) + weight
            else:
                for j, entry in form.rows[v - width].items():
                    total[j] = total.get(j, 0) + weight * entry
        y, denominator = self._solve({j: w for j, w in total.items() if j not in nonbasic}, transposed=True)
        prices = {v: weight * denominator for v, weight in total.items() if v in nonbasic}
        for i, value in y.items():
            check_deadline()
            prices[width + i] = prices.get(width + i, 0) + value
            for j, entry in form.rows[i].items():
                if j in nonbasic:
                    prices[j] = prices.get(j, 0) - value * entry
        return {v: price for v, price in prices.items() if price}, scale * denominator

    def improving(self, prices: Sparse) -> list[int]:
        """The nonbasic variables that are free to move the way that lowers the priced sum."""
        lower, upper, nonbasic = self.form.lower, self.form.upper, self.nonbasic
        found = []
        for v, price in prices.items():
            best_bound = lower[v] if price > 0 else upper[v]
            if best_bound != nonbasic[v]:
                found.append(v)
        return found

    def make_regular(self) -> None:
        """Turn a guess into a basis, by taking dependent rows and columns out of its core."""
        form, nonbasic = self.form, self.nonbasic
        rows, columns = self._core()
        if len(rows) == len(columns):
            lifting = Lifting(rows, columns)
            if lifting.is_regular:
                self._factors = lifting
                return
        kept_rows, kept_columns = regular_part(rows, columns)
        for i in rows.keys() - kept_rows:
            del nonbasic[form.width + i]
        for j in sorted(set(columns).difference(kept_columns)):
            nonbasic[j] = form.resting_value(j)

    def _solve(self, right: Sparse, transposed: bool) -> tuple[Mapping[int, Scalar], Scalar]:
        """The core's solution for this right side, as numerators and a denominator."""
        if not right:
            return {}, 1
        if self._factors is None:
            self._factors = self._factor()
        if isinstance(self._factors, SparseLU):
            return self.form.clear(self._factors.solve(right, transposed))
        x, denominator, self._digits = self._factors.solve(right, transposed, self._digits)
        return x, denominator

    def _core(self) -> tuple[dict[int, Sparse], list[int]]:
        """The tight rows, whole, and the basic columns."""
        form, width, nonbasic = self.form, self.form.width, self.nonbasic
        rows = {v - width: form.rows[v - width] for v in nonbasic if v >= width}
        return rows, [j for j in range(width) if j not in nonbasic]

    def _factor(self) -> Lifting | SparseLU:
        rows, columns = self._core()
        if self.form.rational:
            return Lifting.of_regular(rows, columns)
        return SparseLU({i: {j: row[j] for j in row if j not in self.nonbasic} for i, row in rows.items()})
