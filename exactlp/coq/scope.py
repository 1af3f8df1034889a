"""Reads the expressions of a certificate, each as an `Expr` for Coq."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from gmpy2 import mpq

from exactlp._support import limits
from exactlp.coq.field import RootField
from exactlp.coq.syntax import identifier
from exactlp.coq.terms import Expr, Level, numeral
from exactlp.errors import NotPolynomial, quoted
from exactlp.exact import Number, Poly, as_rational, is_whole, partial_sum, sqrt
from exactlp.language import Node, parse

_STATED_ROOT = re.compile(r"\b_t\b")


@dataclass(frozen=True)
class LoadFunction:
    """A function of the load, whose code has the load as its only variable."""

    code: str
    polynomial: Poly
    text: str = ""
    """Its formula in x, if the theorem shows it."""
    table: tuple[Number, ...] = ()
    """Its values at 0, 1, ..., if the polynomial serves only past them."""

    def at(self, load: Poly) -> Poly:
        """The value at a load, which must lie past the table unless it is a number."""
        if load.degree() < 1 and load.constant < len(self.table):
            return Poly.of(load.arity, self.table[int(as_rational(load.constant))])
        return self.polynomial(load)


@dataclass(frozen=True)
class Scope:
    """What the names of an expression stand for."""

    numbers: RootField
    variables: Mapping[str, bool] = field(default_factory=dict)
    """The variables of the polynomials, in order, and whether each is a natural number."""
    bound: Mapping[str, Poly] = field(default_factory=dict)
    """The names that are a `Var` in Coq, innermost first, with their values."""
    constants: Mapping[str, Expr] = field(default_factory=dict)
    functions: Mapping[str, LoadFunction] = field(default_factory=dict)
    aliases: Mapping[str, str] = field(default_factory=dict)
    """The user's names for the loads, which a certificate calls K and O."""
    inverses: range = range(0)
    """The variables that stand for 1 over a divisor in the parameters."""
    divisors: list[Poly] = field(default_factory=list)
    """The divisors met so far, in order. The scopes of one claim share this list."""

    def over(self, variables: Mapping[str, bool]) -> "Scope":
        """The same constants and functions, with these variables."""
        values = Poly.variables(len(variables))
        return replace(self, variables=variables, bound=dict(zip(variables, values, strict=True)))

    def with_inverses(self, count: int) -> "Scope":
        """The scope with a variable for each of so many inverses, under names that no user can write."""
        names = [f"1/divisor {number}" for number in range(count)]
        wider = self.over({**self.variables, **dict.fromkeys(names, False)})
        return replace(wider, inverses=range(len(self.variables), len(wider.variables)), divisors=[])

    def with_constant(self, name: str, term: Expr) -> "Scope":
        return replace(self, constants={**self.constants, name: term})

    def with_functions(self, **functions: LoadFunction) -> "Scope":
        return replace(self, functions={**self.functions, **functions})

    def binding(self, name: str, value: Poly) -> "Scope":
        """The scope in the body of a `Bind`."""
        return replace(self, bound={name: value, **self.bound})

    def shown(self, name: str) -> str:
        """A variable as the theorem calls it."""
        return identifier(self.aliases.get(name, name))

    def read(self, text: str) -> Expr:
        """The term of an expression of the certificate."""
        # The parser takes no name that starts with _, so the certificate's root gets a spare one.
        spare = "t"
        while spare in text or spare in self.bound:
            spare += "t"
        scope = self.with_constant(spare, self.exactly(self.numbers.stated_root, "root"))
        return scope.term(parse(_STATED_ROOT.sub(spare, text), self.functions))

    def number(self, text: str) -> Number:
        """The value of an expression that has no variables."""
        return self.read(text).value.constant

    def exactly(self, value: Number, text: str = "") -> Expr:
        """A number as a polynomial in Coq's `root`, which the theorem shows as `text`."""
        return Expr(text, Level.ATOM, f"(Number {self.numbers.literal(value)})", self._constant(value))

    def code_of(self, poly: Poly) -> str:
        """A polynomial in the variables, over one denominator, since Coq is slow to find common ones."""
        denominator = self.numbers.denominator(poly)
        code = self._by_horner(poly * denominator)
        if denominator == 1:
            return code
        return f"(Mul {self.exactly(mpq(1, denominator)).code} {code})"

    def _by_horner(self, poly: Poly) -> str:
        if poly.degree() < 1:
            return self.exactly(poly.constant).code
        index = poly.present[0]
        variable = self._code(list(self.variables)[index])
        *lower, highest = poly.by_power(index)
        code = self._by_horner(highest)
        for part in reversed(lower):
            code = f"(Mul {variable} {code})"
            if part:
                code = f"(Add {self._by_horner(part)} {code})"
        return code

    def term(self, node: Node) -> Expr:
        """The term of a parsed expression. Raises NotPolynomial unless it is a polynomial."""
        if node.kind == "number":
            return numeral(node.value, len(self.variables))
        if node.kind == "name":
            return self._name(node.value)
        if node.kind == "call" and node.value == "sum":
            return self._sum(node)
        parts = [self.term(child) for child in node.children]
        if node.kind == "add":
            return _added(node.value, parts)
        if node.kind == "multiply":
            return self._multiplied(node.value, parts)
        if node.kind == "power":
            return self._power(*parts)
        if node.value == "sqrt":
            return self._sqrt(parts[0])
        return self._applied(node.value, parts[0])

    def _constant(self, value: Number) -> Poly:
        return Poly.of(len(self.variables), value)

    def _code(self, name: str) -> str:
        return f"(Var {list(self.bound).index(name)})"

    def _name(self, name: str) -> Expr:
        if name in self.bound:
            return Expr(self.shown(name), Level.ATOM, self._code(name), self.bound[name])
        term = self.constants[name]
        return replace(term, value=self._constant(term.value.constant))

    def _multiplied(self, operators: str, factors: list[Expr]) -> Expr:
        product = factors[0]
        for operator, factor in zip(operators[1:], factors[1:], strict=True):
            product = self._divided(product, factor) if operator == "/" else product.times(factor)
        return product

    def _divided(self, term: Expr, divisor: Expr) -> Expr:
        if divisor.value.degree() < 1:
            return term.over(divisor, self.exactly(1 / divisor.value.constant))
        if divisor.value.present[-1] >= self.inverses.stop:
            raise NotPolynomial(f"not a polynomial: it divides by {quoted(divisor.text)}")
        poly = divisor.value.resized(self.inverses.stop)
        if poly not in self.divisors:
            if len(self.divisors) == len(self.inverses):
                raise NotPolynomial(f"the divisor {quoted(divisor.text)} is not shown to be positive")
            self.divisors.append(poly)
        name = list(self.variables)[self.inverses[self.divisors.index(poly)]]
        return term.over(divisor, Expr("", Level.ATOM, self._code(name), self.bound[name]))

    def _power(self, base: Expr, exponent: Expr) -> Expr:
        count = int(as_rational(_number(exponent)))
        if base.value.degree() * abs(count) > limits.ROW_DEGREE + 1:
            raise NotPolynomial(f"the expression is past the limit of degree {limits.ROW_DEGREE}")
        if count >= 0:
            return base.raised(count)
        inverse = self._divided(numeral(mpq(1), len(self.variables)), base)
        return inverse if count == -1 else inverse.raised(-count)

    def _sqrt(self, square: Expr) -> Expr:
        root = self.exactly(self.numbers.embedded(sqrt(_number(square))))
        self.numbers.need_signs(root.value)
        text = f"sqrt({square.text})"
        return Expr(text, Level.POWER, f"(Sqrt {square.code} {root.code})", root.value)

    def _applied(self, name: str, argument: Expr) -> Expr:
        function = self.functions[name]
        code = f"(Bind {argument.code} {function.code})"
        return Expr(f"{name}({argument.text})", Level.ATOM, code, function.at(argument.value))

    def _sum(self, node: Node) -> Expr:
        summand, index, *ends = node.children
        first, last = map(self.term, ends)
        count = last.value - first.value + 1
        if first.value.degree() > 0 or count.degree() > 0:
            if not (self._is_natural(first.value) and self._is_natural(count)):
                raise NotPolynomial(f"{quoted(str(node))} may run backwards or off the integers")
            return self._closed_sum(summand, index.value, first, last)
        indices = range(int(as_rational(_number(first))), int(as_rational(_number(last))) + 1)
        if not indices:
            return numeral(mpq(0), len(self.variables))
        try:
            return self._closed_sum(summand, index.value, first, last)
        except NotPolynomial:
            # Such as the sum of 1/j or K^j, which is a polynomial only at each single index.
            parts = [self.with_constant(index.value, numeral(mpq(j), 0)).term(summand) for j in indices]
            return _added("+" * len(parts), parts)

    def _closed_sum(self, summand: Node, index: str, first: Expr, last: Expr) -> Expr:
        arity = len(self.variables)
        variable = Poly.variables(arity + 1)[arity]
        outer = {name: value.resized(arity + 1) for name, value in self.bound.items()}
        variables = {**self.variables, index: self._is_natural(first.value)}
        inner = replace(self, variables=variables, bound={index: variable, **outer})
        term = inner.term(summand)
        below = partial_sum(term.value, arity, 0, variable)
        stop, start = (last.value + 1).resized(arity + 1), first.value.resized(arity + 1)
        value = below.substitute(arity, stop) - below.substitute(arity, start)
        ends = f"{first.within(Level.ATOM)} {last.within(Level.ATOM)}"
        text = f"sum_over {ends} (fun {identifier(index)} => {term.text})"
        code = f"(Sum {first.code} {last.code} {term.code} {inner.code_of(below)})"
        return Expr(text, Level.POWER, code, value.resized(arity))

    def _is_natural(self, poly: Poly) -> bool:
        whole = list(self.variables.values())
        in_whole_variables = all(whole[index] for index in poly.present)
        return in_whole_variables and poly.has_no_negative and all(map(is_whole, poly.terms.values()))


def _added(signs: str, parts: list[Expr]) -> Expr:
    total = parts[0].negated() if signs[0] == "-" else parts[0]
    for sign, part in zip(signs[1:], parts[1:], strict=True):
        total = total.minus(part) if sign == "-" else total.plus(part)
    return total


def _number(term: Expr) -> Number:
    if term.value.degree() > 0:
        raise NotPolynomial(f"not a polynomial: {quoted(term.text)} stands where a number must")
    return term.value.constant
