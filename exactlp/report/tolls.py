"""The report of `tolls`."""

from exactlp.bounds.tolls import Tolls
from exactlp.models import Piecewise
from exactlp.models.builtin.measures.tolls import Toll
from exactlp.report import bound as bound_report
from exactlp.report.numbers import number_json
from exactlp.report.phrases import CHECKED, aligned, short, subject, value_text
from exactlp.report.piecewise import function_json, function_text


def as_json(result: Tolls) -> dict[str, object]:
    assert result.bound.claim.model is not None
    tolls = None
    if result.tolls is not None:
        tolls = {label: _toll_json(toll) for label, toll in result.tolls.items()}
    return bound_report.as_json(result.bound) | {"kind": result.bound.claim.model.kind, "tolls": tolls}


def _toll_json(toll: Toll) -> object:
    return function_json(toll) if isinstance(toll, Piecewise) else number_json(toll)


def _toll_text(toll: Toll) -> str:
    return function_text(toll) if isinstance(toll, Piecewise) else value_text(toll)


def as_text(result: Tolls) -> str:
    if result.verdict != "proved":
        return bound_report.as_text(result.bound)
    claim = result.bound.claim
    lines = [("bound on", subject(claim))]
    if result.tolls is None:
        lines.append(("tolls", "the bound is approached as the tolls grow without limit"))
    else:
        loads = "1, 2, ..." if claim.players else "x = 1, 2, ..."
        lines.append(("tolls", f"at loads {loads}, for each unit of a term's coefficient:"))
        lines += [("tolls", f"{short(label)}: {_toll_text(toll)}") for label, toll in result.tolls.items()]
    lines += bound_report.optimality_lines(result.bound)
    lines.append(CHECKED)
    return f"{bound_report.first_line(result.bound)}\n{aligned(lines)}"
