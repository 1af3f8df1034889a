"""The simplex's computational form: a minimisation, with one variable for each column and each row."""

from collections.abc import Mapping, Sequence

from exactlp.kernels.rationals import integer_row, resting_value, to_integers
from exactlp.kernels.screen import Screen
from exactlp.lp.model.program import Constraint, Program, is_crossed
from exactlp.lp.model.scalars import ONE, ZERO, Number, Scalar, Sparse, quotient
from exactlp.lp.simplex.pivoting import rough_log2
from exactlp.lp.watch import check_deadline


class SimplexForm:
    """Variable j < width is column j. Variable width + i is row i's activity times `scales[i]`.

    If the program is rational, the scales make every entry of `rows` an integer. `sizes` has the `rough_log2`
    of each variable's largest coefficient, which makes variables comparable when a pivot is chosen.
    """

    def __init__(self, program: Program) -> None:
        columns = program.columns
        self.width = len(columns)
        self.lower = [column.lower for column in columns]
        self.upper = [column.upper for column in columns]
        self.sign = -1 if program.maximize else 1
        self.costs: Sparse = {j: self.sign * column.cost for j, column in enumerate(columns) if column.cost}
        self.rational = program.is_rational()
        self.crossed = any(map(is_crossed, columns))
        self.rows: list[Sparse] = []
        self.scales: list[Scalar] = []
        self.sizes = [0.0] * self.width
        self._screen = Screen(self.width)
        for row in program.rows:
            check_deadline()
            self.add(row)

    def add(self, row: Constraint) -> None:
        entries, scale = integer_row(row.entries) if self.rational else self.clear(row.entries)
        largest = max(max(entries.values()), -min(entries.values())) if entries else 1
        self.rows.append(entries)
        self.scales.append(scale)
        self.sizes.append(rough_log2(largest))
        self.lower.append(row.lower and row.lower * scale)
        self.upper.append(row.upper and row.upper * scale)
        self.crossed = self.crossed or is_crossed(row)

    def clear(self, vector: Mapping[int, Scalar]) -> tuple[Sparse, Scalar]:
        """The vector times a positive scale, and that scale: integers, if the program is rational."""
        if not self.rational:
            return dict(vector), ONE
        values, scale = to_integers(vector.values())
        return dict(zip(vector, values, strict=True)), scale

    def resting_value(self, variable: int, at_upper: bool = False) -> Number:
        """Where the variable lies when it is nonbasic: at the preferred bound, or the other, or zero."""
        return resting_value(self.lower[variable], self.upper[variable], at_upper)

    def screen(self, x: Sequence[Scalar], denominator: Scalar) -> tuple[dict[int, float], list[int]]:
        """Rows that x / denominator violates, with roughly how far each must move; and rows that it may."""
        if not self.rational:
            return {}, list(range(len(self.rows)))
        for i in range(self._screen.height, len(self.rows)):
            self._put_on(self._screen, i)
        return self._screen.classify(list(x), denominator)

    def screen_rows(
        self, rows: Sequence[int], x: Sequence[Scalar], denominator: Scalar
    ) -> tuple[dict[int, float], list[int]]:
        """The result of `screen` for these rows alone, in a rational program."""
        screen = Screen(self.width)
        for i in rows:
            self._put_on(screen, i)
        violated, unsure = screen.classify(list(x), denominator)
        return {rows[k]: move for k, move in violated.items()}, [rows[k] for k in unsure]

    def _put_on(self, screen: Screen, row: int) -> None:
        check_deadline()
        screen.add(self.rows[row], self.lower[self.width + row], self.upper[self.width + row])

    def suspects(self, x: Sequence[Scalar], denominator: Scalar) -> list[int]:
        """Every row that x / denominator might violate."""
        violated, unsure = self.screen(x, denominator)
        return [*violated, *unsure]

    def by_row(self, prices: Sparse, denominator: Scalar) -> tuple[Number, ...]:
        """The prices of the rows' variables, as multipliers of the program's own rows."""
        values: list[Number] = [ZERO] * len(self.rows)
        for v, price in prices.items():
            if v >= self.width:
                check_deadline()
                values[v - self.width] = quotient(price * self.scales[v - self.width], denominator)
        return tuple(values)
