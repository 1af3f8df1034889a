"""Exact numbers and polynomials. Nothing here rounds."""

from exactlp.exact.algebraic import (
    Algebraic,
    Number,
    Scalar,
    absolute,
    approximate,
    as_number,
    as_rational,
    bit_size,
    common_field,
    coordinates,
    enclose,
    floor,
    in_field,
    is_whole,
    sqrt,
    stored,
    theta_of,
)
from exactlp.exact.polynomial import Exponents, Poly, partial_sum
from exactlp.exact.rational import simplest_between
from exactlp.exact.roots import real_roots, roots_over_field
from exactlp.exact.text import polynomial_text, sum_text
from exactlp.kernels.rationals import to_integers
