"""A *path* is a variable, the *position*, of which the parameter and one square root are rational functions.

With a square root, it is the rational parametrisation of a conic.
"""

from dataclasses import dataclass
from itertools import chain

from gmpy2 import isqrt, mpq

from exactlp.exact import Number, as_rational, floor, sqrt
from exactlp.formulas.rational_function import RationalFunction

_MOST_DENOMINATOR = 40
_REACH = 12
"""A rational point of a conic is sought among the fractions with so small a denominator, and so near."""


@dataclass(frozen=True)
class Path:
    """The parameter as an increasing function of the position. Without a square root, the two are equal."""

    parameter: RationalFunction
    roots: list[RationalFunction]
    """The square root, if there is one. The path ends where it stops being finite and positive."""

    def position(self, value: Number) -> Number:
        """Where on the path the parameter has this value."""
        return value


@dataclass(frozen=True)
class Conic(Path):
    """The upper half of r^2 = D(p), for a D of degree 1 or 2.

    A line through the point (p0, -r0) of the conic meets it just once more, and so at a point (p, r) that is
    rational in the line's direction, u = (p - p0)/(r + r0).
    """

    radicand: RationalFunction
    """D, as a function of the parameter."""
    base: tuple[Number, Number]
    """p0, and r0 > 0."""

    @staticmethod
    def through(radicand: RationalFunction, sample: mpq) -> "Conic":
        """The arc on which the parameter has this value. D is positive there."""
        p0 = _base_near(radicand, sample)
        r0 = sqrt(radicand(p0))
        _, linear, square = (*radicand.numerator, mpq(0))[:3]
        # Put p = p0 + u*(r + r0) into r^2 - r0^2 = D(p) - D(p0), and divide by r + r0.
        both_roots = RationalFunction([2 * r0, linear + 2 * square * p0], [mpq(1), mpq(0), -square])
        return Conic(RationalFunction.variable() * both_roots + p0, [both_roots - r0], radicand, (p0, r0))

    def position(self, value: Number) -> Number:
        p0, r0 = self.base
        return (value - p0) / (sqrt(self.radicand(value)) + r0)


def _base_near(radicand: RationalFunction, sample: mpq) -> mpq:
    """A value on the sample's arc with a rational root, which keeps proofs rational; or else the sample."""
    ends = radicand.zeros()
    sides = [end < sample for end in ends]
    for denominator in range(1, _MOST_DENOMINATOR + 1):
        nearest = floor(sample * denominator)
        offsets = chain.from_iterable((-offset, offset + 1) for offset in range(_REACH * denominator))
        for offset in offsets:
            value = mpq(nearest + offset, denominator)
            square = as_rational(radicand(value))
            whole = square.numerator * square.denominator
            is_rational = whole > 0 and isqrt(whole) ** 2 == whole
            if is_rational and [end < value for end in ends] == sides:
                return value
    return sample
