"""Which variable leaves and which enters at a dual pivot.

Where a program has several optima, these choices decide which one is printed. So there is one rule.
"""

from typing import NamedTuple

from exactlp.lp.model.scalars import ONE, Sparse
from exactlp.lp.simplex.basis import Basis, Violations
from exactlp.lp.simplex.pivoting import least_ratio, rough_log2


class Leaving(NamedTuple):
    """A basic variable that is out of bounds."""

    variable: int
    is_rising: bool

    @property
    def weights(self) -> Sparse:
        """A sum that falls as the variable moves towards its bound."""
        return {self.variable: -ONE if self.is_rising else ONE}


class Entering(NamedTuple):
    """The winner of the ratio test: a nonbasic variable that can move the leaving one to its bound."""

    variable: int
    has_price: bool
    """Whether its reduced cost is nonzero. If not, the pivot is degenerate."""


class DualRule:
    """The largest violation leaves, and of the least ratios the largest rate enters. Or Bland's rule."""

    def __init__(self, basis: Basis) -> None:
        self.basis = basis
        self.costs = basis.form.costs
        self._prices: Sparse | None = None

    def set_costs(self, costs: Sparse) -> None:
        self.costs = costs
        self.forget_prices()

    def forget_prices(self) -> None:
        self._prices = None

    def prices(self) -> Sparse:
        """The reduced costs for `costs`, times some positive number."""
        if self._prices is None:
            if self.costs is self.basis.form.costs:
                self._prices, _ = self.basis.objective_prices()  # The basis remembers them.
            else:
                self._prices, _ = self.basis.prices(self.costs)
        return self._prices

    def leaving(self, bland: bool) -> Leaving | None:
        """The variable that leaves the basis; None if the basis is feasible."""
        return self._worst(self.basis.violations(), bland)

    def entering(self, leaving: Leaving, bland: bool) -> Entering | None:
        """The variable that enters the basis; None if the program is infeasible."""
        row, _ = self.basis.prices(leaving.weights)
        rates = {v: row[v] for v in self.basis.improving(row)}
        if not rates:
            return None
        prices = self.prices()
        tied = least_ratio(prices, rates)
        variable = self._fastest({v: rates[v] for v in tied}, bland)
        return Entering(variable, variable in prices)

    def _worst(self, violations: Violations, bland: bool) -> Leaving | None:
        if not violations:
            return None
        sizes = self.basis.form.sizes
        if bland:
            variable = min(violations)
        else:
            variable = max(violations, key=lambda v: (rough_log2(violations[v]) - sizes[v], -v))
        return Leaving(variable, violations[variable] > 0)

    def _fastest(self, rates: Sparse, bland: bool) -> int:
        """Break a tie by the pivot row's entries, as numerators over its least common denominator."""
        if bland:
            return min(rates)
        sizes = self.basis.form.sizes
        return max(rates, key=lambda v: (rough_log2(rates[v]) + sizes[v], -v))
