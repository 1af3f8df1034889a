"""Short decimals that are proved: what an author prints in place of the exact optimum."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import product

from gmpy2 import mpq

from exactlp.cutting.cuts import Oracle, Values, norm_of
from exactlp.cutting.decimal_faces import DecimalFace, nearest
from exactlp.cutting.facial_reduction import Face, relative_interior_point
from exactlp.cutting.margins import values_with_margin
from exactlp.cutting.master import Optimum, Problem
from exactlp.cutting.oracles.descent import DescentOracle
from exactlp.cutting.oracles.polynomial import PolynomialOracle
from exactlp.exact import Number, absolute, floor
from exactlp.prover.budget import Budget

_NEIGHBOURS = (0, 1, -1, 2)
"""The units by which a multiplier is moved from its nearest decimal, in the order tried."""
_FEW = 4
"""With more multipliers than this, their neighbours are too many to try in every combination."""
_SPARE_PLACES = 12
"""Beyond the decimals that the room above the optimum calls for, to allow for large coefficients."""
_LEVELS = 10_000
"""How far up a level is sought that fits the equations among the unknowns, such as gamma = 7*y."""


def round_up(value: Number, unit: mpq) -> mpq:
    return -floor(-value / unit) * unit


def in_decimals(problem: Problem, optimum: Optimum, name: str, digits: int) -> Optimum:
    """The least value of the objective `name` with this many decimals that decimal multipliers prove.

    The result's `is_least_decimal` says whether every better such value is ruled out, or merely not found.
    Its status is "undecided" if no decimals were found.
    """
    unit = mpq(1, 10**digits)
    search = _Search(problem, optimum, name, unit)
    level = round_up(problem.objective(optimum.values), unit)
    lowest = level if optimum.limit is None else round_up(optimum.limit, unit)
    is_least = optimum.limit is not None and lowest >= level - unit
    for tried in search.levels(max(lowest, level - unit), level):
        found = search.at(tried)
        if found.status == "proved":
            return replace(optimum, values=found.values, proofs=found.proofs, is_least_decimal=is_least)
        is_least &= found.status == "infeasible"
    return replace(optimum, status="undecided", values={}, proofs=())


class _Search:
    """The search for decimals. A level is a value of the minimised objective, `name` or its negative."""

    def __init__(self, problem: Problem, optimum: Optimum, name: str, unit: mpq) -> None:
        self.problem = problem
        self.optimum = optimum
        self.name = name
        self.unit = unit
        self.cuts = list(optimum.cuts)
        self.budget = Budget()
        self.oracle_within: Callable[[Face], Oracle] = lambda face: problem.oracle
        if isinstance(problem.oracle, PolynomialOracle):
            self.budget = problem.oracle.budget
            self.oracle_within = DescentOracle.like(problem.oracle, problem.oracle.rows).within

    def levels(self, first: mpq, rounded: mpq) -> Iterator[mpq]:
        """From the first up to one past the rounded optimum, and then the next that the equations allow.

        The levels passed over have no decimal multipliers. Nor have any later ones if that last has none,
        for its failure means that the feasible objectives end before it.
        """
        level = first
        while level <= rounded + self.unit:
            yield level
            level += self.unit
        feasible = DecimalFace(self.problem.unknowns)
        if self._interior_point(feasible).status != "proved":
            return
        for _ in range(_LEVELS):
            if feasible.copy().restrict([self.problem.objective - level]):
                yield level
                return
            level += self.unit

    def at(self, level: mpq) -> Optimum:
        """Decimals at this level; or "infeasible" if it is established that there are none."""
        if level >= self.problem.objective(self.optimum.values):
            rounded = self.budget.attempt(partial(self._rounded, level), self.budget.shift_share)
            if rounded:
                return rounded
        zeros = [self.problem.objective - level]
        if level == self.optimum.limit:
            zeros += [form for cut, _ in self.optimum.support for form in (cut.form, *cut.derivatives())]
        face = DecimalFace(self.problem.unknowns)
        return self._interior_point(face) if face.restrict(zeros) else Optimum("infeasible")

    def _interior_point(self, face: Face) -> Optimum:
        search = partial(relative_interior_point, self.problem, face, self.cuts, self.oracle_within)
        return self.budget.attempt(search, self.budget.left // 2) or Optimum("undecided")

    def _rounded(self, level: mpq) -> Optimum | None:
        """Round the exact multipliers, to as few places as will do. That fails where equations bind them."""
        exact = {**self.optimum.values, self.name: level * self.problem.objective.parts[self.name]}
        gap = level - self.problem.objective(self.optimum.values)
        # Multipliers need about as many decimals as the gap has, plus the digits of the largest value.
        largest = max(map(absolute, self.optimum.values.values()))
        most_places = len(str(floor((1 + largest) / (gap or self.unit)))) + _SPARE_PLACES
        attempts = [self._nearby, self._with_margins] if gap else [self._nearby]
        for attempt in attempts:
            for places in range(most_places):
                if found := attempt(exact, mpq(1, 10**places)):
                    return found
        return None

    def _nearby(self, exact: Values, unit: mpq) -> Optimum | None:
        """Try the decimals around the exact multipliers. A failure leaves cuts that rule out others."""
        for values in _roundings(exact, self.name, unit):
            if any(value < 0 for name, value in values.items() if name not in self.problem.free):
                continue
            if all(cut.form(values) >= 0 for cut in reversed(self.cuts)):
                found = self.problem.oracle.separate(values)
                if found.proofs is not None:
                    return Optimum("proved", values, found.proofs)
                self.cuts += found.cuts
        return None

    def _with_margins(self, exact: Values, unit: mpq) -> Optimum | None:
        """Find multipliers so far inside the rows that rounding cannot take them out."""

        def snap(values: Values) -> Values:
            rounded = {name: nearest(value, unit) for name, value in values.items()}
            return rounded | {self.name: values[self.name]}

        at_level = self.problem.objective - self.problem.objective(exact)
        found = values_with_margin(
            self.problem, self.cuts, [at_level], lambda cut: norm_of(cut.form) * unit, snap
        )
        return found if found.status == "proved" else None


def _roundings(exact: Values, name: str, unit: mpq) -> Iterator[Values]:
    others = [other for other in exact if other != name]
    closest = {other: nearest(exact[other], unit) for other in others}
    if len(others) > _FEW:
        yield {**exact, **closest}
        yield {**exact, **{other: round_up(exact[other], unit) for other in others}}
        return
    for offsets in sorted(product(_NEIGHBOURS, repeat=len(others)), key=lambda each: sum(map(abs, each))):
        moved = {other: closest[other] + k * unit for other, k in zip(others, offsets, strict=True)}
        yield {**exact, **moved}
