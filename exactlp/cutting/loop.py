"""Row generation for all loads: solve the cuts so far, ask for a violated one, and jump to a limit."""

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from gmpy2 import mpq

from exactlp.cutting.cuts import Cut
from exactlp.cutting.margins import follow_direction, values_by_margins
from exactlp.cutting.master import MasterProgram, Optimum, Problem, Vertex
from exactlp.cutting.oracles.polynomial import PolynomialOracle
from exactlp.exact import absolute, approximate, floor
from exactlp.models.linear import Linear

if TYPE_CHECKING:
    from exactlp.cutting.tangency import TangencyGuesser

ROUNDS = 250
"""For rows that are infinite in number. Finite rows always come to an end."""
_GAPS = (mpq(1, 10**13), mpq(1, 10**6), mpq(1, 100))
"""How far above the lower limit a bound is sought when the optimum itself is not found. The first is past
the twelve decimals that a report prints, and the others are easier to prove."""
_NO_PROGRESS = mpq(1, 2**200)
"""A round that raises the limit by less than this share has stalled: no contact needs more precision."""
_FAR_DIGITS = mpq(1, 2**56)
"""With gains below this share, the contacts are known well enough to be named, if they ever can be."""
_STALL = 6
"""After this many stalled rounds the limit is probably the optimum, and only the multipliers are missing."""
_LONG_STALL = 80
"""After this many, more cuts of the same kind will not help."""
_SNAP = mpq(1, 10**6)
"""A stalled value this close to a simple fraction is probably on its way there."""
_SNAP_BITS = 40
"""Finer than `_SNAP`, for values up to a million."""


class Rounds:
    """The rounds for rows that hold for all loads."""

    PATIENCE = 4
    """Rounds for which the contacts must stay in place before each guess."""
    CREEPING = ROUNDS
    """The most rounds in a row that add only far digits. A plain cut may still land on a contact by luck."""

    def __init__(self, problem: Problem, rows: PolynomialOracle) -> None:
        self.problem = replace(problem, rows=rows)
        self.rows = rows
        self.relaxation = MasterProgram(problem, rows.seeds())
        self.best = Optimum("undecided")
        """The lower limit so far."""
        self.has_ended = False
        """Whether the rounds came to their own end, before the budget did."""
        self.stalled = 0
        self.creeping = 0
        """Rounds in a row that have only added far digits to the limit."""

    @cached_property
    def tangents(self) -> "TangencyGuesser":
        """Most rational optima are reached without them."""
        from exactlp.cutting.tangency import TangencyGuesser

        return TangencyGuesser(self.problem, self.rows, self.PATIENCE)

    def run(self) -> Optimum | None:
        """The exact answer, if the rounds reach it."""
        found = self._run()
        self.has_ended = True
        return found

    def _run(self) -> Optimum | None:
        for _ in range(ROUNDS):
            vertex = self.relaxation.solve()
            if vertex.status == "infeasible":
                return Optimum("infeasible", support=vertex.support, cuts=self.relaxation.cuts)
            if vertex.status == "unbounded":
                if outcome := self._follow(vertex):
                    return outcome
                continue
            self._note(vertex)
            found = self.rows.separate(vertex.values)
            if found.proofs is not None:
                return self._proved(Optimum("proved", vertex.values, found.proofs))
            if not found.cuts or self.stalled > _LONG_STALL:
                return None
            curved = [cut for cut in found.cuts if cut.is_movable]
            if self._is_endless(curved) and (exact := self._jump(vertex, curved)):
                return exact
            if curved and self.creeping > self.CREEPING:
                return None
            for cut in found.cuts:
                self.relaxation.add(cut)
        return None

    def enclose(self) -> Optimum | None:
        """A proved bound a little above the lower limit, where the optimum itself was not found."""
        if self.best.limit is None:
            return None
        for gap in _GAPS:
            level = (floor(self.best.limit / gap) + 2) * gap
            if inner := self._settle_above_limit([self.problem.objective - level]):
                return self._proved(inner)
        return None

    def _settle_above_limit(self, zeros: list[Linear]) -> Optimum | None:
        return values_by_margins(self.problem, self.relaxation.cuts, zeros)

    def _follow(self, vertex: Vertex) -> Optimum | None:
        return follow_direction(self.problem, self.rows, self.relaxation, vertex)

    def _is_endless(self, curved: list[Cut]) -> bool:
        """Whether the cuts might go on for ever, so that a jump is worth trying."""
        return bool(curved)

    def _settle(self, cuts: list[Cut], zeros: list[Linear]) -> Optimum | None:
        """Proved values at which the forms are 0. A failure adds the cuts that it met."""
        return values_by_margins(self.problem, cuts, zeros, self.relaxation.add)

    def _note(self, vertex: Vertex) -> None:
        limit, last = self.problem.objective(vertex.values), self.best.limit
        if last is not None and 0 < limit - last <= absolute(limit) * _FAR_DIGITS:
            self.creeping += 1
        else:
            self.creeping = 0
        if last is not None and limit - last <= absolute(limit) * _NO_PROGRESS:
            self.stalled += 1
        else:
            self.stalled = 0
        self.best = Optimum("undecided", limit=limit, support=vertex.support, cuts=self.relaxation.cuts)

    def _proved(self, inner: Optimum) -> Optimum:
        """Proved values, with the lower limit so far."""
        return replace(inner, limit=self.best.limit, support=self.best.support, cuts=self.relaxation.cuts)

    def _jump(self, vertex: Vertex, curved: list[Cut]) -> Optimum | None:
        """The exact optimum that the vertices only approach, if it can be named yet.

        A failed try adds the cuts that it met: rays alone could go on for ever, and hide a far pair.
        """
        if inner := self._at_stalled_limit(vertex):
            return self._proved(inner)
        guess = self.tangents.guess(vertex, curved if self.stalled > _STALL else ())
        if guess is None:
            return None
        straight = [cut for cut in self.relaxation.cuts if not cut.is_movable]
        inner = self._settle(straight, guess.zeros)
        if inner is None:
            return None
        return replace(inner, limit=guess.limit, support=guess.support, cuts=self.relaxation.cuts)

    def _at_stalled_limit(self, vertex: Vertex) -> Optimum | None:
        from exactlp.exact.recognise import simplest_near

        above_limit = self.problem.objective - self.problem.objective(vertex.values)
        if self.stalled == _STALL:
            return self._settle(self.relaxation.cuts, [above_limit])
        if self.stalled and self.stalled % (2 * _STALL) == 0:
            # The values may be closing in on simple fractions, where a row touches zero at an edge.
            simple = {
                name: simplest_near(approximate(value, _SNAP_BITS), _SNAP)
                for name, value in vertex.values.items()
            }
            if not above_limit(simple) and (proofs := self.rows.separate(simple).proofs):
                return Optimum("proved", simple, proofs)
        return None
