"""The program inside a result, which refuses changes but is still a Program in every other way."""

from dataclasses import FrozenInstanceError, fields
from typing import NoReturn, TypeVar

from exactlp._support.result import FrozenDict
from exactlp.lp.model.program import Column, Constraint, Program

_Item = TypeVar("_Item")


class FrozenList(list[_Item]):
    """A list that refuses every change. `list(frozen)` is a plain one."""

    def _refuse(self, *arguments: object, **named: object) -> NoReturn:
        raise TypeError("a result cannot be changed: take a copy with list(...)")

    __setitem__ = __delitem__ = __iadd__ = __imul__ = _refuse
    append = clear = extend = insert = pop = remove = reverse = sort = _refuse

    def __reduce__(self) -> tuple[type, tuple[list[_Item]]]:
        return FrozenList, (list(self),)


class _SetOnce:
    """Each field can be set once, which is all that construction, `replace`, `copy` and `pickle` need."""

    __slots__ = ()

    def __setattr__(self, name: str, value: object) -> None:
        if hasattr(self, name):
            raise FrozenInstanceError(f"cannot assign to field {name!r}")
        object.__setattr__(self, name, value)

    def __delattr__(self, name: str) -> NoReturn:
        raise FrozenInstanceError(f"cannot delete field {name!r}")

    def __eq__(self, other: object) -> bool:
        """A dataclass equals only its very own class, and a frozen one must equal its original."""
        original = type(self).__bases__[0]
        if not isinstance(other, original):
            return NotImplemented
        return all(getattr(self, field.name) == getattr(other, field.name) for field in fields(original))


class FrozenColumn(Column, _SetOnce):
    __slots__ = ()
    __eq__ = _SetOnce.__eq__


class FrozenConstraint(Constraint, _SetOnce):
    __slots__ = ()
    __eq__ = _SetOnce.__eq__


class FrozenProgram(Program, _SetOnce):
    __slots__ = ()
    __eq__ = _SetOnce.__eq__


def freeze(program: Program) -> None:
    """Freeze a program that nobody else holds. A frozen copy would cost a tenth as much as solving it."""
    for column in program.columns:
        column.__class__ = FrozenColumn
    for row in program.rows:
        row.entries = FrozenDict(row.entries)
        row.__class__ = FrozenConstraint
    program.columns = FrozenList(program.columns)
    program.rows = FrozenList(program.rows)
    program.__class__ = FrozenProgram
