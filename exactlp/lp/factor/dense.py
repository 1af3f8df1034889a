"""Small or dense integer systems, solved by FLINT."""

from gmpy2 import mpz


class Dense:
    """The regular matrix M that some named rows have in some columns."""

    def __init__(self, rows: dict[int, dict[int, int | mpz]], columns: list[int]) -> None:
        from flint import fmpz_mat  # Slow to load, and a good guess needs no pivot and so no FLINT.

        self.rows = list(rows)
        self.columns = columns
        entries = [int(row.get(j, 0)) for row in rows.values() for j in columns]
        self.matrix = fmpz_mat(len(rows), len(columns), entries)

    def solve(self, right: dict[int, mpz], transposed: bool) -> tuple[dict[int, mpz], mpz]:
        """x with M x = right, or x M = right: its numerators, and their positive denominator."""
        from flint import fmpq_mat, fmpz_mat

        if transposed:
            equations, unknowns, matrix = self.columns, self.rows, self.matrix.transpose()
        else:
            equations, unknowns, matrix = self.rows, self.columns, self.matrix
        side = fmpz_mat(len(equations), 1, [int(right.get(i, 0)) for i in equations])
        solution = matrix.solve(side)
        assert isinstance(solution, fmpq_mat)
        numerators, denominator = solution.numer_denom()
        x = {j: mpz(int(n)) for j, n in zip(unknowns, numerators.entries(), strict=True) if n}
        return x, mpz(int(denominator))
