"""A run over all entry sequences, as text and JSON."""

from typing import Any

from exactlp.report.escape import terminal
from exactlp.report.numbers import counted, number_json, number_text
from exactlp.report.sweep import counts_table, term_json
from exactlp.sweeps.results import SequenceViolation, Walks


def as_json(result: Walks) -> dict[str, Any]:
    return {
        "sequences": result.sequences,
        "violations": result.violations,
        "tight": result.tight,
        "first_violation": _sequence_json(result.first_violation),
        "players": result.players,
        "terms": [term_json(term, "sequences") for term in result.terms],
    }


def _sequence_json(found: SequenceViolation | None) -> dict[str, Any] | None:
    if found is None:
        return None
    return {
        "sequence": found.sequence,
        "K": found.K,
        "O": found.O,
        "slack": number_json(found.slack),
        "latency": found.latency,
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
