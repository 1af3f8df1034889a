"""SymPy's assumptions on symbols. A claim reads names alone, so it must itself say what they assume."""

import warnings
from collections.abc import Iterable, Mapping
from importlib import import_module
from typing import Any

from exactlp.errors import InputError, quoted
from exactlp.exact import Number
from exactlp.language import canonical_name
from exactlp.models.builtin.model import Model
from exactlp.models.own.ranges import Polyhedron
from exactlp.models.own.rows import OwnRows
from exactlp.models.values import Value

_FIRST_TO_NAME = ("negative", "positive", "nonpositive", "nonnegative", "even", "odd", "prime", "integer")
"""SymPy deduces many facts from one. These are the ones that people give."""


def check_assumptions(
    symbols: Iterable[Any], rows: Model | OwnRows, values: Mapping[str, Value], has_loads_key: bool
) -> None:
    """Refuse a symbol that has values outside its name's range in the claim, and warn of one with fewer."""
    default_integers = rows.written.load_names if isinstance(rows, OwnRows) and not has_loads_key else ()
    for symbol in sorted(symbols, key=str):
        name = canonical_name(symbol.name)
        if name in default_integers and not symbol.is_integer:
            raise InputError(
                f"SymPy's {quoted(name)} is not assumed to be an integer, though loads are by default: "
                'give the key `loads`, as "real" or "integer"'
            )
        if (meaning := _meaning(name, rows, values)) is None:
            continue
        stated, words = meaning
        assumed = symbol.assumptions0
        facts = sorted(assumed, key=lambda fact: (not assumed[fact], fact not in _FIRST_TO_NAME, fact))
        fact = next((fact for fact in facts if getattr(stated, f"is_{fact}", None) != assumed[fact]), None)
        if fact is None:
            continue
        message = (
            f"SymPy's {quoted(name)} has {fact}={assumed[fact]}, but in the claim it is {words}: "
            "use a plain symbol, and give its range by `loads`, `parameters`, `where` or a row"
        )
        if not (stated.is_Symbol and name not in values and stated.assumptions0.items() <= assumed.items()):
            raise InputError(message)
        warnings.warn(message, stacklevel=2)


def _meaning(name: str, rows: Model | OwnRows, values: Mapping[str, Value]) -> tuple[Any, str] | None:
    """What the claim says of a name, for SymPy and in words. The argument of a latency has no range."""
    sympy = import_module("sympy")
    value = values.get(name)
    if isinstance(value, Number):
        return sympy.sympify(value), str(value)
    if value is not None:
        return sympy.Symbol(name, real=True), "no single number"
    if name in rows.free:
        return sympy.Symbol(name, real=True), "any real number"
    if name in rows.unknowns:
        return sympy.Symbol(name, nonnegative=True), "any real number from 0 on"
    if isinstance(rows, Model) or name not in (names := [*rows.written.load_names, *rows.parameters]):
        return None
    variables, index = rows.variables, names.index(name)
    least = min(
        Polyhedron(variables, (each.polynomial(variables) for each in row.conditions)).least[index]
        for row in rows.inequalities
    )
    kind = list(variables.values())[index]
    stated = sympy.Symbol(name, **{kind: True, "positive" if least else "nonnegative": True})
    return stated, f"any {kind} number from {least} on"
