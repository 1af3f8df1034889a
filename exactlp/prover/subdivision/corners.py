"""The corners of a case, where each variable is near 0 or near infinity, and what decides the sign there.

Shifts and cuts let a positive term outweigh a negative one near a corner if it is at least as large there
in every variable. A negative term for which there is none is exposed. Only a split or a square removes it.
In terms of the Newton polytope, the exposed terms include the negative vertices that face the corner.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice, product
from operator import ge, mul
from typing import NamedTuple

from gmpy2 import mpq

from exactlp.exact import Exponents, Poly
from exactlp.prover.squares import Square, double_roots, factored_square
from exactlp.prover.subdivision.charts import degree_in, form_in
from exactlp.prover.tree import Case

Corner = tuple[int, ...]
"""For each variable, 1 near infinity or -1 near 0."""

_MOST_CORNERS = 32
"""Five real variables have this many corners."""


class Exposed(NamedTuple):
    """A negative term that no positive one outweighs near a corner."""

    corner: Corner
    term: Exponents
    splits: tuple[tuple[int, int], ...]
    """The pairs of variables whose split could bring a positive term to bear on it."""


def corners_of(case: Case) -> list[Corner]:
    """The corners that the conditions allow. An integer near 0 is peeled off, and so has no corner there."""
    present = {a for poly in (case.poly, *case.conditions) for a in poly.present}
    sides = [(1, -1) if a in case.reals and a in present else (1,) for a in range(case.poly.arity)]
    corners = islice(product(*sides), _MOST_CORNERS)
    on_reals = [condition for condition in case.conditions if set(condition.present) & case.reals]
    return [corner for corner in corners if not any(_fails_at(g, corner) for g in on_reals)]


def _fails_at(condition: Poly, corner: Corner) -> bool:
    return bool(condition) and not any(_uncovered(-condition, corner))


def _uncovered(poly: Poly, corner: Corner) -> Iterator[Exponents]:
    positive, negative = [], []
    for exponents, value in poly.terms.items():
        if value > 0:
            positive.append(tuple(map(mul, exponents, corner)))
        else:
            negative.append(exponents)
    positive.sort(key=sum, reverse=True)
    for exponents in negative:
        size = tuple(map(mul, exponents, corner))
        if not any(all(map(ge, other, size)) for other in positive):
            yield exponents


def exposed_terms(poly: Poly, corners: Sequence[Corner], reals: frozenset[int]) -> list[Exposed]:
    """For each corner that has any, the exposed term that is largest there."""
    found = []
    for corner in corners:
        terms = list(_uncovered(poly, corner))
        if terms:
            _, term = max((sum(map(mul, exponents, corner)), exponents) for exponents in terms)
            found.append(Exposed(corner, term, _splits(poly, corner, term, reals)))
    return found


def _splits(
    poly: Poly, corner: Corner, term: Exponents, reals: frozenset[int]
) -> tuple[tuple[int, int], ...]:
    """The pairs of variables, of one side and kind, whose split brings a positive term nearest to this."""
    shortfalls: dict[tuple[int, int], int] = {}
    for exponents, value in poly.terms.items():
        if value < 0:
            continue
        gains = [(have - need) * side for have, need, side in zip(exponents, term, corner, strict=True)]
        for a, b in combinations(range(poly.arity), 2):
            if corner[a] == corner[b] and (a in reals) == (b in reals) and gains[a] * gains[b] < 0:
                others = [gain for c, gain in enumerate(gains) if c not in (a, b)]
                shortfall = -sum(min(gain, 0) for gain in (*others, gains[a] + gains[b]))
                shortfalls[a, b] = min(shortfall, shortfalls.get((a, b), shortfall))
    least = min(shortfalls.values(), default=0)
    return tuple(pair for pair, shortfall in shortfalls.items() if shortfall == least)


def square_for(poly: Poly, exposed: Exposed) -> Square | None:
    """A square that removes the term where splits never would: at a double root, or along a curve."""
    for a, b in exposed.splits:
        face = form_in((a, b), poly, degree_in((a, b), exposed.term))
        # Repeated factors of the whole face serve a ray that moves with the other variables.
        if len(face.present) > 2 and (square := factored_square(face)):
            return Square.within(poly, square.root, square.factor)
        if square := _on_edge(poly, face, exposed.term, a, b):
            return square
    return _on_curve(poly, exposed.term)


def _on_edge(poly: Poly, face: Poly, term: Exponents, a: int, b: int) -> Square | None:
    """The square of the double roots of those terms of the face that differ from one by a power of a/b."""
    edge, monomial = face, Poly.of(poly.arity, 1)
    for c, variable in enumerate(Poly.variables(poly.arity)):
        if c not in (a, b):
            edge = edge.by_power(c)[term[c]]
            monomial *= variable ** term[c]
    if found := double_roots(edge, a, b):
        root, factor = found
        return Square.within(poly, root, factor * monomial)
    return None


def _on_curve(poly: Poly, term: Exponents) -> Square | None:
    """The square of the AM-GM inequality, for two positive terms whose ratio is no power of a slope."""
    half = -poly.terms[term] / 2
    for first, u in poly.terms.items():
        second = tuple(2 * middle - end for middle, end in zip(term, first, strict=True))
        v = poly.terms.get(second, mpq(0))
        gains = [end - middle for middle, end in zip(term, first, strict=True)]
        is_straight = sum(gains) == 0 and sum(map(bool, gains)) == 2
        if is_straight or u < 0 or v <= 0 or half * half > u * v:
            continue
        ratio = (half / u + v / half) / 2
        above = tuple(max(gain, 0) for gain in gains)
        below = tuple(max(-gain, 0) for gain in gains)
        root = Poly(poly.arity, {above: mpq(1), below: -ratio})
        common = tuple(map(min, first, second))
        return Square.within(poly, root, Poly(poly.arity, {common: half / ratio}))
    return None
