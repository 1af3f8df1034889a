"""A certificate's steps in Coq's words. They are also replayed, to learn which signs Coq will ask for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from exactlp.coq.scope import Scope
from exactlp.coq.syntax import listed
from exactlp.errors import InputError, quoted
from exactlp.exact import Number, Poly

Steps = Sequence[Sequence[str]]

DONE: Steps = (("done",),)
"""The proof of a polynomial that has no negative coefficient."""

# Coq reads a list by recursion, so a long one is joined from pieces.
_STEPS_IN_A_PIECE = 200


@dataclass(frozen=True)
class Goal:
    slack: Poly
    conditions: tuple[Poly, ...]
    whole: frozenset[int]

    def changed(self, change: Callable[[Poly], Poly], *now_real: int) -> "Goal":
        return Goal(change(self.slack), tuple(map(change, self.conditions)), self.whole.difference(now_real))

    def of(self, slack: Poly) -> "Goal":
        return Goal(slack, self.conditions, self.whole)


def translated(scope: Scope, slack: Poly, conditions: Sequence[Poly], steps: Steps) -> str:
    """The steps as a `list step` of theory/steps.v. `scope` has the row's variables."""
    whole = frozenset(index for index, is_whole in enumerate(scope.variables.values()) if is_whole)
    pending = [Goal(slack, tuple(conditions), whole)]
    codes = []
    for rule, *arguments in steps:
        if rule not in _RULES:
            raise InputError(f"no Coq file is written: Coq's checker has no step {quoted(rule)}")
        if not pending:
            raise InputError("no Coq file is written: a proof has a step too many")
        code, subgoals = _RULES[rule](scope, pending.pop(), *arguments)
        codes.append(code)
        pending += reversed(subgoals)
    starts = range(0, len(codes), _STEPS_IN_A_PIECE)
    pieces = [listed(codes[start : start + _STEPS_IN_A_PIECE]) for start in starts]
    return f"({' ++ '.join(pieces)})"


Outcome = tuple[str, list[Goal]]


def _done(scope: Scope, goal: Goal) -> Outcome:
    scope.numbers.need_signs(goal.slack)
    return "Done", []


def _empty(scope: Scope, goal: Goal) -> Outcome:
    for condition in goal.conditions:
        scope.numbers.need_signs(condition)
    return "Empty", []


def _zero(scope: Scope, goal: Goal, name: str) -> Outcome:
    a = _position(scope, name)
    for condition in goal.conditions:
        scope.numbers.need_signs(condition)
    return f"Zero {a}", [goal.changed(lambda poly: poly.substitute(a, 0))]


def _peel(scope: Scope, goal: Goal, name: str) -> Outcome:
    a = _position(scope, name)
    return f"Peel {a}", [
        goal.changed(lambda poly: poly.substitute(a, 0)),
        goal.changed(lambda poly: poly.shift(a)),
    ]


def _split(scope: Scope, goal: Goal, first: str, second: str) -> Outcome:
    a, b = _position(scope, first), _position(scope, second)
    gap, now_real = (1, ()) if {a, b} <= goal.whole else (0, (a, b))
    a_is_larger = goal.changed(lambda poly: poly.shift(a, 1, b), *now_real)
    b_is_larger = goal.changed(lambda poly: poly.shift(b, 1, a).shift(b, gap), *now_real)
    return f"Split {a} {b}", [a_is_larger, b_is_larger]


def _cut(scope: Scope, goal: Goal, name: str, place: str) -> Outcome:
    a, m = _position(scope, name), scope.read(place).value.constant
    below = goal.changed(lambda poly: _squeezed(poly, a, m), a)
    above = goal.changed(lambda poly: poly.shift(a, m))
    return f"Cut {a} {scope.numbers.literal(m)}", [below, above]


def _squeezed(poly: Poly, index: int, end: Number) -> Poly:
    """The polynomial at end*a/(1 + a), cleared of denominators."""
    variable = Poly.variables(poly.arity)[index]
    total, scale = Poly.of(poly.arity, 0), Poly.of(poly.arity, 1)
    for part in reversed(poly.by_power(index)):
        total = total * variable * end + part * scale
        scale *= variable + 1
    return total


def _scale(scope: Scope, goal: Goal, text: str) -> Outcome:
    scale = scope.read(text).value
    scope.numbers.need_signs(scale)
    return f"Scale {scope.numbers.literal(scale.constant)}", [goal.of(goal.slack * scale)]


def _square(scope: Scope, goal: Goal, root_text: str, factor_text: str) -> Outcome:
    root, factor = scope.read(root_text).value, scope.read(factor_text).value
    code = f"Square {scope.code_of(root)} {scope.code_of(factor)}"
    return code, [goal.of(factor), goal.of(goal.slack - root * root * factor)]


def _condition(scope: Scope, goal: Goal, number: str, factor_text: str) -> Outcome:
    index, factor = int(number), scope.read(factor_text).value
    code = f"Condition {index} {scope.code_of(factor)}"
    return code, [goal.of(factor), goal.of(goal.slack - factor * goal.conditions[index])]


def _position(scope: Scope, name: str) -> int:
    return list(scope.variables).index(name)


_RULES: dict[str, Callable[..., Outcome]] = {
    "done": _done,
    "empty": _empty,
    "zero": _zero,
    "peel": _peel,
    "split": _split,
    "cut": _cut,
    "scale": _scale,
    "square": _square,
    "condition": _condition,
}
