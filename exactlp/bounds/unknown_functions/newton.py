"""The search for the table of an unknown function, given its tail.

The unknowns are the multipliers, and how far each entry of a table lies from the tail. A row has products of
the two kinds, so it is made linear about the last answer and solved again, as in Newton's method.

Only a sample of loads is tried, and nothing here is a proof. The arithmetic is exact all the same, so every
machine finds the same tables.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

from gmpy2 import mpq

from exactlp.bounds.unknown_functions.rounding import rounded_table, shortened
from exactlp.cutting.cuts import Cut, Separation, Values
from exactlp.cutting.master import Problem
from exactlp.cutting.optimise import optimise
from exactlp.cutting.places import AtPoint, Place
from exactlp.exact import Number, Poly, absolute, approximate
from exactlp.models import Linear, Model, Piecewise
from exactlp.models.builtin.compiled import compiled, model_row
from exactlp.models.builtin.function_conditions import condition_formulas, condition_names

_NEWTON_ROUNDS = 8
"""Each round doubles the correct digits, and the first answer is good to about two."""
_SPARE_PLACES = 3
"""The search works to this many decimals more than it keeps."""
_BITS = 80
"""The precision of a rational that stands for an irrational."""
_DENSE = 24
"""Every K up to this far past the table is tried."""
_FAR = 2**26
"""A load this large stands for a ray: there, the lower terms of a row do not reach the sixth decimal."""
_WIDEST_SLOPE = 2
"""The worst O is below this many times K, or else it is far beyond."""
_SPARSE_STEP = 2
_SPARSE_END = 2000
"""Between the dense loads and this one, K grows by a factor. Beyond it, a row is nearly its leading form."""


class Tables(NamedTuple):
    functions: tuple[Piecewise, ...]
    """One for each term. They meet the model's conditions."""
    estimate: Number
    """Roughly the bound that they give."""


def best_tables(
    model: Model, tails: Sequence[Poly], length: int, places: int, start: Values, fixed: Values
) -> Tables | None:
    """Tables of this length and with so many decimals, for the least bound that the search can find.

    `start` has good values for gamma and the open multipliers, and `fixed` has the other multipliers.
    The result is None if no tables of this length satisfy the rows.
    """
    tolerance = mpq(1, 10 ** (places + _SPARE_PLACES))
    entries = [_entry(term, load) for term in range(len(tails)) for load in range(1, length + 1)]
    rows = _SampleOracle(model, tails, length, fixed, tolerance)
    problem = Problem(rows, (*start, *entries), frozenset(entries), Linear.unknown("gamma"))
    point: Values = {**start, **dict.fromkeys(entries, mpq(0))}
    is_linear = list(start) == ["gamma"]
    for _ in range(_NEWTON_ROUNDS):
        rows.make_linear_about({name: shortened(value, tolerance) for name, value in point.items()})
        optimum = optimise(problem)
        if optimum.status != "proved":
            return None
        rows.kept = list(optimum.cuts)
        change = absolute(optimum.values["gamma"] - point["gamma"])
        point = optimum.values
        if is_linear or change <= tolerance:
            break
    functions = []
    for term, tail in enumerate(tails):
        functions.append(rounded_table(model, term, _with_table(tail, term, length, point), places))
    return Tables(tuple(functions), point["gamma"])


def _entry(term: int, load: int) -> str:
    return f"f_{term + 1}.{load}"


def _with_table(tail: Poly, term: int, length: int, values: Values) -> Piecewise:
    table = [tail(load) + values[_entry(term, load)] for load in range(1, length + 1)]
    return Piecewise(tuple(table), tail)


