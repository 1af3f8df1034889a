"""What every result can do: print itself, turn into JSON, and show in Jupyter."""

from collections.abc import Mapping
from html import escape
from importlib import import_module
from types import ModuleType
from typing import Any, ClassVar, Literal, NoReturn, TypeVar

Verdict = Literal["proved", "refuted", "undecided"]
"""The answer to whether a claim holds."""
BoundVerdict = Literal["proved", "undecided", "infeasible", "unbounded"]
"""The outcome of a search for the best values. Infeasible rows give no bound at all."""

BAD_INPUT = 2
EXIT_STATUS: dict[Verdict | BoundVerdict, int] = {
    "proved": 0,
    "refuted": 1,
    "infeasible": 1,
    "unbounded": 1,
    "undecided": 3,
}


_Key = TypeVar("_Key")
_Item = TypeVar("_Item")


class FrozenDict(dict[_Key, _Item]):
    """A dict that refuses every change. `dict(frozen)` and `frozen.copy()` are plain ones."""

    def _refuse(self, *arguments: object, **named: object) -> NoReturn:
        raise TypeError("a result cannot be changed: take a copy with dict(...)")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[type, tuple[dict[_Key, _Item]]]:
        return FrozenDict, (dict(self),)


def frozen(table: Mapping[_Key, Any]) -> FrozenDict[_Key, Any]:
    """A frozen copy of the table, and of the tables within it."""
    return FrozenDict({key: frozen(item) if type(item) is dict else item for key, item in table.items()})


class Frozen:
    """A base for frozen dataclasses, which also freezes the dicts that they are given."""

    def __post_init__(self) -> None:
        for name, value in list(vars(self).items()):
            if type(value) is dict:
                object.__setattr__(self, name, frozen(value))


class Result(Frozen):
    """The base of the frozen result classes.

    `view` names the module of `exactlp.report` that renders the result. It is looked up by name on
    first use, so no computing module imports the reports.
    """

    view: ClassVar[str]

    @property
    def exit_status(self) -> int:
        """0 proved or done; 1 refuted, violated or invalid; 3 undecided. By default `verdict` says which."""
        return EXIT_STATUS[self.verdict] if hasattr(self, "verdict") else 0

    def to_json(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        return self._view().as_json(self)

    def __str__(self) -> str:
        return self._view().as_text(self)

    def _repr_html_(self) -> str:
        view = self._view()
        return view.as_html(self) if hasattr(view, "as_html") else f"<pre>{escape(str(self))}</pre>"

    def _view(self) -> ModuleType:
        return import_module(f"exactlp.report.{self.view}")
