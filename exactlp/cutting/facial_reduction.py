"""Finding values in the relative interior of the feasible set, by facial reduction (Borwein and Wolkowicz).

The values are chosen to clear every cut by the widest margin. If that margin is 0, the cuts that force it
hold with equality at all feasible values. The search then goes on within their face, which is smaller.
"""

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from dataclasses import replace

from gmpy2 import mpq

from exactlp.cutting.cuts import Cut, Oracle, Values, norm_of
from exactlp.cutting.master import MasterProgram, Optimum, Problem
from exactlp.cutting.places import Place
from exactlp.exact import Number, Poly, enclose
from exactlp.exact.gaussian import LinearSystem
from exactlp.exact.recognise import simplest_near
from exactlp.models import Linear, Row

_ROUNDS = 200
"""Each cut removes a fair share of what is left, so this is ample for the margins below."""
_THINNEST = mpq(1, 2**400)
"""A margin below this is taken to be on its way to 0. It is past the square of the most decimals."""
_THIN, _LASTING = mpq(1, 2**12), 5
"""A margin below the first, with a cut that has limited it for so many rounds, is worth a guess."""
_MARGIN = "the margin"
"""A name that no unknown can have."""
_SAFE_SHARE = 4
"""Values that move by this share of the margin keep half of it, though `norm_of` may be half the truth."""


def coefficients_of(form: Linear, unknowns: Sequence[str]) -> list[Number]:
    """The form's constant, and then its coefficient of each of these unknowns."""
    return [form.constant, *[form.parts.get(name, mpq(0)) for name in unknowns]]


class Face:
    """The values at which some forms are 0. Each form is solved for one unknown, and the others stay free."""

    def __init__(self, unknowns: Iterable[str]) -> None:
        self.free = list(unknowns)
        self.solved: dict[str, Linear] = {}
        self._columns = self.free[::-1]
        """In reverse, so that each form is solved for its last unknown."""
        self._system: LinearSystem[Number] = LinearSystem(len(self.free))

    def copy(self) -> "Face":
        twin = copy(self)
        twin._system = copy(self._system)
        return twin

    def reduced(self, form: Linear) -> Linear:
        """The form on the face, in the free unknowns."""
        return self._form(self._system.reduced(coefficients_of(form, self._columns)))

    def _form(self, row: Sequence[Number]) -> Linear:
        return Linear(row[0], dict(zip(self._columns, row[1:], strict=True)))

    def reduced_row(self, row: Row) -> Row:
        """The row on the face, in the free unknowns."""
        fixed = row.fixed.poly
        parts = {name: row.parts.get(name, Poly(fixed.arity, {})) for name in self.free}
        for name, form in self.solved.items():
            if name in row.parts:
                fixed += row.parts[name] * form.constant
                for other, value in form.parts.items():
                    parts[other] += row.parts[name] * value
        return Row(replace(row.fixed, poly=fixed), parts)

    def restrict(self, forms: Iterable[Linear]) -> bool:
        """Shrink to where the forms are 0 too. False if nothing is left."""
        if not all(self._system.add(coefficients_of(form, self._columns)) for form in forms):
            return False
        rows = {self._columns[pivot - 1]: row for pivot, row in self._system.rows.items()}
        self.solved = {name: Linear.unknown(name) - self._form(row) for name, row in rows.items()}
        self.free = [name for name in self.free if name not in self.solved]
        return True

    def short_values(self, values: Values, radius: mpq) -> Values:
        """A point of the face whose free unknowns are short, and within the radius of these."""
        bits = radius.denominator.bit_length() + 1
        return self.completed({n: simplest_near(enclose(values[n], bits)[0], radius / 2) for n in self.free})

    def completed(self, values: Values) -> Values:
        """All the unknowns, from the free ones."""
        return {**values, **{name: form(values) for name, form in self.solved.items()}}


def relative_interior_point(
    problem: Problem,
    face: Face,
    cuts: Sequence[Cut],
    oracle_within: Callable[[Face], Oracle],
    learn: Callable[[Cut], None] | None = None,
) -> Optimum:
    """Proved values on the face; or "infeasible" if it is established that there are none, or "undecided".

    The face may shrink, but keeps all such values. `oracle_within` gives an oracle whose cuts hold on
    a face, and `learn` is told of each violated cut.
    """
    signs = [Cut(-1, Place(), Linear.unknown(name)) for name in problem.unknowns if name not in problem.free]
    known = [*signs, *cuts]
    centre, oracle = _ChebyshevCentre(problem, face, known), oracle_within(face)
    streaks: dict[Cut, int] = {}
    has_guessed = False
    for _ in range(_ROUNDS):
        margin, values, forcing = centre.solve()
        if margin < 0:
            return Optimum("infeasible")
        if margin == 0:
            if not face.restrict(form for cut in forcing for form in (cut.form, *cut.derivatives())):
                return Optimum("infeasible")
            centre, oracle = _ChebyshevCentre(problem, face, known), oracle_within(face)
            continue
        if margin < _THINNEST:
            break
        # A margin may only tend to 0. The cuts that limit it in every round are then tight, at a guess.
        streaks = {cut: streaks.get(cut, 0) + 1 for cut in forcing}
        lasting = [cut.form for cut, streak in streaks.items() if streak >= _LASTING]
        if lasting and margin < _THIN and not has_guessed:
            has_guessed, smaller = True, face.copy()
            if smaller.restrict(lasting):
                guessed = relative_interior_point(problem, smaller, known, oracle_within, learn)
                if guessed.status == "proved":
                    return guessed
        values = face.short_values(values, power_below(margin, 2) / _SAFE_SHARE)
        found = oracle.separate(values)
        if found.proofs is not None:
            return Optimum("proved", {name: values[name] for name in problem.unknowns}, found.proofs)
        if not found.cuts:
            break
        for cut in found.cuts:
            known.append(cut)
            centre.add(cut)
            if learn:
                learn(cut)
    return Optimum("undecided")


def power_below(size: Number, base: int) -> mpq:
    """The greatest power of the base that is at most a positive size."""
    power = mpq(1)
    while power > size:
        power /= base
    while base * power <= size:
        power *= base
    return power


class _ChebyshevCentre:
    """The linear program for the values on a face that are farthest inside the cuts, by at most 1."""

    def __init__(self, problem: Problem, face: Face, cuts: Iterable[Cut]) -> None:
        self._face = face
        self._margin = Linear.unknown(_MARGIN)
        self._originals: dict[Cut, Cut] = {}
        names = (*face.free, _MARGIN)
        widening = replace(problem, unknowns=names, free=frozenset(names), objective=self._margin * mpq(-1))
        self._master = MasterProgram(widening, [Cut(-1, Place(), 1 - self._margin)])
        for cut in cuts:
            self.add(cut)

    def add(self, cut: Cut) -> None:
        form = self._face.reduced(cut.form)
        if form.parts or form.constant < 0:
            inwards = Cut(cut.row, cut.place, form - self._margin * norm_of(form))
            self._originals[inwards] = cut
            self._master.add(inwards)

    def solve(self) -> tuple[Number, Values, list[Cut]]:
        """The margin, the values, and the cuts that allow no wider one."""
        vertex = self._master.solve()
        if vertex.status == "infeasible":
            return mpq(-1), {}, []
        forcing = [self._originals[cut] for cut, _ in vertex.support if cut in self._originals]
        return vertex.values[_MARGIN], vertex.values, forcing
