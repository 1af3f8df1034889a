"""Finding values that are proved, once the objective is given: row generation with margins."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from gmpy2 import mpq

from exactlp.cutting.cuts import Cut, Values, norm_of
from exactlp.cutting.master import MasterProgram, Optimum, Problem, Vertex
from exactlp.cutting.oracles.polynomial import PolynomialOracle
from exactlp.models.linear import Linear

_ROUNDS = 120
"""With a margin, each cut removes a share of what is left, so a search that is longer has stalled."""
_DEPTHS = (8, 24, 64, 160)
"""Margins, as halvings of a cut's size. Wide ones end soonest; narrow ones fit into a thinner region."""


def values_by_margins(
    problem: Problem,
    cuts: Sequence[Cut],
    zeros: Sequence[Linear],
    learn: Callable[[Cut], None] | None = None,
) -> Optimum | None:
    """Proved values at which the given forms are 0. `learn` is told of each violated cut.

    Vertices of outer cuts may never enter a curved region, so each new curved cut is moved inwards.
    """
    margins: list[mpq] = []

    def margin(depth: int, cut: Cut) -> mpq:
        if learn:
            learn(cut)
        margins.append(norm_of(cut.form) / 2**depth if cut.is_movable else mpq(0))
        return margins[-1]

    for depth in _DEPTHS:
        margins.clear()
        found = search_within(problem, cuts, zeros, partial(margin, depth))
        if found.status == "proved":
            return found
        margins_were_too_wide = found.status == "infeasible" and any(margins)
        if not margins_were_too_wide:
            break
    return None


def search_within(
    problem: Problem,
    cuts: Sequence[Cut],
    zeros: Sequence[Linear],
    margin: Callable[[Cut], mpq],
    snap: Callable[[Values], Values] = dict,
) -> Optimum:
    """Row generation with a margin on each violated cut; infeasible if the margins leave no room.

    `snap` moves each vertex to the values that are tried.
    """
    relaxation = MasterProgram(problem, cuts)
    for form in zeros:
        relaxation.fix(form)
    for _ in range(_ROUNDS):
        vertex = relaxation.solve()
        if vertex.status == "infeasible":
            return Optimum("infeasible")
        values = snap(vertex.values)
        found = problem.oracle.separate(values)
        if found.proofs is not None:
            return Optimum("proved", values, found.proofs)
        if not found.cuts:
            break
        for cut in found.cuts:
            relaxation.add(cut, margin(cut))
    return Optimum("undecided")


def follow_direction(
    problem: Problem, rows: PolynomialOracle, relaxation: MasterProgram, vertex: Vertex
) -> Optimum | None:
    """Add the cuts that stop an unbounded direction, or else show that it is one for all the rows."""
    slopes = rows.without_constants()
    onwards = slopes.separate(vertex.direction)
    if onwards.proofs is not None or any(cut.is_movable for cut in onwards.cuts):
        flat = replace(problem, rows=rows, objective=Linear.of(mpq(0)))
        direction = values_by_margins(replace(flat, rows=slopes), [], [falls_by_one(problem)])
        if direction and (start := values_by_margins(flat, relaxation.cuts, [])):
            return unbounded(start, direction, relaxation.cuts)
    cuts = [*map(rows.own_cut, onwards.cuts), *rows.separate(vertex.values).cuts]
    if not cuts:
        return Optimum("undecided")
    for cut in cuts:
        relaxation.add(cut)
    return None


def falls_by_one(problem: Problem) -> Linear:
    """The form that is 0 at a direction along which the objective falls at the rate 1."""
    return problem.objective - problem.objective.constant + 1


def unbounded(start: Optimum, direction: Optimum, cuts: Sequence[Cut]) -> Optimum:
    """From values that the rows allow, and a direction that their unknowns' parts allow."""
    pairs = zip(start.proofs, direction.proofs, strict=True)
    proofs = tuple(proof for pair in pairs for proof in pair)
    return Optimum("unbounded", start.values, proofs, direction=direction.values, cuts=cuts)
