"""Where a proved row holds with equality."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from gmpy2 import mpq

from exactlp.errors import InputError
from exactlp.exact import Number, Poly, floor, roots_over_field, univariate
from exactlp.models import Slack
from exactlp.prover.tree import Case, Point

MOST_PAIRS = 1000
"""A report that lists more would not be read."""

LoadValue = int | Number
"""A load as results give it: an int where loads are integers."""


@dataclass(frozen=True)
class TightPair:
    """Loads at which the row of a latency term, or a user's row, holds with equality."""

    K: LoadValue
    O: LoadValue
    latency: str


@dataclass(frozen=True)
class TightRay:
    """A direction in which the leading form of a row is 0."""

    slope: Number | None
    """K/O; None for the K axis."""
    latency: str


def load(value: Number, is_integer: bool) -> LoadValue:
    return int(floor(value)) if is_integer else value


def tight_pairs(slack: Slack, proof: Case, suspects: Sequence[Point] = ()) -> list[TightPair]:
    """The tight pairs other than (0, 0), by O and then K.

    The cases of a proof cover all loads, and a case that is done is positive unless its origin is tight.
    Where a whole line is tight, only such origins are listed, and those of the `suspects` that are tight.
    """
    is_tight_on_rays_only = slack.is_over_cone and slack.poly == slack.poly.form()
    if len(slack.variables) > 2 or not (slack.poly or slack.corner) or is_tight_on_rays_only:
        return []
    candidates = {*suspects, slack.corner} if slack.corner else set(suspects)
    for case in proof.walk():
        if not case.children and not case.poly.constant:
            candidates.add(case.in_root())
    tight = []
    for k, o in candidates:
        if (k or o) and slack.admits((k, o)) and not slack.poly(k, o):
            tight.append((o, k))
    return [
        TightPair(load(k, slack.is_integer), load(o, slack.is_integer), slack.label)
        for o, k in sorted(tight)[:MOST_PAIRS]
    ]


def tight_rays(slack: Slack) -> list[TightRay]:
    """The directions in which the leading form vanishes."""
    if len(slack.variables) > 2 or len(slack.poly.present) < 2:
        return []
    rays = []
    for slope in _zero_slopes(slack.poly.form()):
        direction = (1, 0) if slope is None else (slope, 1)
        if all(condition.form()(*direction) >= 0 for condition in slack.conditions):
            rays.append(TightRay(slope, slack.label))
    return rays


def _zero_slopes(leading: Poly) -> Iterator[Number | None]:
    if not leading(0, 1):
        yield mpq(0)
    if not leading.has_no_negative:
        # A slope in a field past the limit on its degree cannot be named.
        with suppress(InputError):
            repeated = univariate.squarefree(univariate.repeated_part(leading.coefficients(0)))
            yield from (root for root in roots_over_field(repeated) if root > 0)
    if not leading(1, 0):
        yield None
