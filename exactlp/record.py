"""Dataclasses that are quick to define, for the classes that every command loads.

`dataclass` writes and compiles six methods for each class, at every start. These share theirs instead.
"""

from collections.abc import Callable
from dataclasses import MISSING, FrozenInstanceError, dataclass, field, fields, is_dataclass
from functools import cache
from inspect import Parameter, Signature
from typing import Any, TypeVar, dataclass_transform

_Class = TypeVar("_Class", bound=type)


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def record(cls: _Class) -> _Class:
    """The same as `dataclass(frozen=True)`, for a class whose fields are all arguments.

    Give the class a docstring, or `dataclass` works one out, which is slow.

    >>> @record
    ... class Pair:
    ...     K: int
    ...     note: str = field(default="", compare=False, repr=False)
    >>> Pair(1, "a"), Pair(1, "a") == Pair(1, "b"), len({Pair(1), Pair(1), Pair(2)})
    (Pair(K=1), True, 2)
    """
    made: Any = cls
    # Below a frozen class, `dataclass` insists on frozen=True. Elsewhere it is told so afterwards.
    dataclass(made, init=False, repr=False, eq=False, frozen=is_dataclass(cls))
    made.__dataclass_params__.frozen = True
    methods = {
        "__init__": _initialiser(cls),
        "__eq__": _is_equal,
        "__hash__": _hashed,
        "__repr__": _shown,
        "__setattr__": _guard(cls, "__setattr__", "assign to"),
        "__delattr__": _guard(cls, "__delattr__", "delete"),
        "__signature__": _SignatureOnDemand(cls),
    }
    return _with_methods(cls, methods)


@dataclass_transform(field_specifiers=(field,))
def changeable_record(cls: _Class) -> _Class:
    """The same as `dataclass(slots=True)`."""
    made: Any = dataclass(cls, slots=True, repr=False, eq=False)
    return _with_methods(made, {"__eq__": _is_equal, "__hash__": None, "__repr__": _shown})


def _with_methods(cls: _Class, methods: dict[str, Any]) -> _Class:
    for name, method in methods.items():
        if name not in vars(cls):
            setattr(cls, name, method)
    return cls


def _initialiser(cls: type) -> Callable[..., None]:
    declared = fields(cls)
    positional = [each.name for each in declared if not each.kw_only]
    defaults = {each.name: each.default for each in declared if each.default is not MISSING}
    factories = {each.name: each.default_factory for each in declared if each.default_factory is not MISSING}
    names = {each.name for each in declared}
    required = names - defaults.keys() - factories.keys()
    has_last_step = hasattr(cls, "__post_init__")

    def initialise(self: Any, /, *values: Any, **named: Any) -> None:
        given = dict(zip(positional, values, strict=False), **named)
        if len(given) != len(values) + len(named) or not required <= given.keys() <= names:
            _refuse_call(cls, values, named)
        state = vars(self)
        state.update(defaults, **given)
        for name, factory in factories.items():
            if name not in given:
                state[name] = factory()
        if has_last_step:
            self.__post_init__()

    return initialise


def _refuse_call(cls: type, values: tuple[Any, ...], named: dict[str, Any]) -> None:
    try:
        _signature(cls).bind(*values, **named)
    except TypeError as error:
        raise TypeError(f"{cls.__qualname__}: {error}") from None


class _SignatureOnDemand:
    """Tells `inspect` and `help` the arguments, unless a subclass has others."""

    def __init__(self, cls: type) -> None:
        self.cls = cls

    def __get__(self, instance: object, owner: Any) -> Signature | None:
        return _signature(self.cls) if owner.__init__ is vars(self.cls)["__init__"] else None


def _signature(cls: type) -> Signature:
    parameters = []
    for each in sorted(fields(cls), key=lambda each: bool(each.kw_only)):
        kind = Parameter.KEYWORD_ONLY if each.kw_only else Parameter.POSITIONAL_OR_KEYWORD
        default = Parameter.empty if each.default is MISSING else each.default
        if each.default_factory is not MISSING:
            default = each.default_factory()
        parameters.append(Parameter(each.name, kind, default=default, annotation=each.type))
    return Signature(parameters, return_annotation=None)


def _guard(cls: type, method: str, verb: str) -> Callable[..., None]:
    """A plain subclass may still change attributes of its own."""

    def change(self: Any, name: str, *value: object) -> None:
        if type(self) is cls or name in self.__dataclass_fields__:
            raise FrozenInstanceError(f"cannot {verb} field {name!r}")
        getattr(object, method)(self, name, *value)

    return change


@cache
def _compared_names(cls: type) -> tuple[str, ...]:
    return tuple(each.name for each in fields(cls) if each.compare)


def _compared(self: Any) -> tuple[Any, ...]:
    kind: type = type(self)
    return tuple(getattr(self, name) for name in _compared_names(kind))


def _is_equal(self: Any, other: Any) -> Any:
    return _compared(self) == _compared(other) if type(other) is type(self) else NotImplemented


def _hashed(self: Any) -> int:
    return hash(_compared(self))


def _shown(self: Any) -> str:
    parts = [f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr]
    return f"{type(self).__qualname__}({', '.join(parts)})"
