"""An expression as a tree."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from exactlp._support.decimals import terminating_decimal


@dataclass(frozen=True)
class Node:
    """One node of an expression.

    kind      value      children
    number    an mpq
    name      the name
    add       signs      the terms, with "+" or "-" for each in `value`
    multiply  operators  the factors, with "*" or "/" for each in `value`
    power                base and exponent
    call      the name   the arguments
    """

    kind: Literal["number", "name", "add", "multiply", "power", "call"]
    value: Any = None
    children: tuple["Node", ...] = ()

    def names(self) -> Iterator[str]:
        """The free names, in order of appearance, with repeats."""
        if self.kind == "name":
            yield self.value
        elif self.kind == "call" and self.value == "sum":
            term, index, *ends = self.children
            yield from (name for name in term.names() if name != index.value)
            yield from (name for end in ends for name in end.names())
        elif not (self.kind == "call" and self.value == "root"):
            yield from (name for child in self.children for name in child.names())

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def depth(self) -> int:
        level, depth = [self], 0
        while level:
            level = [child for node in level for child in node.children]
            depth += 1
        return depth

    def substituted(self, meanings: Mapping[str, "Node"]) -> "Node":
        """The tree with these names replaced, all at once. The index of a sum must not be among them."""
        if self.kind == "name":
            return meanings.get(self.value, self)
        return replace(self, children=tuple(child.substituted(meanings) for child in self.children))

    def __str__(self) -> str:
        """Plain ASCII with every product spelt out: the form that certificates hold."""
        if self.kind == "number":
            return str(terminating_decimal(self.value))
        if self.kind == "name":
            return str(self.value)
        if self.kind == "call":
            return f"{self.value}({', '.join(map(str, self.children))})"
        parts = [f"({child})" if self.needs_brackets(child) else str(child) for child in self.children]
        if self.kind == "power":
            return "^".join(parts)
        gap = " " if self.kind == "add" else ""
        text = f"-{parts[0]}" if self.value[0] == "-" else parts[0]
        for operator, part in zip(self.value[1:], parts[1:], strict=True):
            text += f"{gap}{operator}{gap}{part}"
        return text

    def needs_brackets(self, child: "Node") -> bool:
        order = ("add", "multiply", "power")
        return child.kind in order and order.index(child.kind) <= order.index(self.kind)
