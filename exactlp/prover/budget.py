"""The steps that one search may take. They are counted and not timed, so every machine gives one answer."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from exactlp._support import Progress
from exactlp.exact import Poly, bit_size

BUDGET = 50_000
"""The default budget. A step is about one case of a small proof, and slower work counts as several."""

_LOW_DEGREE = 12
"""A row of higher degree needs more and dearer cases, and so widens the budget."""
_SHIFT_SHARE = 6
"""Nearly every shift search that succeeds does so within this part of the default, in a second or two."""
_TERMS_PER_STEP = 100
_BITS_PER_STEP = 4000
"""A substitution counts as one step more for each so many terms, and again for each so many bits."""
_IRRATIONAL_FACTOR = 4
"""Arithmetic in a small number field is about this much slower than with rationals."""

_Found = TypeVar("_Found")


class OutOfSteps(Exception):
    """Ends the innermost `Budget.attempt`."""


class Budget:
    """What is left of the steps. One budget serves all the rows, rounds and proofs of a search.

    >>> budget = Budget(10)
    >>> print(budget.attempt(lambda: budget.spend(4) or "found"), budget.left)
    found 6
    >>> print(budget.attempt(lambda: budget.spend(4) or "found", 3), budget.left)
    None 2
    """

    def __init__(self, steps: int = BUDGET, progress: Progress | None = None) -> None:
        self.steps = steps
        self.total = steps
        self.spent = 0
        self._progress = progress
        self._ends: list[int] = []

    @staticmethod
    def of(budget: "int | Budget") -> "Budget":
        return budget if isinstance(budget, Budget) else Budget(budget)

    @property
    def left(self) -> int:
        """The steps that the present attempt may still take."""
        return max(min([self.total, *self._ends]) - self.spent, 0)

    @property
    def shift_share(self) -> int:
        """The steps after which the shift search counts as stalled, and subdivision has its turn."""
        return max(self.total // _SHIFT_SHARE, min(self.total // 2, BUDGET // _SHIFT_SHARE))

    def widen_for(self, degrees: Iterable[int]) -> None:
        """Allow for rows of these degrees: each of high degree adds its square, in units of the low one's."""
        factor = 1 + sum(degree**2 // _LOW_DEGREE**2 for degree in degrees)
        self.total = max(self.total, self.steps * factor)

    def spend(self, steps: int) -> None:
        """Count work, inside an `attempt`."""
        is_too_much = steps > self.left
        self.spent += steps
        if self._progress:
            self._progress(min(self.spent, self.total), self.total)
        if is_too_much:
            raise OutOfSteps

    def attempt(self, search: Callable[[], _Found], most: int | None = None) -> _Found | None:
        """What the search finds within `most` of the steps that are left; None if it needs more."""
        self._ends.append(self.total if most is None else self.spent + most)
        try:
            return search()
        except OutOfSteps:
            return None
        finally:
            self._ends.pop()


def longest_number(poly: Poly) -> int:
    """The length in bits of the longest integer in the coefficients."""
    return max(map(bit_size, poly.terms.values()), default=0)


def cost_of(poly: Poly) -> int:
    """The steps that one substitution in this polynomial counts as."""
    cost = (1 + len(poly.terms) // _TERMS_PER_STEP) * (1 + longest_number(poly) // _BITS_PER_STEP)
    return cost if poly.is_rational else cost * _IRRATIONAL_FACTOR
