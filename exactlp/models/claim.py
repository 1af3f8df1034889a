"""A claim: dual rows, and values for their unknowns."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, get_args

from gmpy2 import mpq

from exactlp._support.result import Frozen, Verdict
from exactlp.errors import InputError, at, quoted, unknown
from exactlp.exact import Number
from exactlp.files.documents import (
    check_version,
    keyed,
    optional,
    read_choice,
    read_document,
    read_flag,
    read_list,
    read_string,
)
from exactlp.language import Node, as_plain, assumed_symbols, parse, read_number
from exactlp.models.assumptions import check_assumptions
from exactlp.models.builtin.model import Model, Shapes
from exactlp.models.builtin.reading import MODEL_KEYS, read_model
from exactlp.models.names import read_name
from exactlp.models.own.reading import OWN_KEYS, OwnReader
from exactlp.models.own.rows import OwnRows
from exactlp.models.values import Value, numbers_among, read_model_values

BUNDLED = Path(__file__).parent.parent / "papers"
VERDICTS = get_args(Verdict)
LABEL_KEYS = ("version", "title", "source", "expect", "repair", "same_theorem", "note")
_KEYS = (*LABEL_KEYS, *MODEL_KEYS, *OWN_KEYS, "values", "find", "least", "tight_pairs", "tight_slopes")
_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Labels:
    """What a file says about its claim. No verdict depends on any of it."""

    title: str = ""
    source: str = ""
    note: str = ""
    expect: Verdict = "proved"
    repair: str = ""
    """The claim that replaces a refuted one."""
    same_theorem: bool = False
    """The file's word that its repair states the same theorem, for rows that cannot be compared."""


@dataclass(frozen=True)
class Claim(Frozen):
    """The rows, the values that are given, and what else its file asserts of them."""

    rows: Model | OwnRows
    values: Mapping[str, Value]
    labels: Labels = field(default_factory=Labels)
    smooth: bool = False
    """The values were given as lambda and mu, whose inequality is the row divided by y."""
    find: tuple[str, ...] = ()
    """Unknowns for which the claim says only that values exist."""
    least: Number | None = None
    """What the claim says that the least gamma of its rows is."""
    tight_pairs: tuple[tuple[Node, Node], ...] = ()
    tight_slopes: tuple[Number, ...] = ()
    place: str = "the claim"
    """Where the claim came from, for messages."""

    @property
    def model(self) -> Model | None:
        return self.rows if isinstance(self.rows, Model) else None

    @property
    def own(self) -> OwnRows | None:
        return None if isinstance(self.rows, Model) else self.rows

    @property
    def players(self) -> int | None:
        """The number of players, if the rows are the finitely many for that number."""
        return self.rows.players if isinstance(self.rows, Model) else None

    @property
    def is_maximised(self) -> bool:
        return self.own is not None and self.own.sense == "maximize"

    @property
    def objective(self) -> Node:
        return self.own.objective if self.own else Node("name", "gamma")

    @property
    def load_names(self) -> tuple[str, str]:
        return self.own.written.load_names if self.own else ("K", "O")

    def row_name(self, label: str) -> str:
        """How a sentence names the row with this label: "row 2", or "row of x^3"."""
        is_a_term = not self.own or self.own.written.is_one_template
        return f"row of {label}" if is_a_term else label

    @property
    def variables(self) -> list[str]:
        return list(self.rows.variables)

    @property
    def shapes(self) -> Shapes:
        return self.rows.unknowns

    @property
    def open(self) -> Shapes:
        """The unknowns that have no value."""
        return {name: length for name, length in self.shapes.items() if name not in self.values}

    @property
    def numbers(self) -> dict[str, Number]:
        """The values that are single numbers."""
        return numbers_among(self.values)

    @property
    def slack_scale(self) -> Number:
        """What turns a row's slack into that of the inequality as the claim states it."""
        return 1 / self.numbers["y"] if self.smooth else mpq(1)

    def require_values(self, but: tuple[str, ...] = ()) -> None:
        if missing := [name for name in self.open if name not in but]:
            raise InputError(
                f"{self.place}: [values] has no {', '.join(missing)}; "
                "give a value, or let `bound --claim` find the best one"
            )


Source = Claim | Mapping[str, Any] | str | os.PathLike[str]


class Document(dict[str, Any]):
    """The keys of a claim, which still know the file that they came from."""

    place = "the claim"
    fixed_parameters: tuple[str, ...] = ()
    """The parameters that `--set` has made values."""
    symbols: frozenset[Any] = frozenset()
    """The SymPy symbols with assumptions, kept here since `--set` may turn their expressions into text."""


def bundled_names() -> list[str]:
    return sorted(f"{path.parent.name}/{path.stem}" for path in BUNDLED.glob("*/*.toml"))


def read_source(source: Mapping[str, Any] | str | os.PathLike[str]) -> tuple[Mapping[str, Any], str]:
    """The keys of a claim, and its place. A file comes before a bundled claim of the same name."""
    if isinstance(source, Mapping):
        return source, source.place if isinstance(source, Document) else "the claim"
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"expected a claim as a path, a bundled name or a dict, not {quoted(source)}")
    name = os.fspath(source)
    if not os.path.exists(name):
        if name in bundled_names():
            return read_document(BUNDLED / f"{name}.toml"), name
        if not Path(name).suffix:
            raise unknown("file or bundled claim", name, bundled_names())
    return read_document(name), name


