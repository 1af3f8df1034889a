"""The grammar of expressions:

expression = ["-"] product {("+" | "-") product}
product    = power {("*" | "/") power}
power      = atom ["^" atom]
atom       = decimal | name | "(" expression ")" | "sqrt(" expression ")"
           | "sum(" term "," index "," first "," last ")"
"""

import re
from fractions import Fraction
from typing import Literal, NamedTuple

from .faults import Invalid, quoted, require
from .reading import NAME, integer

CHARACTERS = r"[-+*/^(),. A-Za-z0-9_]+"
TOKEN = rf"[0-9]+(?:\.[0-9]+)?|{NAME}|_t|_u|\S"
END = ""  # The token after the last.


class Operation(NamedTuple):
    """a - b is read as a + negative(b), and a / b as a * inverse(b)."""

    operator: Literal["+", "*", "^", "negative", "inverse", "sqrt", "sum"]
    parts: list["Tree"]


Tree = int | Fraction | str | Operation  # A string is a name.


def parse(text: str) -> Tree:
    if not re.fullmatch(CHARACTERS, text):
        raise Invalid(f"expected an expression, and found {quoted(text)}")
    parser = Parser(text)
    try:
        tree = parser.expression()
    except RecursionError:
        raise Invalid("an expression has too many brackets inside each other") from None
    require(parser.next() == END, f"an expression is malformed at {quoted(parser.next())}")
    return tree


def free_names(tree: Tree) -> set[str]:
    """The names in it, other than the index of a sum within that sum's term."""
    if not isinstance(tree, Operation):
        return {tree} if isinstance(tree, str) else set()
    if tree.operator == "sum":
        term, index, first, last = map(free_names, tree.parts)
        return (term - index) | first | last
    return set().union(*map(free_names, tree.parts))


class Parser:
    """One method for each line of the grammar."""

    def __init__(self, text: str) -> None:
        self.unread: list[str] = [END, *reversed(re.findall(TOKEN, text))]

    def next(self) -> str:
        return self.unread[-1]

    def takes(self, token: str) -> bool:
        """Pass over this token, if it is the next."""
        if self.unread[-1] != token:
            return False
        self.unread.pop()
        return True

    def expression(self) -> Tree:
        parts = [] if self.next() == "-" else [self.product()]
        while True:
            if self.takes("+"):
                parts.append(self.product())
            elif self.takes("-"):
                parts.append(Operation("negative", [self.product()]))
            else:
                return parts[0] if len(parts) == 1 else Operation("+", parts)

    def product(self) -> Tree:
        parts = [self.power()]
        while True:
            if self.takes("*"):
                parts.append(self.power())
            elif self.takes("/"):
                parts.append(Operation("inverse", [self.power()]))
            else:
                return parts[0] if len(parts) == 1 else Operation("*", parts)

    def power(self) -> Tree:
        base = self.atom()
        if self.takes("^"):
            return Operation("^", [base, self.atom()])
        return base

    def atom(self) -> Tree:
        require(self.next() != END, "an expression is malformed: it ends too soon")
        if self.next() == "(":
            return self.bracket(1)[0]
        token = self.unread.pop()
        if token == "sqrt":
            return Operation("sqrt", self.bracket(1))
        if token == "sum":
            return Operation("sum", self.bracket(4))
        if not token[0].isdigit():
            return token  # Anything else passes as a name, and is refused when it is looked up.
        units, _, decimals = token.partition(".")
        if decimals:
            return Fraction(integer(units + decimals), 10 ** len(decimals))
        return integer(units)

    def bracket(self, length: int) -> list[Tree]:
        require(self.takes("("), "a function has no bracket")
        parts = [self.expression()]
        while self.takes(","):
            parts.append(self.expression())
        require(self.takes(")"), "a bracket is malformed: it is not closed")
        require(len(parts) == length, f"a bracket is malformed: it has {len(parts)} parts, not {length}")
        return parts
