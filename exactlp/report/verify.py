"""The report of `verify`."""

from typing import Any

from exactlp.bounds.bound import Bound
from exactlp.bounds.verify import Counterexample, Verification
from exactlp.exact import Number, as_number
from exactlp.models import Claim
from exactlp.report.as_read import claim_lines, emptiness
from exactlp.report.escape import terminal
from exactlp.report.headline import choice_of, covered, given_names, provisos, searched_lines
from exactlp.report.numbers import decimal_text, number_json, number_text
from exactlp.report.phrases import (
    CHECKED,
    LabelledLine,
    aligned,
    brief,
    load_json,
    short,
    tightness_json,
    tightness_lines,
    value_text,
    values_json,
)
from exactlp.report.piecewise import functions_json


def _counterexample_json(found: Counterexample) -> dict[str, Any]:
    data = {"K": load_json(found.K), "O": load_json(found.O), "slack": number_json(found.slack)}
    data |= {"latency": found.latency, "least": found.is_least}
    details = {
        name: value if isinstance(value, str) else load_json(value) for name, value in found.details.items()
    }
    return data | ({"details": details} if details else {})


def as_json(result: Verification) -> dict[str, Any]:
    data: dict[str, Any] = {"verdict": result.verdict, "reason": result.reason}
    data["counterexample"] = result.counterexample and _counterexample_json(result.counterexample)
    if result.claim:
        data["values"] = values_json(result.claim.values)
        data |= functions_json(result.claim)
    if result.verdict == "proved":
        data |= tightness_json(result)
    if result.bound:
        data["least_gamma"] = number_json(result.bound.gamma if result.bound.is_least else None)
    return data


def loads_text(found: Counterexample, claim: Claim | None) -> str:
    names = claim.load_names if claim else ("K", "O")
    details = "".join(f", {name} = {value}" for name, value in found.details.items())
    return f"({', '.join(names)}) = ({as_number(found.K)}, {as_number(found.O)}){details}"


def finding(result: Verification) -> str:
    """What was covered, or what failed, in a few words."""
    if found := result.counterexample:
        return f"at {loads_text(found, result.claim)}, slack {brief(found.slack)}"
    reason = covered(result) if result.accepted else result.reason
    if result.claim and result.verdict == "proved" and (warning := emptiness(result.claim)):
        return f"{reason}; but {warning}"
    if result.bound and result.bound.is_least and result.bound.gamma is not None:
        return f"{reason}; {_least_text(result, result.bound, result.bound.gamma)}"
    return reason


def _least_text(result: Verification, bound: Bound, gamma: Number) -> str:
    best = "greatest" if bound.claim.is_maximised else "least"
    is_own = result.claim is not None and gamma == result.claim.values.get(str(bound.claim.objective))
    text = f"and {best}" if is_own else f"the {best} is {decimal_text(gamma, 6)}"
    choice = choice_of(bound)
    assert choice is not None  # Only a certificate makes a bound least.
    if given := given_names(choice):
        text += f" for the given {', '.join(given)}"
    if limits := provisos(bound):
        text += f", with {' and '.join(limits)}"
    return text


def as_text(result: Verification) -> str:
    claim, found, labels = result.claim, result.counterexample, result.labels
    lines = _label_lines(title=labels.title, source=labels.source)
    if claim:
        lines += claim_lines(claim, "claim")
        lines += [("values", f"{name} = {value_text(value)}") for name, value in claim.values.items()]
        lines += [("tight", line) for line in tightness_lines(result, claim.load_names)]
        if result.verdict == "undecided":
            lines += searched_lines(claim)
        if found:
            lines += _failure_lines(claim, found)
    if result.accepted:
        lines.append(CHECKED)
    lines += _label_lines(note=labels.note, repair=labels.repair)
    return f"{_headline(result)}\n{aligned(lines)}".rstrip()


def _headline(result: Verification) -> str:
    if result.counterexample:
        return f"refuted at {loads_text(result.counterexample, result.claim)}"
    if result.verdict == "proved" and result.claim:
        return f"proved for {terminal(finding(result))}"
    return f"{result.verdict}: {terminal(finding(result))}"


def _label_lines(**texts: str) -> list[LabelledLine]:
    return [(key, terminal(text)) for key, text in texts.items() if text]


def _failure_lines(claim: Claim, found: Counterexample) -> list[LabelledLine]:
    K, O = claim.load_names
    row = claim.row_name(short(found.latency))
    order = f"no pair before it, by {O} and then {K}, fails"
    return [
        ("fails in", row if row == found.latency else f"the {row}"),
        ("slack", number_text(found.slack)),
        ("order", order if found.is_least else "it may not be the least one"),
    ]
