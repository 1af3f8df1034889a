"""A measure's row, which is text, as a fast function of its names."""

from collections.abc import Callable, Mapping
from functools import lru_cache, reduce
from operator import add, mul, sub, truediv
from typing import Any

from gmpy2 import mpq

from exactlp.exact import Node
from exactlp.exact.syntax import parse_relations
from exactlp.models.measures import MEASURES
from exactlp.models.model import Model
from exactlp.models.own_rows import AtLeast

Formula = Callable[[Mapping[str, Any]], Any]
_OPERATORS = {"+": add, "-": sub, "*": mul, "/": truediv}


def model_row(model: Model) -> AtLeast:
    by_position = ("y", "p", "q", "k") if model.measure == "walk" and model.players else ()
    [(left, _, right)] = parse_relations(MEASURES[model.measure].row(model), (*"lfCSF", *by_position))
    return AtLeast(left, right)


@lru_cache
def compiled(node: Node) -> Formula:
    """For our own text only: it applies none of the limits that `evaluate` does."""
    if node.kind == "number":
        whole = int(node.value)
        return lambda _: whole
    if node.kind == "name":
        return lambda names: names[node.value]
    first, *rest = map(compiled, node.children)
    if node.kind == "call":
        return lambda names: names[node.value](first(names))
    if node.kind == "power":
        return lambda names: first(names) ** rest[0](names)
    steps = [(_OPERATORS[symbol], part) for symbol, part in zip(node.value[1:], rest, strict=True)]
    start: Formula = (lambda names: mpq(first(names))) if "/" in node.value else first
    return lambda names: reduce(lambda value, step: step[0](value, step[1](names)), steps, start(names))
