"""The search for counterexamples: along rays, by sweeps, among simple fractions, and in a proof's cases."""

from collections.abc import Iterator
from itertools import product

from gmpy2 import mpq

from exactlp.exact import Number, Poly, approximate, as_rational, floor, simplest_between, univariate
from exactlp.models import Slack
from exactlp.prover.tree import Case, Point
from exactlp.sweeps.search import LoadPair, first_violation

REACH = 1_000_000
"""The sweep for the least counterexample covers O up to here, and every K."""
_LARGEST_K = 2**61
"""The kernel's loads are machine words."""
_SINGLE_ROWS = 4000
"""How many pieces may fall to exact root isolation, where the kernel cannot cover every K."""
_GROWTH = 4
"""Each block of values of O is this much longer than the last, so that small violations are met early."""
_DOUBLINGS = 4000
"""A ray is followed to loads of this many bits. Any farther, and the prover has to find the point."""
_BOUND_BITS = 64
"""An irrational lower bound is rounded down to this precision, as rationals are far quicker to shift."""
_SIMPLE = 4
"""A simple fraction is at most this, and so is its denominator."""


def refutes(slack: Slack, point: Point) -> bool:
    return slack.admits(point) and slack.poly(*point) < 0


def slopes_of(condition: Poly) -> tuple[mpq, mpq]:
    """The coefficients of K and O in a condition on these two alone."""
    linear = condition.form()
    return as_rational(linear(1, 0)), as_rational(linear(0, 1))


def violated_slopes(form: Poly, conditions: tuple[Poly, ...]) -> Iterator[mpq]:
    """Slopes K/O at which a form is negative, one for each stretch, strictly inside the conditions."""
    for low, high in univariate.negative_stretches(form.coefficients(0)):
        for a, b in map(slopes_of, conditions):
            if a > 0:
                low = max(low, -b / a)
            elif a < 0:
                high = -b / a if high is None else min(high, -b / a)
            elif b < 0:
                high = mpq(0)
        if high is None or low < high:
            yield inside(low, high)


def far_violation(slack: Slack) -> Point | None:
    """A point far out on a ray where the leading form is negative."""
    for slope in violated_slopes(slack.poly.form(), slack.conditions):
        for doublings in range(_DOUBLINGS):
            point = (mpq(slope.numerator << doublings), mpq(slope.denominator << doublings))
            if refutes(slack, point):
                return point
    return None


def simple_violation(slack: Slack) -> Point | None:
    """The first violation among small fractions, by denominator, then O, then K."""
    for denominator in range(1, _SIMPLE + 1):
        for o, k in product(range(_SIMPLE * denominator + 1), repeat=2):
            point = (mpq(k, denominator), mpq(o, denominator))
            if refutes(slack, point):
                return point
    return None


def least_violation(slack: Slack, end: int) -> tuple[Point | None, int]:
    """The violated pair least by O and then K among O < end, and the O below which there is none."""
    parts = [part.coefficients(1) for part in slack.poly.by_power(0)]
    pending = list(_blocks(end))[::-1]
    for _ in range(_SINGLE_ROWS):
        if not pending or not parts:
            return None, end
        block = pending.pop()
        width = _clean_beyond(parts, block)
        if width is not None:
            found = first_violation(slack.poly, range(width), block, slack.conditions)
        elif len(block) == 1:
            found = _violation_at(slack, parts, block.start)
        else:
            half = len(block) // 2
            pending += [block[half:], block[:half]]
            continue
        if found:
            k, o = found
            return (mpq(k), mpq(o)), o
    return None, pending[-1].start if pending else end


def _blocks(end: int) -> Iterator[range]:
    start = 0
    while start < end:
        stop = _GROWTH * (start + 1)
        yield range(start, min(stop, end))
        start = stop


def _clean_beyond(parts: list[list[Number]], block: range) -> int | None:
    """A K from which on no row of the block is negative, if the kernel can sweep up to it."""
    lower = univariate.trimmed([_least_within(part, block) for part in parts])
    if not lower:
        return 0
    if lower[-1] < 0:
        return None
    bound = int(univariate.isolator_of(lower).root_bound())
    return bound if bound <= _LARGEST_K else None


def _least_within(part: list[Number], block: range) -> mpq:
    """A lower bound on a polynomial in O, from each term at its worse end of the block."""
    total: Number = mpq(0)
    for power, coefficient in enumerate(part):
        if coefficient:
            end = block[0] if coefficient > 0 else block[-1]
            total += coefficient * end**power
    return approximate(total, _BOUND_BITS)


def _violation_at(slack: Slack, parts: list[list[Number]], o: int) -> LoadPair | None:
    first = 0
    for condition in slack.conditions:
        slope, _ = slopes_of(condition)
        if slope > 0:
            first = max(first, -int(floor(condition(0, o) / slope)))
    line = univariate.trimmed([univariate.value_at(part, o) for part in parts])
    offset = univariate.first_negative_integer(univariate.shifted(line, first))
    if offset is None or not slack.admits((mpq(first + offset), mpq(o))):
        return None
    return first + offset, o


def counterexample_in(case: Case) -> Point | None:
    """Look for a violation at the origin; and everywhere, in the first case of a branch with one variable."""
    origin = (mpq(0),) * case.poly.arity
    if case.poly.constant < 0 and all(condition.constant >= 0 for condition in case.conditions):
        return origin
    is_new_line = len(case.poly.present) == 1 and (case.parent is None or len(case.parent.poly.present) > 1)
    return violation_beside(case, origin) if is_new_line else None


def violation_beside(goal: Case, point: Point) -> Point | None:
    """A counterexample that differs from the point in one coordinate."""
    for index in goal.poly.present:
        line = goal.poly.on_axis(index, point)
        for value in _negative_along(line.coefficients(0), index in goal.reals):
            found = (*point[:index], value, *point[index + 1 :])
            if all(condition(*found) >= 0 for condition in goal.conditions):
                return found
    return None


def _negative_along(line: list[Number], is_real: bool) -> list[mpq]:
    if is_real:
        return [inside(low, high) for low, high in univariate.negative_stretches(line)]
    first = univariate.first_negative_integer(line)
    return [] if first is None else [mpq(first)]


def inside(low: mpq, high: mpq | None) -> mpq:
    """A simple rational in the middle eighth of an interval; None stands for infinity."""
    if high is None:
        return mpq(2 * low // 1 + 1)
    middle, reach = (low + high) / 2, (high - low) / 16
    return simplest_between(middle - reach, middle + reach)
