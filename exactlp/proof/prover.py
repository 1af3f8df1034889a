"""The search for a proof that a polynomial is non-negative for all loads."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from gmpy2 import mpq

from exactlp.exact import Poly, univariate
from exactlp.exact.algebraic import bit_size
from exactlp.exact.rational import simplest_between
from exactlp.models.rows import Slack
from exactlp.proof.cases import Case, Point
from exactlp.proof.squares import Square, completed_squares, factored_square, tangent_square
from exactlp.proof.steps import closing_step, next_step

BUDGET = 50_000
"""The default number of steps for one row. A step on a large polynomial counts as several."""
_FIRST_TRY = 200


@dataclass(frozen=True)
class Outcome:
    """A proof, a counterexample, or neither."""

    proof: Case | None = None
    point: Point | None = None


@dataclass
class _Budget:
    left: int


def prove(slack: Slack, budget: int = BUDGET) -> Outcome:
    reals = frozenset(index for index, kind in enumerate(slack.variables.values()) if kind == "real")
    outcome = _prove(Case(slack.poly, slack.conditions, reals), _Budget(budget))
    # An integer that a step has relaxed to a real can yield a point that refutes nothing.
    if outcome.point and not (slack.admits(outcome.point) and slack.poly(*outcome.point) < 0):
        return Outcome()
    return outcome


def _prove(goal: Case, budget: _Budget) -> Outcome:
    """Try each way of starting with few steps, then each with its share of all that are left."""
    first = cache(lambda: tangent_square(goal.poly))

    @cache
    def others() -> list[Square]:
        return [*filter(None, [factored_square(goal.poly)]), *completed_squares(goal.poly)]

    def starts() -> Iterator[Square | None]:
        yield first()
        yield from others()
        yield from [None] if first() else []

    for thorough in (False, True):
        share = (
            budget.left // len(list(starts()))
            if thorough
            else min(_FIRST_TRY * (4 + goal.poly.degree() ** 2 // 16), budget.left // 2)
        )
        for square in starts():
            outcome = _grow(Case(goal.poly, goal.conditions, goal.reals, square), budget, share)
            if outcome != Outcome():
                return outcome
        for square in [] if thorough else others():
            if (outcome := _prove_parts(goal, square, budget)) != Outcome():
                return outcome
    return Outcome()


def _prove_parts(goal: Case, square: Square, budget: _Budget) -> Outcome:
    """Take the square at once, so that each part can have squares of its own."""
    case = Case(goal.poly, goal.conditions, goal.reals)
    for index, part in enumerate(case.take(("square", square.root, square.factor))):
        allowed = budget.left // 8
        inner = _Budget(allowed)
        outcome = _prove(part, inner) if allowed else Outcome()
        budget.left -= allowed - inner.left
        if not outcome.proof:
            return Outcome(point=_near(goal, outcome.point) if outcome.point else None)
        case.children[index], outcome.proof.parent = outcome.proof, case
    return Outcome(case)


def _near(goal: Case, point: Point) -> Point | None:
    """A counterexample that differs from the point in one coordinate."""
    for index in goal.poly.present:
        line = goal.poly(*point[:index], Poly.variables(1)[0], *point[index + 1 :])
        for value in _negative_along(line.coefficients(0), index in goal.reals):
            found = (*point[:index], value, *point[index + 1 :])
            if all(condition(*found) >= 0 for condition in goal.conditions):
                return found
    return None


def _negative_along(line: list[mpq], real: bool) -> list[mpq]:
    if not real:
        first = univariate.first_negative_integer(line)
        return [] if first is None else [mpq(first)]
    return [inside(low, high) for low, high in univariate.negative_stretches(line)]


def inside(low: mpq, high: mpq | None) -> mpq:
    """A simple rational near the middle of an interval; None stands for infinity."""
    if high is None:
        return mpq(2 * low // 1 + 1)
    return simplest_between((9 * low + 7 * high) / 16, (7 * low + 9 * high) / 16)


def _cost(case: Case) -> int:
    """A step counts as several where it is slow."""
    poly = case.poly
    bits = max(map(bit_size, poly.terms.values()), default=0)
    cost = (1 + len(poly.terms) // 100) * (1 + bits // 4000)
    cost *= (1 if poly.is_rational else 4) * (3 if case.reals else 1)
    return cost + (bits // 16 if len(poly.present) == 1 else 0)  # Roots are isolated bit by bit.


def _grow(root: Case, budget: _Budget, share: int) -> Outcome:
    """Breadth first, so that one endless branch cannot hide a counterexample in another."""
    floor, pending = max(budget.left - share, 0), deque([root])
    while pending:
        case = pending.popleft()
        step = closing_step(case)
        if step is None:
            budget.left -= _cost(case)
            if point := _counterexample(case):
                return Outcome(point=case.in_root(point))
            if budget.left < floor:
                return Outcome()
            if not case.square and len(case.poly.present) == 1 and case.poly.present[0] in case.reals:
                case.square = tangent_square(case.poly)
            step = closing_step(case) or next_step(case)
        pending += case.take(step)
    return Outcome(root)


def _counterexample(case: Case) -> Point | None:
    origin = (mpq(0),) * case.poly.arity
    if case.poly.constant < 0 and all(condition.constant >= 0 for condition in case.conditions):
        return origin
    is_new_line = len(case.poly.present) == 1 and (case.parent is None or len(case.parent.poly.present) > 1)
    return _near(case, origin) if is_new_line else None
