"""Exact, proved bounds on selfish behaviour in congestion games.

Each public name is imported on first use, so that `exactlp --help` does not wait for FLINT.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "Algebraic": "exact",
    "Game": "games.game",
    "InputError": "errors",
    "audit": "papers.audit",
    "bound": "api",
    "check": "proof.checked",
    "explain": "report.explain",
    "linprog": "lp.api",
    "number": "api",
    "plot": "report.plot",
    "solve": "lp.api",
    "sweep": "sweeps.api",
    "table": "tables",
    "tolls": "api",
    "verify": "api",
    "walks": "sweeps.api",
    "welfare": "api",
}

__all__ = sorted([*_HOMES, "constructions"])


def __getattr__(name: str) -> Any:
    if name == "constructions":
        return import_module("exactlp.games.constructions")
    if name not in _HOMES:
        raise AttributeError(f"module 'exactlp' has no attribute {name!r}")
    return getattr(import_module(f"exactlp.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
