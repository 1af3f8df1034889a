"""A basis for row generation, which takes thousands of dual pivots among rows that are bounded below.

A plain basis factors its core afresh after each pivot, and reconstructs every fraction. This one has kernels
follow the pivots. Both give the same numbers, so a basis may stop being tracked at any time.
"""

from collections.abc import Mapping

from gmpy2 import gcd, lcm, mpz

from exactlp.kernels.adjugate import Adjugate, Numerators, SparseVector
from exactlp.kernels.shortlist import MOST_BITS, Shortlists
from exactlp.lp.model.program import Constraint
from exactlp.lp.model.scalars import ZERO, Scalar, Sparse, rational
from exactlp.lp.simplex.basis import Basis
from exactlp.lp.simplex.form import SimplexForm
from exactlp.lp.watch import check_deadline

# The determinant grows by the scale of each tight row, and the solutions' own denominators need not.
_MOST_SCALE = 2**64


class Tracker:
    """The kernels' copy of a basis. Each nonbasic variable has a slot: its row of a square matrix."""

    def __init__(self, form: SimplexForm) -> None:
        self.form = form
        self.variables = list(range(form.width))
        """The nonbasic variable of each slot."""
        self.slots = {j: j for j in range(form.width)}
        self.bound_scale = mpz(1)
        """A common denominator of the bounds."""
        self._matrix = Adjugate(form.width, check_deadline)
        self._bounds = SparseVector({}, form.width)
        self._shortlists = Shortlists(form.width)
        for j, lower in enumerate(form.lower):
            self._shortlists.add({j: 1}, None if lower is None else ZERO, 0)
        self._vertex: Numerators | None = None
        self._rows: dict[int, Numerators] = {}
        self.set_costs(form.costs)

    def add_row(self) -> bool:
        """Take in the form's last row. False if the kernels cannot."""
        form = self.form
        if form.lower[-1] is None or form.upper[-1] is not None or form.scales[-1] > _MOST_SCALE:
            return False
        lower = rational(form.lower[-1])
        bound_scale = lcm(self.bound_scale, lower.denominator)
        if max(form.sizes[-1], lower.numerator.bit_length(), bound_scale.bit_length()) > MOST_BITS:
            return False
        self._shortlists.add(form.rows[-1], lower, form.sizes[-1])
        if bound_scale != self.bound_scale:
            self.bound_scale = bound_scale
            for slot in range(form.width):
                self._put_bound(slot)
        return True

    def exchange(self, entering: int, leaving: int) -> bool:
        """Follow one pivot. False if the kernels cannot."""
        slot = self.slots.pop(entering)
        row = self.row(leaving)
        if not self._matrix.replace(slot, row):
            return False
        self.slots[leaving], self.variables[slot] = slot, leaving
        self._shortlists.exchange(slot, leaving, *row.logarithms())
        self._put_bound(slot)
        self._rows.clear()
        return True

    def _put_bound(self, slot: int) -> None:
        bound = rational(self.form.lower[self.variables[slot]] or ZERO)
        self._bounds.put(slot, (bound * self.bound_scale).numerator)
        self._vertex = None

    def set_costs(self, costs: Sparse) -> None:
        """Set the objective to price. `entering_slots` needs costs for which the basis is dual feasible."""
        by_column: Sparse = {}
        for v, weight in self.form.clear(costs)[0].items():
            for j, entry in self._entries(v).items():
                by_column[j] = by_column.get(j, 0) + weight * entry
        self._costs = SparseVector(by_column, self.form.width)
        self._shortlists.set_prices(None)

    def _entries(self, variable: int) -> Sparse:
        width = self.form.width
        return {variable: 1} if variable < width else self.form.rows[variable - width]

    def vertex(self) -> Numerators:
        """The columns' values, times `bound_scale`."""
        if self._vertex is None:
            self._vertex = self._matrix.solve(self._bounds, False)
        return self._vertex

    def row(self, variable: int) -> Numerators:
        """The pivot row: by slot, the rate at which this variable grows with each nonbasic one."""
        if variable not in self._rows:
            self._rows[variable] = self.solve(self._entries(variable), transposed=True)
        return self._rows[variable]

    def prices(self) -> Numerators:
        """The reduced costs by slot, times some positive number."""
        prices = self._matrix.solve(self._costs, True)
        logarithms, _ = prices.logarithms()
        self._shortlists.set_prices(logarithms)  # Its limits on them widen with each pivot.
        return prices

    def is_priced(self, slot: int) -> bool:
        """Whether a slot from `entering_slots` has a price other than zero."""
        return self._shortlists.is_priced(slot)

    def solve(self, right: Sparse, transposed: bool) -> Numerators:
        return self._matrix.solve(SparseVector(right, self.form.width), transposed)

    def reduced(self, solution: Numerators) -> tuple[list[mpz], mpz]:
        """A solution with the matrix as it is now: its numerators over the least common denominator."""
        numerators, determinant = list(solution), self._matrix.determinant
        common = gcd(determinant, *numerators)
        return [numerator // common for numerator in numerators], determinant // common

    def violated(self, worst_only: bool) -> tuple[list[int], bool]:
        """A shortlist of the variables below their bounds, and whether one of them surely is."""
        return self._shortlists.violated(self.vertex().quotients(1 / int(self.bound_scale)), worst_only)

    def entering_slots(self, row: Numerators, best_only: bool) -> list[int]:
        """A shortlist of the slots that win the ratio test of this row."""
        if not self._shortlists.has_prices:
            self.prices()
        return self._shortlists.entering_slots(*row.logarithms(), best_only)


class TrackedBasis(Basis):
    """A basis that starts with every column at zero. `tracker` becomes None if the kernels cannot follow."""

    def __init__(self, form: SimplexForm) -> None:
        super().__init__(form, dict.fromkeys(range(form.width), ZERO))
        self.tracker: Tracker | None = Tracker(form)

    def add_row(self, row: Constraint) -> None:
        super().add_row(row)
        if self.tracker and not self.tracker.add_row():
            self.tracker = None

    def exchange(self, entering: int, leaving: int, value: Scalar, same_vertex: bool = False) -> None:
        if self.tracker and not self.tracker.exchange(entering, leaving):
            self.tracker = None
        super().exchange(entering, leaving, value, same_vertex)

    def _solve(self, right: Sparse, transposed: bool) -> tuple[Mapping[int, Scalar], Scalar]:
        """Solve the core, which is the tracker's matrix without the nonbasic columns and their rows."""
        tracker, width = self.tracker, self.form.width
        if tracker is None or not right:
            return super()._solve(right, transposed)
        if transposed:
            y, denominator = tracker.reduced(tracker.solve(right, transposed))
            by_row = {v - width: n for v, n in zip(tracker.variables, y, strict=True) if n and v >= width}
            return by_row, denominator
        by_slot = {tracker.slots[width + i]: value for i, value in right.items()}
        x, denominator = tracker.reduced(tracker.solve(by_slot, transposed))
        return {j: n for j, n in enumerate(x) if n}, denominator
