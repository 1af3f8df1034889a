"""A solution as the certificate that `exactlp check` reads."""

from typing import Any

from exactlp.lp.model.program import Column, Constraint, Program
from exactlp.lp.model.solution import PROOF_VECTORS, Solution


def certificate(program: Program, solution: Solution) -> dict[str, Any]:
    """The program and the proof of its status, as JSON values."""
    columns = [
        {"name": column.name, "cost": str(column.cost), **_bounds(column)} for column in program.columns
    ]
    rows = []
    for row in program.rows:
        entries = [[j, str(row.entries[j])] for j in sorted(row.entries)]
        rows.append({"name": row.name, **_bounds(row), "entries": entries})
    sense = "max" if program.maximize else "min"
    document: dict[str, Any] = {
        "format": "exactlp-certificate",
        "version": 1,
        "kind": "lp",
        "problem": {"sense": sense, "constant": str(program.constant), "columns": columns, "rows": rows},
        "status": solution.status,
    }
    if solution.status == "optimal":
        document["objective"] = str(solution.objective)
    for key in PROOF_VECTORS[solution.status]:
        document[key] = list(map(str, getattr(solution, key)))
    return document


def _bounds(item: Column | Constraint) -> dict[str, str | None]:
    return {
        "lower": None if item.lower is None else str(item.lower),
        "upper": None if item.upper is None else str(item.upper),
    }
