"""Row generation: solve the cuts so far, ask the rows for a violated one, and repeat."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from gmpy2 import mpq

from exactlp.exact import Number, approximate, floor
from exactlp.exact.rational import simplest_between
from exactlp.models.linear import Linear
from exactlp.proof.all_loads import AllLoads
from exactlp.proof.cases import Case
from exactlp.proof.cuts import Cut, Values
from exactlp.proof.relaxation import Problem, Relaxation, Vertex, Weighted
from exactlp.proof.tangent import Tangents

ROUNDS = 250
"""For rows that are infinite in number. Finite rows always come to an end."""
GAP = mpq(1, 10**13)
"""How far above the lower limit a bound is sought when the optimum itself is not found."""
_STALL, _LONG_STALL = 6, 80
_SNAP = mpq(1, 10**6)
_SETTLE_ROUNDS = 120


@dataclass(frozen=True)
class Optimum:
    status: str
    """proved, infeasible, unbounded or undecided."""
    values: Values = field(default_factory=dict)
    proofs: tuple[Case, ...] = ()
    limit: Number | None = None
    """No feasible choice has an objective below this."""
    support: Weighted = ()
    """The evidence for `limit`, or for infeasibility."""
    direction: Values = field(default_factory=dict)
    cuts: Sequence[Cut] = ()


def optimise(problem: Problem) -> Optimum:
    relaxation = Relaxation(problem, problem.rows.seeds())
    tangents = Tangents(problem)
    best, stalled, rounds = Optimum("undecided"), 0, 0
    while rounds < ROUNDS or not isinstance(problem.rows, AllLoads):
        rounds += 1
        vertex = relaxation.solve()
        if vertex.status == "infeasible":
            return Optimum("infeasible", support=vertex.support, cuts=relaxation.cuts)
        if vertex.status == "unbounded":
            if outcome := _follow_direction(problem, relaxation, vertex):
                return outcome
            continue
        limit = problem.objective(vertex.values)
        stalled = stalled + 1 if best.limit is not None and (limit - best.limit) * 2**200 <= abs(limit) else 0
        best = Optimum("undecided", limit=limit, support=vertex.support)
        found = problem.rows.examine(vertex.values)
        if found.proofs is not None:
            return replace(
                best, status="proved", values=vertex.values, proofs=found.proofs, cuts=relaxation.cuts
            )
        if not found.cuts or (stalled > _LONG_STALL and isinstance(problem.rows, AllLoads)):
            break
        curved = [cut for cut in found.cuts if cut.is_curved]
        if curved and (exact := _jump(problem, relaxation, vertex, tangents, stalled, curved)):
            return replace(exact, cuts=relaxation.cuts)
        for cut in found.cuts:
            relaxation.add(cut)
    return _enclose(problem, replace(best, cuts=relaxation.cuts))


def _jump(
    problem: Problem,
    relaxation: Relaxation,
    vertex: Vertex,
    tangents: Tangents,
    stalled: int,
    curved: list[Cut],
) -> Optimum | None:
    """The exact optimum that the vertices only approach, if it can be named yet.

    A failed try adds the cuts that it met: rays alone could go on for ever, and hide a far pair.
    """
    limit, learn = problem.objective(vertex.values), relaxation.add
    if stalled == _STALL and (inner := settle(problem, relaxation.cuts, [problem.objective - limit], learn)):
        return replace(inner, limit=limit, support=vertex.support)
    if stalled and stalled % (2 * _STALL) == 0:
        # The values may be closing in on simple fractions, where a row touches zero at the edge of its loads.
        simple = {name: _simplified(value) for name, value in vertex.values.items()}
        if problem.objective(simple) == limit and (proofs := problem.rows.examine(simple).proofs) is not None:
            return Optimum("proved", simple, proofs, limit, vertex.support)
    guess = tangents.guess(vertex, curved if stalled > _STALL else ())
    if guess is None:
        return None
    touching, derivatives = guess
    lower = Relaxation(problem, [*(cut for cut, _ in vertex.support if not cut.is_curved), *touching]).solve()
    if lower.status != "optimal" or (exact := problem.objective(lower.values)) < limit:
        return None
    zeros = [problem.objective - exact, *(cut.form for cut in touching), *derivatives]
    inner = settle(problem, [cut for cut in relaxation.cuts if not cut.is_curved], zeros, learn)
    return inner and replace(inner, limit=exact, support=lower.support)


def _simplified(value: Number) -> mpq:
    size = abs(approximate(value, 40))
    return simplest_between(max(size - _SNAP, mpq(0)), size + _SNAP) * (-1 if value < 0 else 1)


def settle(
    problem: Problem,
    cuts: Sequence[Cut],
    zeros: Sequence[Linear],
    learn: Callable[[Cut], None] = lambda cut: None,
) -> Optimum | None:
    """Proved values at which the given forms are 0. `learn` is told of each violated cut.

    Vertices of outer cuts may never enter a curved region, so each new curved cut is moved inwards.
    """

    def margin(depth: int, cut: Cut) -> Number:
        learn(cut)
        margins.append(size_of(cut) * cut.is_curved / 2**depth)
        return margins[-1]

    for depth in (8, 24, 64, 160):
        margins: list[Number] = []
        found = search_within(problem, cuts, zeros, partial(margin, depth))
        if found is not None or not any(margins):
            return found if found and found.status == "proved" else None
    return None


def size_of(cut: Cut) -> mpq:
    """About the sum of the magnitudes of the cut's coefficients, and at least half of it."""
    return sum((abs(approximate(value, 8)) for value in cut.form.parts.values()), mpq(0))


