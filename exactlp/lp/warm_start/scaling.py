"""Scaling by powers of two, for a program whose numbers are too large for a floating-point solver."""

from collections.abc import Sequence

from gmpy2 import mpq

from exactlp.lp.model.program import Column, Constraint, Program
from exactlp.lp.model.scalars import ZERO, Number, rational
from exactlp.lp.watch import check_deadline

_PASSES = 3  # Over the rows and then the columns. More seldom change a scale.
_ENTRY_BITS = 40  # HiGHS refuses an entry from 2^49 on, and is unreliable well before that.
_FARTHEST = mpq(2**60)  # It takes a bound from 2^67 on as infinite.
_DEAREST = mpq(2**30)  # It gives up on dual values that are much larger.


def balanced(program: Program) -> Program:
    """The rational program with each row, each column and the objective scaled, so it has the same bases.

    Each row's and column's median entry is brought near 1, which undoes a choice of units. A lone large
    entry is then cut down by its row and its column in equal parts. A bound or a cost that is still too
    large is cut off, since the result only serves a guess.
    """
    sizes = [{j: _bits(entry) for j, entry in row.entries.items()} for row in program.rows]
    row_shifts, column_shifts = _centring_shifts(sizes, len(program.columns))
    _shrink_outliers(sizes, row_shifts, column_shifts)

    # All variables can share one more unit, and so can all costs.
    bound_sizes, cost_sizes = [], []
    for row, shift in zip(program.rows, row_shifts, strict=True):
        bound_sizes += [_bits(bound) + shift for bound in (row.lower, row.upper) if bound]
    for column, shift in zip(program.columns, column_shifts, strict=True):
        bound_sizes += [_bits(bound) - shift for bound in (column.lower, column.upper) if bound]
        if column.cost:
            cost_sizes.append(_bits(column.cost) + shift)
    bound_shift, cost_shift = _centring(bound_sizes), _centring(cost_sizes)

    scaled = Program(program.maximize)
    column_scales = [mpq(2) ** shift for shift in column_shifts]
    for column, shift in zip(program.columns, column_shifts, strict=True):
        cost = _shifted(column.cost, shift + cost_shift, _DEAREST) or ZERO
        lower, upper = (_shifted(bound, bound_shift - shift) for bound in (column.lower, column.upper))
        scaled.columns.append(Column(column.name, cost, lower, upper))
    for row, shift in zip(program.rows, row_shifts, strict=True):
        check_deadline()
        row_scale = mpq(2) ** shift
        entries = {j: entry * row_scale * column_scales[j] for j, entry in row.entries.items()}
        lower, upper = (_shifted(bound, bound_shift + shift) for bound in (row.lower, row.upper))
        scaled.rows.append(Constraint(row.name, entries, lower, upper))
    return scaled


def _centring_shifts(sizes: list[dict[int, int]], width: int) -> tuple[list[int], list[int]]:
    row_shifts, column_shifts = [0] * len(sizes), [0] * width
    for _ in range(_PASSES):
        by_column: list[list[int]] = [[] for _ in range(width)]
        for i, row in enumerate(sizes):
            check_deadline()
            row_shifts[i] = shift = _centring([size + column_shifts[j] for j, size in row.items()])
            for j, size in row.items():
                by_column[j].append(size + shift)
        previous, column_shifts = column_shifts, list(map(_centring, by_column))
        if column_shifts == previous:
            break
    return row_shifts, column_shifts


def _shrink_outliers(sizes: list[dict[int, int]], row_shifts: list[int], column_shifts: list[int]) -> None:
    for i, row in enumerate(sizes):
        for j, size in row.items():
            excess = size + row_shifts[i] + column_shifts[j] - _ENTRY_BITS
            if excess > 0:
                row_shifts[i] -= excess // 2
                column_shifts[j] -= excess - excess // 2


def _centring(sizes: Sequence[int]) -> int:
    """The shift that takes the median size to 0."""
    return -sorted(sizes)[(len(sizes) - 1) // 2] if sizes else 0


def _bits(value: Number) -> int:
    """log2 |value|, within 1."""
    fraction = rational(value)
    return fraction.numerator.bit_length() - fraction.denominator.bit_length()


def _shifted(value: Number | None, shift: int, limit: mpq = _FARTHEST) -> mpq | None:
    if value is None:
        return None
    return max(-limit, min(rational(value) * mpq(2) ** shift, limit))
