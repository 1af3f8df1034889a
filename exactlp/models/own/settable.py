"""The key `settable`: the names that `--set` may replace, and the range in which each makes sense."""

from collections.abc import Collection, Mapping
from contextlib import suppress

from exactlp.errors import InputError, at, quoted, unknown
from exactlp.exact import Number
from exactlp.files.documents import read_list, read_string
from exactlp.language import Relation, evaluate, parse_relations
from exactlp.models.names import read_name
from exactlp.models.own.conditions import holds
from exactlp.models.polynomials.slack import AtLeast
from exactlp.models.values import Value


def _read_ranges(items: object) -> dict[str, tuple[str, list[Relation]]]:
    """For each name, the text of its range and its relations. An item is a name, or reads as 0 <= p <= 1."""
    ranges = {}
    with at("settable"):
        for text in read_list(items, read_string):
            name, relations = _read_range(text)
            if name in ranges:
                raise InputError(f"{quoted(name)} is given twice")
            ranges[name] = text, relations
    return ranges


def _read_range(text: str) -> tuple[str, list[Relation]]:
    with suppress(InputError):
        return read_name(text), []
    relations = parse_relations(text)
    # The range must be an interval, so that a formula stays inside it once both of its ends do.
    named = {side for left, _, right in relations for side in (left, right) if any(side.names())}
    if [side.kind for side in named] != ["name"] or any(symbol == "!=" for _, symbol, _ in relations):
        raise InputError(f"expected a name, or its range as in 0 <= p <= 1, not {quoted(text)}")
    return named.pop().value, relations


def check_settable(name: str, items: object, known: Collection[str]) -> None:
    """Refuse a name that is not listed. Its range is checked later, since its value may use other values."""
    names = list(_read_ranges(items))
    if name not in names:
        cause = "it cannot be set" if name in known else unknown("name", name, names)
        raise InputError(f"{cause} (`settable` lists {', '.join(names) or 'nothing'})")


def check_ranges(items: object, values: Mapping[str, Value], names: Collection[str]) -> None:
    """Refuse a value outside its range. `names` are the claim's other names, which have no value."""
    for name, (text, relations) in _read_ranges(items).items():
        if name not in values and name not in names:
            raise InputError(f"settable: {unknown('name', name, [*values, *names])}")
        if name not in values or not relations:
            continue
        value = values[name]
        if not isinstance(value, Number):
            raise InputError(f"{name} must be a number, since the claim is for {quoted(text)}")
        for left, symbol, right in relations:
            if not holds(evaluate(AtLeast(left, right).difference, {name: value}), symbol):
                raise InputError(f"{name} = {value} is out of range: the claim is for {quoted(text)}")
