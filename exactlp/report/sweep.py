"""A sweep as text and JSON, and its lists of pairs as a file."""

import csv
import io
from typing import Any

from exactlp.files import json_text
from exactlp.report.as_read import claim_lines
from exactlp.report.escape import spreadsheet, terminal
from exactlp.report.numbers import counted, number_json, number_text
from exactlp.report.phrases import aligned
from exactlp.sweeps.results import Pair, SequenceViolation, Sweep, TermCounts

LIST_FORMAT = "exactlp-pairs"
LIST_VERSION = 1


def as_json(result: Sweep) -> dict[str, Any]:
    return {
        "pairs": result.pairs,
        "violations": result.violations,
        "tight": result.tight,
        "first_violation": result.first_violation and pair_json(result.first_violation),
        **_ranges_json(result),
        "terms": [term_json(term, "pairs") for term in result.terms],
    }


def as_text(result: Sweep) -> str:
    K, O = result.claim.load_names if result.claim else ("K", "O")
    box = f"{_span(K, result.k_range)}, {_span(O, result.o_range)}"
    first = result.first_violation
    if first is not None:
        lines = [
            f"violated: {counted(result.violations, 'violation')} on {box}",
            f"first at {K} = {first.K}, {O} = {first.O} ({terminal(first.latency)}), "
            f"with slack {number_text(first.slack)}",
        ]
    else:
        lines = [f"no violations on {box}", "This is no proof for all loads: `exactlp verify` decides that."]
    if result.real_loads:
        lines.append("The claim is about real loads, and only whole numbers were tested.")
    if result.claim and result.claim.model is None:
        lines += ["", aligned(claim_lines(result.claim, "claim"))]
    lines += ["", *counts_table(result.terms, "pairs"), ""]
    work = f"{counted(result.evaluated, 'pair')} evaluated one by one"
    if result.evaluated < result.pairs:
        work += "; exact sign arguments settled the rest"
    lines.append(work)
    if result.violating_pairs or result.tight_pairs:
        lines.append(
            f"listed {len(result.violating_pairs)} of {counted(result.violations, 'violation')} "
            f"and {len(result.tight_pairs)} of {counted(result.tight, 'tight pair')}"
        )
    return "\n".join(lines)


def list_as_json(result: Sweep) -> str:
    """The listed pairs, one a line, after the counts that show whether the lists are complete."""
    document = {"format": LIST_FORMAT, "version": LIST_VERSION, **_ranges_json(result)}
    document |= {"violations": result.violations, "tight": result.tight}
    document["violating_pairs"] = list(map(pair_json, result.violating_pairs))
    document["tight_pairs"] = list(map(pair_json, result.tight_pairs))
    return (
        json_text(document, lambda item, depth: depth == 0 or (depth == 1 and isinstance(item[0], dict)))
        + "\n"
    )


def list_as_csv(result: Sweep) -> str:
    """The listed pairs, violations first."""
    text = io.StringIO()
    table = csv.writer(text, lineterminator="\n")
    table.writerow(["kind", "K", "O", "slack", "latency", "version"])
    for kind, pairs in (("violation", result.violating_pairs), ("tight", result.tight_pairs)):
        table.writerows([kind, p.K, p.O, p.slack, spreadsheet(p.latency), LIST_VERSION] for p in pairs)
    return text.getvalue()


def term_json(term: TermCounts, unit: str) -> dict[str, Any]:
    return {"latency": term.latency, unit: term.tested, "violations": term.violations, "tight": term.tight}


def counts_table(terms: tuple[TermCounts, ...], unit: str) -> list[str]:
    """The lines of a table with a row for each term, and one for their sum if there are several."""
    counts = [(term.tested, term.violations, term.tight) for term in terms]
    rows = [["term", unit, "violations", "tight"]]
    for term, own_counts in zip(terms, counts, strict=True):
        rows.append([terminal(term.latency), *map(str, own_counts)])
    if len(terms) > 1:
        sums = [sum(column) for column in zip(*counts, strict=True)]
        rows.append(["all", *map(str, sums)])
    label_width, *widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for label, *numbers in rows:
        padded = [number.rjust(width) for number, width in zip(numbers, widths, strict=True)]
        lines.append("  ".join([label.ljust(label_width), *padded]))
    return lines


def _span(name: str, loads: range) -> str:
    return f"{name} = {loads[0]}" if len(loads) == 1 else f"{loads[0]} <= {name} <= {loads[-1]}"


def _ranges_json(result: Sweep) -> dict[str, Any]:
    return {
        "k_range": [result.k_range[0], result.k_range[-1]],
        "o_range": [result.o_range[0], result.o_range[-1]],
    }


def pair_json(pair: Pair | SequenceViolation) -> dict[str, Any]:
    return {"K": pair.K, "O": pair.O, "slack": number_json(pair.slack), "latency": pair.latency}
