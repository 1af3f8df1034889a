"""Exact numbers as the integers that the kernels take, with the signs of their sums kept."""

from collections.abc import Sequence
from typing import NamedTuple

from exactlp.exact import Number, common_field, coordinates, enclose, to_integers
from exactlp.exact.field import Field


class Scaled(NamedTuple):
    """Integers that stand for some numbers in any sum with integer weights, of a bounded total size.

    Add `margin` to the sum of the integers. Below 0, the true sum is negative; above 2 * margin, it is
    positive; and in between it is zero. For rational numbers the margin is 0.
    """

    integers: list[int]
    margin: int


def scaled(numbers: Sequence[Number], weight: int) -> Scaled:
    """The numbers as integers, for sums whose weights have absolute values that total at most `weight`.

    >>> from gmpy2 import mpq
    >>> scaled([mpq(1, 2), mpq(-2, 3)], 10)
    Scaled(integers=[3, -4], margin=0)
    """
    field = common_field(numbers)
    if field is None:
        return Scaled(list(map(int, to_integers(numbers)[0])), 0)
    return roughly_scaled(numbers, weight, _separation_bits(numbers, field, weight))


def roughly_scaled(numbers: Sequence[Number], weight: int, bits: int) -> Scaled:
    """Like `scaled`, but a sum in the margin is only known to be less than 2^-bits in size."""
    # Each integer is less than 2 from its number times 2^scale, so a sum is less than `margin` from the
    # truth. A true sum of at least 2 * margin in size therefore stays clear of the margin.
    margin = 2 * weight
    scale = bits + (2 * margin).bit_length()
    return Scaled([int(enclose(number, scale)[0] * (1 << scale) // 1) for number in numbers], margin)


def _separation_bits(numbers: Sequence[Number], field: Field, weight: int) -> int:
    """A b for which every sum that is not zero is at least 2^-b in size: Liouville's inequality.

    The sum is g(theta) / D, for an integer polynomial g of lower degree than theta's minimal polynomial
    f. Their resultant is an integer that is not zero, so |g(theta)| >= (|f| |g|)^(1 - degree), where
    |.| adds up the absolute values of the coefficients.
    """
    integers, denominator = to_integers([part for number in numbers for part in coordinates(number, field)])
    size = sum(map(abs, field.minpoly)) * weight * field.degree * max(map(abs, integers))
    return (field.degree - 1) * size.bit_length() + denominator.bit_length()
