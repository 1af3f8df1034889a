"""Row templates: a row in l, C, S, dl and the claim's own functions, written out for each latency term.

The result is an ordinary row, so the prover, the checker and a certificate never see a function.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import count

from exactlp._support import limits
from exactlp.errors import InputError, NotPolynomial, at, quoted
from exactlp.exact import Number
from exactlp.language import Node, parse
from exactlp.models.functions import calls, refuse_root
from exactlp.models.own.conditions import ConditionReader
from exactlp.models.own.ranges import least_gap
from exactlp.models.own.rows import Inequality, Written
from exactlp.models.own.sums import with_forward_sums
from exactlp.models.own.symbols import Symbols
from exactlp.models.polynomials.slack import AtLeast
from exactlp.models.values import numbers_among

OF_A_TERM = ("l", "C", "S", "dl")
"""The latency term; k*l(k); l(1) + ... + l(k), or for real loads the integral; and the derivative."""
ARGUMENT = "x"
_DEEPEST = 3 * limits.NESTING
"""The depth of the tree of a row that is typed out: a sum, a product and a power for each bracket."""


def plain_rows(written: Written, reader: ConditionReader) -> Iterator[Inequality]:
    """The rows in K and O: one for each template and term, and the other rows once."""
    for number, (row, term) in enumerate(_instances(written), 1):
        relation = _written_out(row.relation, term, written, reader)
        refuse_root(relation.difference)
        refuse_taken_index(relation.difference, written.load_names)
        if number > limits.ROWS:
            raise InputError(f"the rows are past the limit of {limits.ROWS}")
        relation = with_forward_sums(relation, row.conditions, reader)
        yield Inequality(relation.substituted(reader.loads), reader.plain(row.conditions), row.label)


def _instances(written: Written) -> Iterator[tuple[Inequality, Node | None]]:
    """Each row under its label, with each term if it applies l, C, S or dl, even through a function."""
    of_the_term = set(OF_A_TERM) - set(written.functions)
    for name, body in written.functions.items():
        if calls(body, *of_the_term):
            of_the_term.add(name)
    has_a_template = False
    for row in written.inequalities:
        if not calls(row.relation.difference, *of_the_term):
            yield row, None
            continue
        has_a_template = True
        for term in written.terms:
            label = str(term) if written.is_one_template else f"{row.label} for {term}"
            yield replace(row, label=label), term
    if written.terms and not has_a_template:
        raise InputError("the claim has latency terms, but no row uses l, C, S or dl")


def refuse_taken_index(node: Node, taken: Collection[str]) -> None:
    for total in calls(node, "sum"):
        if total.children[1].value in taken:
            raise InputError(f"the index of {quoted(str(total))} is a name that is already in use")


def closed_row(
    row: Inequality, written: Written, reader: ConditionReader, varied: Collection[str]
) -> Inequality:
    """The row with >= that says what this one would with >: over the integers, a > b means a >= b + 1.

    The values of `varied` may be sought anew, so the row must not depend on them.
    """
    advice = "write it with >= or <="
    polys = []
    with at(f"{row.label} is strict"):
        for term in written.terms or [None]:
            relation = _written_out(row.relation, term, written, reader)
            difference = with_forward_sums(relation, row.conditions, reader).difference
            for name in difference.names():
                if name in varied or name not in (*reader.variables, *reader.values):
                    raise InputError(f"it needs a fixed value for {quoted(name)}; {advice}")
            try:
                poly = reader.polynomial(difference)
            except NotPolynomial as error:
                raise NotPolynomial(f"{error}; {advice}") from None
            if not (poly.is_rational and reader.is_over_integers(poly)):
                raise InputError(f"it needs integer variables and rational coefficients; {advice}")
            polys.append(poly)
    return replace(row, relation=row.relation.by(least_gap(*polys)))


def _written_out(relation: AtLeast, term: Node | None, written: Written, reader: ConditionReader) -> AtLeast:
    """The relation with each function replaced by its definition, for this latency term."""
    return AtLeast(*(_Expansion(written.functions, term, reader).whole(side) for side in relation))


class _Expansion:
    """Puts the definitions of functions into one expression, under a limit on its size."""

    def __init__(self, functions: Mapping[str, Node], term: Node | None, reader: ConditionReader) -> None:
        self.functions = functions
        self.term = term
        self.reader = reader
        candidates = (f"j_{number}" for number in count(1))
        self.indices = (name for name in candidates if name not in reader.vocabulary.mentioned)
        self.steps = 0

    def whole(self, node: Node) -> Node:
        try:
            written, _ = self.of(node, {})
        except RecursionError:
            written = None
        if written is None or written.depth() > _DEEPEST:
            raise InputError("written out, the row is nested too deeply")
        return written

    def of(self, node: Node, bound: Mapping[str, tuple[Node, int]]) -> tuple[Node, int]:
        """The tree written out, with its number of nodes, which nested definitions make grow fast."""
        self.steps += 1
        if node.kind == "name":
            return bound.get(node.value, (node, 1))
        if node.kind == "call" and node.value == "sum" and bound:
            # Inside a definition, the index gets a new name, so that it captures no name of the argument.
            summand, index, first, last = node.children
            within = {**bound, index.value: (Node("name", next(self.indices)), 1)}
            scopes = [(summand, within), (index, within), (first, bound), (last, bound)]
            children = [self.of(child, scope) for child, scope in scopes]
        else:
            children = [self.of(child, bound) for child in node.children]
        size = 1 + sum(size for _, size in children)
        if max(size, self.steps) > limits.TOKENS:
            raise InputError(f"written out, the row is past the limit of {limits.TOKENS} symbols")
        if node.kind == "call" and (body := self._body(node.value)) is not None:
            return self.of(body, {ARGUMENT: children[0]})
        return replace(node, children=tuple(child for child, _ in children)), size

    def _body(self, function: str) -> Node | None:
        if function in self.functions:
            return self.functions[function]
        if function not in OF_A_TERM:
            return None
        assert self.term is not None
        if function == "l":
            return self.term
        if function == "C":
            return parse("x*l(x)", ["l"])
        if function == "S" and self.reader.variables[self.reader.vocabulary.loads[0]] == "integer":
            return parse("sum(l(j), j, 1, x)", ["l"])
        with at(f"{function} of the term {quoted(str(self.term))}"):
            return _calculus(self.term, numbers_among(self.reader.values), integrate=function == "S")


def _calculus(term: Node, numbers: Mapping[str, Number], integrate: bool) -> Node:
    """The integral from 0, or the derivative. The term's other names stay, if it is polynomial in them.

    Otherwise their `numbers` are put in first, as x^d needs.
    """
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
    return symbols.node(poly.antiderivative(0) if integrate else poly.derivative(0))
