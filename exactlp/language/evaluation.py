"""The value of an expression: a number, or a polynomial where some names stand for variables."""

from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any

from gmpy2 import mpq

from exactlp._support import limits
from exactlp.errors import InputError, NotPolynomial, at, quoted, unknown
from exactlp.exact import Algebraic, Number, Poly, as_rational, bit_size, is_whole, partial_sum, sqrt
from exactlp.exact.rational import to_rational
from exactlp.exact.roots import nearest_root, real_roots
from exactlp.exact.univariate import isolator_of, squarefree, trimmed
from exactlp.language.grammar import parse
from exactlp.language.sympy_bridge import is_symbolic, text_of
from exactlp.language.tree import Node

Invert = Callable[[Poly, Node], Poly]
"""Gives what stands for the inverse of a polynomial, which the expression wrote as this node."""

_BITS = limits.DIGITS * 10 // 3  # A decimal digit takes about 10/3 bits.
_ROOT_BITS = limits.ROOT_DIGITS * 10 // 3
_BITS_PER_STEP = 500
"""A step on longer numbers counts as several."""
_STEPS_PER_CHARACTER, _STEPS_PER_POINT = 2, 100
"""What each number of a list, and each point of a table, adds to the allowance."""


def read_number(value: object) -> Number:
    """A number in any form that a user may give: text, an exact Python number, or the JSON form.

    >>> read_number("1 + 1/sqrt(3)"), read_number({"minpoly": ["-2", "0", "1"], "interval": ["1", "2"]})
    ((3 + sqrt(3))/3, sqrt(2))
    """
    return NumberReader()(value)


class NumberReader:
    """Reads many numbers under one limit on work, which grows with the length of their text."""

    def __init__(self) -> None:
        self._evaluator = _Evaluator([])

    def __call__(self, value: object) -> Number:
        if isinstance(value, Algebraic):
            return value
        if isinstance(value, str):
            self._evaluator.work = max(self._evaluator.work - _STEPS_PER_CHARACTER * len(value), 0)
            return self._evaluator.value(parse(value), {}, frozenset())
        if is_symbolic(value):
            return self(text_of(value))
        if isinstance(value, Mapping):
            return _read_json_form(value)
        return to_rational(value)


def _read_json_form(form: Mapping[str, Any]) -> Number:
    for key in form:
        if key not in (known := ("minpoly", "interval", "text", "decimal")):
            raise unknown("key", key, known)
    poly, interval = form.get("minpoly"), form.get("interval")
    if not (isinstance(poly, list | tuple) and isinstance(interval, list | tuple) and len(interval) == 2):
        raise InputError("an irrational needs a list `minpoly` and an `interval` of two numbers")
    if any(isinstance(entry, Mapping) for entry in (*poly, *interval)):
        raise InputError("`minpoly` and `interval` hold rationals only")
    coefficients = _root_polynomial([read_number(entry) for entry in poly[: limits.FIELD_DEGREE + 2]])
    low, high = map(read_number, interval)
    roots = [root for root in real_roots(coefficients) if low <= root <= high]
    if len(roots) != 1:
        raise InputError(f"`interval` holds {len(roots)} roots of `minpoly`, and must hold exactly one")
    if "text" in form and (not isinstance(form["text"], str) or read_number(form["text"]) != roots[0]):
        raise InputError("`text` is not the number that `minpoly` and `interval` give")
    return roots[0]


def _root_polynomial(coefficients: list[Number]) -> list[mpq]:
    """The coefficients of a polynomial whose root a user names, checked against the limits."""
    if not any(coefficients[1:]) or any(isinstance(c, Algebraic) for c in coefficients):
        raise InputError("a root needs a polynomial with rational coefficients that is not constant")
    if len(coefficients) - 1 > limits.FIELD_DEGREE:
        raise InputError(f"the polynomial of a root is past the limit of degree {limits.FIELD_DEGREE}")
    if max(map(_bits, coefficients)) > _ROOT_BITS:
        raise InputError(f"the polynomial of a root is past the limit of {limits.ROOT_DIGITS} digits")
    if len(coefficients) > 3:
        simple = squarefree(trimmed(coefficients))
        for sign in (1, -1):
            isolator_of([c * sign**k for k, c in enumerate(simple)]).isolate_positive(limits.ROOT_WORK)
    return list(map(as_rational, coefficients))


