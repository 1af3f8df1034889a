"""What a proof covers, in the claim's own words for JSON, and whether that is anything at all.

Text for people does not use these words. It takes those of `report/headline.py`, from the certificate.
"""

from collections.abc import Iterable, Mapping

from gmpy2 import gcd, mpq

from exactlp.exact import Poly, as_rational, to_integers
from exactlp.lp import Program, Simplex
from exactlp.models import Claim, OwnRows, Slack
from exactlp.models.own.rows import shared_conditions
from exactlp.models.polynomials.slack import AtLeast
from exactlp.prover.search import prove

_STEPS_FOR_EMPTINESS = 2000
"""The conditions are linear, so the prover soon finds a point or runs out of cases, if it ever does."""


def coverage(claim: Claim) -> str:
    """The `reason` of a proved claim, such as "all loads" or "up to 5 players".

    It leaves out a lower end of 0, and never names a lower end that reaches below 0.
    """
    if claim.players:
        return "up to 1 player" if claim.players == 1 else f"up to {claim.players} players"
    parts = ["all real loads" if claim.rows.variables["K"] == "real" else "all loads"]
    if (rows := claim.own) is None:
        return parts[0]
    written = rows.written.inequalities
    shared = shared_conditions(written)
    ranges = [f"{each.right} <= {each.left}" if each.left.kind == "number" else str(each) for each in shared]
    for name in rows.parameters:
        if any(str(condition.left) == name for condition in shared) and _may_be_negative(name, rows):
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


def _may_be_negative(name: str, rows: OwnRows) -> bool:
    """Whether the conditions that all rows share would let this parameter be negative."""
    conditions = [condition.polynomial(rows.variables) for condition in shared_conditions(rows.inequalities)]
    lowest = Simplex(_region(rows.variables, conditions, lowered=name)).solve()
    return lowest.status == "unbounded" or (lowest.objective is not None and lowest.objective < 0)


def empty_rows(claim: Claim) -> list[str]:
    """The labels of the rows whose conditions are shown to leave no loads. Such a row says nothing."""
    rows = claim.own
    if rows is None:
        return []
    distinct = {row.conditions for row in rows.inequalities if row.conditions}
    empty = {conditions for conditions in distinct if _is_empty(conditions, rows.variables)}
    return [row.label for row in rows.inequalities if row.conditions in empty]


def _is_empty(conditions: tuple[AtLeast, ...], variables: Mapping[str, str]) -> bool:
    """Whether they have no real point, or the prover shows that they imply -1 >= 0."""
    polys = tuple(_tightened(each.polynomial(variables), list(variables.values())) for each in conditions)
    if Simplex(_region(variables, polys)).solve().status == "infeasible":
        return True
    falsehood = Slack("", Poly.of(len(variables), -1), polys, variables)
    return prove(falsehood, _STEPS_FOR_EMPTINESS).proof is not None


def _tightened(condition: Poly, kinds: list[str]) -> Poly:
    """Chvátal-Gomory rounding: over the integers, 2*K - 2*O >= 1 says as much as K - O >= 1."""
    if any(kinds[index] == "real" for index in condition.present):
        return condition
    slopes, denominator = to_integers(condition.form().terms.values())
    scaled = condition * mpq(denominator, gcd(*slopes))
    return scaled.form() + as_rational(scaled.constant) // 1


def _region(variables: Iterable[str], conditions: Iterable[Poly], lowered: str = "") -> Program:
    """The real points that meet the conditions. The variable `lowered` may be negative, and is minimised."""
    program = Program()
    for name in variables:
        program.add_column(name, cost=int(name == lowered), lower=None if name == lowered else 0)
    for condition in conditions:
        entries = {exponents.index(1): value for exponents, value in condition.form().terms.items()}
        program.add_row("", entries, lower=-condition.constant)
    return program
