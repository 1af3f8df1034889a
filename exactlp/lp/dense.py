"""Small or dense integer systems, solved by FLINT."""

from flint import fmpz_mat
from gmpy2 import mpz

from exactlp.lp.scalars import Sparse


class Dense:
    """The regular matrix M that some named rows have in some columns."""

    def __init__(self, rows: dict[int, Sparse], columns: list[int]) -> None:
        self.rows = list(rows)
        self.columns = columns
        entries = [int(row.get(j, 0)) for row in rows.values() for j in columns]
        self.matrix = fmpz_mat(len(rows), len(columns), entries)

    def solve(self, right: Sparse, transposed: bool) -> tuple[Sparse, mpz]:
        """x with M x = right, or x M = right: its numerators, and their positive denominator."""
        equations, unknowns = (self.columns, self.rows) if transposed else (self.rows, self.columns)
        matrix = self.matrix.transpose() if transposed else self.matrix
        side = fmpz_mat(len(equations), 1, [int(right.get(i, 0)) for i in equations])
        numerators, denominator = matrix.solve(side).numer_denom()
        x = {j: mpz(int(n)) for j, n in zip(unknowns, numerators.entries(), strict=True) if n}
        return x, mpz(int(denominator))