def evaluate(
    node: Node,
    names: Mapping[str, Any],
    integers: Collection[int] = (),
    witnesses: list[Number] | None = None,
    invert: Invert | None = None,
) -> Any:
    """The value, with each name standing for a Number, a Poly or a function.

    `integers` are the variables that range over the non-negative integers; only those may bound a sum.
    Each square root, and each inverse of an irrational, is appended to `witnesses` for the checker's sake.
    Without `invert`, dividing by a polynomial is refused.
    """
    evaluator = _Evaluator([] if witnesses is None else witnesses, invert)
    return evaluator.value(node, dict(names), frozenset(integers))


def evaluate_each(node: Node, name: str, points: Iterable[int], witnesses: list[Number]) -> list[Number]:
    """The values at several points, under one limit on work, with a small allowance for each point."""
    evaluator, values = _Evaluator(witnesses), []
    for point in points:
        evaluator.work -= _STEPS_PER_POINT
        with at(f"at {name} = {point}"):
            values.append(evaluator.value(node, {name: point}, frozenset()))
    return values


def _bits(value: Any) -> int:
    return max(map(bit_size, value.terms.values()), default=0) if isinstance(value, Poly) else bit_size(value)


def _size(value: Any) -> int:
    """How many rationals the value is written with."""
    if isinstance(value, Poly):
        return sum(map(_size, value.terms.values()))
    return value.field.degree if isinstance(value, Algebraic) else 1


