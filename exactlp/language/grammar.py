"""The expression reader: text in, tree out. The text is never run as code.

This file is the grammar. `ambiguity` says where text that fits the grammar could still mean two things.
"""

import re
from collections.abc import Collection
from typing import NoReturn

from exactlp._support import limits
from exactlp.errors import InputError, quoted
from exactlp.exact.rational import parse_rational
from exactlp.language import ambiguity
from exactlp.language.ambiguity import Factor, Vocabulary
from exactlp.language.tokens import BRACKETS, RELATIONS, SIGNS, Token, tokenize
from exactlp.language.tree import Node

FUNCTIONS = {"sqrt": "sqrt(a)", "sum": "sum(term, index, first, last)", "root": "root(polynomial, near)"}
Relation = tuple[Node, str, Node]

_STARTS_A_FACTOR = ("number", "name", "√", "frac", *BRACKETS)
_BREAK = re.compile(r"\n|&|quad|\$")
"""Where one relation may end and another begin."""


def parse(text: str, functions: Collection[str] = (), vocabulary: Vocabulary | None = None) -> Node:
    """Read one expression. `functions` are further names that take one argument.

    >>> print(parse(r"\\frac{369}{34} K_e² − 2γ√5"))
    (369/34)*K^2 - 2*gamma*sqrt(5)
    """
    reader = _Reader(text, functions, vocabulary or Vocabulary())
    node = reader.sum()
    reader.expect("end")
    return node


def parse_relations(
    text: str, functions: Collection[str] = (), vocabulary: Vocabulary | None = None
) -> list[Relation]:
    """Read `a >= b`, or a chain such as `0 <= a <= 1`, as (left, relation, right) triples."""
    reader = _Reader(text, functions, vocabulary or Vocabulary())
    relations = reader.relations()
    reader.expect("end")
    if not relations:
        raise InputError(f"{quoted(text)} has no >= or <=")
    return relations


class _Reader:
    """A recursive-descent parser, with one method for each rule of the grammar."""

    def __init__(self, text: str, functions: Collection[str], vocabulary: Vocabulary) -> None:
        self.text = text
        self.functions = functions
        self.vocabulary = vocabulary
        self.tokens = tokenize(text)
        self.position = 0
        self.depth = 0
        self.has_seam = False
        """Whether a new relation may have begun since the last: at a break before a sign, or a gap."""
        self.refuse(ambiguity.of_tokens(self.tokens, vocabulary))

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    def take(self) -> Token:
        token = self.next
        if token.kind in SIGNS and _BREAK.search(token.gap):
            self.has_seam = True
        if token.kind != "end":
            self.position += 1
        return token

    def fail(self, cause: str, token: Token | None = None) -> NoReturn:
        raise InputError(f"{cause}, at column {(token or self.next).column} of {quoted(self.text)}")

    def refuse(self, doubt: ambiguity.Doubt | None) -> None:
        if doubt is not None:
            self.fail(doubt.cause, doubt.token)

    def expect(self, kind: str) -> None:
        if self.next.kind == kind:
            self.take()
        elif self.next.kind == ",":
            self.fail("a comma is ambiguous: write a decimal point, and no thousands separator")
        elif kind == "end":
            self.fail(f"unexpected {quoted(self.next.text)}")
        else:
            self.fail(f"expected {kind!r}")

    def relations(self) -> list[Relation]:
        relations: list[Relation] = []
        left = self.sum()
        while self.next.kind in RELATIONS:
            relation = self.take().kind
            self.has_seam = False
            right = self.sum()
            if self.has_seam and self.next.kind in RELATIONS:
                self.fail(ambiguity.RUN_TOGETHER)
            relations.append((left, relation, right))
            left = right
        return relations

    def sum(self) -> Node:
        signs = ""
        terms: list[Node] = []
        while not terms or self.next.kind in SIGNS:
            signs += self.take().kind if self.next.kind in SIGNS else "+"
            terms.append(self.product())
        return terms[0] if signs == "+" else Node("add", signs, tuple(terms))

    def product(self) -> Node:
        operators, factors = "*", [self.factor()]
        while self.next.kind in ("*", "/", *_STARTS_A_FACTOR):
            if self.next.kind in ("*", "/"):
                operators += self.take().kind
                factors.append(self.factor())
                continue
            if operators[-1] == "/":
                self.fail("a/bc is ambiguous: write (a/b)*c or a/(b*c)")
            self.has_seam |= bool(self.next.gap)
            operators += "*"
            factors.append(self.factor())
            self.refuse(ambiguity.of_product(factors[-2], factors[-1], self.vocabulary))
        if operators == "*":
            return factors[0].node
        return Node("multiply", operators, tuple(factor.node for factor in factors))

    def factor(self) -> Factor:
        start = self.position
        node = self.signed()
        return Factor(node, self.tokens, start, self.position)

    def signed(self) -> Node:
        self.depth += 1
        if self.depth > limits.NESTING:
            self.fail(f"the expression is past the limit of {limits.NESTING} levels of nesting")
        node = Node("add", self.take().kind, (self.signed(),)) if self.next.kind in SIGNS else self.power()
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
        if self.next.kind in BRACKETS:
            return self.bracket()
        token = self.take()
        if token.kind == "number":
            return Node("number", parse_rational(token.text))
        if token.kind == "name":
            return self.name(token)
        if token.kind == "frac":
            return Node("multiply", "*/", (self.braced(), self.braced()))
        if token.kind == "√":
            if self.next.kind not in ("number", "name", "(", "{"):
                self.fail("expected a number or a bracket after the square root")
            return Node("call", "sqrt", (self.atom(),))
        if token.kind == "end":
            self.fail("the expression ends too soon", token)
        self.fail(f"unexpected {token.text!r}", token)

    def bracket(self) -> Node:
        start = self.position
        opening = self.take()
        inner = self.sum()
        self.expect(BRACKETS[opening.kind])
        if opening.kind == "[":
            self.refuse(ambiguity.of_square_bracket(Factor(inner, self.tokens, start, self.position)))
        return inner

    def braced(self) -> Node:
        if self.next.kind != "{":
            self.fail("expected '{', or one digit or letter")
        return self.bracket()

    def name(self, token: Token) -> Node:
        if token.text in self.functions:
            return self.call(token, token.text)
        if token.text.lower() in FUNCTIONS:
            return self.call(token, token.text.lower())
        self.refuse(ambiguity.of_name(token, self.next, self.vocabulary))
        return Node("name", token.text)

    def call(self, token: Token, name: str) -> Node:
        usage = FUNCTIONS.get(name, f"{name}(a)")
        is_braced = self.next.kind == "{"  # LaTeX writers set a function's brackets in braces.
        if is_braced:
            self.take()
        if self.take().kind != "(":
            self.fail(f"{name} is a function: expected {usage}", token)
        arguments = [self.sum()]
        for _ in range(usage.count(",")):
            if self.take().kind != ",":
                self.fail(f"expected {usage}", token)
            arguments.append(self.sum())
        if self.next.kind == "," and name in self.functions:
            loads = " and ".join(self.vocabulary.loads[-2:])
            self.fail(f"{name} takes one argument, and a definition in [functions] may use {loads} beside it")
        self.expect(")")
        if is_braced:
            self.expect("}")
        if name == "sum" and arguments[1].kind != "name":
            self.fail(f"expected {usage}, where the index is a name", token)
        if name == "root":
            self.refuse(ambiguity.of_root(token, arguments[0], arguments[1], self.vocabulary))
        return Node("call", name, tuple(arguments))
