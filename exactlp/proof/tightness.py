"""Where a proved row holds with equality."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from exactlp.errors import InputError
from exactlp.exact import Number, Poly, univariate
from exactlp.exact.algebraic import roots_over_field
from exactlp.models.rows import Slack
from exactlp.proof.cases import Case, Point

MOST_PAIRS = 1000


@dataclass(frozen=True)
class TightPair:
    K: Any
    O: Any
    latency: str


@dataclass(frozen=True)
class TightRay:
    slope: Number | None
    """K/O; None for the K axis."""
    latency: str


def load(value: Number, is_integer: bool) -> Any:
    return int(value) if is_integer else value


def tight_pairs(slack: Slack, proof: Case, suspects: Sequence[Point] = ()) -> list[TightPair]:
    """The tight pairs other than (0, 0). The cases of a proof cover all loads, and a case that is done is
    positive unless its origin is tight; where a whole line is tight, only such origins are listed.
    """
    if len(slack.variables) > 2 or not slack.poly or (slack.is_over_cone and slack.poly == slack.poly.form()):
        return []
    origins = [case.in_root() for case in proof.walk() if not case.children and not case.poly.constant]
    points = {p for p in (*origins, *suspects) if any(p) and slack.admits(p) and not slack.poly(*p)}
    ordered = sorted(points, key=lambda point: point[::-1])[:MOST_PAIRS]
    return [TightPair(load(k, slack.is_integer), load(o, slack.is_integer), slack.label) for k, o in ordered]


def tight_rays(slack: Slack) -> list[TightRay]:
    """The directions in which the leading form vanishes."""
    if len(slack.variables) > 2 or len(slack.poly.present) < 2:
        return []
    forms = [condition.form() for condition in slack.conditions]
    return [
        TightRay(slope, slack.label)
        for slope in _zero_slopes(slack.poly.form())
        if all(form(*((1, 0) if slope is None else (slope, 1))) >= 0 for form in forms)
    ]


def _zero_slopes(top: Poly) -> Iterator[Number | None]:
    if not top(0, 1):
        yield mpq(0)
    if not top.has_no_negative:
        line = top.coefficients(0)
        try:
            repeated = univariate.squarefree(univariate.repeated_part(line))
            yield from (root for root in roots_over_field(repeated) if root > 0)
        except InputError:
            pass  # The slope lies in a field past the limit on its degree, and cannot be named.
    if not top(1, 0):
        yield None
