"""A basis, and the two linear solves on which every pivot is built."""

from operator import mul

from exactlp.lp.dense import Dense
from exactlp.lp.elimination import Elimination, Sparse
from exactlp.lp.form import Form
from exactlp.lp.scalars import Scalar


class Basis:
    """`held` maps each non-basic variable to its value. There are as many of them as columns.

    Only the core is ever factored: the held rows, restricted to the basic columns. So slack rows,
    however many, add nothing to the cost of a solve.
    """

    def __init__(self, form: Form, held: Sparse) -> None:
        self.form = form
        self.held = held
        self._factors: Elimination | Dense | None = None

    def exchange(self, entering: int, leaving: int, value: Scalar) -> None:
        """Release `entering`, and hold `leaving` at `value`."""
        del self.held[entering]
        self.held[leaving] = value
        if entering != leaving:
            self._factors = None

    def point(self, values: Sparse) -> tuple[list[Scalar], Scalar]:
        """Every column, when the held variables take these values or else zero; and the denominator."""
        form, width = self.form, self.form.width
        values, scale = form.clear({v: value for v, value in values.items() if value})
        x = [0] * width
        right = {}
        for v, value in values.items():
            if v < width:
                x[v] = value
            else:
                right[v - width] = value
        if len(right) < len(values):
            for v in self.held:
                if v >= width and (known := self.activity(v, x)):
                    right[v - width] = right.get(v - width, 0) - known
        basic, denominator = self._solve(right, transposed=False)
        x = [value * denominator if value else 0 for value in x]
        for j, value in basic.items():
            x[j] = value
        return x, scale * denominator

    def activity(self, variable: int, x: list[Scalar]) -> Scalar:
        """The value of a variable, given those of the columns."""
        if variable < self.form.width:
            return x[variable]
        row = self.form.rows[variable - self.form.width]
        return sum(map(mul, row.values(), map(x.__getitem__, row)))

    def prices(self, weights: Sparse) -> tuple[Sparse, Scalar]:
        """A weighted sum of variables, rewritten in the held ones with no zeros; and the denominator."""
        form, width, held = self.form, self.form.width, self.held
        weights, scale = form.clear(weights)
        total: Sparse = {}
        for v, weight in weights.items():
            if v < width or v in held:
                total[v] = total.get(v, 0) + weight
            else:
                for j, entry in form.rows[v - width].items():
                    total[j] = total.get(j, 0) + weight * entry
        y, denominator = self._solve({j: w for j, w in total.items() if j not in held}, transposed=True)
        prices = {v: weight * denominator for v, weight in total.items() if v in held}
        for i, value in y.items():
            prices[width + i] = prices.get(width + i, 0) + value
            for j, entry in form.rows[i].items():
                if j in held:
                    prices[j] = prices.get(j, 0) - value * entry
        return {v: price for v, price in prices.items() if price}, scale * denominator

    def _solve(self, right: Sparse, transposed: bool) -> tuple[Sparse, Scalar]:
        if not right:
            return {}, 1
        if self._factors is None:
            self._factors = self._factor()
        x, denominator = (self._factors.solve_transposed if transposed else self._factors.solve)(right)
        return self.form.clear(x) if isinstance(self._factors, Elimination) else (x, denominator)

    def _factor(self) -> Elimination | Dense:
        form, width, held = self.form, self.form.width, self.held
        core = {
            v - width: {j: entry for j, entry in form.rows[v - width].items() if j not in held}
            for v in held
            if v >= width
        }
        if form.rational and len(core) > 6 and 3 * sum(map(len, core.values())) > len(core) ** 2:
            return Dense(core, [j for j in range(width) if j not in held])
        return Elimination(core)
