"""The program as the simplex sees it: a minimisation, with one variable for each column and each row."""

from exactlp.exact.rational import to_integers
from exactlp.kernels.screen import Screen
from exactlp.lp.pivoting import magnitude
from exactlp.lp.program import Program, Row, is_crossed
from exactlp.lp.scalars import ONE, ZERO, Scalar, Sparse, divide


class Form:
    """Variable j < width is column j. Variable width + i is row i's activity times `scales[i]`.

    If the program is rational, the scales make every entry an integer. `sizes` has the magnitude of each
    variable's largest coefficient, which makes variables comparable when a pivot is chosen.
    """

    def __init__(self, program: Program) -> None:
        columns = program.columns
        self.width = len(columns)
        self.lower = [column.lower for column in columns]
        self.upper = [column.upper for column in columns]
        self.sign = -1 if program.maximize else 1
        self.costs = {j: self.sign * column.cost for j, column in enumerate(columns) if column.cost}
        self.rational = program.is_rational()
        self.crossed = any(map(is_crossed, columns))
        self.rows: list[Sparse] = []
        self.scales: list[Scalar] = []
        self.sizes = [0.0] * self.width
        self._largest: Scalar = 1
        self._screen = Screen(self.width)
        for row in program.rows:
            self.add(row)

    def add(self, row: Row) -> None:
        entries, scale = self.clear(row.entries)
        self.rows.append(entries)
        self.scales.append(scale)
        largest = max(map(abs, entries.values()), default=1)
        self.sizes.append(magnitude(largest))
        self.lower.append(row.lower and row.lower * scale)
        self.upper.append(row.upper and row.upper * scale)
        self.crossed = self.crossed or is_crossed(row)
        self._largest = max(self._largest, largest)

    def clear(self, vector: Sparse) -> tuple[Sparse, Scalar]:
        """The vector times a positive scale, and that scale: integers, if the program is rational."""
        if not self.rational:
            return dict(vector), ONE
        values, scale = to_integers(vector.values())
        return dict(zip(vector, values, strict=True)), scale

    def norm_bits(self) -> int:
        """Any line of a square part of the matrix has a sum of |entries| below 2 to this power."""
        return (self._largest * self.width).bit_length()

    def resting_value(self, variable: int, at_upper: bool = False) -> Scalar:
        """Where a variable can be held: at the preferred bound, or the other, or zero."""
        bounds = self.lower[variable], self.upper[variable]
        first, second = bounds[at_upper], bounds[not at_upper]
        return first if first is not None else second if second is not None else ZERO

    def screen(self, x: list[Scalar], denominator: Scalar) -> tuple[dict[int, float], list[int]]:
        """Rows that x / denominator violates, with roughly how far each must move; and rows that it may."""
        if not self.rational:
            return {}, list(range(len(self.rows)))
        for i in range(self._screen.height, len(self.rows)):
            self._screen.add(self.rows[i], self.lower[self.width + i], self.upper[self.width + i])
        return self._screen.classify(x, denominator)

    def suspects(self, x: list[Scalar], denominator: Scalar) -> list[int]:
        """Every row that x / denominator might violate."""
        violated, unsure = self.screen(x, denominator)
        return [*violated, *unsure]

    def by_row(self, prices: Sparse, denominator: Scalar) -> tuple[Scalar, ...]:
        """The prices of the rows' variables, as multipliers of the program's own rows."""
        values = [ZERO] * len(self.rows)
        for v, price in prices.items():
            if v >= self.width:
                values[v - self.width] = divide(price * self.scales[v - self.width], denominator)
        return tuple(values)
