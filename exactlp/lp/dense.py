"""Integer systems solved by FLINT."""

from flint import fmpz_mat
from gmpy2 import mpz

from exactlp.lp.elimination import Sparse
from exactlp.lp.scalars import Scalar


class Dense:
    """A square, regular integer matrix given as {row: {column: entry}}."""

    def __init__(self, matrix: dict[int, Sparse], columns: list[int]) -> None:
        self._rows, self._columns = list(matrix), columns
        self._matrix = fmpz_mat([[int(row.get(j, 0)) for j in columns] for row in matrix.values()])

    def solve(self, right: Sparse) -> tuple[Sparse, Scalar]:
        return _solve(self._matrix, right, self._rows, self._columns)

    def solve_transposed(self, right: Sparse) -> tuple[Sparse, Scalar]:
        return _solve(self._matrix.transpose(), right, self._columns, self._rows)


def _solve(
    matrix: fmpz_mat, right: Sparse, equations: list[int], unknowns: list[int]
) -> tuple[Sparse, Scalar]:
    column = fmpz_mat(len(equations), 1, [int(right.get(i, 0)) for i in equations])
    numerators, denominator = matrix.solve(column).numer_denom()
    values = zip(unknowns, numerators.entries(), strict=True)
    return {j: mpz(int(value)) for j, value in values if value}, mpz(int(denominator))
