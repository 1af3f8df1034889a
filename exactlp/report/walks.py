"""The report of a sweep over all the entry sequences of a walk, as text and JSON."""

from typing import Any

from exactlp.report.escape import terminal
from exactlp.report.numbers import counted, number_text
from exactlp.report.sweep import counts_table, pair_json, term_json
from exactlp.sweeps.results import Walks


def as_json(result: Walks) -> dict[str, Any]:
    first = result.first_violation
    return {
        "sequences": result.sequences,
        "violations": result.violations,
        "tight": result.tight,
        "first_violation": first and {"sequence": first.sequence, **pair_json(first)},
        "players": result.players,
        "terms": [term_json(term, "sequences") for term in result.terms],
    }


def as_text(result: Walks) -> str:
    scope = f"the entry sequences of {counted(result.players, 'player')}"
    first = result.first_violation
    if first is not None:
        lines = [
            f"violated: {counted(result.violations, 'violation')} among {scope}",
            f"first at {first.sequence} with K = {first.K}, O = {first.O} ({terminal(first.latency)}), "
            f"with slack {number_text(first.slack)}",
            "Each letter is a player, in order of entry: K uses the resource in the walk, O in the optimum,",
            "B in both, and - in neither.",
        ]
    else:
        lines = [f"no violations among {scope}", "This is no proof for more players, or for all loads."]
    return "\n".join([*lines, "", *counts_table(result.terms, "sequences")])
