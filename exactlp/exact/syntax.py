"""The expression reader: text in, tree out. The text is never run as code."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any, NoReturn

from exactlp import limits
from exactlp.errors import InputError, quoted
from exactlp.exact.rational import parse_rational, terminating_decimal
from exactlp.exact.tokens import Token, tokenize

FUNCTIONS = {"sqrt": "sqrt(a)", "sum": "sum(term, index, first, last)", "root": "root(polynomial, near)"}
RELATIONS = (">=", "<=", ">", "<", "=")
_UNSUPPORTED = {"abs", "ceil", "cos", "exp", "floor", "ln", "log", "max", "min", "pow", "sin", "tan"}
_WORDS = {"all", "and", "else", "every", "for", "given", "if", "not", "or", "otherwise", "then", "unless"}
_WORDS |= {"when", "whenever", "where", "while", "with"}
_BRACKETS = {"(": ")", "[": "]", "{": "}"}


@dataclass(frozen=True, slots=True)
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

    kind: str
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
        rest = "".join(
            f"{gap}{sign}{gap}{part}" for sign, part in zip(self.value[1:], parts[1:], strict=True)
        )
        return "-" * (self.value[0] == "-") + parts[0] + rest

    def needs_brackets(self, child: "Node") -> bool:
        order = ("add", "multiply", "power")
        return child.kind in order and order.index(child.kind) <= order.index(self.kind)


def parse(text: str, functions: Collection[str] = ()) -> Node:
    """Read one expression. `functions` are further names that take one argument.

    >>> print(parse(r"\\frac{369}{34} K_e² − 2γ√5"))
    (369/34)*K^2 - 2*gamma*sqrt(5)
    """
    reader = _Reader(text, functions)
    node = reader.sum()
    reader.expect("end")
    return node


def parse_relations(text: str, functions: Collection[str] = ()) -> list[tuple[Node, str, Node]]:
    """Read `a >= b`, or a chain such as `0 <= a <= 1`, as (left, relation, right) triples."""
    reader = _Reader(text, functions)
    left = reader.sum()
    relations: list[tuple[Node, str, Node]] = []
    while reader.next.kind in RELATIONS:
        if relations and reader.has_seam:
            reader.fail("two relations run together: list rows apart, and join conditions with `and`")
        relation, reader.has_seam = reader.take().kind, False
        relations.append((left, relation, left := reader.sum()))
    reader.expect("end")
    if not relations:
        raise InputError(f"{quoted(text)} has no >= or <=")
    return relations


class _Reader:
    def __init__(self, text: str, functions: Collection[str]) -> None:
        self.text = text
        self.functions = functions
        self.tokens = tokenize(text)[::-1]
        self.depth = 0
        self.has_seam = False
        """A line break, or a product written with a gap, where one relation may end and another begin."""

    @property
    def next(self) -> Token:
        return self.tokens[-1]

    def take(self) -> Token:
        self.has_seam |= bool(re.search(r"\n|&|quad|\$", self.next.gap)) and self.next.kind in ("+", "-")
        return self.tokens.pop() if len(self.tokens) > 1 else self.next

    def fail(self, cause: str, token: Token | None = None) -> NoReturn:
        raise InputError(f"{cause}, at column {(token or self.next).column} of {quoted(self.text)}")

    def expect(self, kind: str) -> None:
        if self.next.kind == "," != kind:
            self.fail("a comma is ambiguous: write a decimal point, and no thousands separator")
        if self.next.kind != kind:
            self.fail(f"unexpected {quoted(self.next.text)}" if kind == "end" else f"expected {kind!r}")
        self.take()

    def sum(self) -> Node:
        signs = ""
        terms: list[Node] = []
        while not terms or self.next.kind in ("+", "-"):
            signs += self.take().kind if self.next.kind in ("+", "-") else "+"
            terms.append(self.product())
        return terms[0] if signs == "+" else Node("add", signs, tuple(terms))

    def product(self) -> Node:
        bare_root = self.next.kind == "√" and self.tokens[-2].kind not in _BRACKETS
        operators, factors = "*", [self.signed()]
        while self.next.kind in ("*", "/", "number", "name", "√", "frac", *_BRACKETS):
            if self.next.kind in ("*", "/"):
                operators += self.take().kind
            else:
                self.check_juxtaposition(factors[-1], operators[-1], bare_root)
                self.has_seam |= bool(self.next.gap)
                operators += "*"
            bare_root = self.next.kind == "√" and self.tokens[-2].kind not in _BRACKETS
            factors.append(self.signed())
        return factors[0] if operators == "*" else Node("multiply", operators, tuple(factors))

    def check_juxtaposition(self, last: Node, operator: str, bare_root: bool) -> None:
        """Refuse a product without its * wherever readers would disagree on what it means."""
        if operator == "/":
            self.fail("a/bc is ambiguous: write (a/b)*c or a/(b*c)")
        if bare_root:
            self.fail("√ab is ambiguous: write sqrt(a)*b or sqrt(a*b)")
        if self.next.kind == "number":
            self.fail("an operator is missing before this number")
        if self.next.kind == "frac" and last.kind == "number":
            self.fail("a number before a fraction is ambiguous: write + or * between them")

    def signed(self) -> Node:
        self.depth += 1
        if self.depth > limits.NESTING:
            self.fail(f"the expression is past the limit of {limits.NESTING} levels of nesting")
        if self.next.kind in ("+", "-"):
            node = Node("add", self.take().kind, (self.signed(),))
        else:
            node = self.power()
        self.depth -= 1
        return node

    def power(self) -> Node:
        base = self.atom()
        if self.next.kind == "superscript":
            return Node("power", None, (base, parse(self.take().text)))
        if self.next.kind == "^":
            self.take()
            return Node("power", None, (base, self.signed()))
        return base

    def atom(self) -> Node:
        token = self.take()
        if token.kind == "number":
            return Node("number", parse_rational(token.text))
        if token.kind in _BRACKETS:
            inner = self.sum()
            self.expect(_BRACKETS[token.kind])
            return inner
        if token.kind == "√":
            if self.next.kind not in ("number", "name", "(", "{"):
                self.fail("expected a number or a bracket after the square root")
            return Node("call", "sqrt", (self.atom(),))
        if token.kind == "frac":
            return Node("multiply", "*/", (self.braced(), self.braced()))
        if token.kind == "name":
            return self.name(token)
        self.fail(
            "the expression ends too soon" if token.kind == "end" else f"unexpected {token.text!r}", token
        )

    def braced(self) -> Node:
        if self.next.kind != "{":
            self.fail("expected '{'")
        return self.atom()

    def name(self, token: Token) -> Node:
        name = token.text if token.text in self.functions else token.text.lower()
        if name in _WORDS:
            self.fail(
                f"the word {name!r} cannot stand here; conditions follow `where`, joined by `and`", token
            )
        if name in _UNSUPPORTED and self.next.kind == "(":
            self.fail(f"{name} is not supported; the functions are {', '.join(FUNCTIONS)}", token)
        if name not in FUNCTIONS and token.text not in self.functions:
            return Node("name", token.text)
        self.expect("(")
        usage = FUNCTIONS.get(name, f"{name}(a)")
        arguments = [self.sum()]
        for _ in range(usage.count(",")):
            if self.take().kind != ",":
                self.fail(f"expected {usage}", token)
            arguments.append(self.sum())
        self.expect(")")
        if name == "sum" and arguments[1].kind != "name":
            self.fail(f"expected {usage}, where the index is a name", token)
        return Node("call", name, tuple(arguments))
