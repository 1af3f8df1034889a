"""The report of `check`."""

from textwrap import fill
from typing import Any

from exactlp.bounds.check import Check
from exactlp.report.escape import terminal


def as_json(result: Check) -> dict[str, Any]:
    return {"verdict": result.verdict, "reason": result.reason}


def as_text(result: Check) -> str:
    text = f"{result.verdict}: {terminal(result.reason + result.remark)}"
    return fill(text, 100, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)
