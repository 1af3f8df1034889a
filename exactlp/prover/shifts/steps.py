"""Choosing the next step from a case's highest negative term. A poor choice costs time, never soundness."""

from gmpy2 import mpq

from exactlp.exact import Exponents, Number, Poly, approximate, floor, simplest_between, univariate
from exactlp.prover.tree import Case, Step

_LONG_PEEL = 16
"""From this many peels on, one cut is shorter."""
_SAME_SCALE = 5
"""Terms that balance within this many doublings of 1 are cut at 1, which keeps numbers short."""
_DIP_PARTS = 4096
"""A dip is located to one part in this many: near enough to hit a simple fraction exactly."""
SCALE_BITS = 8
"""This precision is enough to tell a number's scale."""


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
    """The step for a case that no step closes. Side conditions come before the polynomial."""
    pending = [condition for condition in case.conditions if not condition.has_no_negative]
    for condition in pending:
        is_real_line = condition.degree() == 1 and set(condition.present) <= case.reals
        if condition.constant < 0 or is_real_line:
            return step_for_condition(condition, case)
    present = case.poly.present
    if len(present) == 1:
        (a,) = present
        if a not in case.reals:
            return step_along_integers(case.poly, a)
        if dip := first_dip(_guide(case).coefficients(a)):
            return ("cut", a, dip)
    step = step_for(_guide(case), case)
    if pending and step[0] == "split":
        return step_for_condition(pending[0], case)
    return step


def _guide(case: Case) -> Poly:
    """The polynomial whose negative coefficients the step should work on."""
    if case.square is None:
        return case.poly
    for part in (case.square.factor, case.square.rest):
        if part and (-part).has_no_negative:
            break
        if not part.has_no_negative:
            return part
    return case.poly


def step_for(poly: Poly, case: Case) -> Step:
    """Work on the highest negative term: outweigh it by a shift if a higher term can, else split."""
    positive, negative = [], []
    for exponents, value in poly.terms.items():
        if value > 0:
            positive.append(exponents)
        else:
            negative.append(exponents)
    worst = max(negative, key=lambda exponents: (sum(exponents), exponents))
    above = [exponents for exponents in positive if all(map(int.__ge__, exponents, worst))]
    if above:
        return _shift_against(worst, above, poly, case)
    if split := _split_against(worst, positive):
        return split
    in_worst = [index for index, power in enumerate(worst) if power]
    a = (in_worst or case.poly.present or [0])[0]
    return ("cut", a, mpq(1)) if a in case.reals else ("peel", a)


def _split_against(worst: Exponents, positive: list[Exponents]) -> Step | None:
    """Trade one variable for another, towards the positive term that shares most with the worst."""
    ranked = []
    for exponents in positive:
        shared = sum(map(min, exponents, worst))
        fewer = [index for index, power in enumerate(exponents) if power < worst[index]]
        more = [index for index, power in enumerate(exponents) if power > worst[index]]
        if fewer and more:
            ranked.append((-shared, -sum(exponents), fewer[0], more[0]))
    if not ranked:
        return None
    _, _, a, b = min(ranked)
    return ("split", min(a, b), max(a, b))


def _shift_against(worst: Exponents, above: list[Exponents], poly: Poly, case: Case) -> Step:
    """Shift a variable of the nearest multiple of the worst term, choosing the one that hands down most."""
    if case.parent and case.parent.step[0] == "cut" and case.parent.step[1] in case.reals:
        # Real cases must shrink in every direction, so the variables take turns.
        a = case.parent.step[1]
        above = [exponents for exponents in above if exponents[a] == worst[a]] or above

    def handed_down(exponents: Exponents) -> tuple[Number, Exponents]:
        power = max(have for have, need in zip(exponents, worst, strict=True) if have > need)
        return poly.terms[exponents] * power, exponents

    nearest = min(map(sum, above))
    best = max((exponents for exponents in above if sum(exponents) == nearest), key=handed_down)
    a = next(index for index in range(poly.arity) if best[index] > worst[index])
    if a not in case.reals:
        return ("peel", a)
    ratio = approximate(-poly.terms[worst], SCALE_BITS) / approximate(poly.terms[best], SCALE_BITS)
    doublings = (ratio.numerator.bit_length() - ratio.denominator.bit_length()) // (nearest - sum(worst))
    return ("cut", a, mpq(1) if abs(doublings) <= _SAME_SCALE else mpq(2) ** doublings)


def step_along_integers(poly: Poly, a: int) -> Step:
    """Jump to the last integer before the next root."""
    line = poly.coefficients(a)
    if line[0] <= 0 or poly.shift(a, _LONG_PEEL).has_no_negative:
        return ("peel", a)
    isolator = univariate.isolator_of(line)
    below_root = next(isolator.root_floors(), None)
    end = isolator.root_bound() if below_root is None else mpq(below_root)
    return ("cut", a, end) if end >= _LONG_PEEL else ("peel", a)


def first_dip(line: list[Number]) -> mpq | None:
    """A simple rational close to the first local minimum on (0, infinity)."""
    slope = univariate.derivative(line)
    if not slope:
        return None
    simple = univariate.squarefree(slope)
    isolator = univariate.isolator_of(simple)
    for low, high in isolator.isolate_positive():
        while _DIP_PARTS * (high - low) > high:
            low, high = isolator.halved((low, high))
        if univariate.value_at(slope, high) >= 0:
            return simplest_between(low, high)
    return None


def step_for_condition(condition: Poly, case: Case) -> Step:
    """Move towards cases in which the condition holds throughout, or nowhere."""
    present, leading = condition.present, condition.form()
    is_falling = (-leading).has_no_negative
    if condition.degree() == 1 and (is_falling or leading.has_no_negative):
        a = present[0]
        end = -condition.constant / condition.by_power(a)[1].constant
        if a in case.reals and end > 0:
            return ("cut", a, end)
        if a not in case.reals and condition.constant < 0 and end >= _LONG_PEEL and len(present) == 1:
            return ("cut", a, mpq(floor(end)))
    if is_falling and not (-condition).has_no_negative:
        return step_for(-condition, case)
    return step_for(condition, case)
