"""A potential or a toll, in reports."""

from gmpy2 import mpq

from exactlp._support.decimals import terminating_decimal
from exactlp.exact import Number
from exactlp.models import Claim, Model, Piecewise
from exactlp.report.numbers import number_json
from exactlp.report.phrases import LabelledLine, brief, labelled, short

_MOST_ENTRIES = 8
_WIDEST_TAIL = 70


def function_json(function: Piecewise) -> dict[str, object]:
    """The function, under the keys by which a claim states it."""
    return {"table": number_json(function.table), "tail": function.tail_text}


def functions_json(claim: Claim) -> dict[str, object]:
    """The functions that a claim states or a search has found, one for each term, under the model's key."""
    model = claim.model
    if not (model and model.chosen and model.chosen.stated):
        return {}
    return {model.chosen.key: [function_json(function) for function in model.stated_functions]}


def function_text(function: Piecewise) -> str:
    tail = short(function.tail_text, _WIDEST_TAIL)
    if not function.table:
        return tail
    entries = [_entry_text(value) for value in function.table[:_MOST_ENTRIES]]
    if len(function.table) > _MOST_ENTRIES:
        entries.append("...")
    return f"{', '.join(entries)}; from x = {len(function.table) + 1} on, {tail}"


def _entry_text(value: Number) -> str:
    decimal = terminating_decimal(value) if isinstance(value, mpq) else None
    return decimal or brief(value)


def function_lines(model: Model) -> list[LabelledLine]:
    """The lines that show each latency term's potential or toll, if the model has such functions."""
    if not (model.chosen and model.functions):
        return []
    key = model.chosen.key
    if not model.stated_functions:
        return [(key, f"the {model.chosen.names[0]}; --{key} best searches among others")]
    lines = ["for each term, at the loads x = 1, 2, ...:"]
    for term, function in zip(model.latencies, model.functions, strict=True):
        lines.append(f"{short(term.label)}: {function_text(function)}")
    return labelled(key, lines)
