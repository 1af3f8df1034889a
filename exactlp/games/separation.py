"""How close two different costs of one game can be.

Let a be a non-zero element of a number field of degree d, with D*a an algebraic integer and no conjugate of a
above H in size. The norm of D*a is a non-zero integer, so |a| >= 1/(D * (D*H)^(d - 1)). This module bounds D
and H for every difference of two sums that take at most one value from each resource.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import chain

from gmpy2 import iroot, lcm, mpz

from exactlp.exact import Algebraic, Number, common_field, coordinates
from exactlp.games.curves import Curves


@dataclass(frozen=True)
class Separation:
    bits: int
    """Two different sums are at least 2^-bits apart."""
    denominator: mpz | None
    """A multiplier that makes all values and coefficients integers, if one of at most `bits` bits exists."""


class _Measure:
    """A denominator D and a bound H for the elements of one field."""

    def __init__(self, values: Iterable[Number]) -> None:
        self.field = common_field(values)
        *lower, self.leading = self.field.minpoly if self.field else (0, 1)
        self.degree = len(lower)
        # Fujiwara's bound on the roots of the minimal polynomial, rounded up.
        self.radius = 2 * max(
            iroot(mpz(abs(c)) // self.leading + 1, self.degree - k)[0] + 1 for k, c in enumerate(lower)
        )

    def __call__(self, value: Number) -> tuple[mpz, mpz]:
        if not isinstance(value, Algebraic):
            return value.denominator, abs(value) // 1 + 1
        parts = list(enumerate(coordinates(value, self.field)))
        # The generator times its minimal polynomial's leading coefficient is an algebraic integer.
        denominator = lcm(*((c / self.leading**k).denominator for k, c in parts))
        return denominator, sum(abs(c) * self.radius**k for k, c in parts) // 1 + 1


def separation(copies: Mapping[Curves, int]) -> Separation:
    """The separation for a game that has so many resources with each of these curves."""
    measure = _Measure(
        value for curves in copies for value in chain(*curves.rows, (weight for weight, _ in curves.users))
    )
    # The kernel counts the loads of all polynomials in one unit.
    unit = lcm(1, *(measure(w)[0] for curves in copies if curves.strides is None for w, _ in curves.users))
    denominators: set[mpz] = set()
    product_bits, height = 0, mpz(0)
    for curves, count in copies.items():
        own, largest = _bounds(curves, measure, unit)
        denominators |= own
        # A difference holds two values of the resource, however many its table has.
        product_bits += 2 * count * max(own).bit_length()
        height += 2 * count * largest
    common = mpz(1)
    for denominator in denominators:
        common = lcm(common, denominator)
        if common.bit_length() > product_bits:
            break
    bits = min(common.bit_length(), product_bits)
    is_whole = measure.field is None and common.bit_length() <= max(product_bits, 1)
    return Separation(
        bits + (measure.degree - 1) * (bits + height.bit_length()), common if is_whole else None
    )


def _bounds(curves: Curves, measure: _Measure, unit: mpz) -> tuple[set[mpz], mpz]:
    """Denominators, one of which serves each value of the resource; and a bound on all their conjugates."""
    rows = [[measure(value) for value in row] for row in curves.rows]
    if curves.strides is not None:
        return {d for row in rows for d, _ in row}, max(h for row in rows for _, h in row)
    load = sum(measure(weight)[1] * count for weight, count in curves.users)
    denominator = lcm(*(d for row in rows for d, _ in row)) * unit ** (len(rows) - 1)
    return {denominator}, sum(max(h for _, h in row) * load**power for power, row in enumerate(rows))