class _SampleOracle:
    """Cuts from the conditions on the tables, and from the rows at a sample of loads."""

    def __init__(
        self, model: Model, tails: Sequence[Poly], length: int, fixed: Values, tolerance: mpq
    ) -> None:
        self.model = model
        self.tails = [_rational(tail) for tail in tails]
        self.without_table = [Piecewise((), tail) for tail in self.tails]
        self.length = length
        self.fixed = {name: approximate(value, _BITS) for name, value in fixed.items()}
        self.tolerance = tolerance
        self.formula = compiled(model_row(model).difference)
        self.latencies = [cache(_rational(term.polynomial)) for term in model.latencies]
        self.conditions = [list(self._conditions(term, tail)) for term, tail in enumerate(tails)]
        self.kept: list[Cut] = []
        """The cuts of the last round, whose places the next one starts from."""

    def make_linear_about(self, point: Values) -> None:
        self.centre = {name: value for name, value in point.items() if name in self.model.unknowns}
        self.centre_functions = [self._function(term, point) for term in range(len(self.tails))]

    def _function(self, term: int, values: Values) -> Piecewise:
        return _with_table(self.tails[term], term, self.length, values)

    def seeds(self) -> list[Cut]:
        return [self._at_centre(cut) for cut in self.kept]

    def _at_centre(self, cut: Cut) -> Cut:
        """The cut made linear about the new centre. A condition is linear as it is."""
        return self._cut(cut.row, *map(int, cut.place.point)) if isinstance(cut.place, AtPoint) else cut

    def separate(self, values: Values) -> Separation:
        """The violated cuts of one term. The last has the highest degree, and usually settles the others."""
        lenient = {**values, "gamma": values["gamma"] + self.tolerance}
        for term in reversed(range(len(self.tails))):
            suspects = [*self.conditions[term]]
            suspects += [self._cut(term, K, O) for K, O in self._violated_pairs(term, lenient)]
            if cuts := tuple(cut for cut in suspects if cut.form(lenient) < 0):
                return Separation(cuts)
        return Separation(proofs=())

    def _unknown(self, term: int, tail: Poly, load: int) -> Linear:
        """f(load), in the entries of the table."""
        if not load:
            return Linear.of(0)
        value = Linear.of(tail(load))
        return value + Linear.unknown(_entry(term, load)) if load <= self.length else value

    def _unknown_sum(self, term: int, load: int) -> Linear:
        entries = {_entry(term, k): mpq(1) for k in range(1, min(load, self.length) + 1)}
        return Linear(self.without_table[term].sum_to(load), entries)

    def _conditions(self, term: int, tail: Poly) -> Iterator[Cut]:
        """The conditions as cuts. They are rounded last, so that the tail still meets a tight one."""
        for formula in condition_formulas(self.model):
            for load in range(1, self.length + 1):
                names = condition_names(self.model, term, partial(self._unknown, term, tail), load)
                slack = formula(names)
                parts = {name: approximate(value, _BITS) for name, value in slack.parts.items()}
                yield Cut(term, Place(), Linear(approximate(slack.constant, _BITS), parts))

    def _slack(
        self,
        term: int,
        multipliers: Mapping[str, object],
        f: Callable[[int], object],
        F: Callable[[int], object],
    ) -> Callable[[int, int], Any]:
        """The row as a function of K and O. With n players, they share as few users as they can."""
        l, players = self.latencies[term], self.model.players
        names = {**self.fixed, **multipliers, "l": l, "C": lambda k: k * l(k), "f": cache(f), "F": cache(F)}

        def slack(K: int, O: int) -> Any:
            shared = max(K + O - players, 0) if players else 0
            names.update(K=K, O=O, x=shared, b=O - shared)
            return self.formula(names)

        return slack

    def _cut(self, term: int, K: int, O: int) -> Cut:
        """y*f is about y*f0 + y0*f - y0*f0, near the centre (y0, f0)."""
        f0 = self.centre_functions[term]
        open_multipliers = {name: Linear.unknown(name) for name in self.centre}
        in_multipliers = self._slack(term, open_multipliers, f0, f0.sum_to)
        f, F = partial(self._unknown, term, self.tails[term]), partial(self._unknown_sum, term)
        in_table = self._slack(term, self.centre, f, F)
        at_centre = self._slack(term, self.centre, f0, f0.sum_to)
        return Cut(term, AtPoint((mpq(K), mpq(O))), in_multipliers(K, O) + in_table(K, O) - at_centre(K, O))

    def _violated_pairs(self, term: int, values: Values) -> Iterator[tuple[int, int]]:
        """For each K of the sample, the worst O, if the row fails there."""
        f = self._function(term, values)
        slack = self._slack(term, {name: values[name] for name in self.centre}, f, f.sum_to)
        most = self.model.players or _WIDEST_SLOPE * _FAR
        # In O, a row falls and then rises, except where it adds up the table.
        uneven = min(self.length, most) if self.model.chosen and self.model.chosen.is_summed else 0
        for K in _sample(self.length + _DENSE, self.model.players or _FAR):
            of_O = partial(slack, K)
            lowest = _argmin(of_O, uneven, min(_WIDEST_SLOPE * K + _DENSE, most))
            worst = min([*range(uneven), lowest, most], key=of_O)
            if of_O(worst) < 0:
                yield K, worst


def _sample(dense: int, most: int) -> list[int]:
    loads = list(range(dense))
    while loads[-1] < _SPARSE_END:
        loads.append(loads[-1] * _SPARSE_STEP)
    return [*(load for load in loads if load < most), most]


def _argmin(function: Callable[[int], Number], first: int, last: int) -> int:
    """Where a function that falls and then rises is least, among first, ..., last."""
    return first + bisect_left(range(first, last), True, key=lambda at: function(at + 1) >= function(at))


def _rational(poly: Poly) -> Poly:
    """The sample is only a guide, and rationals are many times faster than irrationals."""
    return Poly(poly.arity, {power: approximate(value, _BITS) for power, value in poly.terms.items()})
