"""Makes `sympy.sympify` of our numbers exact, without importing SymPy.

Where python-flint is installed, SymPy turns an mpq into a float. An mpq cannot be given a method, so the
conversion has to be registered with SymPy itself: now if it is loaded, and else as soon as it is.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any


def install() -> None:
    """Register the conversion now, or hook into the import of SymPy."""
    if sys.modules.get("sympy") is not None:
        _register()
    else:
        sys.meta_path.insert(0, _AfterSympy())


def _register() -> None:
    import_module("exactlp.language.sympy_bridge").register_converters()


class _AfterSympy:
    """An import hook that finds SymPy as Python would, and removes itself once SymPy has loaded."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path, target) if name == "sympy" else None
        if spec is None or spec.loader is None:
            return None
        loader: Any = spec.loader
        load = loader.exec_module

        def load_and_register(module: ModuleType) -> None:
            load(module)
            # A new list, since another thread may be going through the old one.
            sys.meta_path = [finder for finder in sys.meta_path if finder is not self]
            _register()

        loader.exec_module = load_and_register
        return spec
