"""A measure's row, which is text, as a fast function of its names."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from operator import add, itemgetter, mul, sub
from typing import Any

from gmpy2 import mpq

from exactlp.language import Node
from exactlp.language.grammar import parse_relations
from exactlp.models.model import Model
from exactlp.models.slack import AtLeast

Compiled = Callable[[Mapping[str, Any]], Any]


def _quotient(top: Any, bottom: Any) -> Any:
    """Exact even for two integers."""
    return top * mpq(1) / bottom


_OPERATIONS = {"+": add, "-": sub, "*": mul, "/": _quotient}


def model_row(model: Model) -> AtLeast:
    return _parsed(model.row, model.row_functions)


@lru_cache
def _parsed(row: str, functions: tuple[str, ...]) -> AtLeast:
    """Row generation asks for the row in each round."""
    [(left, _, right)] = parse_relations(row, functions)
    return AtLeast(left, right)


@lru_cache
def compiled(node: Node) -> Compiled:
    """For our own text only: it applies none of the limits that `evaluate` does."""
    if node.kind == "number":
        whole = int(node.value)
        return lambda _: whole
    if node.kind == "name":
        return itemgetter(node.value)
    first, *others = map(compiled, node.children)
    if node.kind == "call":
        return lambda names: names[node.value](first(names))
    if node.kind == "power":
        return lambda names: first(names) ** others[0](names)
    operations = [_OPERATIONS[symbol] for symbol in node.value[1:]]
    steps = list(zip(operations, others, strict=True))

    def left_to_right(names: Mapping[str, Any]) -> Any:
        value = first(names)
        for operation, operand in steps:
            value = operation(value, operand(names))
        return value

    return left_to_right
