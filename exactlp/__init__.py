"""Exact, proved bounds on selfish behaviour in congestion games.

`__init__.pyi` lists the public names. Each is imported on first use, so that `exactlp --help` does not wait
for FLINT. This is the lazy loading by a stub file that Scientific Python's SPEC 1 describes.
"""

import ast
from importlib import import_module
from pathlib import Path
from typing import Any

from exactlp import _sympy_hook

__version__ = "0.1.0"

_STUB = ast.parse(Path(__file__).with_suffix(".pyi").read_bytes())
_HOMES = {
    alias.name: node.module for node in _STUB.body if isinstance(node, ast.ImportFrom) for alias in node.names
}
_SUBMODULES = ("constructions", "optimize")

__all__ = sorted(_HOMES.keys() - {"optimize"})  # `import *` must not hide SciPy's module of that name.


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    if name in _SUBMODULES:
        return import_module(f"{_HOMES[name]}.{name}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return list(_HOMES)


_sympy_hook.install()
