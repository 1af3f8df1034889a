"""The modules of a package, and names that it imports on first use, so that a command loads only its own."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from importlib import import_module
from typing import Any


def on_first_use(package: str, homes: Mapping[str, Sequence[str]]) -> Callable[[str], Any]:
    """A `__getattr__` for the package. `homes` lists, for modules inside it, the names that they give.

    Bind it under `if not TYPE_CHECKING`, or mypy would accept any misspelt name.
    """

    def find(name: str) -> Any:
        for home, names in homes.items():
            if name in names:
                return getattr(import_module(f"{package}.{home}"), name)
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return find


def public_modules(folders: Iterable[str]) -> list[str]:
    """The modules in a package's `__path__`, in order. None is imported, and neither is `pkgutil`."""
    files = [name for folder in folders for name in os.listdir(folder)]
    return sorted(name.removesuffix(".py") for name in files if name.endswith(".py") and name[0].isalpha())