def load_claim(source: Source) -> Claim:
    """The claim in a TOML or JSON file, in a bundled file such as "bilo/walk-cubic", or in a dict."""
    return source if isinstance(source, Claim) else read_claim(*read_source(source))


def is_direct(document: Mapping[str, Any]) -> bool:
    """Whether the file names a direct check, in place of dual rows."""
    return any(str(key).strip().lower() == "check" for key in document)


def read_labels(keys: Mapping[str, Any]) -> Labels:
    check_version(keys, 1)
    texts = {key: optional(keys, key, read_string, "") for key in ("title", "source", "note", "repair")}
    expect = optional(keys, "expect", lambda value: read_choice(value, VERDICTS), "proved")
    return Labels(expect=expect, same_theorem=optional(keys, "same_theorem", read_flag, False), **texts)


def read_claim(document: Mapping[str, Any], place: str) -> Claim:
    with at(place):
        keys = _proper_keys(document)
        document = document if isinstance(document, Document) else Document(document)
        read_expression: Callable[[str], Node] = parse
        rows: Model | OwnRows
        if keys.get("measure") is None:
            reader = OwnReader(keys, document.fixed_parameters)
            rows, values = reader.read()
            smooth, read_expression = False, reader.expression
        else:
            rows = read_model(keys)
            with at("[values]"):
                values, smooth = read_model_values(keys.get("values", {}), rows)
        read_pair = partial(_read_pair, read_expression)
        claim = Claim(
            rows,
            values,
            read_labels(keys),
            smooth,
            find=_listed(keys, "find", read_name),
            least=optional(keys, "least", lambda least: _read_least(least, values)),
            tight_pairs=_listed(keys, "tight_pairs", read_pair),
            tight_slopes=_listed(keys, "tight_slopes", read_number),
            place=place,
        )
        _check_assertions(claim, keys, read_expression)
        check_symbols(document, claim)
        return claim


def check_symbols(document: Mapping[str, Any], claim: Claim) -> None:
    """Refuse a SymPy symbol among the keys whose assumptions the claim does not share."""
    symbols = assumed_symbols(document) | (document.symbols if isinstance(document, Document) else set())
    if symbols:
        has_loads_key = keyed(document, _KEYS).get("loads") is not None
        check_assumptions(symbols, claim.rows, claim.values, has_loads_key)


def _proper_keys(document: Mapping[str, Any]) -> dict[str, Any]:
    if is_direct(document):
        raise InputError("this statement is checked directly and has no single dual row: use verify or audit")
    if "format" in document and "claim" in document:
        raise InputError("this is a certificate, not a claim: use check")
    keys = {key: as_plain(value) for key, value in keyed(document, _KEYS).items()}
    has_own_rows = "inequality" in keys or "inequalities" in keys
    if has_own_rows == (keys.get("measure") is not None):
        raise InputError("a claim needs either `measure` or `inequality`")
    misplaced, owner = (MODEL_KEYS, "measure") if has_own_rows else (OWN_KEYS, "inequality")
    for key in misplaced:
        if key in keys and key not in ("degree", "latency"):  # Both kinds of claim have terms.
            raise InputError(f"{key}: it goes with `{owner}`")
    return keys


def _listed(keys: Mapping[str, Any], key: str, read: Callable[[Any], _Item]) -> tuple[_Item, ...]:
    return tuple(optional(keys, key, lambda items: read_list(items, read), ()))


def _read_least(least: object, values: Mapping[str, Value]) -> Number | None:
    """The key `least`: a number, or true for the claim's own gamma, or false for no assertion."""
    if str(least).strip().lower() not in ("true", "false"):
        return read_number(least)
    if "gamma" not in values:
        raise InputError("it needs a value for gamma, or must itself be the number")
    if not read_flag(least):
        return None
    if not isinstance(gamma := values["gamma"], Number):
        raise InputError("`find` and `least` need a number for gamma")
    return gamma


def _read_pair(read_expression: Callable[[str], Node], pair: object) -> tuple[Node, Node]:
    if not isinstance(pair, list | tuple) or len(pair) != 2:
        raise InputError(f"expected a pair of loads, such as [4, 1], not {quoted(pair)}")
    first, second = (load if isinstance(load, str) else str(read_number(load)) for load in pair)
    return read_expression(first), read_expression(second)


def _check_assertions(claim: Claim, keys: Mapping[str, Any], read_expression: Callable[[str], Node]) -> None:
    for name in claim.find:
        if name not in claim.open:
            raise InputError(f"find: {quoted(name)} is not an unknown that [values] leaves open")
    if not claim.find and claim.least is None:
        return
    for text in keys.get("values", {}).values():
        if isinstance(text, str) and "gamma" in read_expression(text).names():
            raise InputError("`find` and `least` vary gamma, so no other value may be written in terms of it")
