"""The report of `audit`."""

from collections import Counter
from typing import Any

from exactlp.models import stated_bound
from exactlp.papers.audit import Audit, Finding
from exactlp.report import verify
from exactlp.report.escape import terminal
from exactlp.report.numbers import counted
from exactlp.report.phrases import value_text


def as_json(audit: Audit) -> dict[str, Any]:
    claims = [_finding_json(finding) for finding in audit.claims]
    return {"format": "exactlp-audit", "version": 1, "as_expected": not audit.surprises, "claims": claims}


def _finding_json(finding: Finding) -> dict[str, Any]:
    data: dict[str, Any] = {"id": finding.id, "verdict": finding.verdict, "expect": finding.expect}
    data["reason"] = finding.reason
    if result := finding.result:
        data |= {"title": result.labels.title, "source": result.labels.source, **verify.as_json(result)}
    if repair := finding.repair:
        data["repair"] = {"id": repair.id, "verdict": repair.verdict, "theorem_survives": finding.survives}
    return data


def _repair_text(finding: Finding, repair: Finding) -> str:
    if finding.survives is None:
        return f"its repair, {repair.id}, is {repair.verdict}"
    if finding.survives:
        return f"the theorem survives: {repair.id} is proved"
    assert repair.result and repair.result.claim
    shown = stated_bound(repair.result.claim)
    assert shown is not None  # Or the two could not have been compared.
    return f"only {value_text(shown, decimals=True)} is shown: {repair.id} is proved"


def as_text(audit: Audit) -> str:
    lines = [_summary(audit)]
    width = max(len(terminal(finding.id)) for finding in audit.claims)
    for finding in audit.claims:
        text = verify.finding(finding.result) if finding.result else finding.reason
        if finding.result and finding.verdict != finding.expect:
            text += f" [EXPECTED {finding.expect}]"
        lines.append(f"  {terminal(finding.id):<{width}}  {finding.verdict:<7}  {terminal(text)}")
        if finding.repair:
            lines.append(f"  {'':<{width}}  {'':<7}  {terminal(_repair_text(finding, finding.repair))}")
    return "\n".join(lines)


def _summary(audit: Audit) -> str:
    counts = Counter(finding.verdict for finding in audit.claims)
    verdicts = ", ".join(f"{count} {verdict}" for verdict, count in sorted(counts.items()))
    claims = counted(len(audit.claims), "claim")
    if audit.surprises:
        return f"{claims}: {verdicts}; {len(audit.surprises)} NOT as expected"
    return f"{claims}: {verdicts}; each as its file expects"
