"""The values of a claim, and how those of a built-in model are read."""

from collections.abc import Mapping
from typing import TypeAlias

from exactlp._support import limits
from exactlp.errors import InputError, at, unknown
from exactlp.exact import Number
from exactlp.language import Node, NumberReader
from exactlp.models.builtin.model import Model
from exactlp.models.names import read_named

Value: TypeAlias = Number | tuple[Number, ...] | Node
"""A Node is an expression in the claim's parameters."""


def read_model_values(table: object, model: Model) -> tuple[dict[str, Value], bool]:
    """The values by the model's own names, and whether they were given as lambda and mu."""
    smoothness = ("lambda", "mu") if model.smoothness_row else ()
    proper = {name.lower(): name for name in (*model.unknowns, *smoothness)}
    read = NumberReader()
    values: dict[str, Value] = {}
    for written, given in read_named(table).items():
        name = proper.get(written.lower())
        if name is None:
            raise unknown("name", written, proper.values())
        with at(name):
            if name in values:
                raise InputError("it is given twice")
            value = _read_shaped(given, model.unknowns.get(name), name in model.outcome.by_position, read)
            entries = value if isinstance(value, tuple) else (value,)
            if name not in ("mu", *model.free) and any(entry < 0 for entry in entries):
                raise InputError("it is negative, and the method needs non-negative multipliers")
            values[name] = value
    if any(name in values for name in smoothness):
        return _from_smoothness(numbers_among(values)), True
    return {name: values[name] for name in model.unknowns if name in values}, False


def numbers_among(values: Mapping[str, Value]) -> dict[str, Number]:
    return {name: value for name, value in values.items() if isinstance(value, Number)}


def _read_shaped(
    value: object, length: int | None, by_position: bool, read: NumberReader
) -> Number | tuple[Number, ...]:
    if not isinstance(value, list | tuple):
        if length and not by_position:
            raise InputError(f"expected a list of {length} numbers")
        return read(value)
    if length is None and not by_position:
        raise InputError("expected one number, not a list")
    has_right_length = len(value) == length if length else 0 < len(value) <= limits.PLAYERS
    if not has_right_length:
        raise InputError(f"expected one number for each of the {length or 'n'} players, not {len(value)}")
    return tuple(map(read, value))


def _from_smoothness(values: dict[str, Number]) -> dict[str, Value]:
    if "lambda" not in values or "mu" not in values or "y" in values:
        raise InputError("give both lambda and mu, or else gamma and y")
    if values["mu"] >= 1:
        raise InputError("mu: it must be below 1, since the bound is lambda/(1 - mu)")
    y = 1 / (1 - values["mu"])
    gamma = values["lambda"] * y
    if values.get("gamma", gamma) != gamma:
        raise InputError(f"gamma: lambda/(1 - mu) is {gamma}, not {values['gamma']}")
    return {"gamma": gamma, "y": y}
