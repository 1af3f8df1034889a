"""A measure's row, which is text, as a fast function of its names."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from operator import add, itemgetter, mul, sub
from typing import Any

from gmpy2 import mpq

from exactlp.language import Node, parse_relations
from exactlp.models.builtin.model import Model
from exactlp.models.polynomials.slack import AtLeast

Compiled = Callable[[Mapping[str, Any]], Any]


def _quotient(numerator: Any, denominator: Any) -> Any:
    """Divide exactly, even two integers."""
    return numerator * mpq(1) / denominator


_OPERATIONS = {"+": add, "-": sub, "*": mul, "/": _quotient}


def model_row(model: Model) -> AtLeast:
    return parsed_row(model.row, model.row_functions)


@lru_cache
def parsed_row(text: str, functions: tuple[str, ...]) -> AtLeast:
    """A measure's inequality as a tree. It is cached, since row generation asks for it in each round."""
    [(left, _, right)] = parse_relations(text, functions)
    return AtLeast(left, right)


@lru_cache
def compiled(node: Node) -> Compiled:
    """The expression as a function of its names. It has none of `evaluate`'s limits: not for users' text."""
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
