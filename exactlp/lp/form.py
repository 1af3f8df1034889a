"""The program as the simplex sees it: a minimisation, with one variable for each column and each row."""

from exactlp.lp.program import Program, Row
from exactlp.lp.scalars import ONE, ZERO, Scalar, all_rational, clear_denominators, scalar


class Form:
    """Variable j < width is column j. Variable width + i is row i's activity times `scales[i]`.

    If the program is rational, the scales make every entry an integer.
    """

    def __init__(self, program: Program) -> None:
        columns = program.columns
        self.width = len(columns)
        self.lower = [column.lower for column in columns]
        self.upper = [column.upper for column in columns]
        sign = -1 if program.maximize else 1
        self.costs = {j: sign * column.cost for j, column in enumerate(columns) if column.cost}
        self.rational = all_rational(
            [value or ZERO for value in (*self.lower, *self.upper, *self.costs.values())]
        ) and all(map(is_rational, program.rows))
        self.rows: list[dict[int, Scalar]] = []
        self.scales: list[Scalar] = []
        self.norms: list[Scalar] = [ONE] * self.width
        for row in program.rows:
            self.add(row)

    def add(self, row: Row) -> None:
        entries, scale = self.clear(row.entries)
        self.rows.append(entries)
        self.scales.append(scale)
        self.norms.append(scalar(max(map(abs, entries.values()), default=ONE)))
        self.lower.append(None if row.lower is None else row.lower * scale)
        self.upper.append(None if row.upper is None else row.upper * scale)

    def clear(self, vector: dict[int, Scalar]) -> tuple[dict[int, Scalar], Scalar]:
        """The vector times a positive scale, and that scale: integers, if the program is rational."""
        if not self.rational:
            return dict(vector), ONE
        values, scale = clear_denominators(vector.values())
        return dict(zip(vector, values, strict=True)), scale

    def resting_value(self, variable: int) -> Scalar:
        """Where a variable is held when nothing prefers one bound."""
        lower, upper = self.lower[variable], self.upper[variable]
        return lower if lower is not None else upper if upper is not None else ZERO


def is_rational(row: Row) -> bool:
    return all_rational(row.entries.values()) and all_rational((row.lower or ZERO, row.upper or ZERO))
