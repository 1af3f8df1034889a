"""Linear forms in named unknowns, with arithmetic, so that one formula gives both a slack and an LP row."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from gmpy2 import mpq

from exactlp.exact import Number, Scalar, as_number
from exactlp.models.builtin.model import Shapes


class Linear:
    """A constant, plus each unknown times its coefficient in `parts`."""

    __slots__ = ("constant", "parts")

    def __init__(self, constant: Number, parts: Mapping[str, Number]) -> None:
        self.constant = constant
        self.parts = {name: value for name, value in parts.items() if value}

    @staticmethod
    def of(value: "Linear | Scalar") -> "Linear":
        return value if isinstance(value, Linear) else Linear(as_number(value), {})

    @staticmethod
    def unknown(name: str) -> "Linear":
        return Linear(mpq(0), {name: mpq(1)})

    def __add__(self, other: "Linear | Scalar") -> "Linear":
        if not isinstance(other, Linear):
            return Linear(self.constant + other, self.parts)
        parts = dict(self.parts)
        for name, value in other.parts.items():
            parts[name] = parts.get(name, 0) + value
        return Linear(self.constant + other.constant, parts)

    def __mul__(self, factor: Scalar) -> "Linear":
        return Linear(self.constant * factor, {name: value * factor for name, value in self.parts.items()})

    __radd__ = __add__
    __rmul__ = __mul__

    def __sub__(self, other: "Linear | Scalar") -> "Linear":
        return self + other * -1

    def __rsub__(self, other: "Linear | Scalar") -> "Linear":
        return self * -1 + other

    def renamed(self, names: Mapping[str, str]) -> "Linear":
        return Linear(self.constant, {names[name]: value for name, value in self.parts.items()})

    def __call__(self, point: Mapping[str, Number]) -> Number:
        return sum((value * point[name] for name, value in self.parts.items()), self.constant)


class Ratio(NamedTuple):
    """An objective. Where it has a denominator, only values that make that positive count."""

    numerator: Linear
    denominator: Linear | None


def flat_names(shapes: Shapes) -> list[str]:
    """One name for each number: a list y has y.1, y.2, ..."""
    return [flat for name, length in shapes.items() for flat in _names(name, length)]


def _names(name: str, length: int | None) -> list[str]:
    if length is None:
        return [name]
    return [f"{name}.{index}" for index in range(1, length + 1)]


def shaped(point: Mapping[str, Any], shapes: Shapes) -> dict[str, Any]:
    """The values of `flat_names`, gathered back into numbers and tuples."""
    return {
        name: point[name] if length is None else tuple(point[flat] for flat in _names(name, length))
        for name, length in shapes.items()
    }
