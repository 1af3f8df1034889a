"""Sparse LU factorisation with Markowitz pivoting, over any exact field."""

from collections import defaultdict
from heapq import heapify, heappop, heappush

from exactlp.lp.model.scalars import Number, Sparse, scalar


class SparseLU:
    """An LU factorisation of a square, regular matrix given as {row: {column: entry}}."""

    def __init__(self, matrix: dict[int, Sparse]) -> None:
        rows = {i: dict(row) for i, row in matrix.items()}
        users: dict[int, set[int]] = defaultdict(set)
        for i, row in rows.items():
            for j in row:
                users[j].add(i)
        # Each step is (row, column, pivot, the rest of the pivot row, multiples taken from other rows).
        self._steps: list[tuple[int, int, Number, Sparse, Sparse]] = []
        queue = [(len(row), i) for i, row in rows.items()]
        heapify(queue)
        while queue:
            length, i = heappop(queue)
            if i not in rows or len(rows[i]) != length:
                continue
            rest = rows.pop(i)
            j = min(rest, key=lambda j: (len(users[j]), j))
            for column in rest:
                users[column].remove(i)
            pivot = scalar(rest.pop(j))
            multiples: Sparse = {}
            for other in users.pop(j):
                row = rows[other]
                multiples[other] = multiple = row.pop(j) / pivot
                for column, entry in rest.items():
                    if value := row.get(column, 0) - multiple * entry:
                        row[column] = value
                        users[column].add(other)
                    else:
                        del row[column]
                        users[column].remove(other)
                heappush(queue, (len(row), other))
            self._steps.append((i, j, pivot, rest, multiples))

    def solve(self, right: Sparse, transposed: bool) -> Sparse:
        """x by column with M x = right or, if transposed, x by row with x M = right."""
        if transposed:
            return self._solve_transposed(right)
        right = dict(right)
        for i, _, _, _, multiples in self._steps:
            if value := right.get(i):
                for other, multiple in multiples.items():
                    right[other] = right.get(other, 0) - multiple * value
        x: Sparse = {}
        for i, j, pivot, rest, _ in reversed(self._steps):
            if value := right.get(i, 0) - sum(entry * x[k] for k, entry in rest.items() if k in x):
                x[j] = value / pivot
        return x

    def _solve_transposed(self, right: Sparse) -> Sparse:
        right = dict(right)
        y: Sparse = {}
        for i, j, pivot, rest, _ in self._steps:
            if value := right.get(j):
                y[i] = value = value / pivot
                for column, entry in rest.items():
                    right[column] = right.get(column, 0) - entry * value
        for i, _, _, _, multiples in reversed(self._steps):
            if change := sum(multiple * y[k] for k, multiple in multiples.items() if k in y):
                y[i] = y.get(i, 0) - change
        return {i: value for i, value in y.items() if value}
