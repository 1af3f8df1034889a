"""SciPy's arguments as a program: lists, NumPy arrays and sparse matrices of exact numbers."""

import numbers
import sys
from collections.abc import Iterator, Mapping, Set
from decimal import Decimal
from typing import Any, Literal, get_args

from gmpy2 import mpq

from exactlp.errors import InputError, at, quoted, unknown
from exactlp.lp.model.numerals import Numerals, infinite_sign
from exactlp.lp.model.program import Program
from exactlp.lp.model.scalars import ZERO, Sparse
from exactlp.lp.watch import check_deadline

FloatReading = Literal["refuse", "decimal", "binary"]
_FLOATS = get_args(FloatReading)
_MOST_AXES = 64  # As in NumPy.


class ArrayReader:
    """Builds `program` from arrays. `floats` says how to read a float that is not plainly an integer."""

    def __init__(self, floats: FloatReading) -> None:
        if floats not in _FLOATS:
            raise unknown("value of floats", floats, _FLOATS)
        self._floats = floats
        self._numerals = Numerals()
        self.program = Program()
        self.inequalities = 0

    def read(self, c: Any, A_ub: Any, b_ub: Any, A_eq: Any, b_eq: Any, bounds: Any) -> None:
        self._add_columns(c, bounds)
        self._add_rows("ub", A_ub, b_ub)
        self.inequalities = len(self.program.rows)
        self._add_rows("eq", A_eq, b_eq)

    def _add_columns(self, c: Any, bounds: Any) -> None:
        costs = _vector(c, "c")
        for j, (cost, (lower, upper)) in enumerate(zip(costs, _pairs(bounds, len(costs)), strict=True)):
            with at(f"c[{j}]"):
                cost = self._number(cost)
            with at(f"bounds[{j}]"):
                self.program.add_column(f"x{j}", cost, *self.limits(lower, upper))

    def limits(self, lower: Any, upper: Any) -> tuple[mpq | None, mpq | None]:
        """Read one variable's bounds."""
        check_deadline()
        return self._limit(lower, -1), self._limit(upper, 1)

    def _add_rows(self, kind: str, matrix: Any, sides: Any) -> None:
        """Add the rows of A_ub and b_ub, if `kind` is "ub", or of A_eq and b_eq."""
        sides = [] if sides is None else _vector(sides, f"b_{kind}")
        rows = [] if matrix is None else self._rows(matrix, f"A_{kind}", len(sides))
        if len(rows) != len(sides):
            raise InputError(f"A_{kind} has {len(rows)} rows, but b_{kind} has {len(sides)} values")
        for i, (entries, side) in enumerate(zip(rows, sides, strict=True)):
            check_deadline()
            with at(f"b_{kind}[{i}]"):
                upper = None if kind == "ub" and _infinite_sign(side) > 0 else self._number(side)
            self.program.add_row(f"{kind}{i}", entries, upper if kind == "eq" else None, upper)

    def _rows(self, matrix: Any, name: str, height: int) -> list[Sparse]:
        width = len(self.program.columns)
        if hasattr(matrix, "tocoo") or getattr(getattr(matrix, "dtype", None), "kind", "O") in "biuf":
            cells = _nonzero_cells(matrix, name, height, width)
        else:
            sublists = _dense_rows(matrix, name, width)
            height = len(sublists)
            cells = ((i, j, value) for i, sublist in enumerate(sublists) for j, value in enumerate(sublist))
        rows: list[Sparse] = [{} for _ in range(height)]
        for i, j, value in cells:
            check_deadline()
            if type(value) is not int or value:
                try:
                    rows[i][j] = rows[i].get(j, ZERO) + self._number(value)  # A sparse cell may be repeated.
                except InputError as error:
                    raise type(error)(f"{name}[{i}, {j}]: {error}") from None
        return rows

    def _limit(self, value: Any, open_side: int) -> mpq | None:
        if value is None or _infinite_sign(value) == open_side:
            return None
        if _infinite_sign(value):
            raise InputError(f"the {'upper' if open_side > 0 else 'lower'} bound cannot be {value}")
        return self._number(value)

    def _number(self, value: Any) -> mpq:
        if isinstance(value, int) or type(value) is mpq:
            return mpq(value)
        value = _scalar(value)
        if isinstance(value, str | Decimal):
            return self._numerals[str(value).strip()]
        if _is_float(value):
            return self._float(value)
        if getattr(value, "dtype", None) == "bool" and not value.shape:
            return mpq(int(value))
        # These load FLINT, which plain numbers do not need.
        from exactlp.exact import Algebraic
        from exactlp.exact.rational import to_rational

        if isinstance(value, Algebraic):
            raise InputError(f"{quoted(value)} is irrational, and a linear program takes only rationals")
        return to_rational(value)

    def _float(self, value: Any) -> mpq:
        if value != value or _infinite_sign(value):
            raise InputError(f"{value} is not a finite number")
        if self._floats == "decimal":
            return self._numerals[_shortest_digits(value)]
        exact = mpq(*value.as_integer_ratio())
        # Where floats are more than 1 apart, as at 1e23, an integer was rounded like any other number.
        is_plain_integer = exact.denominator == 1 and abs(exact) < 2 ** _significant_bits(value)
        if is_plain_integer or self._floats == "binary":
            return exact
        raise InputError(
            f'the float {value!s} may not be the number that you meant: pass floats="decimal" to read floats '
            'as they print, or floats="binary" for their exact binary values; or give a str or a Fraction'
        )


