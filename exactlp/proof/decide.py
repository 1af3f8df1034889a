"""Deciding rows for all loads: the refuters and the prover, cheapest first."""

from collections.abc import Sequence
from dataclasses import dataclass

from exactlp.models.rows import Slack
from exactlp.proof.cases import Case, Point
from exactlp.proof.prover import Outcome, prove
from exactlp.proof.refute import REACH, far_violation, least_violation, simple_violation

_QUICK_ROWS = 20


@dataclass(frozen=True)
class Decision:
    """Proofs of all the rows, or a violation of one, or neither."""

    proofs: tuple[Case, ...] | None = None
    row: int | None = None
    point: Point | None = None
    is_least: bool = False
    clean_rows: int = 0
    """When undecided, no pair with O below this is violated."""


def quick_violation(slack: Slack) -> Point | None:
    if slack.poly.has_no_negative or len(slack.variables) > 2:
        return None
    return (least_violation(slack, _QUICK_ROWS)[0] if slack.is_integer else None) or far_violation(slack)


def decide(slacks: Sequence[Slack], budget: int) -> Decision:
    outcomes = [
        Outcome(point=p) if (p := quick_violation(slack)) else prove(slack, budget) for slack in slacks
    ]
    proofs = tuple(outcome.proof for outcome in outcomes if outcome.proof)
    if len(proofs) == len(slacks):
        return Decision(proofs)
    found = [(outcome.point, row) for row, outcome in enumerate(outcomes) if outcome.point]
    unproved = [row for row, outcome in enumerate(outcomes) if not outcome.proof]
    if slacks[0].is_over_pairs:
        return _least_pair(slacks, unproved, found)
    if len(slacks[0].variables) == 2:
        found = [(point, row) for row in unproved if (point := simple_violation(slacks[row]))] or found
    return Decision(None, found[0][1], found[0][0]) if found else Decision()


def _least_pair(slacks: Sequence[Slack], unproved: list[int], found: list[tuple[Point, int]]) -> Decision:
    ranked = [(o, k, row) for (k, o), row in found]
    clean = REACH + 1
    for row in unproved:
        rows = int(min([REACH, *(o for o, _, _ in ranked)])) + 1
        point, swept = least_violation(slacks[row], rows)
        if point:
            ranked.append((point[1], point[0], row))
        else:
            clean = min(clean, swept)
    if not ranked:
        return Decision(clean_rows=clean)
    o, k, row = min(ranked)
    return Decision(None, row, (k, o), o < clean)
