"""SymPy, in both directions. It is optional, and nothing here imports it before its user has."""

import sys
from collections.abc import Mapping
from typing import Any

from gmpy2 import mpq, mpz

from exactlp._support import limits
from exactlp.errors import InputError, quoted
from exactlp.exact import Algebraic, real_roots
from exactlp.language.tokens import canonical_name

_NEAR_DIGITS = 60
"""The digits of the decimal that picks one root of a minimal polynomial."""


def is_symbolic(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic)


def as_plain(value: Any, depth: int = 3) -> Any:
    """The value with each SymPy expression as text, also within lists and tables."""
    if "sympy" not in sys.modules:
        return value
    if is_symbolic(value):
        return text_of(value)
    if isinstance(value, list | tuple) and depth:
        return [as_plain(item, depth - 1) for item in value]
    if isinstance(value, Mapping) and depth:
        return {as_plain(key, 0): as_plain(item, depth - 1) for key, item in value.items()}
    return value


def assumed_symbols(value: Any, depth: int = 4) -> set[Any]:
    """The free SymPy symbols that carry an assumption, which `as_plain` would drop."""
    if "sympy" not in sys.modules:
        return set()
    if is_symbolic(value):
        text_of(value)  # This refuses what is too deep for SymPy to search.
        return {symbol for symbol in value.free_symbols if set(symbol.assumptions0) - {"commutative"}}
    if not (depth and isinstance(value, list | tuple | Mapping)):
        return set()
    items = [*value, *value.values()] if isinstance(value, Mapping) else value
    return {symbol for item in items for symbol in assumed_symbols(item, depth - 1)}


def text_of(expression: Any) -> str:
    """The expression in our syntax. SymPy's own printer would round floats silently."""
    try:
        return _text(expression)
    except RecursionError:
        raise InputError(f"the expression is past the limit of {limits.NESTING} levels of nesting") from None


def _text(expression: Any) -> str:
    import sympy
    from sympy.core.function import AppliedUndef

    if expression.is_Rational:
        return str(mpq(int(expression.p), int(expression.q)))
    if expression.is_Symbol and not expression.is_Dummy:
        return canonical_name(expression.name)
    if expression.is_Add:
        return " + ".join(map(_text, expression.as_ordered_terms())).replace("+ -", "- ")
    if expression.is_Mul:
        return _product_text(expression)
    if expression.is_Pow and (not expression.exp.is_Rational or expression.exp.q <= 2):
        return _power_text(*expression.args)
    if expression.is_Relational:
        return f"{_text(expression.lhs)} {expression.rel_op} {_text(expression.rhs)}"
    if isinstance(expression, sympy.And):
        return " and ".join(map(_text, expression.args))
    if isinstance(expression, AppliedUndef) and len(expression.args) == 1:
        return f"{canonical_name(expression.func.__name__)}({_text(expression.args[0])})"
    if isinstance(expression, sympy.Sum):
        text = _text(expression.function)
        for ends in expression.limits:
            text = f"sum({text}, {', '.join(map(_text, ends))})"
        return text
    if expression.is_Float:
        raise InputError(f"the float {expression} is not exact: write sympy.Rational, or text")
    if isinstance(expression, sympy.logic.boolalg.BooleanAtom):
        raise InputError(f"SymPy has decided this relation to be {expression}: build it with evaluate=False")
    is_algebraic = expression.is_algebraic or isinstance(expression, sympy.CRootOf)  # SymPy 1.12 is unsure.
    if expression.is_number and is_algebraic and expression.is_real:
        polynomial = sympy.minimal_polynomial(expression, sympy.Symbol("x"))
        return f"root({_text(polynomial)}, {expression.evalf(_NEAR_DIGITS)})"
    raise InputError(f"{quoted(str(expression))} is no polynomial and no real algebraic number")


def _product_text(product: Any) -> str:
    if product.could_extract_minus_sign() and product.args[0].is_Rational:
        return f"-{_factor_text(-product) if (-product).is_Add else _text(-product)}"
    return "*".join(map(_factor_text, product.args))


def _power_text(base: Any, exponent: Any) -> str:
    if exponent.is_Rational and exponent.q == 2:
        root = f"sqrt({_text(base)})"
        return root if exponent.p == 1 else f"{root}^({exponent.p})"
    inner = f"({_text(base)})" if base.is_Pow else _factor_text(base)
    return f"{inner}^{_factor_text(exponent) if exponent.is_Atom else f'({_text(exponent)})'}"


def _factor_text(factor: Any) -> str:
    is_tight = factor.is_Symbol or factor.is_Pow or (factor.is_Integer and factor >= 0)
    return _text(factor) if is_tight else f"({_text(factor)})"


def register_converters() -> None:
    """Teach `sympify` our numbers."""
    from sympy.core.sympify import converter

    for kind in (mpz, mpq, Algebraic):
        converter.setdefault(kind, _to_sympy)


def _to_sympy(value: mpz | mpq | Algebraic) -> Any:
    """A quadratic irrational by radicals, and any other as a root of its minimal polynomial."""
    import sympy

    if not isinstance(value, Algebraic):
        return sympy.Rational(int(value.numerator), int(value.denominator))
    polynomial = sympy.Poly(list(reversed(value.minpoly)), sympy.Symbol("x"))
    index = real_roots(value.minpoly).index(value)
    return sympy.rootof(polynomial, index, radicals=len(value.minpoly) == 3)
