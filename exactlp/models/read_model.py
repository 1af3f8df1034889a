"""From the keys of a claim, or the options of a command, to a model that has a sound row."""

import re
from collections.abc import Mapping
from typing import Any

from gmpy2 import mpq

from exactlp._support import limits
from exactlp.errors import InputError, NotPolynomial, at, quoted
from exactlp.exact import Poly, common_field
from exactlp.files.documents import (
    optional,
    read_choice,
    read_count,
    read_epsilon,
    read_flag,
    read_list,
    read_social,
)
from exactlp.language import Node, evaluate
from exactlp.models.functions import Function, read_functions, read_terms
from exactlp.models.measures import MEASURES
from exactlp.models.model import Model
from exactlp.models.piecewise import Piecewise, read_piecewise

_COMMON = ("measure", "degree", "weighted", "epsilon", "players", "social", "latency")
_OWNERS = {key: measure for measure in MEASURES.values() for key in measure.OWN_KEYS}
MODEL_KEYS = (*_COMMON, *_OWNERS)
_WORD = re.compile(r"[A-Za-z]{2,}|")
"""What can only be meant as a name, and not as a polynomial in x."""


def read_model(keys: Mapping[str, Any]) -> Model:
    """The model that the keys describe. Keys that are None count as absent."""
    with at("measure"):
        measure = MEASURES[read_choice(keys.get("measure"), MEASURES)]
    for key, owner in _OWNERS.items():
        if keys.get(key) is not None and owner is not measure:
            raise InputError(f"{key}: it belongs to {owner.measure}, not to {measure.measure}")
    measure.refuse_keys(keys)
    degree, latencies = read_terms(keys, measure.TERMS_KEY)
    with at(measure.FUNCTIONS_KEY):
        stated_functions, asks_for = _read_chosen(keys.get(measure.FUNCTIONS_KEY), measure, len(latencies))
    default_kind = measure.KINDS[0] if measure.KINDS else None
    model = measure(
        latencies,
        degree,
        weighted=optional(keys, "weighted", read_flag, False),
        epsilon=optional(keys, "epsilon", read_epsilon, mpq(0)),
        players=optional(keys, "players", lambda value: read_count(value, 1, limits.PLAYERS)),
        social=optional(keys, "social", read_social, "sum"),
        perceived=optional(keys, measure.PERCEIVED_KEY, read_functions, ()),
        kind=optional(keys, "kind", lambda value: read_choice(value, measure.KINDS), default_kind),
        stated_functions=stated_functions,
        asks_for=asks_for,
    )
    _refuse_combinations(model)
    model.refuse_options()
    _check_functions(model)
    model.refuse_terms()
    if model.stated_functions:
        from exactlp.models.function_conditions import refuse_broken_conditions

        refuse_broken_conditions(model)
    return model


def _read_chosen(value: object, measure: type[Model], count: int) -> tuple[tuple[Piecewise, ...], str | None]:
    """The function of each term, or else the name of those that are asked for."""
    if value is None:
        return (), None
    if isinstance(value, str) and _WORD.fullmatch(value.strip()):
        names = [name for name in (measure.USUAL_FUNCTIONS, "best") if name]
        return (), read_choice(value, names)
    functions = tuple(read_list(value, read_piecewise))
    if len(functions) != count:
        raise InputError(
            f"give one for each of the {count} terms of {measure.TERMS_KEY}, not {len(functions)}"
        )
    if measure.SUMS_FUNCTION and any(len(function.table) > limits.SUMMED_TABLE for function in functions):
        raise InputError(f"a table is past the limit of {limits.SUMMED_TABLE} values")
    return functions, None


def _check_functions(model: Model) -> None:
    check = _check_table if model.players else _check_polynomial
    for key, functions in ((model.TERMS_KEY, model.latencies), (model.PERCEIVED_KEY, model.perceived)):
        for function in functions:
            with at(f"{key} {quoted(function.label)}"):
                check(function, model)


def _refuse_combinations(model: Model) -> None:
    if model.epsilon > limits.EPSILON:
        raise InputError(f"epsilon: it is past the limit of {limits.EPSILON}")
    if model.weighted and model.players:
        raise InputError(
            "weighted players have real loads, so there are no finite rows for a number of players"
        )
    if model.social == "max" and not model.TAKES_SOCIAL_MAX:
        raise InputError("the social cost max has a row for poa only")
    if model.social == "max" and not model.players:
        raise InputError("the social cost max grows with the number of players, so give that number")
    if model.perceived and len(model.perceived) != len(model.latencies):
        count = len(model.latencies)
        raise InputError(
            f"{model.PERCEIVED_KEY}: give one for each of the {count} terms of {model.TERMS_KEY}"
        )


def _check_table(function: Function, model: Model) -> None:
    table = function.table(model.players or 0)
    common_field(table)
    # The triples account for every deviation exactly, so a perceived cost may have any sign.
    if not any(function is term for term in model.perceived):
        for load, value in enumerate(table):
            if value < 0:
                raise InputError(f"it is negative at x = {load}")
    if not any(table) and not model.perceived:
        raise InputError("it is 0 at every load")


def _check_polynomial(function: Function, model: Model) -> None:
    advice = "" if model.weighted else "; with a number of players, any latency will do"
    try:
        poly = function.polynomial
    except NotPolynomial as error:
        raise InputError(f"{error}{advice}") from None
    if model.weighted and isinstance(function.source, Node):
        evaluate(function.source, {"x": Poly.variables(1)[0]})  # Refuses a sum that ends at a real load.
    if not poly:
        raise InputError("it is 0 at every load")
    if not (poly if model.weighted else poly.shift(0)).has_no_negative:
        raise InputError(
            "the rows for all loads need a latency that is non-negative and never decreases, "
            f"shown by no negative coefficient in powers of {'x' if model.weighted else 'x - 1'}{advice}"
        )
