"""The dual pivot rule for a tracked basis, where floating bounds first shortlist the candidates."""

from exactlp.kernels.adjugate import Numerators
from exactlp.lp.model.scalars import Sparse
from exactlp.lp.simplex.dual_rule import DualRule, Entering, Leaving
from exactlp.lp.simplex.pivoting import least_ratio
from exactlp.lp.simplex.tracked import TrackedBasis, Tracker


class ShortlistRule(DualRule):
    """Makes the choices of `DualRule`. Where a shortlist has one variable, no long number is written out."""

    def __init__(self, basis: TrackedBasis) -> None:
        super().__init__(basis)
        self._tracked = basis

    def set_costs(self, costs: Sparse) -> None:
        super().set_costs(costs)
        if self._tracked.tracker:
            self._tracked.tracker.set_costs(costs)

    def leaving(self, bland: bool) -> Leaving | None:
        tracker = self._tracked.tracker
        if tracker is None:
            return super().leaving(bland)
        variables, is_sure = tracker.violated(worst_only=not bland)
        if not variables:
            return None
        if is_sure and len(variables) == 1:
            return Leaving(variables[0], is_rising=True)
        return self._worst(self.basis.violations_among(variables), bland)

    def entering(self, leaving: Leaving, bland: bool) -> Entering | None:
        tracker = self._tracked.tracker
        if tracker is None:
            return super().entering(leaving, bland)
        row = tracker.row(leaving.variable)
        slots = tracker.entering_slots(row, best_only=not bland)
        if not slots:
            return None
        has_price = tracker.is_priced(slots[0])
        if has_price and len(slots) > 1:
            prices = tracker.prices()
            slots = least_ratio({s: prices[s] for s in slots}, {s: row[s] for s in slots})
        if len(slots) == 1:
            return Entering(tracker.variables[slots[0]], has_price)
        return Entering(self._fastest(_in_lowest_terms(tracker, row, slots), bland), has_price)


def _in_lowest_terms(tracker: Tracker, row: Numerators, slots: list[int]) -> Sparse:
    numerators, _ = tracker.reduced(row)
    return {tracker.variables[slot]: numerators[slot] for slot in slots}
