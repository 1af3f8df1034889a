"""A claim as it was read, so that its writer can see whether that is what they meant."""

from dataclasses import replace

from exactlp.bounds.coverage import empty_rows
from exactlp.models import Claim, Model, OwnRows
from exactlp.models.own.rows import Inequality
from exactlp.report.phrases import LabelledLine, subject
from exactlp.report.piecewise import function_lines


def claim_lines(claim: Claim, label: str) -> list[LabelledLine]:
    """A model in one line with this label; or each of a user's rows in full, and the unknowns."""
    rows = claim.rows
    if isinstance(rows, Model):
        smoothness = [("row", smoothness_text(claim))] if claim.smooth else []
        return [(label, subject(claim)), *smoothness, *function_lines(rows)]
    written = rows.written
    lines = [(row.label, _row_text(row)) for row in written.inequalities]
    lines += [("with", f"{name}(x) = {body}") for name, body in written.functions.items()]
    if written.terms:
        lines.append(("for each", f"l(x) = {', '.join(map(str, written.terms))}"))
    names = [*written.load_names, *rows.parameters]
    ranges = [f"{kind} {name} >= 0" for name, kind in zip(names, rows.variables.values(), strict=True)]
    lines.append(("for all", ", ".join(ranges)))
    lines.append(("unknowns", _unknowns_text(claim, rows)))
    if warning := emptiness(claim):
        lines.append(("empty", f"{warning}, so nothing is claimed there"))
    return lines


def smoothness_text(claim: Claim) -> str:
    """The inequality that lambda and mu satisfy."""
    model = claim.model
    assert model is not None and model.smoothness_row is not None
    row = model.smoothness_row if model.epsilon else model.smoothness_row.removeprefix("e*")
    if model.players:
        return f"{row}, for K = a + x and O = x + b with a + x + b <= {model.players}"
    return row


def _row_text(row: Inequality) -> str:
    """The row, with a repeated condition shown once."""
    return str(replace(row, conditions=tuple(dict.fromkeys(row.conditions))))


def _unknowns_text(claim: Claim, rows: OwnRows) -> str:
    names = rows.declared or dict.fromkeys([*claim.open, *claim.find])
    signed = [f"{name} (free)" if name in rows.free else name for name in names]
    return ", ".join(signed) or "none: each name has a value"


def emptiness(claim: Claim) -> str | None:
    """A warning that names the rows whose conditions no loads meet; None if there are none."""
    names = [claim.row_name(label) for label in empty_rows(claim)]
    return f"no loads meet the conditions of {', '.join(names)}" if names else None
