"""Every number of a certificate is a polynomial in one real number, _t, with rational coefficients.

_t is the only root of a monic integer polynomial in an interval. That polynomial need not be irreducible:
an identity modulo it holds at _t in any case, and each sign comes from an enclosure of _t.
"""

from itertools import pairwise
from math import lcm

from .faults import require
from .reading import Record, rational
from .work import MAX_FIELD_DEGREE, WORK_PER_CHARACTER, Work

RATIONAL_FIELD = {"minpoly": ["-1", "1"], "interval": ["0", "2"]}  # Where none is given, _t is 1.
FIRST_PRECISION = 64  # In bits. It doubles whenever it is too little.


class Field:
    """_t lies in low/scale < _t <= high/scale, and _t^k * 2^precision between the two ends of powers[k]."""

    def __init__(self, stated: object, work: Work) -> None:
        record = Record(stated, ["minpoly", "interval"])
        self.work = work
        self.stated_minpoly: list[str] = record.get("minpoly", list)
        self.stated_interval: list[str] = record.get("interval", list)

        coefficients = [rational(text) for text in self.stated_minpoly]
        require(all(c.denominator == 1 for c in coefficients), "minpoly: expected a whole number")
        self.minpoly = [c.numerator for c in coefficients]
        self.degree = len(self.minpoly) - 1
        require(1 <= self.degree <= MAX_FIELD_DEGREE, f"minpoly needs a degree from 1 to {MAX_FIELD_DEGREE}")
        require(self.minpoly[-1] == 1, "the field's polynomial is not monic")

        require(len(self.stated_interval) == 2, "the interval needs two ends")
        low, high = map(rational, self.stated_interval)
        require(low < high and low * high >= 0, "the interval is empty or spans 0")
        work.allow(WORK_PER_CHARACTER * sum(map(len, self.stated_minpoly + self.stated_interval)))
        self.scale = lcm(low.denominator, high.denominator)
        self.low = int(low * self.scale)
        self.high = int(high * self.scale)
        at_low = self.minpoly_at(self.low, self.scale)
        at_high = self.minpoly_at(self.high, self.scale)
        require(at_low * at_high < 0, "the field's polynomial has no sign change")
        require(self.descartes_count() == 1, "the interval may hold several roots")
        self.sign_below = 1 if at_low > 0 else -1

        self.parts = 2
        self.set_precision(FIRST_PRECISION)

    def minpoly_at(self, top: int, bottom: int) -> int:
        """Its value at top/bottom, times bottom^degree."""
        point_bits = (abs(top) + bottom).bit_length()
        coefficient_bits = max(map(int.bit_length, self.minpoly))
        shorter_factor = max(point_bits, min(coefficient_bits, self.degree * bottom.bit_length()))
        bits = self.degree * point_bits + coefficient_bits
        self.work.spend(self.degree * (50 + shorter_factor // 100), bits)
        total = 0
        power = 1
        for c in reversed(self.minpoly):
            total = total * top + c * power
            power *= bottom
        return total

    def descartes_count(self) -> int:
        """An upper bound on the number of roots in the interval, by Descartes' rule of signs.

        As x runs over the positive reals, (low + high*x)/(scale + scale*x) runs over the interval. Put that
        into the polynomial, clear the denominator, and count the sign changes of the coefficients.
        """
        total = [1]
        power = [1]
        for c in reversed(self.minpoly[:-1]):
            self.work.pay_for_products(len(total), max(map(int.bit_length, total)), self.scale.bit_length())
            total = times_linear(total, self.low, self.high)
            power = times_linear(power, self.scale, self.scale)
            total = [a + c * b for a, b in zip(total, power, strict=True)]
        signs = [c > 0 for c in total if c != 0]
        return sum(a != b for a, b in pairwise(signs))

    def is_below_root(self, top: int, bottom: int) -> bool:
        """Whether top/bottom < _t, for a point of the interval. The sign changes at _t, and nowhere else."""
        return self.minpoly_at(top, bottom) * self.sign_below > 0

    def narrow(self) -> None:
        """Cut the interval into equal parts, and keep the one with the root.

        The secant suggests which it is. While it is right, the number of parts is squared each time.
        """
        at_low = self.minpoly_at(self.low, self.scale)
        at_high = self.minpoly_at(self.high, self.scale)
        suggested = min(self.parts * at_low // (at_low - at_high), self.parts - 1)
        if self.keep_part(suggested, self.parts):
            missing_bits = self.precision + ((self.high - self.low) // self.scale).bit_length()
            self.parts = min(self.parts**2, 1 << missing_bits // 2)
        else:
            self.parts = 2
            if not self.keep_part(0, 2):
                self.keep_part(1, 2)

    def keep_part(self, index: int, parts: int) -> bool:
        """Make this part the interval, if the root is in it."""
        width = self.high - self.low
        low = self.low * parts + index * width
        scale = self.scale * parts
        holds_root = self.is_below_root(low, scale) and not self.is_below_root(low + width, scale)
        if holds_root:
            self.low, self.high, self.scale = low, low + width, scale
        return holds_root

    def set_precision(self, bits: int) -> None:
        """Enclose the powers of _t anew. Lower ends are rounded down, and upper ends up."""
        self.precision = bits
        while (self.high - self.low) << bits > self.scale:
            self.narrow()
        root = ((self.low << bits) // self.scale, (self.high << bits) // self.scale + 1)
        self.powers = [(1 << bits, 1 << bits)]
        for _ in range(1, self.degree):
            corners = [a * b for a in self.powers[-1] for b in root]
            self.powers.append((min(corners) >> bits, (max(corners) >> bits) + 1))

    def enclose(self, number: dict[int, int], agreeing_bits: int = 0) -> int:
        """A lower bound on the sum of number[k] * _t^k, times 2^precision, that has the sign of that sum.

        A sum that is 0 only because the polynomial is reducible is never settled, and uses up the work.
        """
        while True:
            self.work.spend(10 * len(number), self.precision)
            low = high = 0
            for k, c in number.items():
                below, above = self.powers[k]
                low += min(c * below, c * above)
                high += max(c * below, c * above)
            if low == high or (high - low) << agreeing_bits < abs(low):
                return low
            self.set_precision(2 * self.precision)


def times_linear(coefficients: list[int], constant: int, slope: int) -> list[int]:
    """A polynomial in x, constant term first, times (constant + slope*x)."""
    pairs = zip([*coefficients, 0], [0, *coefficients], strict=True)
    return [constant * same + slope * lower for same, lower in pairs]
