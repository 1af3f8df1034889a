"""Row generation for all loads: solve the master program, ask the oracle for violated cuts, and repeat.

If the optimum rests on a tangent ray or point, the vertices only converge to it. The loop then guesses the
exact limit, and asks the prover to confirm it.
"""

from dataclasses import replace

from gmpy2 import mpq

from exactlp.cutting.cuts import Cut
from exactlp.cutting.master import Optimum, Vertex
from exactlp.cutting.strategies import Strategy
from exactlp.cutting.tangency import TangencyGuesser
from exactlp.exact import absolute, approximate, floor
from exactlp.exact.recognise import simplest_near

_ROUNDS = 250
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


class RowGeneration:
    """One run of the loop, under one strategy."""

    def __init__(self, strategy: Strategy) -> None:
        self.strategy = strategy
        self.objective = strategy.problem.objective
        self.master = strategy.master
        self.tangency = TangencyGuesser(strategy.problem, strategy.oracle, strategy.PATIENCE)
        self.best = Optimum("undecided")
        """The lower limit so far, with its evidence."""
        self.stalled = 0
        """The rounds in a row that have not raised the limit."""
        self.creeping = 0
        """The rounds in a row that have only added far digits to the limit."""

    def run(self) -> Optimum:
        """The exact answer, if the rounds reach it, and else "undecided"."""
        for _ in range(_ROUNDS):
            vertex = self.master.solve()
            if vertex.status == "infeasible":
                return Optimum("infeasible", support=vertex.support, cuts=self.master.cuts)
            if vertex.status == "unbounded":
                if answer := self.strategy.cut_off_direction(vertex):
                    return answer
                continue
            self._note_limit(vertex)
            found = self.strategy.oracle.separate(vertex.values)
            if found.proofs is not None:
                return self._with_limit(Optimum("proved", vertex.values, found.proofs))
            if not found.cuts or self.stalled > _LONG_STALL:
                break
            movable = [cut for cut in found.cuts if cut.is_movable]
            if self.strategy.may_not_terminate(movable) and (exact := self._guess_optimum(vertex, movable)):
                return exact
            if movable and self.strategy.is_hopeless(self.creeping):
                break
            for cut in found.cuts:
                self.master.add(cut)
        return Optimum("undecided")

    def enclose(self) -> Optimum | None:
        """A proved bound a little above the lower limit, where the optimum itself was not found."""
        if self.best.limit is None:
            return None
        for gap in _GAPS:
            level = (floor(self.best.limit / gap) + 2) * gap
            if proved := self.strategy.values_above_limit(self.objective - level):
                return self._with_limit(proved)
        return None

    def adopt_limit(self, other: "RowGeneration") -> None:
        """Take over the lower limit of another run, if that is higher."""
        ours, theirs = self.best.limit, other.best.limit
        if theirs is not None and (ours is None or theirs > ours):
            self.best = other.best
            for cut, _ in other.best.support:
                self.master.add(cut)

    def _note_limit(self, vertex: Vertex) -> None:
        limit, last = self.objective(vertex.values), self.best.limit
        is_creeping = last is not None and 0 < limit - last <= absolute(limit) * _FAR_DIGITS
        has_stalled = last is not None and limit - last <= absolute(limit) * _NO_PROGRESS
        self.creeping = self.creeping + 1 if is_creeping else 0
        self.stalled = self.stalled + 1 if has_stalled else 0
        self.best = Optimum("undecided", limit=limit, support=vertex.support, cuts=self.master.cuts)

    def _with_limit(self, proved: Optimum) -> Optimum:
        return replace(proved, limit=self.best.limit, support=self.best.support, cuts=self.master.cuts)

    def _guess_optimum(self, vertex: Vertex, movable: list[Cut]) -> Optimum | None:
        """The exact optimum that the vertices only approach, if it can be named and proved yet.

        A failed try adds the cuts that it met: rays alone could go on for ever, and hide a far pair.
        """
        if proved := self._values_at_stalled_limit(vertex):
            return self._with_limit(proved)
        guess = self.tangency.guess(vertex, movable if self.stalled > _STALL else ())
        if guess is None:
            return None
        fixed = [cut for cut in self.master.cuts if not cut.is_movable]
        proved = self.strategy.feasible_values(fixed, guess.zeros)
        if proved is None:
            return None
        return replace(proved, limit=guess.limit, support=guess.support, cuts=self.master.cuts)

    def _values_at_stalled_limit(self, vertex: Vertex) -> Optimum | None:
        above_limit = self.objective - self.objective(vertex.values)
        if self.stalled == _STALL:
            return self.strategy.feasible_values(self.master.cuts, [above_limit])
        if self.stalled and self.stalled % (2 * _STALL) == 0:
            # The values may be closing in on simple fractions, where a row touches zero at an edge.
            simple = {
                name: simplest_near(approximate(value, _SNAP_BITS), _SNAP)
                for name, value in vertex.values.items()
            }
            if not above_limit(simple) and (proofs := self.strategy.oracle.separate(simple).proofs):
                return Optimum("proved", simple, proofs)
        return None
