"""A solution as the certificate that `exactlp check` reads."""

import json
from typing import Any

from exactlp.lp.program import Column, Program, Row
from exactlp.lp.solution import Solution

_VECTORS = {"optimal": ("primal", "dual"), "infeasible": ("farkas",), "unbounded": ("primal", "ray")}


def certificate(program: Program, solution: Solution) -> dict[str, Any]:
    problem = {
        "sense": "max" if program.maximize else "min",
        "constant": str(program.constant),
        "columns": [{"name": c.name, "cost": str(c.cost), **_bounds(c)} for c in program.columns],
        "rows": [
            {"name": r.name, **_bounds(r), "entries": [[j, str(r.entries[j])] for j in sorted(r.entries)]}
            for r in program.rows
        ],
    }
    proof: dict[str, Any] = {"objective": str(solution.objective)} if solution.status == "optimal" else {}
    proof |= {key: list(map(str, getattr(solution, key))) for key in _VECTORS[solution.status]}
    head = {"format": "exactlp-certificate", "version": 1, "kind": "lp"}
    return head | {"problem": problem, "status": solution.status} | proof


def certificate_text(program: Program, solution: Solution) -> str:
    """The certificate with one top-level key a line."""
    items = certificate(program, solution).items()
    return "{\n" + ",\n".join(f' "{key}": {json.dumps(value)}' for key, value in items) + "\n}\n"


def _bounds(item: Column | Row) -> dict[str, str | None]:
    return {
        "lower": None if item.lower is None else str(item.lower),
        "upper": None if item.upper is None else str(item.upper),
    }
