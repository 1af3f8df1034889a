"""The search for counterexamples: along rays, by sweeps, and among simple fractions."""

from collections.abc import Iterator
from itertools import product

from gmpy2 import mpq

from exactlp.exact import Poly, floor, univariate
from exactlp.models.rows import Slack
from exactlp.proof.cases import Point
from exactlp.proof.prover import inside
from exactlp.sweeps.search import first_violation

REACH = 1_000_000
"""The sweep for the least counterexample covers O up to here, and every K."""
_LARGEST_K = 2**61
_SINGLE_ROWS = 4000
"""How many pieces may fall to exact root isolation, where the kernel cannot cover every K."""


def violated_slopes(top: Poly, conditions: tuple[Poly, ...]) -> Iterator[mpq]:
    """Slopes K/O at which a form is negative, one for each stretch, strictly inside the conditions."""
    for low, high in univariate.negative_stretches(top.coefficients(0)):
        for condition in conditions:
            a, b = condition.form()(1, 0), condition.form()(0, 1)
            if a > 0:
                low = max(low, -b / a)
            elif a < 0 or b < 0:
                end = -b / a if a else mpq(0)
                high = end if high is None else min(high, end)
        if high is None or low < high:
            yield inside(low, high)


def far_violation(slack: Slack) -> Point | None:
    """A point far out on a ray where the leading form is negative."""
    for slope in violated_slopes(slack.poly.form(), slack.conditions):
        for doublings in range(4000):
            point = (mpq(slope.numerator << doublings), mpq(slope.denominator << doublings))
            if slack.admits(point) and slack.poly(*point) < 0:
                return point
    return None


def simple_violation(slack: Slack) -> Point | None:
    """The first violation among small fractions, by denominator, then O, then K."""
    for denominator in (1, 2, 3, 4):
        for o, k in product(range(4 * denominator + 1), repeat=2):
            point = (mpq(k, denominator), mpq(o, denominator))
            if slack.admits(point) and slack.poly(*point) < 0:
                return point
    return None


def least_violation(slack: Slack, rows: int) -> tuple[Point | None, int]:
    """The violated pair least by O and then K among O < rows, and the O below which there is none."""
    parts = [part.coefficients(1) for part in slack.poly.by_power(0)]
    pending = [range(start, min(4 * start + 4, rows)) for start in _block_starts(rows)][::-1]
    for _ in range(_SINGLE_ROWS):
        if not pending or not parts:
            return None, rows
        block = pending.pop()
        width = _clean_beyond(parts, block)
        if width is not None:
            found = first_violation(slack.poly, range(width), block, slack.conditions)
        elif len(block) == 1:
            found = _violation_in_row(slack, parts, block.start)
        else:
            pending += [block[len(block) // 2 :], block[: len(block) // 2]]
            continue
        if found:
            return (mpq(found[0]), mpq(found[1])), found[1]
    return None, pending[-1].start if pending else rows


def _block_starts(rows: int) -> Iterator[int]:
    start = 0
    while start < rows:
        yield start
        start = 4 * start + 4


def _clean_beyond(parts: list[list[mpq]], block: range) -> int | None:
    """A K from which on no row of the block is negative, if the kernel can sweep up to it."""
    lower = univariate.trimmed(
        [
            sum((c * (block[0] if c > 0 else block[-1]) ** j for j, c in enumerate(part)), mpq(0))
            for part in parts
        ]
    )
    if lower and lower[-1] < 0:
        return None
    bound = int(univariate.root_bound(lower)) if lower else 0
    return bound if bound <= _LARGEST_K else None


def _violation_in_row(slack: Slack, parts: list[list[mpq]], o: int) -> tuple[int, int] | None:
    first = 0
    for condition in slack.conditions:
        if (slope := condition.form()(1, 0)) > 0:
            first = max(first, -int(floor(condition(0, o) / slope)))
    line = univariate.trimmed([univariate.value_at(part, o) for part in parts])
    offset = univariate.first_negative_integer(univariate.shifted(line, first))
    if offset is None or not slack.admits((first + offset, o)):
        return None
    return first + offset, o
