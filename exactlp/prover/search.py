"""The search for a proof that a polynomial is non-negative for all loads.

The shift search, which is here, suits most rows and finds the shortest proofs. Where it stalls, it takes
turns with the subdivision search. It is a generator that yields each step's cost, so that it can be paused.
"""

from collections import deque
from collections.abc import Generator, Iterator, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING

from exactlp.exact import Poly
from exactlp.models.rows import Slack
from exactlp.prover.budget import BUDGET, Budget, cost_of, longest_number
from exactlp.prover.refutation import counterexample_in, violation_beside
from exactlp.prover.shifts.steps import closing_step, next_step
from exactlp.prover.squares import Square, completed_squares, factored_square, rounded_down, tangent_square
from exactlp.prover.tree import Case, Outcome

if TYPE_CHECKING:
    from exactlp.prover.subdivision.charts import Spot

_HIGH_DEGREE = 13
"""Below this, splits give proofs that are short enough, and easier to read than a long square."""
_EXACT_LINES = 2
"""Rows that are tight, but not along a ray, are mostly so at O = 0 or O = 1."""
_SHORT_TURN = 16
"""Either search may stall where the other ends at once, so each first gets one in this many of the steps."""
_FIRST_TRY = 200
"""A way of starting that suits a row ends within a few times this many steps; see `_first_share`."""
_PARTS_SHARE = 8
"""Each part of a square gets one in this many of the steps, as there may be several squares to try."""
_REAL_FACTOR = 3
"""A cut of a real variable is this much slower than a peel."""
_BITS_PER_ROOT_STEP = 16
"""The roots of a line are isolated bit by bit."""

_Search = Generator[int, None, Outcome]


def prove(slack: Slack, budget: int | Budget = BUDGET, shortcuts: bool = True) -> Outcome:
    """Prove or refute the slack within the budget. The outcome is empty if neither succeeds."""
    budget = Budget.of(budget)
    budget.widen_for([slack.poly.degree()])
    prover = Prover(slack, budget, shortcuts=shortcuts)
    return prover.by_shifts(budget.shift_share) or prover.in_turns()


