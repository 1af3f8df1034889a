"""Frozen dataclasses that are quick to define, for the classes that every command loads.

`dataclass` writes and compiles six methods for each class, at every start. These share theirs instead.
"""

from collections.abc import Callable
from dataclasses import MISSING, Field, FrozenInstanceError, dataclass, field, fields, is_dataclass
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
    compared = [each.name for each in fields(made) if each.compare]

    def key(self: Any) -> tuple[Any, ...]:
        return tuple(getattr(self, name) for name in compared)

    def is_equal(self: Any, other: Any) -> Any:
        return key(self) == key(other) if type(other) is type(self) else NotImplemented

    methods = {
        "__init__": _initialiser(cls, fields(made)),
        "__eq__": is_equal,
        "__hash__": lambda self: hash(key(self)),
        "__repr__": _shown,
        "__setattr__": _guard(cls, "__setattr__", "assign to"),
        "__delattr__": _guard(cls, "__delattr__", "delete"),
    }
    for name, method in methods.items():
        if name not in vars(cls):
            setattr(cls, name, method)
    return cls


def _initialiser(cls: type, declared: tuple[Field[Any], ...]) -> Callable[..., None]:
    positional = [each.name for each in declared if not each.kw_only]
    defaults = {each.name: each.default for each in declared if each.default is not MISSING}
    factories = {each.name: each.default_factory for each in declared if each.default_factory is not MISSING}
    names = {each.name for each in declared}
    required = names - defaults.keys() - factories.keys()
    has_last_step = hasattr(cls, "__post_init__")
    signature = _signature(declared)

    def initialise(self: Any, /, *values: Any, **named: Any) -> None:
        given = dict(zip(positional, values, strict=False), **named)
        if len(given) != len(values) + len(named) or not required <= given.keys() <= names:
            signature.bind(self, *values, **named)  # It raises the TypeError that says what is wrong.
        state = vars(self)
        state.update(defaults, **given)
        for name, factory in factories.items():
            if name not in given:
                state[name] = factory()
        if has_last_step:
            self.__post_init__()

    vars(initialise)["__signature__"] = signature
    return initialise


def _signature(declared: tuple[Field[Any], ...]) -> Signature:
    parameters = [Parameter("self", Parameter.POSITIONAL_ONLY)]
    for each in sorted(declared, key=lambda each: bool(each.kw_only)):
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


def _shown(self: Any) -> str:
    parts = [f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr]
    return f"{type(self).__qualname__}({', '.join(parts)})"
