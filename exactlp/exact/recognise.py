"""Guessing an exact number from its first digits. Callers confirm the guess.

The guess is a root of an integer relation among the powers of the number, found by LLL lattice reduction.
"""

from flint import fmpz_mat
from gmpy2 import mpq

from exactlp.exact import univariate
from exactlp.exact.algebraic import Number, absolute, enclose, from_coordinates, theta_of
from exactlp.exact.field import Field
from exactlp.exact.rational import simplest_between
from exactlp.exact.roots import roots_over_field

_MOST_DIMENSIONS = 24
"""The largest lattice that is tried for a number outside the field. Reducing a larger one takes seconds."""
_SPARE_BITS = 32
"""A relation that explains this many more bits than it takes to write down is no accident."""


def recognised(near: mpq, bits: int, field: Field | None) -> Number | None:
    """A short number within about 2^-bits of `near`, in the field or of low degree over it.

    >>> print(recognised(mpq(3, 7) + mpq(1, 2**100), 90, None))
    3/7
    """
    field_degree = field.degree if field else 1
    degree = 1
    while degree == 1 or field_degree * (degree + 1) <= _MOST_DIMENSIONS:
        if relation := _relation(near, bits, field, degree):
            roots = roots_over_field(relation)
            return min(roots, key=lambda root: absolute(root - near), default=None)
        degree *= 2
    return None


def _relation(near: mpq, bits: int, field: Field | None, degree: int) -> list[Number] | None:
    """A polynomial over the field, of at most this degree, with short coefficients and a root at `near`."""
    theta = enclose(theta_of(field), 2 * bits)[0] if field else mpq(1)
    width = field.degree if field else 1
    numbers = [near**power * theta**k for power in range(degree + 1) for k in range(width)]
    scale = 2**bits / max(map(abs, numbers))
    size = len(numbers)
    lattice = [[int(i == j) for j in range(size)] + [int(numbers[i] * scale // 1)] for i in range(size)]
    shortest = [int(entry) for entry in fmpz_mat(lattice).lll().tolist()[0]]
    if size * max(map(abs, shortest)).bit_length() + _SPARE_BITS > bits:
        return None
    poly: list[Number] = []
    for start in range(0, size, width):
        entries = [mpq(entry) for entry in shortest[start : start + width]]
        poly.append(from_coordinates(field, entries) if field else entries[0])
    poly = univariate.trimmed(poly)
    return poly if len(poly) > 1 else None


def simplest_near(value: mpq, radius: mpq) -> mpq:
    """The fraction with the least denominator within the radius of the value.

    >>> print(simplest_near(mpq(-314, 100), mpq(1, 100)))
    -22/7
    """
    simplest = simplest_between(max(abs(value) - radius, mpq(0)), abs(value) + radius)
    return -simplest if value < 0 else simplest


def rounded(value: mpq, bits: int) -> mpq:
    """The value rounded down to about so many significant binary digits.

    >>> print(rounded(mpq(1000, 3), 4))
    320
    """
    unit = mpq(2) ** (value.numerator.bit_length() - value.denominator.bit_length() - bits)
    return value // unit * unit
