"""Claim and game files as tables, and the readers of their keys."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from exactlp._support import limits
from exactlp.errors import InputError, at, quoted, unknown
from exactlp.exact import Number, is_whole
from exactlp.files.parsing import parse_document
from exactlp.files.reading import PathLike, read_text
from exactlp.language import read_number


def read_document(path: PathLike, limit: int = limits.CLAIM_BYTES) -> dict[str, Any]:
    """The top-level table of a TOML or JSON file. Decimals and JSON integers come back as Decimal."""
    return parse_document(read_text(path, limit), path)


def keyed(table: object, known: Collection[str]) -> dict[str, Any]:
    """The table under its proper keys. Case and stray spaces are forgiven; any other key is an error."""
    if not isinstance(table, Mapping):
        raise InputError(f"expected keys and values, not {quoted(table)}")
    proper = {key.lower(): key for key in known}
    found = {}
    for key, value in table.items():
        name = proper.get(str(key).strip().lower())
        if name is None:
            raise unknown("key", key, known)
        if name in found:
            raise InputError(f"the key {quoted(name)} is given twice")
        found[name] = value
    return found


def all_of(table: object, *keys: str) -> dict[str, Any]:
    """The table, which must have exactly these keys."""
    found = keyed(table, keys)
    for key in keys:
        if found.get(key) is None:
            raise InputError(f"the key {key!r} is missing")
    return found


def read_choice(value: object, choices: Collection[str]) -> str:
    """One of the choices. Case and stray spaces are forgiven."""
    word = value.strip().lower() if isinstance(value, str) else value
    if not isinstance(word, str) or word not in choices:
        raise unknown("value", value, choices)
    return word


def read_flag(value: object) -> bool:
    return value if isinstance(value, bool) else read_choice(value, ("true", "false")) == "true"


def read_count(value: object, least: int, most: int) -> int:
    """A whole number from `least` to `most`, in any form that `read_number` takes."""
    number = read_number(value)
    if not is_whole(number) or number < least:
        raise InputError(f"expected a whole number from {least} on, not {quoted(str(number))}")
    if number > most:
        raise InputError(f"{quoted(str(number))} is past the limit of {most}")
    return int(number)


def read_string(value: object) -> str:
    if not isinstance(value, str):
        raise InputError(f"expected text in quotes, not {quoted(value)}")
    return value.strip()


def read_list(value: object, read: Callable[[Any], Any]) -> list[Any]:
    """A list, where one item may stand alone."""
    items = value if isinstance(value, list | tuple) else [value]
    if len(items) > limits.ROWS:
        raise InputError(f"{len(items)} items are past the limit of {limits.ROWS}")
    return [read(item) for item in items]


def argument(name: str, value: object, read: Callable[[Any], Any], default: Any = None) -> Any:
    """A value that may be None, read with its name as its place in any error."""
    with at(name):
        return default if value is None else read(value)


def optional(table: Mapping[str, Any], key: str, read: Callable[[Any], Any], default: Any = None) -> Any:
    """The value of a key that may be missing, read with the key as its place in any error."""
    return argument(key, table.get(key), read, default)


def check_version(table: Mapping[str, Any], current: int) -> None:
    """Refuse a file of a later format than `current`. A file with no version is of version 1."""
    if (version := optional(table, "version", lambda value: read_count(value, 1, 10**9), 1)) > current:
        raise InputError(f"format version {version} is newer than this exactlp, which reads up to {current}")


def read_epsilon(value: object) -> Number:
    if (epsilon := read_number(value)) < 0:
        raise InputError(f"must not be negative, not {quoted(str(epsilon))}")
    return epsilon


def read_social(value: object) -> str:
    return read_choice(value, ("sum", "max"))
