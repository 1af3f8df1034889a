"""Row templates: a row in l, C, S, dl and the claim's own functions, written out for each latency term.

The result is an ordinary row, so the prover, the checker and a certificate never see a function.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from itertools import count

from gmpy2 import mpq

from exactlp._support import limits
from exactlp.errors import InputError, NotPolynomial, at, quoted
from exactlp.exact import Number, Poly
from exactlp.language import Node, parse
from exactlp.models.own.symbols import Symbols

OF_A_TERM = ("l", "C", "S", "dl")
"""The latency term; k*l(k); l(1) + ... + l(k), or for real loads the integral; and the derivative."""
ARGUMENT = "x"
_DEEPEST = 3 * limits.NESTING
"""As deep as the tree of a row that is typed out: a sum, a product and a power for each bracket."""


@dataclass(frozen=True)
class Definitions:
    functions: Mapping[str, Node]
    """Each in x, and in the functions before it."""
    numbers: Mapping[str, Number]
    """The claim's values, for a term that is a polynomial only once they are put in, as x^d is."""
    has_real_loads: bool
    taken: Collection[str]
    """The claim's names, which the index of a sum must avoid."""

    def uses_the_term(self, node: Node) -> bool:
        """Whether it applies l, C, S or dl, directly or through the claim's functions."""
        depending = set(OF_A_TERM) - set(self.functions)
        for name, body in self.functions.items():
            if _calls(body, depending):
                depending.add(name)
        return _calls(node, depending)

    def written_out(self, node: Node, term: Node | None) -> Node:
        """The expression with each function replaced by its definition, for this latency term."""
        try:
            written, _ = _Expansion(self, term).of(node, {})
        except RecursionError:
            written = None
        if written is None or written.depth() > _DEEPEST:
            raise InputError("written out, the row is nested too deeply")
        return written


class _Expansion:
    """Each method gives a tree with its number of nodes, since definitions in each other grow it fast."""

    def __init__(self, definitions: Definitions, term: Node | None) -> None:
        self.definitions = definitions
        self.term = term
        candidates = (f"j_{number}" for number in count(1))
        self.indices = (name for name in candidates if name not in definitions.taken)
        self.steps = 0

    def of(self, node: Node, bound: Mapping[str, tuple[Node, int]]) -> tuple[Node, int]:
        self.steps += 1
        if node.kind == "name":
            return bound.get(node.value, (node, 1))
        if node.kind == "call" and node.value == "sum" and bound:
            # Inside a definition, the index gets a new name, so that it captures no name of the argument.
            summand, index, first, last = node.children
            within = {**bound, index.value: (Node("name", next(self.indices)), 1)}
            children = [
                self.of(summand, within),
                self.of(index, within),
                self.of(first, bound),
                self.of(last, bound),
            ]
        else:
            children = [self.of(child, bound) for child in node.children]
        size = 1 + sum(size for _, size in children)
        if max(size, self.steps) > limits.TOKENS:
            raise InputError(f"written out, the row is past the limit of {limits.TOKENS} symbols")
        if node.kind == "call" and (body := self._body(node.value)) is not None:
            return self.of(body, {ARGUMENT: children[0]})
        return replace(node, children=tuple(child for child, _ in children)), size

    def _body(self, function: str) -> Node | None:
        if function in self.definitions.functions:
            return self.definitions.functions[function]
        if function not in OF_A_TERM:
            return None
        assert self.term is not None
        if function == "l":
            return self.term
        if function == "C":
            return _ours("x*l(x)")
        if function == "S" and not self.definitions.has_real_loads:
            return _ours("sum(l(j), j, 1, x)")
        with at(f"{function} of the term {quoted(str(self.term))}"):
            return _calculus(self.term, self.definitions.numbers, integrate=function == "S")


def _calls(node: Node, functions: Collection[str]) -> bool:
    return any(part.kind == "call" and part.value in functions for part in node.walk())


def _ours(text: str) -> Node:
    return parse(text, ("l",))


def _calculus(term: Node, numbers: Mapping[str, Number], integrate: bool) -> Node:
    """The integral from 0, or the derivative. The term's other names stay, if it is polynomial in them."""
    symbols = Symbols([ARGUMENT, *term.names()])
    try:
        poly = symbols.polynomial(term)
    except NotPolynomial:
        poly = None
    if poly is None or symbols.divisors:
        symbols = Symbols(symbols.names)
        poly = symbols.polynomial(term, {name: value for name, value in numbers.items() if name != ARGUMENT})
    for divisor in symbols.divisors:
        if 0 in divisor.present:
            raise NotPolynomial(f"not a polynomial: it divides by {quoted(str(symbols.node(divisor)))}")
    if integrate:
        poly = Poly(poly.arity, {(k + 1, *rest): c / mpq(k + 1) for (k, *rest), c in poly.terms.items()})
    else:
        poly = poly.derivative(0)
    return symbols.node(poly)
