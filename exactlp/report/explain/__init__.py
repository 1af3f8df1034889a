"""Proofs for a person to read, as plain text or as a LaTeX document."""

from dataclasses import dataclass, field
from typing import Any

from exactlp._support.result import EXIT_STATUS, BoundVerdict, Result, Verdict


@dataclass(frozen=True)
class Explanation(Result):
    """What `explain` returns."""

    view = "explain"

    verdict: Verdict | BoundVerdict
    format: str
    text: str = field(repr=False)
    proof: str = field(repr=False)
    """The text without its last section on games, if it has one. This is what the JSON holds."""


def as_text(explanation: Explanation) -> str:
    return explanation.text


def as_json(explanation: Explanation) -> dict[str, Any]:
    return {"verdict": explanation.verdict, "format": explanation.format, "text": explanation.proof}
