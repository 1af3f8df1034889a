"""Where a polynomial in (K, O) is negative or zero on a box of loads, exactly, on the calling thread.

Irrational coefficients and long fractions are first tried as short integers, with a bound on their error.
That answer stands if every pair that the bound leaves in doubt turns out to be tight. Otherwise it is done
again with integers long enough to leave no doubt.
"""

from collections.abc import Sequence
from math import gcd
from typing import NamedTuple

from exactlp.errors import InputError
from exactlp.exact import Poly, as_rational, to_integers
from exactlp.kernels.pairs import MAX_LOAD, Signs
from exactlp.parallel.tasks import poll
from exactlp.sweeps.integers import Scaled, roughly_scaled, scaled

LoadPair = tuple[int, int]

ROUGH_BITS = 64
"""A first try leaves in doubt only slacks below 2^-64, which are nearly always zero."""
_LONG_FRACTION_BITS = 4 * ROUGH_BITS
"""With shorter denominators, the exact integers are about as quick as rough ones."""
DOUBTS = 32
"""From this many doubtful pairs on, longer integers are quicker than trying each pair."""


class Counts(NamedTuple):
    """The signs of one polynomial on one box, counted. Checkpoints store the fields in this order."""

    pairs: int
    violations: int
    tight: int
    first_violation: LoadPair | None
    evaluated: int


def first_violation(
    poly: Poly, k_range: range, o_range: range, conditions: Sequence[Poly] = ()
) -> LoadPair | None:
    """The (K, O) least by O and then K at which poly < 0 and every linear condition is >= 0.

    >>> K, O = Poly.variables(2)
    >>> first_violation(K**2 - 7 * K * O + 12 * O**2, range(2**62), range(2**62))
    (7, 2)
    """
    found = first_pairs(poly, k_range, o_range, conditions, 1)
    return found[0] if found else None


def first_pairs(
    poly: Poly, k_range: range, o_range: range, conditions: Sequence[Poly], limit: int, tight: bool = False
) -> list[LoadPair]:
    """The first `limit` >= 1 admissible pairs with poly < 0, or with poly = 0, in order of O and then K."""
    region = _Region.of(k_range, o_range, conditions)
    if region is None:
        return []
    if rough := region.rough_signs(poly):
        wanted = (0, min(limit, DOUBTS)) if tight else (limit, DOUBTS)
        violated, doubtful = rough.first(*wanted, poll)
        if _all_tight(poly, doubtful):
            return doubtful if tight else violated
    exact = region.signs(poly)
    return exact.first(0, limit, poll)[1] if tight else exact.first(limit, 0, poll)[0]


def count(poly: Poly, k_range: range, o_range: range, conditions: Sequence[Poly], isa: int | None) -> Counts:
    """Count by visiting every pair with the instruction set `isa`, or by skipping if that is None."""
    region = _Region.of(k_range, o_range, conditions)
    if region is None:
        return Counts(0, 0, 0, None, 0)
    pairs = len(k_range) * len(o_range)
    if region.conditions:
        # The zero polynomial is tight at exactly the admissible pairs.
        pairs = region.signs(Poly.of(2, 0)).skip(poll)[1]
    if not poly:
        return Counts(pairs, 0, pairs, None, 0)

    def run(signs: Signs) -> Counts:
        if isa is None:
            return Counts(pairs, *signs.skip(poll))
        return Counts(pairs, *signs.scan(isa, poll), evaluated=pairs)

    if rough := region.rough_signs(poly):
        counts = run(rough)
        if not counts.tight:
            return counts
        if counts.tight < DOUBTS and _all_tight(poly, rough.first(0, counts.tight, poll)[1]):
            return counts
    return run(region.signs(poly))


def _all_tight(poly: Poly, doubtful: list[LoadPair]) -> bool:
    return len(doubtful) < DOUBTS and not any(poly(*pair) for pair in doubtful)


class _Region(NamedTuple):
    """A box, and the conditions aK + bO + c >= 0 that cut through it."""

    k_range: range
    o_range: range
    conditions: list[tuple[int, int, int]]

    @staticmethod
    def of(k_range: range, o_range: range, conditions: Sequence[Poly]) -> "_Region | None":
        """The region, or None if it is plain that no pair is admissible."""
        if not k_range or not o_range:
            return None
        cutting = []
        for condition in conditions:
            coefficients = [condition.terms.get(term, 0) for term in ((1, 0), (0, 1), (0, 0))]
            a, b, c = map(int, to_integers(coefficients)[0])
            corners = [
                a * k + b * o + c for k in (k_range[0], k_range[-1]) for o in (o_range[0], o_range[-1])
            ]
            if max(corners) < 0:
                return None
            if min(corners) < 0:
                common = gcd(a, b)
                if max(abs(a), abs(b)) // common >= MAX_LOAD:
                    raise InputError("a side condition's coefficients of K and O are past the limit of 2^62")
                cutting.append((a // common, b // common, c // common))
        return _Region(k_range, o_range, cutting)

    def signs(self, poly: Poly) -> Signs:
        """The kernel that finds the polynomial's exact signs in the region."""
        weight = 0 if poly.is_rational else self._weight(poly)
        return self._kernel(poly, scaled(list(poly.terms.values()), weight))

    def rough_signs(self, poly: Poly) -> Signs | None:
        """A kernel whose tight pairs are only doubtful, if its integers are much shorter than exact ones."""
        numbers = list(poly.terms.values())
        if poly.is_rational:
            length = max((as_rational(value).denominator.bit_length() for value in numbers), default=0)
            if length < _LONG_FRACTION_BITS or length < 2 * self._weight(poly).bit_length():
                return None
        return self._kernel(poly, roughly_scaled(numbers, self._weight(poly), ROUGH_BITS))

    def _weight(self, poly: Poly) -> int:
        """A bound on the sum of the monomials anywhere in the box."""
        return sum(self.k_range.stop**i * self.o_range.stop**j for i, j in poly.terms)

    def _kernel(self, poly: Poly, numbers: Scaled) -> Signs:
        terms = dict(zip(poly.terms, numbers.integers, strict=True))
        terms[0, 0] = terms.get((0, 0), 0) + numbers.margin
        return Signs(terms, 2 * numbers.margin, self.conditions, self.k_range, self.o_range)