def search_within(
    problem: Problem,
    cuts: Sequence[Cut],
    zeros: Sequence[Linear],
    margin: Callable[[Cut], Number],
    snap: Callable[[Values], Values] = dict,
) -> Optimum | None:
    """Row generation with a margin on each violated cut. None means that the margins leave no room."""
    relaxation = Relaxation(problem, cuts)
    for form in zeros:
        relaxation.fix(form)
    for _ in range(_SETTLE_ROUNDS):
        vertex = relaxation.solve()
        if vertex.status == "infeasible":
            return None
        values = snap(vertex.values)
        found = problem.rows.examine(values)
        if found.proofs is not None:
            return Optimum("proved", values, found.proofs)
        if not found.cuts:
            break
        for cut in found.cuts:
            relaxation.add(cut, margin(cut))
    return Optimum("undecided")


def _enclose(problem: Problem, best: Optimum) -> Optimum:
    """A proved bound a little above the lower limit, where the optimum itself was not found."""
    if best.limit is not None:
        for gap in (GAP, GAP * 10**7, GAP * 10**11):
            level = (floor(best.limit / gap) + 2) * gap
            if inner := settle(problem, best.cuts, [problem.objective - level]):
                return replace(best, status="proved", values=inner.values, proofs=inner.proofs)
    return best


def _follow_direction(problem: Problem, relaxation: Relaxation, vertex: Vertex) -> Optimum | None:
    """Add the cuts that stop an unbounded direction, or else show that it is one for all the rows."""
    rows = problem.rows
    assert isinstance(rows, AllLoads), "a model's objective is gamma, which is at least 0"
    slopes = rows.without_constants()
    onwards = slopes.examine(vertex.direction)
    if onwards.proofs is not None or any(cut.is_curved for cut in onwards.cuts):
        flat = replace(problem, objective=Linear.of(0))
        direction = settle(
            replace(flat, rows=slopes), [], [problem.objective - problem.objective.constant + 1]
        )
        if direction and (start := settle(flat, relaxation.cuts, [])):
            proofs = tuple(
                proof for pair in zip(start.proofs, direction.proofs, strict=True) for proof in pair
            )
            return Optimum(
                "unbounded", start.values, proofs, direction=direction.values, cuts=relaxation.cuts
            )
    cuts = [*map(rows.again, onwards.cuts), *rows.examine(vertex.values).cuts]
    for cut in cuts:
        relaxation.add(cut)
    return None if cuts else Optimum("undecided")
