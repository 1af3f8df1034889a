"""The parts of a range that no span covers yet, and where in them to try next."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpq

from exactlp.exact import Number
from exactlp.formulas.family import ProgramFamily, sample_between

_HALF = mpq(1, 2)
_NEAR_AN_END = mpq(1, 1000)
"""Beside a failure, the next try is this near to the gap's other end, where another piece would be."""
_COARSE = mpq(1, 4)
"""Between failures of the same kind, a stretch up to this share of the range is taken to be like them."""
_FINE = mpq(1, 200)
"""Between failures of different kinds, a stretch is halved down to this share."""
_SLIVER = mpq(1, 8)
_MOST_TRIMS = 2
"""A proof that fails at an end then loses a 64th of its stretch."""
_NARROW = mpq(1, 16)
_SHORT = mpq(1, 2000)
_CROWD = 8
"""A narrow gap beside a short span, as shares of the range, is endless if so many such spans fit into it."""
_TINY = mpq(1, 10**9)
"""A gap narrower than this share is taken to be endless too, if spans keep coming."""


class Failure(NamedTuple):
    """A sample that led to no span."""

    sample: mpq
    kind: Hashable
    """Samples of one kind are likely to lie in one piece."""


class Try(NamedTuple):
    """A sample that could be tried next."""

    doubt: Number
    """The width of the stretch around the sample of which nothing is known."""
    sample: mpq
    gap: "Gap"


@dataclass(frozen=True)
class Gap:
    """An uncovered range of the parameter, with its failed samples in order."""

    family: ProgramFamily
    low: Number
    high: Number
    failures: tuple[Failure, ...] = ()
    neighbour: Number | None = None
    """The width of the span that was last found beside it."""
    trims: int = 0
    """How often a stretch around it could not be proved whole."""

    def with_failure(self, failure: Failure) -> "Gap":
        return replace(self, failures=tuple(sorted([*self.failures, failure], key=lambda each: each.sample)))

    def without(self, start: Number, end: Number) -> list["Gap"]:
        """What is left on either side of a span."""
        parts = []
        for low, high in ((self.low, start), (end, self.high)):
            if low < high:
                failures = tuple(each for each in self.failures if low < each.sample < high)
                parts.append(Gap(self.family, low, high, failures, end - start, self.trims))
        return parts

    def trimmed(self, start: Number, end: Number) -> list["Gap"]:
        """Split a stretch into a sliver at each end and the rest, since most proofs fail at an end alone."""
        if self.trims == _MOST_TRIMS:
            return []
        inner = [sample_between(start, end, share) for share in (_SLIVER, 1 - _SLIVER)]
        return [
            Gap(self.family, low, high, trims=self.trims + 1) for low, high in pairwise([start, *inner, end])
        ]

    def tries(self, whole: Number) -> list[Try]:
        """The samples that are worth trying in this gap, where `whole` is the width of the range."""
        if not self.failures:
            return [Try(self.high - self.low, sample_between(self.low, self.high, _HALF), self)]
        tries = []
        first, last = self.failures[0].sample, self.failures[-1].sample
        near = 2 * _NEAR_AN_END * whole
        if first - self.low > near:
            tries.append(Try(first - self.low, sample_between(self.low, first, _NEAR_AN_END), self))
        if self.high - last > near:
            tries.append(Try(self.high - last, sample_between(last, self.high, 1 - _NEAR_AN_END), self))
        for left, right in pairwise(self.failures):
            width = right.sample - left.sample
            if width > whole * (_COARSE if left.kind == right.kind else _FINE):
                tries.append(Try(width, sample_between(left.sample, right.sample, _HALF), self))
        return tries


def seems_endless(attempt: Try, whole: Number) -> bool:
    """Whether the pieces there get ever shorter, as they do where the tight loads grow without limit."""
    neighbour = attempt.gap.neighbour
    if neighbour is None:
        return False
    is_crowded = neighbour < _SHORT * whole and _CROWD * neighbour < attempt.doubt < _NARROW * whole
    return is_crowded or attempt.doubt < _TINY * whole
