"""Finding proved values at a given objective, by moving each cut inwards by a margin.

The vertices of a master program lie outside a curved feasible set, however many cuts it has. With margins,
they come to lie inside.
"""

from collections.abc import Callable, Sequence
from functools import partial

from gmpy2 import mpq

from exactlp.cutting.cuts import Cut, Values, norm_of
from exactlp.cutting.master import MasterProgram, Optimum, Problem
from exactlp.models import Linear

_ROUNDS = 120
"""With a margin, each cut removes a share of what is left, so a search that is longer has stalled."""
_DEPTHS = (8, 24, 64, 160)
"""Margins, as halvings of a cut's norm. Wide ones end soonest; narrow ones fit into a thinner region."""


def values_by_margins(
    problem: Problem,
    cuts: Sequence[Cut],
    zeros: Sequence[Linear],
    learn: Callable[[Cut], None] | None = None,
) -> Optimum | None:
    """Proved values at which the forms `zeros` are 0. `learn` is told of each violated cut."""
    margins: list[mpq] = []

    def margin(depth: int, cut: Cut) -> mpq:
        if learn:
            learn(cut)
        margins.append(norm_of(cut.form) / 2**depth if cut.is_movable else mpq(0))
        return margins[-1]

    for depth in _DEPTHS:
        margins.clear()
        found = values_with_margin(problem, cuts, zeros, partial(margin, depth))
        if found.status == "proved":
            return found
        margins_were_too_wide = found.status == "infeasible" and any(margins)
        if not margins_were_too_wide:
            break
    return None


def values_with_margin(
    problem: Problem,
    cuts: Sequence[Cut],
    zeros: Sequence[Linear],
    margin: Callable[[Cut], mpq],
    snap: Callable[[Values], Values] = dict,
) -> Optimum:
    """Values at which `zeros` are 0, by one rule for the margins; "infeasible" if those are too wide."""
    master = MasterProgram(problem, cuts)
    for form in zeros:
        master.fix(form)
    return master.cut_until_proved(range(_ROUNDS), margin, snap)
