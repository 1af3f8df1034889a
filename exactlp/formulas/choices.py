"""Choosing among the values that reach the limit, so that they hold as far as the evidence does.

A choice is a list of preferences: linear equations, each of which is met if the earlier ones allow it.
"""

from collections.abc import Callable, Iterator, Sequence

from gmpy2 import mpq

from exactlp.cutting.decimal_faces import nearest
from exactlp.cutting.master import Optimum
from exactlp.exact import Algebraic, Number
from exactlp.formulas.contacts import Undecided
from exactlp.formulas.extent import ClosedInterval, Extent, extent_of, reach
from exactlp.formulas.family import AffineForm
from exactlp.formulas.rational_function import RationalFunction
from exactlp.formulas.vertex import VaryingVertex, equal_to
from exactlp.prover.budget import Budget

_MOST_CHOICES = 12
_UNITS = (mpq(1), mpq(1, 2), mpq(1, 10))
"""Constant values that are multiples of these are tried first, since they read best."""

OptimumAt = Callable[[Number], Optimum | None]
"""The exact optimum at a value of the parameter, if it is found."""


def widest_extent(
    vertex: VaryingVertex, within: ClosedInterval, optimum_at: OptimumAt, budget: Budget
) -> Extent:
    """Values that reach the vertex's limit, on as much as possible of `within`. Raises Undecided."""
    whole = reach(vertex, vertex.signs, within)
    usual = _usual_preferences(vertex)
    tried: list[list[RationalFunction]] = []
    extents: list[Extent] = []
    for choice in _choices(vertex, whole, optimum_at, extents) if whole else ():
        values = vertex.equations.solution([*choice, *usual])
        if values in tried:
            continue
        tried.append(values)
        extent = extent_of(vertex, values, within, budget)
        if extent is not None:
            extents.append(extent)
            if extent.proofs is not None and extent.interval == whole:
                return extent
        if len(tried) == _MOST_CHOICES:
            break
    if not extents:
        raise Undecided("no values were found that hold beyond single values of the parameter")
    return max(extents, key=lambda each: (each.proofs is not None, each.interval.high - each.interval.low))


def _choices(
    vertex: VaryingVertex, whole: ClosedInterval, optimum_at: OptimumAt, extents: Sequence[Extent]
) -> Iterator[Sequence[AffineForm]]:
    """The choices to try, with the likeliest first. The caller adds to `extents` as it tries them."""
    if vertex.equations.is_determined:
        yield []
        return
    here = _numbers(vertex, vertex.optimum)
    for unit in _UNITS:
        yield _equal_to([nearest(number, unit) for number in here])
    yield []

    # The freedom is often least at an end, and what is left of it there is likely to serve throughout.
    parameter = vertex.path.parameter
    at_ends = []
    for position in (whole.low, whole.high):
        optimum = None if vertex.limit.has_pole(position) else optimum_at(parameter(position))
        if optimum and optimum.limit == vertex.limit(position) and _are_simple(_numbers(vertex, optimum)):
            at_ends.append(_numbers(vertex, optimum))
            yield _equal_to(at_ends[-1])
    if len(at_ends) == 2:
        share = (parameter - parameter(whole.low)) / (parameter(whole.high) - parameter(whole.low))
        yield _equal_to([share * (last - first) + first for first, last in zip(*at_ends, strict=True)])

    # A cut that ends one choice's span may be tight all along in a better one.
    for extent in list(extents):
        for form in reversed(extent.blocking):
            yield [form]


def _usual_preferences(vertex: VaryingVertex) -> list[AffineForm]:
    """The equations that keep tight what is tight at the sample, and then those that keep its values."""
    if vertex.equations.is_determined:
        return []
    optimum = vertex.optimum
    numbers = _numbers(vertex, optimum)
    kept = _equal_to(numbers)
    zeros = [form for form, number in zip(kept, numbers, strict=True) if not number]
    tight = [vertex.form_at(cut.row, cut.place) for cut in optimum.cuts if not cut.form(optimum.values)]
    return [*zeros, *tight, *kept]


def _numbers(vertex: VaryingVertex, optimum: Optimum) -> list[Number]:
    return [optimum.values[name] for name in vertex.family.unknowns]


def _are_simple(numbers: Sequence[Number]) -> bool:
    """Whether each is rational or quadratic, and so can be written with a square root."""
    return not any(isinstance(number, Algebraic) and len(number.minpoly) > 3 for number in numbers)


def _equal_to(values: Sequence[RationalFunction | Number]) -> list[AffineForm]:
    return [equal_to(value, index, len(values)) for index, value in enumerate(values)]
