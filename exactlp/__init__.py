"""Exact, proved bounds on selfish behaviour in congestion games.

Each public name is imported on first use, so that `exactlp --help` does not wait for FLINT.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "InputError": "errors",
}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'exactlp' has no attribute {name!r}")
    return getattr(import_module(f"exactlp.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
