"""The answer to a linear program."""

from typing import Any

from gmpy2 import mpq

from exactlp.lp.model.numerals import three_digits
from exactlp.lp.model.program import Column, Constraint, is_crossed
from exactlp.lp.results import SolveResult
from exactlp.report.escape import terminal
from exactlp.report.numbers import decimal_text, number_text

_SHOWN = 20  # Entries of one vector.
_LONGEST = 60  # Characters of one entry.
_SMALL = mpq(1, 10**4)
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
    objective = None if result.objective is None else str(result.objective)
    answer: dict[str, Any] = {"status": str(result.status), "objective": objective}
    for key in _VECTORS:
        vector = getattr(result, key)
        answer[key] = None if vector is None else {name: str(value) for name, value in vector.items()}
    if result.conflict_wanted:
        answer["conflict"] = None if result.conflict is None else list(result.conflict)
    return answer


def as_text(result: SolveResult) -> str:
    if result.solution is None:
        return "undecided: the time limit came before an answer"
    program = result.program
    verdict = str(result.status)
    if result.objective is not None:
        verdict += f": {'maximum' if program.maximize else 'minimum'} {number_text(result.objective)}"
    items: list[Column | Constraint] = [*program.columns, *program.rows]
    for item in items:
        if is_crossed(item):
            lower = f"the lower bound of {terminal(item.name)}, {item.lower}"
            return f"{verdict}\n{lower}, exceeds its upper bound, {item.upper}"
    lines = [verdict, f"verified exactly: {_PROOFS[result.status]}"]
    if result.status == "infeasible":
        lines += _why_infeasible(result)
    for key, title in _VECTORS.items():
        vector = getattr(result, key)
        if vector:
            lines += _vector_lines(title, vector)
    return "\n".join(lines)


def _why_infeasible(result: SolveResult) -> list[str]:
    lines = []
    shortfall = result.shortfall
    if result.conflict is not None:
        lines.append(f"a minimal conflict, in which every row is needed: {_listed(result.conflict)}")
    elif result.conflict_wanted:
        lines.append("the time limit came before a minimal conflict was found")
    elif shortfall is not None:
        more = len(shortfall.rows) - _SHOWN
        names = _listed(shortfall.rows[:_SHOWN])
        lines.append(f"rows in conflict: {names}" + (f" and {more} more" if more > 0 else ""))
    if shortfall is not None:
        lines.append(f"at best they miss their bounds by a total of {_small_number(shortfall.miss)}")
        if shortfall.within_rounding:
            lines.append(
                "rounding of the data would explain that; if a long decimal stands for p/q, write p/q"
            )
    return lines


def _listed(names: tuple[str, ...]) -> str:
    return ", ".join(map(terminal, names))


def _small_number(value: mpq) -> str:
    """The number, with an exponent where a decimal would be mostly zeros."""
    if value >= _SMALL:
        return _entry(value)
    rough = f"about {three_digits(value)}"
    return f"{value}, {rough}" if len(str(value)) <= _LONGEST else rough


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
