"""Reading the latency terms and functions of a claim's own rows."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from exactlp._support import limits
from exactlp.errors import InputError, at, quoted, unknown
from exactlp.files.documents import read_list
from exactlp.language import Node, Vocabulary, parse, read_number
from exactlp.models.functions import read_terms
from exactlp.models.names import read_name
from exactlp.models.own.sentences import without_full_stop
from exactlp.models.own.templates import ARGUMENT, OF_A_TERM, refuse_taken_index

_WITH_ARGUMENT = re.compile(r"([^()]*+)\(([^()]*+)\)\s*+")


def read_definitions(
    keys: Mapping[str, Any], vocabulary: Vocabulary
) -> tuple[tuple[Node, ...], dict[str, Node]]:
    """The latency terms, if the claim has any, and its functions."""
    known = vocabulary.known or frozenset()
    in_x = replace(vocabulary, loads=(ARGUMENT, *vocabulary.loads), known=known | {ARGUMENT})
    terms = _read_terms(keys, in_x)
    callable_names = [name for name in OF_A_TERM if terms and name not in known]
    table = keys.get("functions", {})
    functions: dict[str, Node] = {}
    with at("[functions]"):
        if not isinstance(table, Mapping) or len(table) > limits.NAMES:
            raise InputError(f'expected a table of at most {limits.NAMES} names, such as f = "C(x) - C(x-1)"')
        for written, body in table.items():
            name, argument = _read_key(str(written))
            with at(name):
                if name in (*known, *callable_names, ARGUMENT):
                    raise InputError("this name has a meaning already: choose another")
                functions[name] = _read_function(body, argument, callable_names, in_x)
            callable_names.append(name)
        _refuse_uncalled(functions)
    return terms, functions


def _read_key(key: str) -> tuple[str, str]:
    """The name of a function and of its argument, from a key such as f or f(k)."""
    with_argument = _WITH_ARGUMENT.fullmatch(key)
    name, argument = with_argument.groups() if with_argument else (key, ARGUMENT)
    if "," in argument:
        raise InputError(f"{quoted(key)}: a function takes one argument, and may use the loads beside it")
    return read_name(name), read_name(argument)


def _read_function(body: object, argument: str, functions: list[str], in_x: Vocabulary) -> Node:
    """The definition, with its argument renamed to x."""
    known = (in_x.known or frozenset()) | {argument}
    node = _read_body(body, functions, replace(in_x, loads=(argument, *in_x.loads), known=known))
    used = set(node.names())
    if argument != ARGUMENT and ARGUMENT in used:
        raise InputError(f"its argument is {argument}, so it cannot use x, which stands for the argument too")
    if argument not in used and used & set(in_x.loads):
        raise InputError(f"it uses a load, and not its argument: write the argument as {argument}")
    return node.substituted({argument: Node("name", ARGUMENT)})


def _read_terms(keys: Mapping[str, Any], in_x: Vocabulary) -> tuple[Node, ...]:
    if keys.get("degree") is not None:
        _, monomials = read_terms(keys)
        return tuple(parse(term.label) for term in monomials)
    if keys.get("latency") is None:
        return ()
    with at("latency"):
        terms = tuple(read_list(keys["latency"], lambda term: _read_body(term, [], in_x)))
        if not terms or (len(terms) > 1 and not any(any(term.names()) for term in terms)):
            raise InputError(
                'expected polynomials in x, such as ["1", "x^4"]; a list of values needs a `measure`'
            )
        allowed = set(in_x.known or ()) - set(in_x.loads) | {ARGUMENT}
        for name in (name for term in terms for name in term.names()):
            if name not in allowed:
                raise unknown("name", name, sorted(allowed))
        return terms


def _read_body(body: object, functions: list[str], in_x: Vocabulary) -> Node:
    text = without_full_stop(body) if isinstance(body, str) else str(read_number(body))
    node = parse(text, functions, in_x)
    refuse_taken_index(node, in_x.known or ())
    return node


def _refuse_uncalled(functions: Mapping[str, Node]) -> None:
    """Refuse a function that is used above its definition, where it would be read as an unknown."""
    for name, body in functions.items():
        for used in body.names():
            if used in functions:
                raise InputError(f"{name}: {used} is a function, and must be defined above its use")
