"""The answer to a linear program."""

from typing import Any

from gmpy2 import mpq

from exactlp.lp.program import Column, Row, is_crossed
from exactlp.lp.results import SolveResult
from exactlp.report.escape import terminal
from exactlp.report.numbers import decimal_text, number_json, number_text

_SHOWN = 20  # Entries of one vector.
_LONGEST = 60  # Characters of one entry.
_VECTORS = {
    "primal": "variables",
    "dual": "duals of the rows",
    "farkas": "multipliers of the rows",
    "ray": "ray",
}
_PROOFS = {
    "optimal": "the point is feasible, and the duals show that none is better",
    "infeasible": "no point within the variables' bounds satisfies this combination of the rows",
    "unbounded": "the point is feasible, and along the ray it stays so and improves without end",
}


def as_json(result: SolveResult) -> dict[str, Any]:
    vectors = {key: getattr(result, key) for key in _VECTORS}
    return {"status": str(result.status), "objective": number_json(result.objective)} | {
        key: vector and {name: number_json(value) for name, value in vector.items()}
        for key, vector in vectors.items()
    }


def as_text(result: SolveResult) -> str:
    program = result.program
    verdict = str(result.status)
    if result.objective is not None:
        verdict += f": {'maximum' if program.maximize else 'minimum'} {number_text(result.objective)}"
    items: list[Column | Row] = [*program.columns, *program.rows]
    for item in items:
        if is_crossed(item):
            name = terminal(item.name)
            return (
                f"{verdict}\nthe lower bound of {name}, {item.lower}, exceeds its upper bound, {item.upper}"
            )
    lines = [verdict, f"verified exactly: {_PROOFS[result.status]}"]
    for key, title in _VECTORS.items():
        if vector := getattr(result, key):
            lines += _vector_lines(title, vector)
    return "\n".join(lines)


def _vector_lines(title: str, vector: dict[str, mpq]) -> list[str]:
    nonzero = [(name, value) for name, value in vector.items() if value]
    shown = [(terminal(name), _entry(value)) for name, value in nonzero[:_SHOWN]]
    width = max((len(name) for name, _ in shown), default=0)
    lines = ["", f"{title} ({len(nonzero)} of {len(vector)} not zero)"]
    lines += [f"  {name:<{width}}  {text}" for name, text in shown]
    if len(nonzero) > _SHOWN:
        lines.append(f"  and {len(nonzero) - _SHOWN} more; --json has every exact value")
    return lines


def _entry(value: mpq) -> str:
    return number_text(value) if len(str(value)) <= _LONGEST else decimal_text(value)
