"""Sums that run forwards only under a row's conditions, as S(K - 1) does where K >= 1.

The evaluator and the checker take a sum only if it plainly runs forwards for all loads. So such a sum is
written as the difference of two that do, which has the same value wherever the conditions hold.
"""

from dataclasses import replace

from exactlp.errors import InputError
from exactlp.exact import Poly, is_whole
from exactlp.language import Node, parse
from exactlp.models.functions import calls
from exactlp.models.own.conditions import ConditionReader
from exactlp.models.own.ranges import Polyhedron
from exactlp.models.own.symbols import node_of
from exactlp.models.polynomials.slack import AtLeast

_ONE = parse("1")


def with_forward_sums(relation: AtLeast, conditions: tuple[AtLeast, ...], reader: ConditionReader) -> AtLeast:
    """The row with such sums rewritten. One that the conditions do not keep in order is refused later."""
    if not (conditions and calls(relation.difference, "sum")):
        return relation
    region = reader.region(conditions)
    return AtLeast(*(_rewritten(side, region, reader) for side in relation))


def _rewritten(node: Node, region: Polyhedron, reader: ConditionReader) -> Node:
    is_sum = node.kind == "call" and node.value == "sum"
    count = _count_if_in_order(node, region, reader) if is_sum else None
    if count is None:
        return replace(node, children=tuple(_rewritten(child, region, reader) for child in node.children))

    # With count = longer - excess, take `longer` terms from the first on, and remove those after the last.
    term, index, first, last = node.children
    longer = Poly(count.arity, {exponents: value for exponents, value in count.terms.items() if value > 0})
    names = [Node("name", name) for name in reader.variables]

    def sum_of(place: Node, length: Poly) -> Node:
        summand = _rewritten(term.substituted({index.value: place}), region, reader)
        return Node("call", "sum", (summand, index, _ONE, node_of(length, names)))

    from_the_first = index if first == _ONE else Node("add", "++-", (first, index, _ONE))
    after_the_last = Node("add", "++", (last, index))
    return Node("add", "+-", (sum_of(from_the_first, longer), sum_of(after_the_last, longer - count)))


def _count_if_in_order(node: Node, region: Polyhedron, reader: ConditionReader) -> Poly | None:
    """The number of terms, for a sum that needs the conditions to start from 0 on and to run forwards."""
    term, index, *ends = node.children
    if any(inner.children[1] == index for inner in calls(term, "sum")):
        return None
    try:
        first, last = map(reader.polynomial, ends)
    except InputError:  # An end holds the index of an outer sum, or is no polynomial.
        return None
    count = last - first + 1
    are_numbers = max(first.degree(), last.degree()) < 1
    if are_numbers or (first.has_no_negative and count.has_no_negative):
        return None
    if not (reader.is_over_integers(first) and all(map(is_whole, first.terms.values()))):
        return None
    return count if region.keeps_non_negative(first) and region.keeps_non_negative(count) else None
