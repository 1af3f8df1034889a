"""From the keys of a claim to a user's own rows, and their values."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import islice
from typing import Any

from exactlp import limits
from exactlp.errors import InputError, at, quoted, unknown
from exactlp.exact import Node, evaluate, parse, read_number
from exactlp.exact.readings import Vocabulary
from exactlp.exact.syntax import parse_relations
from exactlp.exact.words import CLAUSE_WORDS
from exactlp.files.documents import optional, read_choice, read_list, read_string
from exactlp.models.functions import refuse_root
from exactlp.models.names import check_unknown, is_doubtful, names_in, read_name, read_named
from exactlp.models.own import TEXT_KEYS
from exactlp.models.own.conditions import ConditionReader
from exactlp.models.own.definitions import read_definitions, written_out
from exactlp.models.own.rows import Inequality, OwnRows, Sense, Written
from exactlp.models.own.templates import OF_A_TERM, Definitions
from exactlp.models.slack import AtLeast
from exactlp.models.values import Value, numbers_among

_KINDS = ("integer", "real")
_LOADS = ("K", "O")
_CLAUSE = re.compile(rf"\b(?:{'|'.join(CLAUSE_WORDS)})\b", re.IGNORECASE)


class OwnReader:
    """Reads all the text of one claim with one vocabulary, so that a name means the same throughout."""

    def __init__(self, keys: Mapping[str, Any]) -> None:
        for first, second in (("inequality", "inequalities"), ("minimize", "maximize")):
            if first in keys and second in keys:
                raise InputError(f"give {first} or {second}, not both")
        self.keys = keys
        self.key = "inequality" if "inequality" in keys else "inequalities"
        self.load_names = optional(keys, "load_names", _read_load_names, _LOADS)
        self.parameters = optional(keys, "parameters", self._read_parameters, {})
        kind = optional(keys, "loads", lambda value: read_choice(value, _KINDS), "integer")
        self.variables = dict.fromkeys(_LOADS, kind) | self.parameters
        with at("[values]"):
            self.given = read_named(keys.get("values", {}))
        self.declared = optional(keys, "unknowns", _read_names)
        self.free = optional(keys, "free", _read_names, ())
        unknowns = self.declared
        if unknowns is None:
            unknowns = (*self.free, *optional(keys, "find", _read_names, ()))
        self.known = frozenset([*self.load_names, *self.parameters, *self.given, *unknowns])
        self.vocabulary = self._vocabulary()

    def _vocabulary(self) -> Vocabulary:
        texts = _texts_in([self.keys.get(key) for key in (*TEXT_KEYS, "tight_pairs", "functions", "latency")])
        mentioned = names_in(texts)
        mentioned.update([*self.known, "gamma"])
        for load in _LOADS:
            if load in mentioned and load not in self.load_names:
                loads = " and ".join(self.load_names)
                raise InputError(f"load_names: the loads are {loads}, so {load} cannot be a name")
        return Vocabulary(self.load_names, self.known, mentioned)

    def expression(self, text: str) -> Node:
        return parse(text, (), self.vocabulary)

    def read(self) -> tuple[OwnRows, dict[str, Value]]:
        with at("[values]"):
            values, as_written = self._values()
        terms, functions = read_definitions(self.keys, self.vocabulary)
        loads = {own: Node("name", load) for own, load in zip(self.load_names, _LOADS, strict=True)}
        conditions = ConditionReader(self.variables, self.vocabulary, loads, values)
        of_a_term = [name for name in OF_A_TERM if terms and name not in self.known]
        as_read = self._written(conditions, [*of_a_term, *functions])
        written = Written(as_read, self.load_names, terms, functions, as_written)
        inequalities = self._plain(written, conditions, values)
        sense, objective = self._objective()
        rows = OwnRows(inequalities, self.variables, self.free, sense, objective, written, self.declared)
        if len(rows.names()) + len(self.variables) > limits.NAMES:
            raise InputError(f"the rows are past the limit of {limits.NAMES} names")
        used = _names_used(rows)
        for name in values:
            if name not in used:
                raise InputError(f"[values]: {unknown('name', name, rows.names())}")
        return replace(rows, doubtful=self._checked_names(rows)), values

    def _plain(
        self, written: Written, conditions: ConditionReader, values: Mapping[str, Value]
    ) -> tuple[Inequality, ...]:
        """The rows in K and O, with each template written out."""
        has_real_loads = self.variables["K"] == "real"
        definitions = Definitions(
            written.functions, numbers_among(values), has_real_loads, self.vocabulary.mentioned
        )
        rows = []
        with at(self.key):
            for row in written_out(written, definitions):
                relation = row.relation.substituted(conditions.loads)
                rows.append(Inequality(relation, conditions.plain(row.conditions), row.label))
        return tuple(rows)

    def _read_parameters(self, table: object) -> dict[str, str]:
        if not isinstance(table, Mapping) or len(table) > limits.PARAMETERS:
            example = '{ z = "integer" }'
            raise InputError(f"expected a table of at most {limits.PARAMETERS} names, such as {example}")
        parameters = {read_name(name): read_choice(kind, _KINDS) for name, kind in table.items()}
        if set(self.load_names) & set(parameters) or len(parameters) < len(table):
            raise InputError(f"each needs a name of its own, other than {' and '.join(self.load_names)}")
        return parameters

    def _written(self, conditions: ConditionReader, functions: list[str]) -> tuple[Inequality, ...]:
        with at("where"):
            shared = conditions.read(read_list(self.keys.get("where") or [], read_string))
        rows: list[Inequality] = []
        with at(self.key):
            for text in read_list(self.keys[self.key], read_string):
                body, *clauses = _CLAUSE.split(text, maxsplit=1)
                if clauses:
                    body = body.rstrip().removesuffix(",")
                own = conditions.read(clauses)
                for relation in self._relations(body, functions):
                    rows.append(Inequality(relation, shared + own, f"row {len(rows) + 1}"))
            if not rows:
                raise InputError("the list is empty")
        return tuple(rows)

    def _relations(self, text: str, functions: list[str]) -> Iterator[AtLeast]:
        for left, relation, right in parse_relations(text, functions, self.vocabulary):
            if relation not in (">=", "<="):
                raise InputError(f"{quoted(text)} has {relation}, where a row needs >= or <=")
            yield AtLeast(left, right) if relation == ">=" else AtLeast(right, left)

    def _objective(self) -> tuple[Sense, Node]:
        sense: Sense = "maximize" if "maximize" in self.keys else "minimize"
        with at(sense):
            written = self.keys.get(sense)
            objective = self.expression("gamma" if written is None else read_string(written))
            refuse_root(objective)
        return sense, objective

    def _values(self) -> tuple[dict[str, Value], dict[str, Node]]:
        """The values, and the expressions for them, which may use the values above and the parameters."""
        values: dict[str, Value] = {}
        written: dict[str, Node] = {}
        for name, given in self.given.items():
            with at(name):
                if name in (*self.load_names, *self.parameters):
                    raise InputError("a load or a parameter cannot have a value; restrict it with `where`")
                if isinstance(given, str):
                    written[name] = self.expression(given)
                    values[name] = self._value_of(written[name], values)
                else:
                    values[name] = read_number(given)
        return values, written

    def _value_of(self, node: Node, above: Mapping[str, Value]) -> Value:
        """A number; or the expression itself, if it depends on a parameter."""
        allowed = [*self.parameters, *above]
        for name in node.names():
            if name not in allowed:
                raise unknown("name", name, allowed)
        numbers = numbers_among(above)
        if set(node.names()) <= set(numbers):
            return evaluate(node, numbers)
        refuse_root(node)
        return node

    def _checked_names(self, rows: OwnRows) -> frozenset[str]:
        """Refuse what was not meant as an unknown, and return the names that are still in doubt."""
        names = rows.names()
        for key, listed in (("free", self.free), ("unknowns", self.declared or ())):
            for name in listed:
                if name not in names:
                    raise InputError(f"{key}: {unknown('name', name, names)}")
        undeclared = [name for name in names if name not in self.known]
        if undeclared and self.declared is not None:
            nearest = unknown("name", undeclared[0], sorted(self.known))
            raise InputError(f"{quoted(undeclared[0])} has no value, and is not among `unknowns`: {nearest}")
        if rows.objective.kind == "name" and rows.objective.value in undeclared:
            undeclared.remove(rows.objective.value)
        for name in undeclared:
            others = [other for other in (*names, *self.known) if other != name]
            check_unknown(name, others, self.load_names)
        in_doubt = {
            name for name in undeclared if name in self.vocabulary.doubtful or is_doubtful(name, self.known)
        }
        return frozenset(in_doubt - set(rows.objective.names()))


def _names_used(rows: OwnRows) -> set[str]:
    written = rows.written
    conditions = [each.difference for row in written.inequalities for each in row.conditions]
    nodes = [rows.objective, *written.terms, *written.values.values(), *conditions]
    return {*rows.names(), *(name for node in nodes for name in node.names())}


def _read_names(names: object) -> tuple[str, ...]:
    return tuple(read_list(names, read_name))


def _read_load_names(names: object) -> tuple[str, str]:
    listed = _read_names(names)
    if len(set(listed)) != 2 or len(listed) != 2:
        raise InputError('expected two names, for the outcome and the optimum, such as ["x", "y"]')
    return listed[0], listed[1]


def _texts_in(items: object, depth: int = 3) -> Iterator[str]:
    """The strings of a list or a table, or of those within it."""
    if isinstance(items, str):
        yield items
    elif isinstance(items, list | tuple | Mapping) and depth:
        for item in islice(items.values() if isinstance(items, Mapping) else items, limits.ROWS):
            yield from _texts_in(item, depth - 1)
