"""Choosing the next step of a proof. A poor choice costs time, never soundness."""

from gmpy2 import mpq

from exactlp.exact import Number, Poly, approximate, floor, univariate
from exactlp.exact.rational import simplest_between
from exactlp.proof.cases import Case, Step

LONG_PEEL = 16
"""From this many peels on, one cut is shorter."""


def closing_step(case: Case) -> Step | None:
    """A step that needs no search."""
    if case.poly.has_no_negative:
        return ("done",)
    exhausted = [condition for condition in case.conditions if (-condition).has_no_negative]
    if any(condition.constant for condition in exhausted):
        return ("empty",)
    if case.square and case.square.factor.has_no_negative and case.square.rest.has_no_negative:
        return ("square", case.square.root, case.square.factor)
    for condition in exhausted:
        for exponents in sorted(condition.terms):
            if sum(exponents) == 1:
                return ("zero", exponents.index(1))
    return None


def next_step(case: Case) -> Step:
    pending = [condition for condition in case.conditions if not condition.has_no_negative]
    for condition in pending:
        if condition.constant < 0 or (condition.degree() == 1 and set(condition.present) <= case.reals):
            return _step_for_condition(condition, case)
    present = case.poly.present
    if len(present) == 1 and present[0] not in case.reals:
        return _step_along_integers(case.poly, present[0])
    if len(present) == 1 and (dip := _first_dip(_guide(case).coefficients(present[0]))):
        return ("cut", present[0], dip)
    step = _step_for(_guide(case), case)
    return _step_for_condition(pending[0], case) if pending and step[0] == "split" else step


def _guide(case: Case) -> Poly:
    """The polynomial whose negative coefficients the step should work on."""
    for part in case.square[1:] if case.square else ():
        if (-part).has_no_negative and part:
            break
        if not part.has_no_negative:
            return part
    return case.poly


def _step_for(poly: Poly, case: Case) -> Step:
    """Work on the highest negative term: outweigh it by a shift if a higher term can, else split."""
    positive = [exponents for exponents, value in poly.terms.items() if value > 0]
    worst = max((e for e, value in poly.terms.items() if value < 0), key=lambda e: (sum(e), e))
    above = [e for e in positive if all(have >= need for have, need in zip(e, worst, strict=True))]
    if not above:
        crossing = [
            (sum(map(min, e, worst)), sum(e), -a, -b)
            for e in positive
            for a in range(poly.arity)
            for b in range(poly.arity)
            if e[a] < worst[a] and e[b] > worst[b]
        ]
        if crossing:
            return ("split", *sorted(-index for index in max(crossing)[2:]))
        a = next((index for index, power in enumerate(worst) if power), (case.poly.present or [0])[0])
        return ("cut", a, mpq(1)) if a in case.reals else ("peel", a)
    if case.parent and case.parent.step[0] == "cut" and (last := case.parent.step[1]) in case.reals:
        # Real cases must shrink in every direction, so the variables take turns.
        above = [e for e in above if e[last] == worst[last]] or above
    nearest = min(map(sum, above))
    best = max(
        (e for e in above if sum(e) == nearest),
        key=lambda e: (
            poly.terms[e] * max(have for have, need in zip(e, worst, strict=True) if have > need),
            e,
        ),
    )
    a = next(index for index in range(poly.arity) if best[index] > worst[index])
    if a not in case.reals:
        return ("peel", a)
    # Cut at 1, which keeps numbers short, unless the two terms balance at a very different scale.
    ratio = approximate(-poly.terms[worst], 8) / approximate(poly.terms[best], 8)
    scale = (ratio.numerator.bit_length() - ratio.denominator.bit_length()) // (nearest - sum(worst))
    return ("cut", a, mpq(2) ** (scale if abs(scale) > 5 else 0))


def _step_along_integers(poly: Poly, a: int) -> Step:
    """Jump to the last integer before the next root."""
    line = poly.coefficients(a)
    if line[0] <= 0 or poly.shift(a, LONG_PEEL).has_no_negative:
        return ("peel", a)
    end = next(univariate.root_floors(line), univariate.root_bound(line))
    return ("cut", a, mpq(end)) if end >= LONG_PEEL else ("peel", a)


def _first_dip(line: list[Number]) -> mpq | None:
    """A simple rational close to the first local minimum on (0, infinity)."""
    slope = univariate.derivative(line)
    simple = univariate.squarefree(slope) if slope else []
    for interval in univariate.isolate_positive(simple):
        while 4096 * (interval[1] - interval[0]) > interval[1]:
            interval = univariate.halved(simple, interval)
        if univariate.value_at(slope, interval[1]) >= 0:
            return simplest_between(*interval)
    return None


def _step_for_condition(condition: Poly, case: Case) -> Step:
    """Move towards cases in which the condition holds throughout, or nowhere."""
    present = condition.present
    if condition.degree() == 1 and _same_sign_slopes(condition):
        a = present[0]
        end = -condition.constant / condition.by_power(a)[1].constant
        if a in case.reals and end > 0:
            return ("cut", a, end)
        if a not in case.reals and condition.constant < 0 and end >= LONG_PEEL and len(present) == 1:
            return ("cut", a, mpq(floor(end)))
    top_is_negative = (-condition.form()).has_no_negative and not (-condition).has_no_negative
    return _step_for(-condition if top_is_negative else condition, case)


def _same_sign_slopes(condition: Poly) -> bool:
    return condition.form().has_no_negative or (-condition.form()).has_no_negative