class _Evaluator:
    """Evaluates trees, and counts its work so that no expression takes long."""

    def __init__(self, witnesses: list[Number], invert: Invert | None = None) -> None:
        self.witnesses = witnesses
        self.invert = invert
        self.work = 0

    def spend(self, steps: int, bits: int = 0) -> None:
        if bits > _BITS:
            raise InputError(f"a number in the expression is past the limit of {limits.DIGITS} digits")
        self.work += steps * (1 + bits // _BITS_PER_STEP)
        if self.work > limits.EXPRESSION_WORK:
            raise InputError(f"the expression is past the limit of {limits.EXPRESSION_WORK} arithmetic steps")

    def value(self, node: Node, names: dict[str, Any], integers: frozenset[int]) -> Any:
        result = self.unsimplified(node, names, integers)
        self.spend(_size(result), _bits(result))
        return result.constant if isinstance(result, Poly) and result.degree() < 1 else result

    def unsimplified(self, node: Node, names: dict[str, Any], integers: frozenset[int]) -> Any:
        if node.kind == "number":
            return node.value
        if node.kind == "name":
            if node.value not in names:
                raise unknown("name", node.value, names)
            value = names[node.value]
            return mpq(value) if isinstance(value, int) else value
        if node.kind == "call" and node.value == "sum":
            return self.sum(node, names, integers)
        if node.kind == "call" and node.value == "root":
            return self.root(node)
        parts = [self.value(child, names, integers) for child in node.children]
        if node.kind == "add":
            signed = zip(node.value, parts, strict=True)
            return self.add([-part if sign == "-" else part for sign, part in signed])
        if node.kind == "multiply":
            product = mpq(1)
            for operator, child, part in zip(node.value, node.children, parts, strict=True):
                factor = self.inverse(part, child) if operator == "/" else part
                product = self.multiply(product, factor)
            return product
        if node.kind == "power":
            return self.power(node, *parts)
        if node.value == "sqrt":
            return self.sqrt(node, parts[0])
        return names[node.value](*parts)

    def add(self, parts: list[Any]) -> Any:
        total = mpq(0)
        for part in parts:
            total = total + part
            self.spend(1 + _size(total) // 16, _bits(total) if _size(total) < 100 else 0)
        return total

    def multiply(self, left: Any, right: Any) -> Any:
        self.spend(_size(left) * _size(right), max(_bits(left), _bits(right)))
        if sum(part.degree() for part in (left, right) if isinstance(part, Poly)) > limits.ROW_DEGREE + 1:
            raise InputError(f"the expression is past the limit of degree {limits.ROW_DEGREE}")
        return left * right

    def inverse(self, value: Any, node: Node) -> Number | Poly:
        if isinstance(value, Poly):
            if self.invert is not None:
                return self.invert(value, node)
            raise NotPolynomial(f"not a polynomial: it divides by {quoted(str(node))}")
        if not value:
            raise InputError(f"division by zero: {quoted(str(node))} is 0")
        self.spend(_size(value) ** 2, _bits(value) * _size(value))
        if isinstance(value, Algebraic):
            self.witnesses.append(1 / value)
        return 1 / value

    def power(self, node: Node, base: Any, exponent: Any) -> Any:
        if isinstance(exponent, Poly):
            raise NotPolynomial(f"not a polynomial: {quoted(str(node))} has a variable exponent")
        if not is_whole(exponent):
            raise InputError(f"the exponent in {quoted(str(node))} is not a whole number; use sqrt for roots")
        if abs(exponent) > _BITS:
            raise InputError(f"the exponent in {quoted(str(node))} is past the limit of {_BITS}")
        if exponent < 0:
            base = self.inverse(base, node.children[0])
        result = mpq(1)
        for bit in bin(abs(int(exponent)))[2:]:
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, base)
        return result

    def sqrt(self, node: Node, value: Any) -> Number:
        if isinstance(value, Poly):
            raise NotPolynomial(
                f"not a polynomial: {quoted(str(node))} is the root of a variable; "
                "make the root a parameter s, and write s^2"
            )
        if _bits(value) * _size(value) > _ROOT_BITS:
            raise InputError(f"the number under a root is past the limit of {limits.ROOT_DIGITS} digits")
        self.spend(100 * _size(value) ** 2)
        self.witnesses.append(sqrt(value))
        return self.witnesses[-1]

    def root(self, node: Node) -> Number:
        formula, near = node.children
        variable = dict.fromkeys(list(formula.names())[:1], Poly.variables(1)[0])
        coefficients = _root_polynomial(
            Poly.of(1, self.value(formula, variable, frozenset())).coefficients(0)
        )
        self.spend(30 * len(coefficients) ** 2)
        point = self.value(near, {}, frozenset())
        root = nearest_root(coefficients, point) if isinstance(point, mpq) else None
        if root is None:
            raise InputError(f"{quoted(str(node))} needs a rational point with one nearest real root")
        return root

    def sum(self, node: Node, names: dict[str, Any], integers: frozenset[int]) -> Any:
        term, index, *ends = node.children
        if index.value in names:
            raise InputError(f"the index of {quoted(str(node))} is a name that is already in use")
        first, last = (self.value(end, names, integers) for end in ends)
        if is_whole(first) and is_whole(last):
            self.spend(max(int(last - first), 0))
            indices = range(int(first), int(last) + 1)
            return self.add([self.value(term, names | {index.value: j}, integers) for j in indices])
        arity = max((value.arity for value in names.values() if isinstance(value, Poly)), default=0)
        first, count = Poly.of(arity, first), Poly.of(arity, last - first + 1)
        for end in (first, count):
            if not (set(end.present) <= integers and all(map(is_whole, end.terms.values()))):
                raise NotPolynomial(f"the ends of {quoted(str(node))} must be integers")
            if not end.has_no_negative:
                # A reversed sum is empty, but its closed form is not zero.
                raise InputError(
                    f"{quoted(str(node))} starts below 0 or runs backwards for some loads: "
                    "rule those out with `where`, or write it as a difference of sums that start at 0 or 1"
                )
        wider = {name: v.resized(arity + 1) if isinstance(v, Poly) else v for name, v in names.items()}
        wider[index.value] = Poly.variables(arity + 1)[-1]
        summand = Poly.of(arity + 1, self.value(term, wider, integers | {arity}))
        order = summand.degree(arity) + 1
        if summand.degree() + order * (max(first.degree(), count.degree()) - 1) > limits.ROW_DEGREE:
            raise InputError(f"the expression is past the limit of degree {limits.ROW_DEGREE}")
        self.spend(_size(summand) * (order + 1) ** (1 + len({*first.present, *count.present})))
        return partial_sum(summand, arity, first.resized(arity + 1), count.resized(arity + 1)).resized(arity)
