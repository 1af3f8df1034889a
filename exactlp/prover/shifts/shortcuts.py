"""Rounding and lifting: two quick starts for a row of high degree with room to spare at all but small O.

For O >= c, a negative term only grows when powers of O/c lift it to the row's degree. The leading form
and the lifted terms make a form H, which is at most the row. If H is positive, it lies above its tangent at
a slope m just past its minimum: H = (K - m*O)^2 * Q + r*K*O^(d-1) + s*O^d. That replaces a split for each
whole slope below m, and is what keeps latencies of high degree cheap.
"""

from gmpy2 import mpq

from exactlp.exact import Number, Poly, approximate, univariate
from exactlp.exact.recognise import rounded
from exactlp.prover.squares import form_of, rounded_down, tangent_square
from exactlp.prover.tree import Case

_EXACT_LINES = 2
"""Rows that are tight, but not along a ray, are mostly so at O = 0 or O = 1."""
_MOST_LINES = 3
"""A row that is tight at larger O is tight near a ray, and has no room."""
_BITS = 24
"""Coefficients are rounded down to this precision, so that the square is rational and short."""
_STEEPEST = 2**20
_FINEST = mpq(1, 256)
"""A row that needs a steeper or a finer slope has too little room, and is left to the search."""


def rounded_proof(goal: Case) -> Case | None:
    """The start of a proof that rounds the coefficients down past the first lines, by the square 1^2 * Q."""
    if goal.reals or goal.poly.is_rational or tangent_square(goal.poly):
        return None
    proof = case = goal.fresh()
    for _ in range(_EXACT_LINES):
        _, case = case.take(("peel", 1))
    _, rest = case.take(("square", Poly.of(goal.poly.arity, 1), rounded_down(case.poly)))
    rest.take(("done",))
    return proof


def lifted_proof(goal: Case) -> Case | None:
    """A proof for integer loads or for a form, which leaves open one line for each small O.

    Beyond those lines the row is positive, so every tight pair lies on one of them.
    """
    if goal.reals and goal.poly != goal.poly.form():
        return None
    for first in range(1, _MOST_LINES + 1):
        if square := _lifted_square(goal.poly, first):
            break
    else:
        return None
    root, factor = square
    proof = case = goal.fresh()
    # Before the shifts the factor is far shorter, but the rest must then hold on the lines too. On the K axis
    # it does, as a rule, so only a row with more lines waits.
    if first == 1:
        case = _take_square(case, root, factor)
    for _ in range(0 if goal.reals else first):
        _, case = case.take(("peel", 1))
    if first > 1:
        case = _take_square(case, root.shift(1, first), factor.shift(1, first))
    case.take(("done",))
    return proof


def _take_square(case: Case, root: Poly, factor: Poly) -> Case:
    factor_case, rest = case.take(("square", root, factor))
    factor_case.take(("done",))
    return rest


def _lifted_square(poly: Poly, first: int) -> tuple[Poly, Poly] | None:
    """L and Q of a square such that Q and the rest have no negative term once O is shifted by `first`."""
    degree = poly.degree()
    lifted = [mpq(0)] * (degree + 1)
    for (k, o), value in poly.terms.items():
        if k + o == degree or value < 0:
            lifted[k] += rounded(approximate(value, _BITS), _BITS) / first ** (degree - k - o)
    if lifted[0] <= 0 or lifted[-1] <= 0:
        return None
    low, high = mpq(0), mpq(1)
    while (found := _above_tangent(lifted, high)) is None:
        low, high = high, 2 * high
        if high > _STEEPEST:
            return None
    factor, intercept = found
    while intercept <= 0:
        if high - low < _FINEST:
            return None
        middle = (low + high) / 2
        if found := _above_tangent(lifted, middle):
            high, (factor, intercept) = middle, found
        else:
            low = middle
    return form_of([-high, mpq(1)], 1, 2, 0, 1), form_of(factor, degree - 2, 2, 0, 1)


def _above_tangent(line: list[mpq], slope: mpq) -> tuple[list[Number], Number] | None:
    """Q and s of the formula above, if neither Q nor r has a negative coefficient at this slope."""
    factor, tangent = univariate.divide(line, [slope * slope, -2 * slope, mpq(1)])
    intercept, rise, *_ = *tangent, mpq(0), mpq(0)
    return (factor, intercept) if rise >= 0 and min(factor) >= 0 else None
