"""What a proof covers, in the claim's own words for JSON, and whether that is anything at all.

Text for people does not use these words. It takes those of `report/headline.py`, from the certificate.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from gmpy2 import gcd, mpq

from exactlp.exact import Poly, as_rational
from exactlp.exact.rational import to_integers
from exactlp.lp import Program, Simplex
from exactlp.models import Claim, Model
from exactlp.models.rows import Slack
from exactlp.prover.search import prove

if TYPE_CHECKING:
    from exactlp.models.own.rows import OwnRows
    from exactlp.models.slack import AtLeast

_STEPS_FOR_EMPTINESS = 2000
"""The conditions are linear, so the prover soon finds a point or runs out of cases, if it ever does."""


def coverage(claim: Claim) -> str:
    """The `reason` of a proved claim, such as "all loads" or "up to 5 players".

    It leaves out a lower end of 0, and never names a lower end that reaches below 0.
    """
    if isinstance(claim.rows, Model):
        return _of_model(claim.rows)
    return _of_own_rows(claim.rows)


def _of_model(model: Model) -> str:
    if model.players:
        return "up to 1 player" if model.players == 1 else f"up to {model.players} players"
    return "all real loads" if model.weighted else "all loads"


def _of_own_rows(rows: OwnRows) -> str:
    written = rows.written.inequalities
    shared = rows.written.shared_conditions
    ranges = [_range(condition) for condition in shared]
    parts = ["all real loads" if rows.variables["K"] == "real" else "all loads"]
    for name in rows.parameters:
        if _reaches_below_zero(name, rows):
            parts.append(f"all {name} >= 0")
            continue
        own = [text for text in ranges if text.startswith((f"{name} >=", f"{name} <="))]
        if own:
            ranges.remove(own[0])
        parts.append(f"all {own[0] if own else name}")
    if any(set(row.conditions) != set(shared) for row in written):
        ranges.append("each row's own conditions")
    covered = ", ".join(parts)
    return f"{covered} with {' and '.join(ranges)}" if ranges else covered


def _reaches_below_zero(name: str, rows: OwnRows) -> bool:
    """Whether the claim gives this parameter a lower end, and yet its conditions let it be negative."""
    if all(str(condition.left) != name for condition in rows.written.shared_conditions):
        return False
    conditions = [condition.polynomial(rows.variables) for condition in rows.shared_conditions]
    lowest = Simplex(_region(rows.variables, conditions, lowered=name)).solve()
    return lowest.status == "unbounded" or (lowest.objective is not None and lowest.objective < 0)


def _range(condition: AtLeast) -> str:
    if condition.left.kind == "number":
        return f"{condition.right} <= {condition.left}"
    return str(condition)


def empty_rows(claim: Claim) -> list[str]:
    """The labels of the rows whose conditions are shown to leave no loads. Such a row says nothing."""
    rows = claim.own
    if rows is None:
        return []
    distinct = {row.conditions for row in rows.inequalities if row.conditions}
    empty = {conditions for conditions in distinct if _is_empty(conditions, rows)}
    return [row.label for row in rows.inequalities if row.conditions in empty]


def _is_empty(conditions: tuple[AtLeast, ...], rows: OwnRows) -> bool:
    polys = tuple(condition.polynomial(rows.variables) for condition in conditions)
    falsehood = Slack("", Poly.of(len(rows.variables), -1), polys, rows.variables)
    falsehood = replace(falsehood, conditions=tuple(_tightened(poly, falsehood) for poly in polys))
    return not _has_real_point(falsehood) or prove(falsehood, _STEPS_FOR_EMPTINESS).proof is not None


def _tightened(condition: Poly, slack: Slack) -> Poly:
    """Over the integers, 2*K - 2*O >= 1 says as much as K - O >= 1."""
    kinds = list(slack.variables.values())
    if any(kinds[index] == "real" for index in condition.present):
        return condition
    slopes, denominator = to_integers(condition.form().terms.values())
    scaled = condition * mpq(denominator, gcd(*slopes))
    return scaled.form() + as_rational(scaled.constant) // 1


def _has_real_point(slack: Slack) -> bool:
    return Simplex(_region(slack.variables, slack.conditions)).solve().status != "infeasible"


def _region(variables: Iterable[str], conditions: Iterable[Poly], lowered: str = "") -> Program:
    """The real points that meet the conditions. The variable `lowered` may be negative, and is minimised."""
    program = Program()
    for name in variables:
        program.add_column(name, cost=int(name == lowered), lower=None if name == lowered else 0)
    for condition in conditions:
        entries = {exponents.index(1): value for exponents, value in condition.form().terms.items()}
        program.add_row("", entries, lower=-condition.constant)
    return program
