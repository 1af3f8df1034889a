"""The phrases that the reports on claims share: a claim's subject, its values, and where it is tight."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from gmpy2 import mpq

from exactlp._support.decimals import terminating_decimal
from exactlp.bounds.bound import Bound
from exactlp.bounds.verify import Verification
from exactlp.exact import Algebraic, Number, Scalar, as_number, is_whole
from exactlp.language import Node
from exactlp.models import Claim, Model, Value
from exactlp.report.numbers import decimal_text, number_json, number_text

LabelledLine = tuple[str, str]
"""One line of a report, as its label and its text."""
CHECKED = ("checked", "the independent checker accepts the certificate")
_LONG = 100
"""An exact multiplier with more characters than this is left to --json and the certificate."""
_BRIEF = 24
"""The most characters of an exact number inside a sentence."""
_MOST_TERMS, _LONGEST_LIST, _MOST_PAIRS = 5, 12, 8
"""Longer lists of latency terms, of numbers and of tight pairs are cut, to keep to a line."""
_PAST_JSON_INTEGERS = 10**4000
"""Python's own reader refuses an integer of more than 4300 digits."""


def terms_text(model: Model) -> str:
    labels = [short(term.label) for term in model.latencies]
    if model.degree is not None and len(labels) > _MOST_TERMS:
        labels[2:-1] = ["..."]
    return ", ".join(labels)


def short(text: str, width: int = 60) -> str:
    return text if len(text) <= width else text[: width - 3] + "..."


def subject(claim: Claim) -> str:
    """What is bounded, in one line."""
    if not isinstance(claim.rows, Model):
        first, *others = claim.rows.written.inequalities
        return short(str(first), 200) + (f", and {len(others)} more" if others else "")
    model = claim.rows
    parts = [model.title, f"{model.claim_keys.terms_noun} {terms_text(model)}"]
    if model.perceived:
        labels = ", ".join(short(function.label) for function in model.perceived)
        parts.append(f"{model.claim_keys.perceived} {labels}")
    if model.weighted:
        parts.append("weighted players")
    if model.players:
        parts.append(f"{model.players} players")
    if model.epsilon:
        parts.append(f"epsilon {model.epsilon}")
    if model.social == "max":
        parts.append("social cost max")
    return "; ".join(parts)


def value_text(value: Value, decimals: bool = False) -> str:
    """An unknown's value. With `decimals`, a number that has a finite decimal is printed as that alone."""
    if isinstance(value, Node):
        return str(value)
    if isinstance(value, tuple):
        return _list_text(value, decimals)
    if decimals and isinstance(value, mpq) and (text := terminating_decimal(value)):
        return text
    text = number_text(value)
    if len(text) > _LONG:
        return f"{decimal_text(value)} (exact in --json)"
    return text


def _list_text(values: tuple[Number, ...], decimals: bool) -> str:
    is_long = len(values) > _LONGEST_LIST
    shown = values[: _LONGEST_LIST // 2] if is_long else values
    texts = [value_text(value, decimals) if decimals else brief(value) for value in shown]
    if is_long:
        texts.append(f"... {len(values)} in all")
    return f"[{', '.join(texts)}]"


def brief(value: Scalar) -> str:
    """The exact value if it is short, else a decimal."""
    number = as_number(value)
    is_high = isinstance(number, Algebraic) and len(number.minpoly) > 3
    return decimal_text(number, 6) if is_high or len(str(number)) > _BRIEF else str(number)


def values_json(values: Mapping[str, Value]) -> dict[str, Any]:
    return {name: str(v) if isinstance(v, Node) else number_json(v) for name, v in values.items()}


def load_json(load: Scalar) -> Any:
    """Whole loads are JSON integers, unless they are too long for JSON readers."""
    number = as_number(load)
    if is_whole(number) and abs(number) < _PAST_JSON_INTEGERS:
        return int(number)
    return number_json(number)


def tightness_json(result: Bound | Verification) -> dict[str, Any]:
    pairs, rays = result.tight_pairs, result.tight_rays
    return {
        "tight_pairs": [{"K": load_json(p.K), "O": load_json(p.O), "latency": p.latency} for p in pairs],
        "tight_rays": [{"slope": number_json(ray.slope), "latency": ray.latency} for ray in rays],
    }


def tightness_lines(result: Bound | Verification, load_names: tuple[str, str] = ("K", "O")) -> list[str]:
    """Where the rows are tight. Terms that are tight at the same places share a line."""
    K, O = load_names
    places: dict[str, list[str]] = {}
    for pair in result.tight_pairs:
        places.setdefault(pair.latency, []).append(f"({brief(pair.K)},{brief(pair.O)})")
    shared: dict[str, list[str]] = {}
    for label, listed in places.items():
        text = ", ".join(listed[:_MOST_PAIRS])
        if len(listed) > _MOST_PAIRS:
            text += f" and {len(listed) - _MOST_PAIRS} more"
        shared.setdefault(f"at ({K},{O}) = {text}", []).append(label)
    for ray in result.tight_rays:
        slope = f"the {K} axis" if ray.slope is None else f"{K}/{O} = {value_text(ray.slope)}"
        shared.setdefault(f"along {slope}", []).append(ray.latency)
    return [f"{text} for {', '.join(map(short, labels))}" for text, labels in shared.items()]


def labelled(label: str, texts: Iterable[str]) -> list[LabelledLine]:
    return [(label, text) for text in texts]


def aligned(lines: Sequence[LabelledLine]) -> str:
    """Indented lines of a label and a text. A label that repeats is printed once."""
    width = max((len(label) for label, _ in lines), default=0)
    rows = []
    previous = None
    for label, text in lines:
        shown = "" if label == previous else label
        rows.append(f"  {shown:<{width}}  {text}")
        previous = label
    return "\n".join(rows)
