"""The one error that users see, and the helpers that word it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from importlib import import_module
from types import ModuleType


class InputError(ValueError):
    """Input that cannot be used. The message names the place and the cause."""


class NotPolynomial(InputError):
    """An expression that may have values at numbers, but is no polynomial in its variables."""


@contextmanager
def at(place: object) -> Iterator[None]:
    """Put `place` in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def quoted(value: object, width: int = 60) -> str:
    """The user's value for a message: quoted, cut short, and with control characters escaped."""
    try:
        shown = repr(value[: width + 1] if isinstance(value, str) else value)
    except (ValueError, RecursionError):
        return f"a very large {type(value).__name__}"
    return shown if len(shown) <= width + 2 else shown[:width] + "..."


def unknown(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a misspelt name, with the nearest known one or else the choices."""
    choices = {choice.lower(): choice for choice in known}
    close = get_close_matches(str(name)[:100].lower(), choices, n=1)
    if close:
        return InputError(f"unknown {kind} {quoted(name)}; did you mean {quoted(choices[close[0]])}?")
    listed = ", ".join(list(choices.values())[:30])
    return InputError(f"unknown {kind} {quoted(name)}" + (f"; the choices are {listed}" if listed else ""))


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return import_module(module)
    except ImportError:
        command = f'pip install ".[{extra}]"'
        raise InputError(f"needs {module.partition('.')[0]}: run {command} in exactlp's folder") from None
