"""`--set NAME=VALUE`: a claim with some of its numbers replaced."""

from collections.abc import Iterable, Mapping
from typing import Any

from exactlp.errors import InputError, at, quoted
from exactlp.exact import is_whole
from exactlp.language import as_plain, assumed_symbols, read_number
from exactlp.models.claim import Claim, Document, Source, is_direct, read_source
from exactlp.models.names import read_name, read_named
from exactlp.models.own.settable import check_settable

Settings = Mapping[str, Any] | Iterable[str] | str
"""Values by name, or texts such as "degree=4"."""

_ASSERTIONS = ("least", "tight_pairs", "tight_slopes")
_MODEL_NUMBERS = ("degree", "epsilon", "players")


def read_settings(settings: Settings | None) -> dict[str, Any]:
    """The values, not yet read as numbers, under the names that expressions use."""
    with at("set"):
        if settings is None or isinstance(settings, Mapping):
            return read_named(as_plain(settings or {}))
        named: dict[str, Any] = {}
        for text in settings if isinstance(settings, list | tuple) else [settings]:
            name, _, value = str(text).partition("=")
            if not value.strip():
                raise InputError(f"expected NAME=VALUE, not {quoted(text)}")
            if read_name(name) in named:
                raise InputError(f"{quoted(name)} is given twice")
            named[read_name(name)] = value
        return named


def with_settings(source: Source, settings: Settings | None) -> Source:
    """The claim with these values. Its `least` and tight loads held for the old values, and are dropped."""
    named = read_settings(settings)
    if not named:
        return source
    if isinstance(source, Claim):
        raise InputError("set: it needs the claim as a path, a bundled name or a dict")
    original, place = read_source(source)
    with at(place):
        if is_direct(original):
            raise InputError("this statement is checked directly, and has no values to set")
        document = Document({str(key).strip().lower(): value for key, value in original.items()})
        document.place = place
        document.symbols = frozenset(assumed_symbols([original, settings], 5))
        if len(document) < len(original):
            raise InputError("a key is given twice")
        for key in _ASSERTIONS:
            document.pop(key, None)
        for name, value in named.items():
            with at(f"set {name}"):
                _apply(document, name, value)
    return document


def _apply(document: Document, name: str, value: object) -> None:
    values = read_named(as_plain(document.get("values", {})))
    parameters = read_named(as_plain(document.get("parameters", {})))
    if document.get("settable") is not None:
        check_settable(name, as_plain(document["settable"]), [*values, *parameters, *_MODEL_NUMBERS])
    if name in parameters:
        number = read_number(value)
        is_integer = str(parameters.pop(name)).strip().lower() == "integer"
        if number < 0 or (is_integer and not is_whole(number)):
            shift = f"; to reach below 0, write ({name} - 1) for it throughout" if number < 0 else ""
            raise InputError(f"the parameter is {'an integer' if is_integer else 'a real'} from 0 on{shift}")
        document.fixed_parameters += (name,)
        document["parameters"] = parameters
        document["values"] = {name: value} | values  # First, since other values may use it.
    elif name not in values and name in (_MODEL_NUMBERS if "measure" in document else ("degree", "players")):
        document[name] = value
    else:
        document["values"] = values | {name: value}
