"""From the keys of a claim to a user's own rows, and their values."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import islice, product
from typing import Any

from exactlp._support import limits
from exactlp.errors import InputError, at, quoted, unknown
from exactlp.exact import Poly
from exactlp.files.documents import optional, read_choice, read_list, read_string
from exactlp.language import Node, Vocabulary, evaluate, parse, parse_relations, read_number
from exactlp.models.functions import refuse_root
from exactlp.models.names import names_in, read_name, read_named
from exactlp.models.own.conditions import ConditionReader
from exactlp.models.own.definitions import read_definitions
from exactlp.models.own.rows import Inequality, OwnRows, Sense, Written
from exactlp.models.own.sentences import plain_sentence, row_and_conditions, without_full_stop
from exactlp.models.own.settable import check_ranges
from exactlp.models.own.slacks import OwnAlgebra
from exactlp.models.own.slips import check_unknown, is_doubtful, refuse_unused
from exactlp.models.own.templates import OF_A_TERM, closed_row, plain_rows
from exactlp.models.polynomials.slack import AtLeast
from exactlp.models.values import Value, numbers_among

_TEXT_KEYS = ("inequality", "inequalities", "where", "minimize", "maximize")
OWN_KEYS = (*_TEXT_KEYS, "loads", "load_names", "parameters", "free", "unknowns", "functions", "settable")
_KINDS = ("integer", "real")
_LOADS = ("K", "O")


class OwnReader:
    """Reads all the text of one claim with one vocabulary, so that a name means the same throughout."""

    def __init__(self, keys: Mapping[str, Any], fixed_parameters: Collection[str] = ()) -> None:
        for first, second in (("inequality", "inequalities"), ("minimize", "maximize")):
            if first in keys and second in keys:
                raise InputError(f"give {first} or {second}, not both")
        self.keys = keys
        self.fixed_parameters = fixed_parameters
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
        texts = _texts_in(
            [self.keys.get(key) for key in (*_TEXT_KEYS, "tight_pairs", "functions", "latency")]
        )
        mentioned = names_in(map(plain_sentence, texts))
        mentioned.update([*self.known, "gamma"])
        for load in _LOADS:
            if load in mentioned and load not in self.load_names:
                loads = " and ".join(self.load_names)
                raise InputError(f"load_names: the loads are {loads}, so {load} cannot be a name")
        return Vocabulary(self.load_names, self.known, mentioned)

    def expression(self, text: str) -> Node:
        return parse(without_full_stop(text), (), self.vocabulary)

    def read(self) -> tuple[OwnRows, dict[str, Value]]:
        with at("[values]"):
            values, as_written = self._values(self.given)
        terms, functions = read_definitions(self.keys, self.vocabulary)
        written = Written((), self.load_names, terms, functions, as_written)
        written = replace(written, inequalities=self._as_read(written, values))
        with at(self.key):
            inequalities = tuple(plain_rows(written, self._conditions(values)))
        sense, objective = self._objective()
        rows = OwnRows(inequalities, self.variables, self.free, sense, objective, written, self.declared)
        if len(rows.unknowns) + len(self.variables) > limits.NAMES:
            raise InputError(f"the rows are past the limit of {limits.NAMES} names")
        if self.keys.get("settable") is not None:
            degree = {} if self.keys.get("degree") is None else {"degree": read_number(self.keys["degree"])}
            check_ranges(self.keys["settable"], {**degree, **values}, [*rows.unknowns, *self.parameters])
        refuse_unused(rows, values, lambda changes: self._polynomials(rows, self.given | changes))
        return replace(rows, doubtful=self._checked_names(rows)), values

    def _conditions(self, values: Mapping[str, Value]) -> ConditionReader:
        variables = dict.fromkeys(self.load_names, self.variables["K"]) | self.parameters
        return ConditionReader(variables, self.vocabulary, values, self.fixed_parameters)

    def _polynomials(self, rows: OwnRows, table: Mapping[str, object]) -> Iterator[tuple[Poly, ...]]:
        """The slack and the conditions of each row, if the claim had this table of values."""
        values, _ = self._values(table)
        algebra = OwnAlgebra(rows, values, [name for name in rows.unknowns if name not in values])
        for slack in map(algebra.slack, plain_rows(rows.written, self._conditions(values))):
            yield slack.poly, *slack.conditions

    def _read_parameters(self, table: object) -> dict[str, str]:
        if not isinstance(table, Mapping) or len(table) > limits.PARAMETERS:
            example = '{ z = "integer" }'
            raise InputError(f"expected a table of at most {limits.PARAMETERS} names, such as {example}")
        parameters = {read_name(name): read_choice(kind, _KINDS) for name, kind in table.items()}
        if set(self.load_names) & set(parameters) or len(parameters) < len(table):
            raise InputError(f"each needs a name of its own, other than {' and '.join(self.load_names)}")
        return parameters

    def _as_read(self, written: Written, values: Mapping[str, Value]) -> tuple[Inequality, ...]:
        """The rows in the claim's own words, and with >= alone."""
        conditions = self._conditions(values)
        of_a_term = [name for name in OF_A_TERM if written.terms and name not in self.known]
        seeks_gamma = self.keys.get("find") or self.keys.get("least") not in (None, False)
        varied = ["gamma"] if seeks_gamma else []
        with at("where"):
            texts = read_list(self.keys.get("where") or [], read_string)
        shared = conditions.read(map(plain_sentence, texts), "where")
        with at(self.key):
            texts = read_list(self.keys[self.key], read_string)
            if not texts:
                raise InputError("the list is empty")
        rows: list[Inequality] = []
        for body, clauses in map(row_and_conditions, texts):
            cases = conditions.cases([*shared, *conditions.read(clauses, self.key)])
            with at(self.key):
                relations = self._relations(body, [*of_a_term, *written.functions])
                for (relation, is_strict), case in product(relations, cases):
                    row = Inequality(relation, case, f"row {len(rows) + 1}")
                    rows.append(closed_row(row, written, conditions, varied) if is_strict else row)
                    if len(rows) > limits.ROWS:
                        raise InputError(f"the rows are past the limit of {limits.ROWS}")
        return tuple(rows)

    def _relations(self, text: str, functions: list[str]) -> Iterator[tuple[AtLeast, bool]]:
        """Each relation of a chain with its larger side first, and whether it is strict."""
        for left, relation, right in parse_relations(text, functions, self.vocabulary):
            if relation in ("=", "!="):
                raise InputError(f"{quoted(text)} has {relation}, where a row needs >= or <=")
            yield AtLeast(left, right) if ">" in relation else AtLeast(right, left), "=" not in relation

    def _objective(self) -> tuple[Sense, Node]:
        sense: Sense = "maximize" if "maximize" in self.keys else "minimize"
        with at(sense):
            written = self.keys.get(sense)
            objective = self.expression("gamma" if written is None else read_string(written))
            refuse_root(objective)
        return sense, objective

    def _values(self, table: Mapping[str, object]) -> tuple[dict[str, Value], dict[str, Node]]:
        """The values, and the expressions for them, which may use the values above and the parameters."""
        values: dict[str, Value] = {}
        written: dict[str, Node] = {}
        for name, given in table.items():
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
        names = rows.unknowns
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
