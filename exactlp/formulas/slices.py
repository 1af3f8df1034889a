"""Proofs that a row holds for all loads, and for a whole span of the parameter.

The span is written as t/(1 + t) for t >= 0, so the row is a sum of t^j times slices, which are polynomials in
the loads alone. The first and the last slice are the row at the two ends, and on a short span the others are
close to them. So it is enough to halve the span until the ordinary prover has proved each slice.

A tangent that moves defeats that. Its square is carried along, and taken out where the rest allows.
"""

from functools import partial

from gmpy2 import mpq

from exactlp.exact import Number, Poly
from exactlp.formulas.end_squares import squares_at_ends
from exactlp.models import Slack
from exactlp.prover.budget import Budget, OutOfSteps, cost_of
from exactlp.prover.decide import quick_violation
from exactlp.prover.search import prove
from exactlp.prover.shifts.steps import closing_step, next_step
from exactlp.prover.squares import Square
from exactlp.prover.tree import Case, Point, ProofAttempt, Step, bounded, has_both_signs

_DEEPEST = 150
"""The depth of a proof. A branch that is longer is closing in on a zero that it cannot reach."""
_STEPS_FOR_A_SLICE = 1500
"""A middle slice that needs more is near to failing, and halving the span is quicker."""


class Violated(Exception):
    """The row fails at these loads, at this share of the way along the span."""

    def __init__(self, loads: Point, share: Number) -> None:
        self.loads = loads
        self.share = share


class _NoProof(OutOfSteps):
    """The search has given up, which ends the attempt just as running out of steps does."""


