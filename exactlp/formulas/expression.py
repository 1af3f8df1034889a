"""Writing a function of the position as the expression in the parameter that a paper would print."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from gmpy2 import mpq

from exactlp.exact import Algebraic, Exponents, Number, Poly, as_rational, sqrt, sum_text
from exactlp.exact.elimination import poly_in
from exactlp.exact.gaussian import relations
from exactlp.exact.rational import from_fmpq
from exactlp.exact.text import discriminant_parts
from exactlp.formulas.contacts import Undecided
from exactlp.formulas.extent import ClosedInterval
from exactlp.formulas.paths import Conic, Path
from exactlp.formulas.rational_function import RationalFunction, value_of
from exactlp.language import Node, evaluate, parse

_FORMS_TRIED = 4
"""The forms tried for each shape. Later ones have higher degrees, and serve only if the first divide by 0."""
_SHAPES = ([(0, 0), (0, 1), (1, 0)], [(0, 0), (0, 1), (1, 1)], [(0, 0), (0, 1), (1, 0), (1, 1)])
"""The root is in the numerator (side 0), the denominator (1), or both. A pair is its power and a side."""
_ROOT_BELOW = 10
"""Papers keep a square root in the numerator, unless that takes about this many more characters."""
_SPACING = mpq(100, 1009)
"""Positions at which to compare two functions are multiples of this, which miss the usual poles."""
_PARAMETER, _ = Poly.variables(2)

Sides = tuple[Poly, Poly]
"""A numerator and a denominator, as polynomials in the parameter and its square root."""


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


def number_expression(value: Number) -> Expression:
    """The text of a number. Raises Undecided unless it is rational or quadratic."""
    _split(value)
    return Expression(value)


def expression(function: RationalFunction, path: Path, interval: ClosedInterval, name: str) -> Expression:
    """The shortest of its forms that divides by 0 nowhere on the interval, unless the function does."""
    middle = (interval.low + interval.high) / 2
    if not function.degree:
        return number_expression(function(middle))
    symbols = _Symbols((name, "sqrt(0)"), (path.parameter(middle), mpq(0)))
    if isinstance(path, Conic):
        radicand = symbols.product_text(poly_in(_PARAMETER, path.radicand.numerator), Poly.of(2, 1))
        symbols = _Symbols((name, f"sqrt({radicand})"), (path.parameter(middle), path.roots[0](middle)))
        forms = [sides for sides in _forms(function, path) if _is_defined(sides, function, path, interval)]
    else:
        forms = [(poly_in(_PARAMETER, function.numerator), poly_in(_PARAMETER, function.denominator))]
    ranked = []
    for sides in forms:
        for numerator, denominator in _scalings(sides):
            text = symbols.quotient_text((numerator, denominator))
            length = len(text.replace(symbols.texts[1], "r").replace(name, "p"))
            ranked.append((length + _ROOT_BELOW * denominator.degree(1), text))
    if not ranked:
        raise Undecided("no expression was found that holds on a whole piece")
    return Expression(min(ranked)[1])


def _forms(function: RationalFunction, conic: Conic) -> Iterator[Sides]:
    """Each linear relation among the terms p^k * r^j, and those terms times the function, is a form."""
    highest = function.degree
    count = 3 * highest + 4  # More than the degree of any such relation, as a function of the position.
    candidates = (_SPACING * step for step in range(1, 2 * count + 1))
    usable = (u for u in candidates if not function.has_pole(u) and not conic.parameter.has_pole(u))
    points = [(conic.parameter(u), conic.roots[0](u), function(u)) for u in islice(usable, count)]
    for shape in _SHAPES:
        terms = [(k, j, side) for k in range(highest + 1) for j, side in shape]
        columns = [[p**k * r**j * f**side for p, r, f in points] for k, j, side in terms]
        for multiples in islice(relations(columns), _FORMS_TRIED):
            sides: list[dict[Exponents, Number]] = [{}, {}]
            for (k, j, side), multiple in zip(terms, multiples, strict=False):
                sides[side][k, j] = multiple
            yield -Poly(2, sides[0]), Poly(2, sides[1])


def _is_defined(sides: Sides, function: RationalFunction, conic: Conic, interval: ClosedInterval) -> bool:
    zeros = value_of(sides[1], [conic.parameter, *conic.roots]).zeros()
    return all(function.has_pole(zero) for zero in zeros if interval.low <= zero <= interval.high)


def _scalings(sides: Sides) -> Iterator[Sides]:
    """An irrational factor can stand on either side, so each coefficient is made rational in turn."""
    numerator, denominator = sides
    scales: list[Number] = [mpq(1)]
    if not (numerator.is_rational and denominator.is_rational):
        scales = [*denominator.terms.values(), *(numerator.terms.values() if denominator.degree() else ())]
    for scale in scales:
        yield numerator / scale, denominator / scale


def _split(value: Number) -> tuple[mpq, mpq, int]:
    """Rationals a and b and a whole d, such that the value is a + b*sqrt(d)."""
    if not isinstance(value, Algebraic):
        return value, mpq(0), 1
    if len(value.minpoly) > 3:
        raise Undecided(f"it needs a number of degree {len(value.minpoly) - 1}, which is no square root")
    _, linear, leading = value.minpoly
    centre = mpq(-linear, 2 * leading)
    square, rest = discriminant_parts(value.minpoly)
    return centre, mpq(square if value > centre else -square, 2 * leading), int(rest)


@dataclass(frozen=True)
class _Symbols:
    """The parameter and then square roots, with their values at one place inside the piece."""

    texts: tuple[str, ...]
    values: tuple[Number, ...]

    def quotient_text(self, sides: Sides) -> str:
        """The text of a fraction, in which the square roots among the coefficients become further symbols."""
        surds = sorted({_split(value)[2] for side in sides for value in side.terms.values()} - {1})
        wider = _Symbols((*self.texts, *[f"sqrt({d})" for d in surds]), (*self.values, *map(sqrt, surds)))
        return wider.product_text(*[_with_surds(side, surds) for side in sides])

    def product_text(self, numerator: Poly, denominator: Poly) -> str:
        """A fraction of rational polynomials in factors, each written so as to be positive on the piece."""
        divisor, below = self._factored(denominator)
        number, above = self._factored(numerator / divisor, may_flip=True)
        if number.denominator != 1:
            below.insert(0, str(number.denominator))
        if abs(number.numerator) != 1 or not above:
            above.insert(0, str(abs(number.numerator)))
        text = "*".join(above)
        if number == 1 and len(above) == 1 and not below and text[0] + text[-1] == "()":
            return text[1:-1]
        if below:
            text += f"/{below[0]}" if len(below) == 1 else f"/({'*'.join(below)})"
        return f"-{text}" if number < 0 else text

    def _factored(self, poly: Poly, may_flip: bool = False) -> tuple[mpq, list[str]]:
        """A constant and the factors' texts. With `may_flip`, a difference turns to save a minus sign."""
        content, found = poly.to_flint().factor()
        number = from_fmpq(content)
        factors = []
        for flint_factor, power in found:
            factor = Poly.from_flint(flint_factor)
            if not factor.has_no_negative and factor(*self.values) < 0:
                factor, number = -factor, number * (-1) ** int(power)
            factors.append((factor, int(power)))
        ranked = []
        for factor, power in factors:
            if may_flip and number < 0 and power % 2 and not factor.has_no_negative:
                factor, number = -factor, -number
            text = self._sum_text(factor)
            if len(factor.terms) > 1:
                text = f"({text})"
            ranked.append(("sqrt" in text, len(text), text if power == 1 else f"{text}^{power}"))
        return number, [text for _, _, text in sorted(ranked)]

    def _sum_text(self, poly: Poly) -> str:
        """The sum in rising powers, with the multiples of each root together, and a positive term first."""
        groups: dict[Exponents, dict[Exponents, Number]] = {}
        for (power, *roots), value in sorted(poly.terms.items(), key=lambda term: (term[0][1:], term[0][0])):
            groups.setdefault(tuple(roots), {})[(power, *[0] * len(roots))] = value
        terms: list[tuple[mpq, list[tuple[str, int]]]] = []
        for key, group in groups.items():
            if any(key):
                number, factors = self._factored(Poly(len(self.texts), group))
                powers = [*[(factor, 1) for factor in factors], *zip(self.texts[1:], key, strict=True)]
                terms.append((number, powers))
            else:
                terms += [(as_rational(value), [(self.texts[0], e[0])]) for e, value in group.items()]
        first = next((index for index, (number, _) in enumerate(terms) if number > 0), 0)
        return sum_text([terms.pop(first), *terms])


def _with_surds(poly: Poly, surds: list[int]) -> Poly:
    terms: dict[Exponents, Number] = {}
    for exponents, value in poly.terms.items():
        rational, multiple, d = _split(value)
        terms[(*exponents, *[0] * len(surds))] = rational
        if multiple:
            terms[(*exponents, *[int(d == surd) for surd in surds])] = multiple
    return Poly(poly.arity + len(surds), terms)
