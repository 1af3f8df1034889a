"""Algebra on expressions whose names stay symbols, for results that are expressions again."""

from collections.abc import Iterable, Mapping, Sequence

from exactlp._support import limits
from exactlp.errors import NotPolynomial, quoted
from exactlp.exact import Number, Poly, sum_text
from exactlp.language import Node, evaluate, parse
from exactlp.models.polynomials.slack import AtLeast


class Symbols:
    """Polynomials with a variable for each name, and then one for the inverse of each divisor."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = list(dict.fromkeys(names))
        self.arity = len(self.names) + limits.DIVISORS
        self.divisors: list[Poly] = []

    def polynomial(self, node: Node, numbers: Mapping[str, Number] | None = None) -> Poly:
        """The value of an expression, in which each name in `numbers` is that number and no variable."""
        variables = dict(zip(self.names, Poly.variables(self.arity), strict=False))
        return Poly.of(self.arity, evaluate(node, {**variables, **(numbers or {})}, invert=self._inverse))

    def _inverse(self, divisor: Poly, node: Node) -> Poly:
        if divisor not in self.divisors:
            if len(self.divisors) == limits.DIVISORS:
                raise NotPolynomial(f"{quoted(str(node))} is past the limit of {limits.DIVISORS} divisors")
            self.divisors.append(divisor)
        return Poly.variables(self.arity)[len(self.names) + self.divisors.index(divisor)]

    def node(self, poly: Poly) -> Node:
        meanings = [Node("name", name) for name in self.names]
        for divisor in self.divisors:
            meanings.append(Node("multiply", "*/", (parse("1"), node_of(divisor, meanings))))
        return node_of(poly, meanings)


def node_of(poly: Poly, meanings: Sequence[Node], highest_first: bool = False) -> Node:
    """The polynomial as an expression, with one of these expressions for each variable that it has."""
    names = {f"v{index}": meaning for index, meaning in enumerate(meanings)}
    terms = sorted(poly.terms.items(), reverse=highest_first)
    text = sum_text((c, zip(names, exponents, strict=False)) for exponents, c in terms)
    return parse(text).substituted(names)


def multiplied_out(row: AtLeast) -> AtLeast:
    """The row times just enough of each divisor to remove it. It says the same where they are positive.

    >>> print(multiplied_out(AtLeast(parse("a/b + b/a"), parse("2"))))
    a^2 + b^2 >= 2*a*b
    """
    symbols = Symbols(row.difference.names())
    sides = [symbols.polynomial(side) for side in row]
    for index, divisor in reversed(list(enumerate(symbols.divisors, len(symbols.names)))):
        power = max(side.degree(index) for side in sides)
        size = max(len(side.terms) for side in sides) * len(divisor.terms) ** max(power, 1)
        if size > limits.TOKENS:
            raise NotPolynomial(f"multiplied out, it is past the limit of {limits.TOKENS} symbols")
        for place, side in enumerate(sides):
            sides[place] = side.without_inverse(index, divisor) * divisor ** (power - side.degree(index))
    meanings = [Node("name", name) for name in symbols.names]
    return AtLeast(*(node_of(side, meanings, highest_first=True) for side in sides))
