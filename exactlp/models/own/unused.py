"""Values that no row uses. A report would print them beside "proved", though nothing is proved of them."""

from collections.abc import Callable, Iterable, Mapping

from gmpy2 import mpq

from exactlp.errors import InputError, quoted, unknown
from exactlp.exact import Poly
from exactlp.models.own.rows import OwnRows
from exactlp.models.values import Value, numbers_among

RowsWith = Callable[[dict[str, object]], Iterable[tuple[Poly, ...]]]
"""Gives the polynomials of each row, with these entries of [values] replaced or added."""

_STEPS = (1, 1009)
"""How far a value is moved, to see whether a row moves with it. A miss costs a refusal, never a proof."""


def refuse_unused(rows: OwnRows, values: Mapping[str, Value], rows_with: RowsWith) -> None:
    """Each value must be named somewhere. The rows must also depend on gamma, and on the objective."""
    written = rows.written
    conditions = [condition.difference for condition in written.conditions]
    nodes = [rows.objective, *written.terms, *written.values.values(), *conditions]
    named = {*rows.unknowns, *(name for node in nodes for name in node.names())}
    for name in values:
        if name not in named:
            raise InputError(f"[values]: {unknown('name', name, rows.unknowns)}")

    objective = list(dict.fromkeys(rows.objective.names()))
    bounds = [objective] if objective and set(objective) <= {*values, *rows.unknowns} else []
    if "gamma" in values and "gamma" not in objective:
        bounds.append(["gamma"])
    for names in bounds:
        if not any(_moves_a_row(name, values, rows_with) for name in names):
            raise InputError(
                f"no row depends on {' or '.join(map(quoted, names))}, so nothing would be proved about it: "
                "remove it, or write the rows in it"
            )


def _moves_a_row(name: str, values: Mapping[str, Value], rows_with: RowsWith) -> bool:
    start = values.get(name, mpq(1))
    settings: list[dict[str, object]] = [{}]
    if name not in values:
        # An unknown may drop out at some values alone, as at an end of a formula's range. That is no slip.
        settings.append({other: value + 1 for other, value in numbers_among(values).items()})
    try:
        for others in settings:
            for step in _STEPS:
                before, after = (rows_with(others | {name: f"{start} + {each}"}) for each in (0, step))
                if any(first != second for first, second in zip(before, after, strict=True)):
                    return True
    except InputError:  # The rows need this very value, or have a fault of their own that is reported later.
        return True
    return False
