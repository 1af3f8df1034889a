"""The report of `tolls`."""

from typing import Any

from exactlp.proof.tolls import Tolls
from exactlp.report import bound as bound_report
from exactlp.report.claims import aligned, short, subject, value_text, values_json


def as_json(result: Tolls) -> dict[str, Any]:
    assert result.bound.claim.model is not None
    tolls = None if result.tolls is None else values_json(result.tolls)
    return bound_report.as_json(result.bound) | {"kind": result.bound.claim.model.kind, "tolls": tolls}


def as_text(result: Tolls) -> str:
    if result.verdict != "proved":
        return bound_report.as_text(result.bound)
    lines = [("bound on", subject(result.bound.claim))]
    if result.tolls is None:
        lines.append(("tolls", "the bound is approached as the tolls grow without limit"))
    else:
        lines.append(("tolls", "at loads 1, 2, ..., for each unit of a term's coefficient:"))
        lines += [("tolls", f"{short(label)}: {value_text(toll)}") for label, toll in result.tolls.items()]
    lines += bound_report.optimality_lines(result.bound)
    lines.append(("checked", "the independent checker accepts the certificate"))
    return f"{bound_report.headline(result.bound)}\n{aligned(lines)}"
