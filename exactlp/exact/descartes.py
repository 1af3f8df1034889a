"""Isolating the real roots of a polynomial in one variable, by Descartes' rule of signs and bisection.

Descartes' rule says that a polynomial has at most as many positive roots as its coefficients have changes
of sign, and exactly as many if that is 0 or 1. A Taylor shift, p(x) -> p(x + a), and a reversal of the
coefficients carry the rule to any interval. Halving intervals until each counts 0 or 1 is the method of
Vincent, Collins and Akritas. Coefficients are listed with the constant term first.
"""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from math import inf
from typing import Any

from gmpy2 import mpq, mpz

from exactlp.errors import InputError
from exactlp.exact.rational import Interval, Rational
from exactlp.kernels.rationals import to_integers

_OVERHEAD_BITS = 200
"""An operation on short numbers takes about as long as one on this many more bits."""


class Isolator(ABC):
    """Locates the roots of one polynomial. A subclass does the arithmetic on its coefficients."""

    def __init__(self, length: int) -> None:
        self.length = length

    @abstractmethod
    def sign_at(self, point: Rational) -> int:
        """The sign of p(point): -1, 0 or 1."""

    @abstractmethod
    def shifted(self, start: int) -> Sequence[Any]:
        """The coefficients of p(x + start), or of a positive multiple of it."""

    @abstractmethod
    def most_roots_within(self, low: mpq, high: mpq) -> int:
        """Descartes' bound on the number of roots in the open interval. It is exact when it is 0 or 1."""

    def root_bound(self) -> mpq:
        """The least power of two, at least 1, from which on Descartes' rule shows that there is no root."""

        def is_beyond_all_roots(exponent: int) -> bool:
            moved = self.shifted(1 << exponent)
            return bool(moved[0]) and not sign_changes(moved)

        return mpq(1 << least_with(is_beyond_all_roots))

    def isolate_positive(self, work: float = inf) -> list[Interval]:
        """The positive roots of a squarefree polynomial, in order: each as (r, r), or in an open interval.

        The intervals come from halving [0, 2^k], and have no root at either end. Past `work` bit operations,
        roughly, it raises an InputError.
        """
        if not sign_changes(self.shifted(0)):
            return []
        found = []
        pending = [(mpq(0), self.root_bound())]
        while pending:
            low, high = pending.pop()
            bits = high.numerator.bit_length() + high.denominator.bit_length()
            work -= self.length**3 * (bits + _OVERHEAD_BITS)
            if work < 0:
                raise InputError("telling the roots of the polynomial apart is past the limit on work")
            count = self.most_roots_within(low, high)
            if count == 1 and self.sign_at(low) and self.sign_at(high):
                found.append((low, high))
            elif count:
                middle = (low + high) / 2
                if not self.sign_at(middle):
                    found.append((middle, middle))
                pending += [(low, middle), (middle, high)]
        return sorted(found)

    def halved(self, interval: Interval) -> Interval:
        """The half of an isolating interval that holds the root."""
        low, high = interval
        middle = (low + high) / 2
        sign = self.sign_at(middle)
        if not sign:
            return middle, middle
        if (sign > 0) == (self.sign_at(low) > 0):
            return middle, high
        return low, middle

    def narrowed(self, interval: Interval, width: mpq) -> Interval:
        """An isolating interval, halved until it is at most this wide."""
        while interval[1] - interval[0] > width:
            interval = self.halved(interval)
        return interval

    def root_floors(self) -> Iterator[int]:
        """Integers k >= 0 in order, among them every one with a root in [k, k + 1). Roots may repeat."""
        pending = [(0, int(self.root_bound()))]
        while pending:
            low, high = pending.pop()
            if self.sign_at(low) and not self.most_roots_within(mpq(low), mpq(high)):
                continue
            if high - low == 1:
                yield low
            else:
                middle = (low + high) // 2
                pending += [(middle, high), (low, middle)]


class RationalIsolator(Isolator):
    """For rational coefficients. It works on an integer multiple, which has the same signs and needs no gcd.

    >>> RationalIsolator([6, 0, -5, 0, 1]).isolate_positive()  # The roots are sqrt(2) and sqrt(3).
    [(mpq(1,1), mpq(3,2)), (mpq(3,2), mpq(2,1))]
    """

    def __init__(self, poly: Sequence[Rational]) -> None:
        super().__init__(len(poly))
        self.integers = to_integers(poly)[0]

    def sign_at(self, point: Rational) -> int:
        numerator, denominator = point.numerator, point.denominator
        total, scale = mpz(0), mpz(1)
        for whole in reversed(self.integers):
            total = total * numerator + whole * scale
            scale *= denominator
        return (total > 0) - (total < 0)

    def shifted(self, start: int) -> list[mpz]:
        return taylor_shift(self.integers, start, 1) if start else self.integers

    def most_roots_within(self, low: mpq, high: mpq) -> int:
        moved = taylor_shift(self.integers, int(low.numerator), int(low.denominator))
        width, degree = high - low, self.length - 1
        on_unit = [c * width.numerator**k * width.denominator ** (degree - k) for k, c in enumerate(moved)]
        return sign_changes(taylor_shift(on_unit[::-1], 1, 1))


def taylor_shift(poly: list[mpz], numerator: int, denominator: int) -> list[mpz]:
    """The coefficients of denominator^degree * p(x + numerator/denominator), by repeated Horner steps."""
    falling = poly[::-1]
    if denominator != 1:
        falling = [whole * denominator**drop for drop, whole in enumerate(falling)]
    for end in range(len(falling), 1, -1):
        if numerator == 1:
            falling[:end] = accumulate(falling[:end])
            continue
        for drop in range(1, end):
            falling[drop] += falling[drop - 1] * numerator
    if denominator != 1:
        return [whole * denominator**power for power, whole in enumerate(reversed(falling))]
    return falling[::-1]


def sign_changes(numbers: Iterable[Any]) -> int:
    """How often the sign changes along a sequence, with the zeros left out."""
    return sum(left != right for left, right in pairwise(number > 0 for number in numbers if number))


def least_with(holds: Callable[[int], bool]) -> int:
    """The least whole number with a property that all larger ones have too, by exponential search."""
    high = 1
    while not holds(high):
        high *= 2
    return bisect_left(range(high), True, high // 2, key=holds)
