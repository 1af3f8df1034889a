"""Exact numbers, polynomials and the expression reader. Everything else stands on this package."""

from exactlp.exact.algebraic import (
    Algebraic,
    Number,
    approximate,
    common_field,
    coordinates,
    enclose,
    floor,
    sqrt,
)
from exactlp.exact.evaluate import evaluate, read_number
from exactlp.exact.polynomial import Poly
from exactlp.exact.syntax import Node, parse

__all__ = [
    "Algebraic",
    "Node",
    "Number",
    "Poly",
    "approximate",
    "common_field",
    "coordinates",
    "enclose",
    "evaluate",
    "floor",
    "parse",
    "read_number",
    "sqrt",
]
