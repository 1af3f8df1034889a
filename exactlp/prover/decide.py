"""Deciding rows for all loads: the refuters and the prover, cheapest first."""

from collections.abc import Sequence
from typing import NamedTuple

from exactlp.exact import floor
from exactlp.models import Slack
from exactlp.prover.budget import Budget
from exactlp.prover.refutation import REACH, far_violation, least_violation, simple_violation
from exactlp.prover.search import Prover
from exactlp.prover.tree import Case, Point, ProofAttempt

_QUICK_O = 20
"""A sweep of O up to here costs less than starting a proof."""


class Decision(NamedTuple):
    """Proofs of all the rows, or a violation of one, or neither."""

    proofs: tuple[Case, ...] | None = None
    row: int | None = None
    point: Point | None = None
    is_least: bool = False
    swept_to: int = 0
    """When undecided, no pair with O below this is violated."""


def quick_violation(slack: Slack) -> Point | None:
    """A counterexample among the small pairs, or far along a ray."""
    if slack.poly.has_no_negative or len(slack.variables) > 2:
        return None
    if slack.is_integer:
        point, _ = least_violation(slack, _QUICK_O)
        if point:
            return point
    return far_violation(slack)


def decide(slacks: Sequence[Slack], budget: int | Budget, shortcuts: bool = True) -> Decision:
    """Prove all the slacks or refute one, within one budget for them all."""
    budget = Budget.of(budget)
    budget.widen_for(slack.poly.degree() for slack in slacks)
    outcomes = _outcomes([Prover(slack, budget, shortcuts=shortcuts) for slack in slacks], budget)
    unproved = [row for row, outcome in enumerate(outcomes) if not outcome.proof]
    violations = {row: outcome.point for row, outcome in enumerate(outcomes) if outcome.point}
    if not unproved:
        return Decision(tuple(outcome.proof for outcome in outcomes if outcome.proof))
    if slacks[0].is_over_pairs:
        return _least_pair(slacks, unproved, violations)
    if len(slacks[0].variables) == 2:
        for row in unproved:
            if point := simple_violation(slacks[row]):
                return Decision(None, row, point)
    if not violations:
        return Decision()
    first = min(violations)
    return Decision(None, first, violations[first])


def _outcomes(provers: Sequence[Prover], budget: Budget) -> list[ProofAttempt]:
    """Give every row a quick try, and only then let the hard ones use up the budget."""
    outcomes = []
    for row, prover in enumerate(provers):
        point = quick_violation(prover.slack)
        share = min(budget.shift_share, budget.left // (len(provers) - row))
        outcomes.append(ProofAttempt(point=point) if point else prover.by_shifts(share))
    for row, prover in enumerate(provers):
        if not outcomes[row] and not any(outcome.point for outcome in outcomes):
            outcomes[row] = prover.in_turns()
    return outcomes


def _least_pair(slacks: Sequence[Slack], unproved: list[int], violations: dict[int, Point]) -> Decision:
    """Sweep the rows that have no proof, each as far as the least violation so far."""
    ranked = [(o, k, row) for row, (k, o) in violations.items()]
    clean = REACH + 1
    for row in unproved:
        last = min(REACH, int(floor(min(ranked)[0]))) if ranked else REACH
        point, swept = least_violation(slacks[row], last + 1)
        if point:
            ranked.append((point[1], point[0], row))
        else:
            clean = min(clean, swept)
    if not ranked:
        return Decision(swept_to=clean)
    o, k, row = min(ranked)
    return Decision(None, row, (k, o), is_least=o < clean)
