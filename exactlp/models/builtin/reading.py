"""From the keys of a claim, or the options of a command, to a model that has a sound row."""

from collections.abc import Mapping
from typing import Any

from gmpy2 import mpq

from exactlp._support import limits
from exactlp.errors import InputError, NotPolynomial, at, quoted
from exactlp.exact import Poly, common_field
from exactlp.files.documents import optional, read_choice, read_count, read_epsilon, read_flag, read_social
from exactlp.language import Node, evaluate
from exactlp.models.builtin.function_conditions import refuse_broken_conditions
from exactlp.models.builtin.measures import MEASURES
from exactlp.models.builtin.model import Model
from exactlp.models.functions import Function

_COMMON = ("measure", "degree", "weighted", "epsilon", "players", "social", "latency")
_OF_SOME = [key for measure in MEASURES.values() for key in measure.claim_keys.names if key not in _COMMON]
MODEL_KEYS = (*_COMMON, *dict.fromkeys(_OF_SOME))


def read_model(keys: Mapping[str, Any]) -> Model:
    """The model that the keys describe. Keys that are None count as absent."""
    with at("measure"):
        measure = MEASURES[read_choice(keys.get("measure"), MEASURES)]
    taken = measure.claim_keys
    for key in _OF_SOME:
        if keys.get(key) is not None and key not in taken.names:
            owners = " and ".join(name for name, other in MEASURES.items() if key in other.claim_keys.names)
            raise InputError(f"{key}: it belongs to {owners}, not to {measure.measure}")
    degree, latencies = taken.read_terms(keys)
    model = measure(
        latencies,
        degree,
        chosen=taken.chosen.read(keys, len(latencies)) if taken.chosen else None,
        weighted=optional(keys, "weighted", read_flag, False),
        epsilon=optional(keys, "epsilon", read_epsilon, mpq(0)),
        players=optional(keys, "players", lambda value: read_count(value, 1, limits.PLAYERS)),
        social=optional(keys, "social", read_social, "sum"),
        perceived=taken.read_perceived(keys),
        kind=taken.read_kind(keys),
    )
    _refuse_combinations(model)
    model.refuse_options()
    _check_functions(model)
    model.refuse_terms()
    refuse_broken_conditions(model)
    return model


def _check_functions(model: Model) -> None:
    check = _check_table if model.players else _check_polynomial
    keys = model.claim_keys
    for key, functions in ((keys.terms, model.latencies), (keys.perceived, model.perceived)):
        for function in functions:
            with at(f"{key} {quoted(function.label)}"):
                check(function, model)


def _refuse_combinations(model: Model) -> None:
    keys, count = model.claim_keys, len(model.latencies)
    if model.epsilon > limits.EPSILON:
        raise InputError(f"epsilon: it is past the limit of {limits.EPSILON}")
    if model.weighted and model.players:
        raise InputError(
            "weighted players have real loads, so there are no finite rows for a number of players"
        )
    if model.social == "max" and not keys.takes_social_max:
        raise InputError("the social cost max has a row for poa only")
    if model.social == "max" and not model.players:
        raise InputError("the social cost max grows with the number of players, so give that number")
    if model.perceived and len(model.perceived) != count:
        raise InputError(f"{keys.perceived}: give one for each of the {count} terms of {keys.terms}")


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
