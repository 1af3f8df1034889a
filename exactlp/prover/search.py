"""The prover, which runs the shift search and the subdivision search in turns.

The shift search suits most rows and finds the shortest proofs, so it goes first.
"""

from collections.abc import Sequence
from functools import partial

from exactlp.models import Slack
from exactlp.prover.budget import BUDGET, Budget
from exactlp.prover.shifts.search import ShiftSearch
from exactlp.prover.subdivision.charts import ChartPoint
from exactlp.prover.subdivision.search import subdivide
from exactlp.prover.tree import ProofAttempt

_SHORT_TURN = 16
"""Either search may stall where the other ends at once, so each first gets one in this many of the steps."""


def prove(slack: Slack, budget: int | Budget = BUDGET, shortcuts: bool = True) -> ProofAttempt:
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
        self, slack: Slack, budget: Budget, suspects: Sequence[ChartPoint] = (), shortcuts: bool = True
    ) -> None:
        self.slack = slack
        self.budget = budget
        self.suspects = suspects
        self._shifts = ShiftSearch(budget.total, shortcuts).run(slack)
        self._shift_outcome: ProofAttempt | None = None

    def finish_by_shifts(self) -> ProofAttempt:
        """Run the shift search to its end. This spends the budget, and so runs inside `Budget.attempt`."""
        while self._shift_outcome is None:
            try:
                self.budget.spend(next(self._shifts))
            except StopIteration as end:
                self._shift_outcome = end.value
        return self._shift_outcome

    def by_shifts(self, most: int | None = None) -> ProofAttempt:
        """Go on with the shift search, for at most so many steps."""
        return self.budget.attempt(self.finish_by_shifts, most) or ProofAttempt()

    def by_subdivision(self, most: int) -> ProofAttempt:
        """Run the subdivision search from its start, for at most so many steps."""
        search = partial(subdivide, self.slack, self.budget, self.suspects)
        return self.budget.attempt(search, most) or ProofAttempt()

    def in_turns(self) -> ProofAttempt:
        """Alternate between the two searches, with all the steps that are left."""
        short = self.budget.total // _SHORT_TURN
        # Only the subdivision search can use suspects, and it would lose its work if it were stopped.
        first = self.budget.left // 2 if self.suspects else short
        if outcome := self.by_subdivision(first) or self.by_shifts(short):
            return outcome
        if self.slack.is_over_pairs and not self.slack.conditions:  # What the shift search was made for.
            return self.by_shifts()
        return self.by_subdivision(self.budget.left // 2) or self.by_shifts()
