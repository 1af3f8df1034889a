"""The loop of the shift search: it picks a square to start with, and grows a proof's tree breadth first."""

from collections import deque
from collections.abc import Generator

from exactlp.exact import Poly
from exactlp.models import Slack
from exactlp.prover.budget import cost_of, longest_number
from exactlp.prover.refutation import counterexample_in, refutes, violation_beside
from exactlp.prover.shifts.shortcuts import lifted_proof, rounded_proof
from exactlp.prover.shifts.steps import closing_step, next_step
from exactlp.prover.squares import Square, completed_squares, factored_square, tangent_square
from exactlp.prover.tree import Case, ProofAttempt

_HIGH_DEGREE = 13
"""Below this, splits give proofs that are short enough, and easier to read than a long square."""
_FIRST_TRY = 200
"""A start that suits a row ends within a few times this many steps, which grow as its degree squared."""
_PARTS_SHARE = 8
"""Each part of a square gets one in this many of the steps, as there may be several squares to try."""
_REAL_FACTOR = 3
"""A cut of a real variable is this much slower than a peel."""
_BITS_PER_ROOT_STEP = 16
"""The roots of a line are isolated bit by bit."""

_Run = Generator[int, None, ProofAttempt]
"""A search that yields the cost of each step, so that it can be paused."""


class ShiftSearch:
    """One search, which plans with the steps that it has `left`. The caller's budget may end it sooner."""

    def __init__(self, left: int, shortcuts: bool) -> None:
        self.left = left
        self.shortcuts = shortcuts

    def run(self, slack: Slack) -> _Run:
        goal = Case.of(slack)
        is_high = self._takes_shortcuts(slack.poly) and not slack.poly.has_no_negative
        if is_high and (slack.is_over_pairs or slack.is_over_cone):
            for shortcut in (lifted_proof, rounded_proof):
                if (proof := shortcut(goal)) and (outcome := (yield from self._finish(proof))):
                    return outcome
        outcome = yield from self._prove(goal)
        # An integer that a step has relaxed to a real can yield a point that refutes nothing.
        return ProofAttempt() if outcome.point and not refutes(slack, outcome.point) else outcome

    def _takes_shortcuts(self, poly: Poly) -> bool:
        return self.shortcuts and poly.degree() >= _HIGH_DEGREE

    def _finish(self, proof: Case) -> _Run:
        """Prove the open cases. Their counterexamples are dropped: a row may hold where a part does not."""
        for case in [case for case in proof.walk() if case.step == ("open",)]:
            outcome = yield from self._grow(case, self.left // _PARTS_SHARE)
            if outcome.proof is None:
                return ProofAttempt()
        return ProofAttempt(proof)

    def _prove(self, goal: Case) -> _Run:
        """Try each way of starting with few steps, then each with its share of all that are left."""
        share = min(_FIRST_TRY * (4 + goal.poly.degree() ** 2 // 16), self.left // 2)
        tangent = tangent_square(goal.poly)
        if outcome := (yield from self._from_any(goal, [tangent], share)):
            return outcome
        squares = list(filter(None, [factored_square(goal.poly), *completed_squares(goal.poly)]))
        starts = [tangent, *squares, None] if tangent else [None, *squares]
        if outcome := (yield from self._from_any(goal, starts[1:], share)):
            return outcome
        for square in squares:
            if outcome := (yield from self._prove_parts(goal, square)):
                return outcome
        return (yield from self._from_any(goal, starts, self.left // len(starts)))

    def _from_any(self, goal: Case, starts: list[Square | None], share: int) -> _Run:
        """Grow a proof that carries each of these squares from its root in turn, or none for None."""
        for square in starts:
            if outcome := (yield from self._grow(goal.fresh(square), share)):
                return outcome
        return ProofAttempt()

    def _prove_parts(self, goal: Case, square: Square) -> _Run:
        """Take the square at once, so that each part can have squares of its own."""
        case = goal.fresh()
        for branch, part in enumerate(case.take(("square", square.root, square.factor))):
            allowed = self.left // _PARTS_SHARE
            if not allowed:
                return ProofAttempt()
            inner = ShiftSearch(allowed, self.shortcuts)
            outcome = yield from inner._prove(part)
            self.left -= allowed - inner.left
            if outcome.point:
                return ProofAttempt(point=violation_beside(goal, outcome.point))
            if outcome.proof is None:
                return ProofAttempt()
            case.graft(branch, outcome.proof)
        return ProofAttempt(case)

    def _grow(self, root: Case, share: int) -> _Run:
        """Take steps breadth first, so that one endless branch cannot hide a counterexample in another."""
        reserve = max(self.left - share, 0)
        pending = deque([root])
        while pending:
            case = pending.popleft()
            step = closing_step(case)
            if step is None:
                cost = _cost(case)
                self.left -= cost
                if point := counterexample_in(case):
                    return ProofAttempt(point=case.in_root(point))
                yield cost
                if self.left < reserve:
                    return ProofAttempt()
                present = case.poly.present
                if not case.square and len(present) == 1 and present[0] in case.reals:
                    case.square = tangent_square(case.poly)
                step = closing_step(case) or next_step(case)
            if step[0] == "square" and case.square and self._takes_shortcuts(case.poly):
                step = ("square", case.square.root, case.square.shortened(case.poly).factor)
            pending += case.take(step)
        return ProofAttempt(root)


def _cost(case: Case) -> int:
    cost = cost_of(case.poly)
    if case.reals:
        cost *= _REAL_FACTOR
    if len(case.poly.present) == 1:
        cost += longest_number(case.poly) // _BITS_PER_ROOT_STEP
    return cost
