"""The conditions that a model puts on its potential or its tolls, at every load from 1 on."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache

from exactlp.errors import InputError, quoted
from exactlp.exact import Poly, univariate
from exactlp.language.grammar import parse_relations
from exactlp.models.compiled import Compiled, compiled
from exactlp.models.model import Model
from exactlp.models.piecewise import LoadOrTail, Piecewise
from exactlp.models.slack import AtLeast, Slack


def condition_formulas(model: Model) -> list[Compiled]:
    """The slack of each condition, in the names of `condition_names`."""
    return [_formula(text) for text in model.chosen.conditions] if model.chosen else []


@cache
def _formula(text: str) -> Compiled:
    [(left, _, right)] = parse_relations(text, ("l", "f"))
    return compiled(AtLeast(left, right).difference)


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
        if fault := min(_faults(model, term, function, model.chosen.conditions), default=None):
            load, condition = fault
            label = quoted(model.latencies[term].label)
            raise InputError(f"{model.chosen.key}: for the term {label}, {condition} fails at k = {load}")


def _faults(model: Model, term: int, f: Piecewise, conditions: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Loads at which a condition fails, each with that condition. The least such load is among them."""
    for text, tail in zip(conditions, _past_table(model, term, f), strict=True):
        for load in range(1, len(f.table) + 1):
            if _formula(text)(condition_names(model, term, f, load)) < 0:
                yield load, text
        if not tail.has_no_negative:
            beyond = univariate.first_negative_integer(tail.coefficients(0))
            if beyond is not None:
                yield len(f.table) + 1 + beyond, text
