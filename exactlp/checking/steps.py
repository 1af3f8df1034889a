"""A proof is a tree of steps. Each step replaces a goal by goals that together imply it.

Most steps cover the loads by two cases, and write each case in new non-negative variables with the old names.
At a leaf no coefficient is negative, so the goal is plainly true.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from .expressions import read
from .faults import Invalid, place, quoted, require
from .polynomials import CONSTANT, Poly
from .reading import typed
from .work import WORK_PER_STEP


class Goal(NamedTuple):
    """poly >= 0, wherever all variables and conditions are >= 0. Variables not in `reals` are integers."""

    poly: Poly
    conditions: list[Poly]
    reals: frozenset[str]

    def after(self, substitution: Callable[[Poly], Poly], *now_real: str) -> "Goal":
        conditions = [substitution(condition) for condition in self.conditions]
        return Goal(substitution(self.poly), conditions, self.reals.union(now_real))

    def forbids(self, monomial: int) -> bool:
        """Whether some condition fails wherever this monomial is positive.

        That is so if the condition has the monomial, and all of its coefficients are negative.
        """
        return any(monomial in g.coefficients() and (-g).no_negative() for g in self.conditions)


class DeferredGoals:
    """Goals that are written down only when they are asked for, as together they may fill the memory."""

    def __init__(self, count: int, write: Callable[[int], Goal]) -> None:
        self.count = count
        self.write = write

    def __len__(self) -> int:
        return self.count

    def __getitem__(self, row: int) -> Goal:
        return self.write(row)

    def __iter__(self) -> Iterator[Goal]:
        return (self.write(row) for row in range(self.count))


Goals = list[Goal] | DeferredGoals


def done_step(goal: Goal) -> list[Goal]:
    """A sum of non-negative terms is non-negative."""
    require(goal.poly.no_negative(), "a leaf of the proof has a negative coefficient")
    return []


def empty_step(goal: Goal) -> list[Goal]:
    """A condition fails everywhere, so there is nothing to prove."""
    require(goal.forbids(CONSTANT), "a case that is said to be empty is not")
    return []


def zero_step(goal: Goal, a: str) -> list[Goal]:
    """A condition fails wherever a > 0, which leaves a = 0."""
    require(goal.forbids(goal.poly.ring.monomials[a]), "the conditions do not force this variable to 0")
    return [goal.after(lambda p: p.at_zero(a))]


def peel_step(goal: Goal, a: str) -> list[Goal]:
    """An integer a is 0, or is a' + 1."""
    require(a not in goal.reals, "only an integer can be peeled")
    return [goal.after(lambda p: p.at_zero(a)), goal.after(lambda p: p.shift(a))]


def split_step(goal: Goal, a: str, b: str) -> list[Goal]:
    """Either a >= b, and a = a' + b; or b > a, and b = b' + a + 1 for integers, b = b' + a for reals."""
    require(a != b, "a step is malformed: a split needs two different variables")
    if a in goal.reals or b in goal.reals:
        return [goal.after(lambda p: p.shift(a, b), a, b), goal.after(lambda p: p.shift(b, a), a, b)]
    return [goal.after(lambda p: p.shift(a, b)), goal.after(lambda p: p.shift(b, a).shift(b))]


def cut_step(goal: Goal, a: str, m: Poly) -> list[Goal]:
    """Either a < m, and a = m*t/(1 + t) for a real t; or a = t + m. Powers of 1 + t change no sign."""
    require(m > 0, "a cut is not positive")
    require(a in goal.reals or m.is_whole(), "a cut of an integer is not whole")
    t = m.ring.variable(a)
    return [goal.after(lambda p: p.put(a, m * t, 1 + t), a), goal.after(lambda p: p.put(a, t + m))]


def scale_step(goal: Goal, c: Poly) -> list[Goal]:
    """A positive multiple has the same sign, and may have far shorter coefficients."""
    require(c > 0, "a scale is not positive")
    return [goal._replace(poly=goal.poly * c)]


def square_step(goal: Goal, root: Poly, factor: Poly) -> list[Goal]:
    """poly = root^2 * factor + rest, so it is enough that the factor and the rest are non-negative."""
    rest = goal.poly - root * root * factor
    return [goal._replace(poly=factor), goal._replace(poly=rest)]


def condition_step(goal: Goal, number: object, factor: Poly) -> list[Goal]:
    """poly = condition * factor + rest, and the condition is non-negative wherever the goal must hold."""
    for index, condition in enumerate(goal.conditions):
        if number == str(index):
            rest = goal.poly - condition * factor
            return [goal._replace(poly=factor), goal._replace(poly=rest)]
    raise Invalid(f'the row has no condition {quoted(number)}: they are numbered from "0", as strings')


def subgoals(goal: Goal, step: list[object], variables: dict[str, Poly]) -> list[Goal]:
    ring = goal.poly.ring

    def variable(name: object) -> str:
        if type(name) is not str or name not in variables:
            raise Invalid(f"a step names an unknown variable, {quoted(name)}")
        return name

    match step:
        case ["done"]:
            return done_step(goal)
        case ["empty"]:
            return empty_step(goal)
        case ["zero", a]:
            return zero_step(goal, variable(a))
        case ["peel", a]:
            return peel_step(goal, variable(a))
        case ["split", a, b]:
            return split_step(goal, variable(a), variable(b))
        case ["cut", a, m]:
            return cut_step(goal, variable(a), read(ring, m))
        case ["scale", c]:
            return scale_step(goal, read(ring, c))
        case ["square", root, factor]:
            return square_step(goal, read(ring, root, variables), read(ring, factor, variables))
        case ["condition", number, factor]:
            return condition_step(goal, number, read(ring, factor, variables))
    raise Invalid(f"a step has an unknown rule, or the wrong number of arguments: {quoted(step)}")


def check_proof(goal: Goal, proof: object, variables: dict[str, Poly], where: str) -> None:
    """A proof lists its tree's steps depth first."""
    pending = [goal]
    for index, step in enumerate(typed(proof, list, where)):
        goal.poly.ring.work.allow(WORK_PER_STEP)
        with place(f"{where}[{index}]"):
            require(pending, "a proof has a step too many")
            pending += reversed(subgoals(pending.pop(), typed(step, list, "a step"), variables))
    require(not pending, f"{where}: a proof leaves a case open")


def check_proofs(goals: Goals, proofs: list[object], variables: dict[str, Poly]) -> None:
    require(len(proofs) == len(goals), f"{len(goals)} rows need {len(goals)} proofs")
    for row, goal in enumerate(goals):
        check_proof(goal, proofs[row], variables, f"proofs[{row}]")
