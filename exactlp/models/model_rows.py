"""The rows of a built-in model for all loads, as polynomials in K, O and the unknowns."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cache

from gmpy2 import mpq

from exactlp.errors import InputError
from exactlp.exact import Poly
from exactlp.exact.polynomial import partial_sum
from exactlp.models.compiled import compiled, model_row
from exactlp.models.model import Model, Term
from exactlp.models.parts import LoadRange
from exactlp.models.slack import Slack
from exactlp.models.values import Value


def model_slacks(model: Model, values: Mapping[str, Value], unknowns: list[str]) -> Iterator[Slack]:
    """One for each of the model's `terms`. The unknowns are the variables after K and O."""
    if any(isinstance(value, tuple) for value in values.values()):
        raise InputError("a list of multipliers needs `players`")
    if model.chosen and model.seeks_functions:
        raise InputError(f"there are no rows until `{model.chosen.key}` is stated; bound finds one")
    K, O, *symbols = Poly.variables(2 + len(unknowns))
    shared = {"e": 1 + model.epsilon, **values, **dict(zip(unknowns, symbols, strict=True))}
    formula = compiled(model_row(model).difference)
    functions: dict[int, dict[str, Callable[..., object]]] = {}
    for term in model.terms:
        if term.position not in functions:
            functions[term.position] = _functions(model, term)
        own = {in_row: shared[name] for in_row, name in model.unknowns_of_term(term.position).items()}
        loads = {"K": K, "O": O} | {name: least for name, least, is_fixed in term.loads if is_fixed}
        poly = Poly.of(K.arity, formula(shared | own | loads | functions[term.position]))
        slack = Slack(term.label, poly, (), model.variables)
        yield _restricted(slack, term.loads) if term.loads else slack


def _functions(model: Model, term: Term) -> dict[str, Callable[..., object]]:
    """The pieces of a row ask for the same few values again and again."""
    latency = term.latency.polynomial
    (x,) = Poly.variables(1)

    @cache
    def total_to_x() -> Poly:
        if model.weighted:
            return Poly(1, {(k + 1,): value / (k + 1) for (k,), value in latency.terms.items()})
        return partial_sum(latency, 0, 1, x)

    def total(load: Poly) -> Poly:
        return total_to_x()(load)

    if not model.functions:
        perceived = model.perceived[term.position].polynomial if model.perceived else latency
        return {"l": latency, "f": perceived, "C": x * latency, "S": total}
    f = model.functions[term.position]
    return {"l": cache(latency), "C": cache(x * latency), "f": cache(f.at), "F": cache(f.sum_at)}


def _restricted(slack: Slack, loads: tuple[LoadRange, ...]) -> Slack:
    """The slack with the conditions that leave only these loads."""
    variables = dict(zip("KO", Poly.variables(2), strict=True))
    corner = dict.fromkeys("KO", mpq(0))
    conditions = []
    for name, least, is_fixed in loads:
        corner[name] = mpq(least)
        conditions.append(variables[name] - least)
        if is_fixed:
            conditions.append(least - variables[name])
    return replace(slack, conditions=tuple(conditions), corner=tuple(corner.values()))
