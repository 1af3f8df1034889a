"""The text of a function of the parameter, which also knows its values and its form in SymPy."""

from typing import Any

from exactlp.exact import Number
from exactlp.language import Node, evaluate, parse


class Expression(str):
    """Text in one name, with + - * / ^ and sqrt alone.

    `sympy.sympify` of it is exact, and takes the name for a plain symbol, even if it is beta or lambda.
    """

    __slots__ = ()

    def value_at(self, name: str, value: Number) -> Number:
        """Raises InputError if it divides by 0 there."""
        number: Number = evaluate(parse(self), {name: value})
        return number

    def _sympy_(self) -> Any:
        return _in_sympy(parse(self))


def _in_sympy(node: Node) -> Any:
    import sympy

    if node.kind == "number":
        return sympy.Rational(int(node.value.numerator), int(node.value.denominator))
    if node.kind == "name":
        return sympy.Symbol(node.value)
    parts = [_in_sympy(child) for child in node.children]
    if node.kind == "call":
        return sympy.sqrt(*parts)
    if node.kind == "power":
        return sympy.Pow(*parts)
    operands = zip(node.value, parts, strict=True)
    if node.kind == "add":
        return sympy.Add(*[-part if sign == "-" else part for sign, part in operands])
    return sympy.Mul(*[1 / part if operator == "/" else part for operator, part in operands])
