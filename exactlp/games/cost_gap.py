"""The gap between different costs of one game, bounded from below by Liouville's inequality.

Let a be a non-zero element of a number field of degree d, with D*a an algebraic integer and no conjugate of a
above H in size. The norm of D*a is a non-zero integer, so |a| >= 1/(D * (D*H)^(d - 1)). This module bounds D
and H for every difference of two sums that take at most one value from each resource.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import NamedTuple

from gmpy2 import iroot, lcm, mpq, mpz

from exactlp.exact import Algebraic, Number, common_field, coordinates
from exactlp.games.latency_tables import LatencyTable, weights_on_polynomials


class CostGap(NamedTuple):
    """How near two different costs of a game can be, which decides the scale that they are rounded at."""

    bits: int
    """Two different sums are at least 2^-bits apart."""
    denominator: mpz | None
    """A multiplier that makes all values and coefficients integers, if one of at most `bits` bits exists."""


class _Size(NamedTuple):
    """A number's D, which makes it an algebraic integer, and its H, which bounds its conjugates."""

    denominator: mpz
    height: mpz


class _FieldSizes:
    """Gives D and H for each element of the number field that holds all these values."""

    def __init__(self, values: Iterable[Number]) -> None:
        self.field = common_field(values)
        *lower, self.leading = self.field.minpoly if self.field else (0, 1)
        self.degree = len(lower)
        # Fujiwara's bound on the roots of the minimal polynomial, rounded up.
        roots = []
        for power, coefficient in enumerate(lower):
            root, _ = iroot(mpz(abs(coefficient)) // self.leading + 1, self.degree - power)
            roots.append(root + 1)
        self.radius = 2 * max(roots)

    def of(self, value: Number) -> _Size:
        if not isinstance(value, Algebraic):
            return _Size(value.denominator, abs(value) // 1 + 1)
        denominator, height = mpz(1), mpq(0)
        for power, coordinate in enumerate(coordinates(value, self.field)):
            # The generator times its minimal polynomial's leading coefficient is an algebraic integer.
            denominator = lcm(denominator, (coordinate / self.leading**power).denominator)
            height += abs(coordinate) * self.radius**power
        return _Size(denominator, height // 1 + 1)


def cost_gap(copies: Mapping[LatencyTable, int]) -> CostGap:
    """The gap for a game that has so many resources with each of these tables."""
    sizes = _FieldSizes(_numbers_in(copies))
    # The kernel counts the loads of all polynomials in one unit.
    unit = lcm(1, *(sizes.of(weight).denominator for weight in weights_on_polynomials(copies)))
    denominators: set[mpz] = set()
    product_bits, height = 0, mpz(0)
    for table, count in copies.items():
        own, largest = _bounds(table, sizes, unit)
        denominators |= own
        # A difference holds two values of the resource, however many its table has.
        product_bits += 2 * count * max(own).bit_length()
        height += 2 * count * largest
    common = mpz(1)
    for denominator in denominators:
        common = lcm(common, denominator)
        if common.bit_length() > product_bits:
            break
    denominator_bits = min(common.bit_length(), product_bits)
    bits = denominator_bits + (sizes.degree - 1) * (denominator_bits + height.bit_length())
    makes_all_whole = sizes.field is None and common.bit_length() <= max(product_bits, 1)
    return CostGap(bits, common if makes_all_whole else None)


def _numbers_in(tables: Iterable[LatencyTable]) -> Iterator[Number]:
    for table in tables:
        yield from chain.from_iterable(table.rows)
        yield from (weight for weight, _ in table.users)


def _bounds(table: LatencyTable, sizes: _FieldSizes, unit: mpz) -> tuple[set[mpz], mpz]:
    """Denominators, one of which serves each value of the resource; and a bound on all their conjugates."""
    denominators: set[mpz] = set()
    heights = []
    for row in table.rows:
        in_row = [sizes.of(value) for value in row]
        denominators.update(size.denominator for size in in_row)
        heights.append(max(size.height for size in in_row))
    if table.strides is not None:
        return denominators, max(heights)
    load = sum((sizes.of(weight).height * count for weight, count in table.users), mpz(0))
    denominator = lcm(*denominators) * unit ** (len(table.rows) - 1)
    return {denominator}, sum((height * load**power for power, height in enumerate(heights)), mpz(0))
