"""Exact numbers and polynomials. Nothing here rounds."""

from exactlp.exact.algebraic import (
    Algebraic,
    Number,
    Scalar,
    absolute,
    approximate,
    as_number,
    as_rational,
    common_field,
    coordinates,
    enclose,
    floor,
    is_whole,
    sqrt,
)
from exactlp.exact.polynomial import Poly

__all__ = [
    "Algebraic",
    "Number",
    "Poly",
    "Scalar",
    "absolute",
    "approximate",
    "as_number",
    "as_rational",
    "common_field",
    "coordinates",
    "enclose",
    "floor",
    "is_whole",
    "sqrt",
]
