"""The conditions that a model puts on its potential or its tolls, at every load from 1 on."""

from collections.abc import Callable, Iterator

from exactlp.errors import InputError, quoted
from exactlp.exact import Poly, univariate
from exactlp.models.builtin.compiled import Compiled, compiled, parsed_row
from exactlp.models.builtin.model import Model
from exactlp.models.piecewise import LoadOrTail, Piecewise
from exactlp.models.polynomials.slack import Slack


def condition_formulas(model: Model) -> list[Compiled]:
    """The slack of each condition, in the names of `condition_names`."""
    conditions = model.chosen.conditions if model.chosen else ()
    return [compiled(parsed_row(text, ("l", "f")).difference) for text in conditions]


def condition_names(model: Model, term: int, f: Callable[..., object], load: LoadOrTail) -> dict[str, object]:
    return {"k": load, "e": 1 + model.epsilon, "l": model.latencies[term].polynomial, "f": f}


def tail_conditions(model: Model) -> Iterator[Slack]:
    """Term by term, the slack of each condition at the loads past the table: k = m + 1 + K, for K >= 0."""
    for term, function in enumerate(model.functions):
        for poly in _past_table(model, term, function):
            yield Slack(model.latencies[term].label, poly.resized(2), (), dict.fromkeys("KO", "integer"))


def _past_table(model: Model, term: int, function: Piecewise) -> list[Poly]:
    (K,) = Poly.variables(1)
    names = condition_names(model, term, function.at, K + len(function.table) + 1)
    return [formula(names) for formula in condition_formulas(model)]


def refuse_broken_conditions(model: Model) -> None:
    """Raise InputError, with the least load, if a stated function breaks a condition."""
    if model.chosen is None:
        return
    for term, function in enumerate(model.chosen.stated):
        failures = zip(_first_failures(model, term, function), model.chosen.conditions, strict=True)
        if faults := [(load, condition) for load, condition in failures if load is not None]:
            load, condition = min(faults)
            label = quoted(model.latencies[term].label)
            raise InputError(f"{model.chosen.key}: for the term {label}, {condition} fails at k = {load}")


def _first_failures(model: Model, term: int, function: Piecewise) -> Iterator[int | None]:
    """For each condition, the least load at which it fails, if there is one."""
    past_table = len(function.table) + 1
    for slack, tail in zip(condition_formulas(model), _past_table(model, term, function), strict=True):
        loads = [k for k in range(1, past_table) if slack(condition_names(model, term, function, k)) < 0]
        beyond = None if tail.has_no_negative else univariate.first_negative_integer(tail.coefficients(0))
        yield min(loads, default=None if beyond is None else past_table + beyond)
