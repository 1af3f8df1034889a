"""The choices that the primal and dual methods share. Each is the same on every machine."""

from collections.abc import Iterable
from math import frexp

from gmpy2 import mpq, mpz

from exactlp.lp.model.scalars import Scalar, Sparse, all_rational, unsigned

_TINY = mpq(1, 2**1000)  # An irrational is clamped between this and its inverse, which a double holds.
_LEADING_BITS = 31  # Of an integer, enough to rank pivots and exact in a double.
# `rough_log2` is within 0.09 of the logarithm, or twice that for a fraction. So its values for two ratios
# of fractions that are further apart than this are in the true order.
_SAFE_GAP = 0.6
# Squares times 2^16 over the golden ratio, modulo the largest prime below 2^16, show no pattern.
_JITTER_FACTOR, _JITTER_PRIME, _JITTER_UNIT = 40503, 65521, 2**16


class CycleGuard:
    """Turns to Bland's rule when a basis comes back, until the objective next moves.

    There are finitely many bases, so a run of degenerate pivots ends, or meets the rule that ends it.
    """

    def __init__(self) -> None:
        self.bland = False
        self.stalled = 0
        self._seen: set[int] = set()

    def record(self, nonbasic: Iterable[int], moved: bool) -> None:
        if moved:
            self.bland, self.stalled = False, 0
            self._seen.clear()
            return
        key = hash(frozenset(nonbasic))
        self.bland = self.bland or key in self._seen
        self.stalled += 1
        self._seen.add(key)


def rough_log2(value: Scalar | float) -> float:
    """About log2 |value|, for a value that is not zero: exact at powers of two and linear between them.

    It never overflows, and uses no library function whose last bit could differ between machines.
    """
    if isinstance(value, (mpz, int)):
        size = value if value >= 0 else -value
        bits = size.bit_length()
        surplus = bits - _LEADING_BITS
        leading = size >> surplus if surplus > 0 else size << -surplus
        return bits - 2 + int(leading) / 2 ** (_LEADING_BITS - 1)
    if isinstance(value, mpq):
        return rough_log2(value.numerator) - rough_log2(value.denominator)
    if isinstance(value, float):
        mantissa, exponent = frexp(abs(value))
        return exponent + 2 * mantissa - 2
    irrational = abs(value)
    if irrational < _TINY:
        return rough_log2(float(_TINY))
    if irrational > 1 / _TINY:
        return rough_log2(float(1 / _TINY))
    return rough_log2(float(irrational))


def rough_quotient(value: Scalar, scale: Scalar) -> mpq:
    """A short fraction near value / scale, for a positive scale. Its sign is exact."""
    exponent, fraction = divmod(rough_log2(value) - rough_log2(scale), 1)
    size = mpq(2) ** int(exponent) * mpq.from_float(1 + fraction)
    return size if value > 0 else -size


def least_ratio(gaps: Sparse, rates: Sparse) -> list[int]:
    """The ratio test: the variables of `rates` that tie for the least |gap / rate|. A missing gap is zero."""
    blocked = [v for v in rates if not gaps.get(v)]
    if blocked:
        return blocked
    first, *others = _contenders(gaps, rates)
    best = [first]
    for v in others:
        order = unsigned(gaps[v] * rates[best[0]]) - unsigned(gaps[best[0]] * rates[v])
        if order < 0:
            best = [v]
        elif order == 0:
            best.append(v)
    return best


def _contenders(gaps: Sparse, rates: Sparse) -> list[int]:
    """The variables whose ratio may be the least, by the rough logarithms alone."""
    if not all_rational([*gaps.values(), *rates.values()]):
        return list(rates)  # The `rough_log2` of an irrational may have been clamped.
    sizes = {v: rough_log2(gaps[v]) - rough_log2(rate) for v, rate in rates.items()}
    cutoff = min(sizes.values()) + _SAFE_GAP
    return [v for v, size in sizes.items() if size <= cutoff]


def jitter(variable: int) -> mpq:
    """A number in [1, 2) that looks random, to break ties."""
    return 1 + mpq((variable + 1) ** 2 * _JITTER_FACTOR % _JITTER_PRIME, _JITTER_UNIT)
