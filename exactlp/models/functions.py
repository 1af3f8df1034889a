"""Functions of the load: latencies, perceived costs, welfare and sharing rules."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from gmpy2 import mpq

from exactlp._support import limits
from exactlp.errors import InputError, NotPolynomial, at, quoted
from exactlp.exact import Number, Poly, partial_sum
from exactlp.files.documents import optional, read_count
from exactlp.language import Node, NumberReader, as_plain, evaluate, parse, read_number, split_list
from exactlp.language.evaluation import evaluate_each


@dataclass(frozen=True)
class Function:
    """An expression in x, or the list of its values at 1, 2, ..."""

    source: Node | tuple[Number, ...]
    witnesses: list[Number] = field(default_factory=list, compare=False, repr=False)
    """The square roots and inverses met while evaluating it, which a certificate must supply."""

    @cached_property
    def label(self) -> str:
        return str(self.source) if isinstance(self.source, Node) else f"[{', '.join(map(str, self.source))}]"

    @cached_property
    def polynomial(self) -> Poly:
        if not isinstance(self.source, Node):
            raise NotPolynomial("not a polynomial: it is a list of values")
        poly = Poly.of(1, evaluate(self.source, {"x": Poly.variables(1)[0]}, {0}, self.witnesses))
        if poly.degree() > limits.DEGREE:
            raise InputError(f"its degree is past the limit of {limits.DEGREE}")
        return poly

    def table(self, players: int) -> list[Number]:
        """The values at 0, ..., players + 1. Both ends are 0: no row gives them any weight."""
        if isinstance(self.source, Node):
            return [mpq(0), *evaluate_each(self.source, "x", range(1, players + 1), self.witnesses), mpq(0)]
        if len(self.source) < players:
            raise InputError(f"{players} players need {players} values, and the list has {len(self.source)}")
        return [mpq(0), *self.source[:players], mpq(0)]


def monomials(degree: int) -> tuple[Function, ...]:
    return tuple(Function(parse(("1", "x")[k] if k < 2 else f"x^{k}")) for k in range(degree + 1))


def read_terms(keys: Mapping[str, object], key: str = "latency") -> tuple[int | None, tuple[Function, ...]]:
    """The degree, if the terms are given by one, and the terms. With neither key, the degree is 1."""
    degree = optional(keys, "degree", lambda value: read_count(value, 0, limits.DEGREE))
    listed = optional(keys, key, read_functions)
    if listed and degree is not None:
        raise InputError(f"give degree or {key}, not both")
    if listed:
        return None, listed
    degree = 1 if degree is None else degree
    return degree, monomials(degree)


def read_functions(value: object) -> tuple[Function, ...]:
    """One function or a list of them. Several constants are one function, given by its values."""
    value = as_plain(value)
    entries = _entries(value)
    if entries is None:
        return (_read_function(value),)
    if not entries:
        raise InputError("the list is empty")
    if 1 < len(entries) <= limits.PLAYERS and all(_is_constant(entry) for entry in entries):
        return (_read_function(entries),)
    if len(entries) > limits.ROWS:
        raise InputError(f"{len(entries)} functions are past the limit of {limits.ROWS}")
    return tuple(map(_read_function, entries))


def _entries(value: object) -> list[object] | None:
    """The items of a list, tuple or array; None for anything else."""
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping):
        return list(value)
    return None


def _listed_in(text: str) -> list[str] | None:
    """The items of "1, 4, 9" or "[1, 4, 9]"."""
    if "x" in text.lower() or len(text) > limits.EXPRESSION_CHARACTERS:
        return None
    items = split_list(text.strip().removeprefix("[").removesuffix("]"))
    return items if len(items) > 1 else None


def _is_constant(entry: object) -> bool:
    if isinstance(entry, str):
        return _listed_in(entry) is None and not any(parse(entry).names())
    return _entries(entry) is None


def _read_function(value: object) -> Function:
    entries = _listed_in(value) if isinstance(value, str) else _entries(value)
    if entries is not None:
        if len(entries) > limits.PLAYERS:
            raise InputError(f"a list of {len(entries)} values is past the limit of {limits.PLAYERS}")
        return Function(tuple(map(NumberReader(), entries)))
    text = re.sub(r"(?<![A-Za-z])X\b", "x", value) if isinstance(value, str) else str(read_number(value))
    node = parse(text)
    with at(quoted(str(node))):
        refuse_root(node)
    return Function(node)


def least_paid(latency: Poly, is_weighted: bool) -> Poly:
    """The least that the users of a resource paid on entering: the latency's integral, or its sum."""
    return latency.antiderivative(0) if is_weighted else partial_sum(latency, 0, 1, Poly.variables(1)[0])


def calls(node: Node, *functions: str) -> list[Node]:
    """The parts of an expression that apply one of these functions."""
    return [part for part in node.walk() if part.kind == "call" and part.value in functions]


def refuse_root(node: Node) -> None:
    if calls(node, "root"):
        raise InputError("root(...) may stand only in a value, or in a list of values")