def prove_span(region: Slack, poly: Poly, tangent: tuple[Poly, Poly] | None, budget: Budget) -> list[Step]:
    """The steps that prove a polynomial whose last variable runs from 0 to 1. It runs in `Budget.attempt`.

    `tangent` is L and Q, where L^2*Q is the part of the polynomial that touches 0 at a moving place.
    """
    t = poly.arity - 1
    degree = max(poly.degree(t), 0)
    reals = frozenset([t, *[a for a, kind in enumerate(region.variables.values()) if kind == "real"]])
    conditions = tuple(condition.resized(poly.arity) for condition in region.conditions)
    goal = Case(bounded(poly, t, mpq(1), degree), conditions, reals)
    if tangent:
        root, factor = tangent
        spare = degree - 2 * root.degree(t)
        goal.square = Square.within(
            goal.poly, bounded(root, t, mpq(1), root.degree(t)), bounded(factor, t, mpq(1), spare)
        )
    search = _Search(t, budget)
    for share in (mpq(0), mpq(1)):
        outcome = search.decide(poly.substitute(t, share), goal, budget.left)
        if outcome.point:
            raise Violated(outcome.point, share)
        if not outcome.proof:
            raise _NoProof
    steps = budget.attempt(partial(search.steps, goal, 0), budget.left // 2)
    return steps or _by_the_prover(region, goal, budget)


def _by_the_prover(region: Slack, goal: Case, budget: Budget) -> list[Step]:
    """A proof with t as one more real variable, for a tight point that moves in several directions."""
    outcome = prove(Slack("", goal.poly, goal.conditions, {**region.variables, "_t": "real"}), budget)
    if outcome.point:
        *loads, t = outcome.point
        raise Violated(tuple(loads), t / (1 + t))
    if outcome.proof is None:
        raise _NoProof
    return [case.step for case in outcome.proof.walk()]


class _Search:
    """Bisection of the span, which remembers the slices that it has decided."""

    def __init__(self, t: int, budget: Budget) -> None:
        self.t = t
        self.budget = budget
        self.decided: dict[tuple[Poly, tuple[Poly, ...], frozenset[int]], ProofAttempt] = {}

    def steps(self, case: Case, depth: int) -> list[Step]:
        if depth > _DEEPEST:
            raise _NoProof
        self.budget.spend(cost_of(case.poly))
        step = closing_step(case)
        if step is None:
            if proof := self.at_once(case):
                return proof
            self.check_start(case)
            step = self.step_for_loads(case) or ("cut", self.t, self.middle(case))
        # The second half of a cut starts in the middle of the span, where a violation is likeliest.
        proofs = [self.steps(child, depth + 1) for child in reversed(case.take(step))]
        return [step, *[later for proof in reversed(proofs) for later in proof]]

    def middle(self, case: Case) -> Number:
        """The t in the middle of the case's part of the span. Each cut changes the scale of t."""
        while case.parent:
            step = case.parent.step
            if step[0] == "cut" and step[1] == self.t:
                return mpq(1, 2) if case is case.parent.children[0] else 2 * step[2]
            case = case.parent
        return mpq(1)

    def check_start(self, case: Case) -> None:
        """Raise Violated if the row fails where the case's part of the span starts."""
        outcome = self.decide(case.poly.substitute(self.t, 0), case, _STEPS_FOR_A_SLICE)
        if outcome.point:
            *loads, t = case.in_root((*outcome.point, mpq(0)))
            raise Violated(tuple(loads), t / (1 + t))

    def at_once(self, case: Case) -> list[Step] | None:
        """A proof that needs no further halving."""
        if case.square:
            return self.by_square(case.square, case)
        if proof := self.by_slices(case.poly, case):
            return proof
        for square in squares_at_ends(case.poly, self.middle(case)):
            if proof := self.by_square(square, case):
                return proof
        return None

    def by_square(self, square: Square, case: Case) -> list[Step] | None:
        root, factor, rest = square
        of_rest = self.by_slices(rest, case)
        of_factor = of_rest and self.by_slices(factor, case)
        if of_rest and of_factor:
            return [("square", root, factor), *of_factor, *of_rest]
        return None

    def step_for_loads(self, case: Case) -> Step | None:
        """For a case with a square, the step that the prover would take in mid-span, or else at an end."""
        if case.square is None:
            return None
        for t in (self.middle(case), mpq(0), None):
            root, factor, poly = (self.fixed(part, t) for part in (*case.square[:2], case.poly))
            alone = Case(poly, case.conditions, case.reals)
            if has_both_signs(root):
                alone.square = Square.within(poly, root, factor)
            if closing_step(alone) is None:
                return next_step(alone)
        # Halving alone never ends if the tangent crosses an edge of the case. So it takes turns.
        rest = Case(self.fixed(case.square.rest, self.middle(case)), case.conditions, case.reals)
        was_halved = case.parent is not None and case.parent.step[:2] == ("cut", self.t)
        return next_step(rest) if was_halved and closing_step(rest) is None else None

    def fixed(self, poly: Poly, t: Number | None) -> Poly:
        """The polynomial at one value of t, where None stands for infinity."""
        if t is None and poly:
            return poly.by_power(self.t)[-1]
        return poly.substitute(self.t, t or 0)

    def by_slices(self, poly: Poly, case: Case) -> list[Step] | None:
        """A proof in which a square with the root 1 takes away each slice that has a negative term."""
        slices = dict(enumerate(poly.by_power(self.t)))
        doubtful = {power: part for power, part in slices.items() if not part.has_no_negative}
        slacks = [self.slack(part, case) for part in doubtful.values()]
        if any(map(quick_violation, slacks)):
            return None
        steps: list[Step] = []
        for power, part in doubtful.items():
            proof = self.decide(part, case, _STEPS_FOR_A_SLICE).proof
            if proof is None:
                return None
            scale = Poly.variables(poly.arity)[self.t] ** power
            lifted = [_times(each.step, scale) for each in proof.walk()]
            if len(slices) == 1:
                return lifted
            steps += [("square", Poly.of(poly.arity, 1), part * scale), *lifted]
        return [*steps, ("done",)]

    def slack(self, poly: Poly, case: Case) -> Slack:
        # The prover needs linear and rational conditions, which a cut of a load can spoil.
        if not all(condition.degree() <= 1 and condition.is_rational for condition in case.conditions):
            raise _NoProof
        kinds = {str(a): "real" if a in case.reals else "integer" for a in range(self.t)}
        conditions = tuple(condition.resized(self.t) for condition in case.conditions)
        return Slack("", poly.resized(self.t), conditions, kinds)

    def decide(self, poly: Poly, case: Case, most: int) -> ProofAttempt:
        """Prove or refute a polynomial in the loads alone, under the conditions of a case."""
        key = (poly, case.conditions, case.reals)
        if key not in self.decided:
            slack = self.slack(poly, case)
            if point := quick_violation(slack):
                self.decided[key] = ProofAttempt(point=point)
            else:
                most *= cost_of(poly)
                self.decided[key] = (
                    self.budget.attempt(partial(prove, slack, self.budget), most) or ProofAttempt()
                )
        return self.decided[key]


def _times(step: Step, scale: Poly) -> Step:
    """The step that does the same for the slice times a power of t."""
    if step[0] == "square":
        return ("square", step[1].resized(scale.arity), step[2].resized(scale.arity) * scale)
    if step[0] == "condition":
        return ("condition", step[1], step[2].resized(scale.arity) * scale)
    return step
