"""The choices that the primal and dual methods share. Each is the same on every machine."""

from collections.abc import Iterable
from math import frexp

from gmpy2 import mpq, mpz

from exactlp.lp.scalars import Scalar, all_rational

_TINY = mpq(1, 2**1000)


class CycleGuard:
    """Turns to Bland's rule when a basis comes back, until the objective next moves.

    There are finitely many bases, so a run of degenerate pivots ends, or meets the rule that ends it.
    """

    def __init__(self) -> None:
        self.bland = False
        self.stalled = 0
        self._seen: set[int] = set()

    def record(self, held: Iterable[int], moved: bool) -> None:
        if moved:
            self.bland, self.stalled = False, 0
            self._seen.clear()
            return
        key = hash(frozenset(held))
        self.bland = self.bland or key in self._seen
        self.stalled += 1
        self._seen.add(key)


def magnitude(value: Scalar) -> float:
    """About log2 |value|, for a value that is not zero: exact at powers of two and linear between them.

    It never overflows, and uses no library function whose last bit could differ between machines.
    """
    if type(value) is not mpz and not isinstance(value, int):
        if isinstance(value, mpq):
            return magnitude(value.numerator) - magnitude(value.denominator)
        if isinstance(value, float):
            mantissa, exponent = frexp(abs(value))
            return exponent + 2 * mantissa - 2
        return magnitude(float(min(max(abs(value), _TINY), 1 / _TINY)))
    value = abs(value)
    bits = value.bit_length()
    return bits - 2 + int(value >> bits - 31 if bits > 31 else value << 31 - bits) / 2**30


def rough_quotient(value: Scalar, scale: Scalar) -> mpq:
    """A short fraction near value / scale, for a positive scale. Its sign is exact."""
    size = magnitude(value) - magnitude(scale)
    return mpq(2) ** int(size // 1) * mpq(1 + size % 1) * (1 if value > 0 else -1)


def least_ratio(gaps: dict[int, Scalar], rates: dict[int, Scalar]) -> list[int]:
    """The variables of `rates` that tie for the least |gap / rate|. A missing gap is zero."""
    candidates = [v for v in rates if not gaps.get(v)]
    if candidates:
        return candidates
    # A magnitude is within 0.09 of the logarithm, or twice that for a fraction.
    sizes = {v: magnitude(gaps[v]) - magnitude(rate) for v, rate in rates.items()}
    cutoff = min(sizes.values()) + 0.6
    exact = not all_rational([*gaps.values(), *rates.values()])
    best: list[int] = []
    for v, size in sizes.items():
        if exact or size <= cutoff:
            order = abs(gaps[v] * rates[best[0]]) - abs(gaps[best[0]] * rates[v]) if best else -1
            if order <= 0:
                best = [*best, v] if order == 0 else [v]
    return best


def jitter(variable: int) -> mpq:
    """A number in [1, 2) that looks random, to break ties."""
    return 1 + mpq((variable + 1) ** 2 * 40503 % 65521, 65536)