class Prover:
    """The searches for one slack, which may well be 0 at some of the `suspects`.

    With `shortcuts`, a proof of high degree may round, lift or scale its row. It is then far quicker to find,
    and harder to read.
    """

    def __init__(
        self, slack: Slack, budget: Budget, suspects: "Sequence[Spot]" = (), shortcuts: bool = True
    ) -> None:
        self.slack = slack
        self.budget = budget
        self.suspects = suspects
        self._shifts = _shift_search(slack, _Allowance(budget.total, shortcuts))
        self._shift_outcome: Outcome | None = None

    def finish_by_shifts(self) -> Outcome:
        """Run the shift search to its end. This spends the budget, and so runs inside `Budget.attempt`."""
        while self._shift_outcome is None:
            try:
                self.budget.spend(next(self._shifts))
            except StopIteration as end:
                self._shift_outcome = end.value
        return self._shift_outcome

    def by_shifts(self, most: int | None = None) -> Outcome:
        """Go on with the shift search, for at most so many steps."""
        return self.budget.attempt(self.finish_by_shifts, most) or Outcome()

    def by_subdivision(self, most: int) -> Outcome:
        """Subdivide from the start, for at most so many steps."""
        from exactlp.prover.subdivision.search import subdivide

        search = partial(subdivide, self.slack, self.budget, self.suspects)
        return self.budget.attempt(search, most) or Outcome()

    def in_turns(self) -> Outcome:
        """Both searches, with all the steps that are left."""
        short = self.budget.total // _SHORT_TURN
        # Only the subdivision search can use suspects, and it would lose its work if it were stopped.
        first = self.budget.left // 2 if self.suspects else short
        if outcome := self.by_subdivision(first) or self.by_shifts(short):
            return outcome
        if self.slack.is_over_pairs and not self.slack.conditions:  # What the shift search was made for.
            return self.by_shifts()
        return self.by_subdivision(self.budget.left // 2) or self.by_shifts()


class _Allowance:
    """The steps that one shift search plans with. The budget of the whole search may end it sooner."""

    def __init__(self, left: int, shortcuts: bool) -> None:
        self.left = left
        self.shortcuts = shortcuts

    def takes_shortcuts(self, poly: Poly) -> bool:
        return self.shortcuts and poly.degree() >= _HIGH_DEGREE


def _shift_search(slack: Slack, allowance: _Allowance) -> _Search:
    goal = Case.of(slack)
    is_high = allowance.takes_shortcuts(slack.poly) and not slack.poly.has_no_negative
    if is_high and (slack.is_over_pairs or slack.is_over_cone):
        for shortcut in (_prove_lifted, _prove_rounded):
            outcome = yield from shortcut(goal, allowance)
            if outcome:
                return outcome
    outcome = yield from _prove(goal, allowance)
    # An integer that a step has relaxed to a real can yield a point that refutes nothing.
    if outcome.point and not (slack.admits(outcome.point) and slack.poly(*outcome.point) < 0):
        return Outcome()
    return outcome


def _prove_rounded(goal: Case, allowance: _Allowance) -> _Search:
    """Past the first lines, round the coefficients down: with the square 1^2 * Q, no field is left."""
    if goal.reals or goal.poly.is_rational or tangent_square(goal.poly):
        return Outcome()
    proof = case = goal.fresh()
    pending = []
    for _ in range(_EXACT_LINES):
        line, case = case.take(("peel", 1))
        pending.append(line)
    rounded, rest = case.take(("square", Poly.of(goal.poly.arity, 1), rounded_down(case.poly)))
    rest.take(("done",))
    return (yield from _finish(proof, [*pending, rounded], allowance))


def _prove_lifted(goal: Case, allowance: _Allowance) -> _Search:
    from exactlp.prover.shifts.lifting import lifted_proof

    found = lifted_proof(goal)
    if found is None:
        return Outcome()
    proof, lines = found
    return (yield from _finish(proof, lines, allowance))


def _finish(proof: Case, open_cases: list[Case], allowance: _Allowance) -> _Search:
    """Their counterexamples are dropped, as the row may hold where a part of it does not."""
    for case in open_cases:
        outcome = yield from _grow(case, allowance, allowance.left // _PARTS_SHARE)
        if outcome.proof is None:
            return Outcome()
    return Outcome(proof)


class _Starts:
    """The squares that a proof may carry from its root, each computed only when its turn comes."""

    def __init__(self, poly: Poly) -> None:
        self.poly = poly
        self.tangent = tangent_square(poly)

    @cached_property
    def others(self) -> list[Square]:
        factored = factored_square(self.poly)
        completed = list(completed_squares(self.poly))
        return [factored, *completed] if factored else completed

    def __iter__(self) -> Iterator[Square | None]:
        yield self.tangent
        yield from self.others
        if self.tangent:
            yield None


def _prove(goal: Case, allowance: _Allowance) -> _Search:
    """Try each way of starting with few steps, then each with its share of all that are left."""
    starts = _Starts(goal.poly)
    share = min(_first_share(goal.poly.degree()), allowance.left // 2)
    for square in starts:
        outcome = yield from _grow(goal.fresh(square), allowance, share)
        if outcome:
            return outcome
    for square in starts.others:
        outcome = yield from _prove_parts(goal, square, allowance)
        if outcome:
            return outcome
    share = allowance.left // len(list(starts))
    for square in starts:
        outcome = yield from _grow(goal.fresh(square), allowance, share)
        if outcome:
            return outcome
    return Outcome()


def _first_share(degree: int) -> int:
    """The cases of a proof grow about as the square of the degree."""
    return _FIRST_TRY * (4 + degree**2 // 16)


def _prove_parts(goal: Case, square: Square, allowance: _Allowance) -> _Search:
    """Take the square at once, so that each part can have squares of its own."""
    case = goal.fresh()
    for branch, part in enumerate(case.take(("square", square.root, square.factor))):
        allowed = allowance.left // _PARTS_SHARE
        if not allowed:
            return Outcome()
        inner = _Allowance(allowed, allowance.shortcuts)
        outcome = yield from _prove(part, inner)
        allowance.left -= allowed - inner.left
        if outcome.point:
            return Outcome(point=violation_beside(goal, outcome.point))
        if outcome.proof is None:
            return Outcome()
        case.graft(branch, outcome.proof)
    return Outcome(case)


def _cost(case: Case) -> int:
    cost = cost_of(case.poly)
    if case.reals:
        cost *= _REAL_FACTOR
    if len(case.poly.present) == 1:
        cost += longest_number(case.poly) // _BITS_PER_ROOT_STEP
    return cost


def _grow(root: Case, allowance: _Allowance, share: int) -> _Search:
    """Breadth first, so that one endless branch cannot hide a counterexample in another."""
    reserve = max(allowance.left - share, 0)
    pending = deque([root])
    while pending:
        case = pending.popleft()
        step = closing_step(case)
        if step is None:
            cost = _cost(case)
            allowance.left -= cost
            if point := counterexample_in(case):
                return Outcome(point=case.in_root(point))
            yield cost
            if allowance.left < reserve:
                return Outcome()
            present = case.poly.present
            if not case.square and len(present) == 1 and present[0] in case.reals:
                case.square = tangent_square(case.poly)
            step = closing_step(case) or next_step(case)
        if step[0] == "square" and case.square and allowance.takes_shortcuts(case.poly):
            step = ("square", case.square.root, case.square.shortened(case.poly).factor)
        pending += case.take(step)
    return Outcome(root)