def check_integrality(integrality: Any, relax: bool) -> None:
    """Refuse semi-continuous variables (SciPy's codes 2 and 3), and integers (code 1) unless `relax`."""
    codes = [] if integrality is None else _vector(integrality, "integrality")
    if any(code not in (0, 1) for code in codes):
        raise InputError("integrality may hold only 0 and 1: semi-continuous variables are not supported")
    if any(codes) and not relax:
        raise InputError("integrality asks for integer variables; pass relax=True to solve the relaxation")


def _is_float(value: Any) -> bool:
    return (
        isinstance(value, numbers.Real)
        and not isinstance(value, numbers.Rational)
        and hasattr(value, "as_integer_ratio")
    )


def _significant_bits(value: Any) -> int:
    """The precision of this kind of float. Arithmetic cannot tell, since it may widen the float first."""
    if isinstance(value, float):
        return sys.float_info.mant_dig
    if hasattr(value, "dtype"):
        import numpy as np

        return int(np.finfo(value.dtype).nmant) + 1
    return getattr(value, "precision", 0)


def _shortest_digits(value: Any) -> str:
    """The shortest decimal that gives this float at its own precision, whatever NumPy's print options."""
    if isinstance(value, float):
        return repr(float(value))
    if hasattr(value, "dtype"):
        import numpy as np

        return np.format_float_scientific(value, unique=True)
    return str(value)


def _infinite_sign(value: Any) -> int:
    return infinite_sign(str(value).strip()) if isinstance(value, str | Decimal) or _is_float(value) else 0


def _items(value: Any) -> list[Any] | None:
    """The items along the first axis, or None for a scalar. NumPy's items keep their own precision."""
    if isinstance(value, list | tuple):
        return list(value)
    if hasattr(value, "toarray"):
        return _items(value.toarray())
    if hasattr(value, "__array__"):
        import numpy as np

        array = np.asarray(value)
        return list(array) if array.ndim else None
    if hasattr(value, "tolist"):
        return _items(value.tolist())
    is_sequence = hasattr(value, "__iter__") and not isinstance(value, str | bytes | Mapping | Set)
    return list(value) if is_sequence else None


def _scalar(value: Any) -> Any:
    """The number in an array of no dimensions, and anything else as it is."""
    if isinstance(value, float | str) or not hasattr(value, "__array__"):
        return value
    import numpy as np

    return np.asarray(value)[()]


def _vector(value: Any, name: str) -> list[Any]:
    """The entries of a scalar, or of an array in which at most one axis is longer than 1, as in SciPy."""
    items = _items(value)
    if items is None:
        return [_scalar(value)]
    for _ in range(_MOST_AXES):
        if not items or _items(items[0]) is None:
            return list(map(_scalar, items))
        sublists = [_items(item) or [] for item in items]
        if len(sublists) > 1 and any(len(sublist) != 1 for sublist in sublists):
            break
        items = [item for sublist in sublists for item in sublist]
    raise InputError(f"{name} must be a vector, not a matrix")


def _dense_rows(matrix: Any, name: str, width: int) -> list[list[Any]]:
    items = _items(matrix)
    sublists = [sublist for sublist in map(_items, items or ()) if sublist is not None]
    if items is None or len(sublists) != len(items):
        raise InputError(f"{name} must be a matrix, such as [[1, 2], [3, 4]]")
    for i, sublist in enumerate(sublists):
        if len(sublist) != width:
            raise InputError(f"{name}[{i}] has {len(sublist)} entries, but c has {width}")
    return sublists


def _nonzero_cells(matrix: Any, name: str, height: int, width: int) -> Iterator[tuple[int, int, Any]]:
    import numpy as np

    if tuple(matrix.shape) != (height, width) and (height or 0 not in matrix.shape):
        raise InputError(
            f"{name} has shape {tuple(matrix.shape)}, but its right side and c need {(height, width)}"
        )
    if hasattr(matrix, "tocoo"):
        cells = matrix.tocoo()
        return zip(cells.row.tolist(), cells.col.tolist(), cells.data, strict=True)
    array = np.asarray(matrix).reshape(height, width)
    rows, columns = array.nonzero()
    return zip(rows.tolist(), columns.tolist(), array[rows, columns], strict=True)


def _pairs(bounds: Any, width: int) -> list[list[Any]]:
    """One (lower, upper) for each column."""
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        sides = [_vector(side, "bounds") for side in (bounds.lb, bounds.ub)]
        bounds = list(zip(*sides, strict=False))
    items = [] if bounds is None else _items(bounds)
    if items is None:
        raise InputError(f"bounds must be a (lower, upper) pair or a list of them, not {quoted(bounds)}")
    sublists = [_items(item) for item in items]
    if all(sublist is None for sublist in sublists):
        sublists = [items]
    elif len(sublists) == 2 and all(sublist is not None and len(sublist) == 1 for sublist in sublists):
        sublists = [_vector(items, "bounds")]  # One pair, as a column.
    if sublists == [[]]:
        sublists = [[0, None]]
    pairs = [list(map(_scalar, sublist)) for sublist in sublists if sublist is not None and len(sublist) == 2]
    if len(pairs) != len(sublists) or len(pairs) not in (1, width):
        raise InputError(f"bounds must be one (lower, upper) pair, or one for each of the {width} variables")
    return pairs * width if len(pairs) == 1 else pairs
