"""The corners of a case, where each variable is near 0 or near infinity, and what decides the sign there.

Shifts and cuts let a positive term outweigh a negative one near a corner if it is at least as large there
in every variable. A negative term for which there is none is exposed. Only a split or a square removes it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice, product
from operator import ge, mul

from gmpy2 import mpq

from exactlp.exact import Poly
from exactlp.exact.polynomial import Exponents
from exactlp.prover.squares import Square, double_roots, factored_square, form_of
from exactlp.prover.subdivision.charts import degree_in, form_in
from exactlp.prover.tree import Case

Corner = tuple[int, ...]
"""For each variable, 1 near infinity or -1 near 0."""

_MOST_CORNERS = 32
"""Those of five real variables."""


@dataclass(frozen=True)
class Exposed:
    corner: Corner
    term: Exponents
    splits: tuple[tuple[int, int], ...]
    """The pairs of variables whose split could bring a positive term to bear on it."""


def corners_of(case: Case) -> list[Corner]:
    """Those that the conditions do not rule out. An integer near 0 is peeled off, and so has no corner."""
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
    """Of two variables on one side and of one kind, of which a positive term has more and less."""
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
        if square := _on_face(poly, exposed.term, a, b) or _on_edge(poly, exposed.term, a, b):
            return square
    return _on_curve(poly, exposed.term)


def _on_face(poly: Poly, term: Exponents, a: int, b: int) -> Square | None:
    """The repeated factors of the terms with the same degree in a and b, for a ray that moves with others."""
    face = form_in((a, b), poly, degree_in((a, b), term))
    square = factored_square(face) if len(face.present) > 2 else None
    return square and Square.within(poly, square.root, square.factor)


def _on_edge(poly: Poly, term: Exponents, a: int, b: int) -> Square | None:
    """The double roots of the terms that differ from this one by a power of a/b."""
    others = tuple(0 if c in (a, b) else power for c, power in enumerate(term))
    degree = degree_in((a, b), term)
    line = []
    for power in range(degree + 1):
        exponents = list(others)
        exponents[a], exponents[b] = power, degree - power
        line.append(poly.terms.get(tuple(exponents), mpq(0)))
    while not line[-1]:
        line.pop()
    found = double_roots(line)
    if found is None:
        return None
    root, factor = found
    root_degree = len(root) - 1
    monomial = Poly(poly.arity, {others: mpq(1)})
    return Square.within(
        poly,
        form_of(root, root_degree, poly.arity, a, b),
        form_of(factor, degree - 2 * root_degree, poly.arity, a, b) * monomial,
    )


def _on_curve(poly: Poly, term: Exponents) -> Square | None:
    """From u + v >= 2*sqrt(u*v), for two positive terms whose ratio is no power of a slope."""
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
