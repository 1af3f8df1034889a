"""The side conditions of a user's rows."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise

from gmpy2 import mpq

from exactlp import limits
from exactlp.errors import InputError, at, quoted
from exactlp.exact import Node, Number, Poly, parse
from exactlp.exact.rational import to_integers
from exactlp.exact.readings import Vocabulary
from exactlp.exact.syntax import Relation, parse_relations
from exactlp.exact.tokens import split_list
from exactlp.models.functions import refuse_root
from exactlp.models.slack import AtLeast
from exactlp.models.values import Value

_AND = re.compile(r",? ?\band\b|&&|;", re.IGNORECASE)
_COMMA_IN_A_NUMBER = re.compile(r"[0-9],[0-9]+\s*+(?![A-Za-z])")
_EACH_ITS_OWN = "give each its own bounds, joined by `and`, as in 1 <= K <= 10 and 1 <= O <= 10"
_MOST_NAMES = 1000
"""In one condition. Values that each use the one before twice double it with each."""


@dataclass(frozen=True)
class ConditionReader:
    """Reads conditions in the claim's own words, and checks that they are linear in the variables."""

    variables: Mapping[str, str]
    vocabulary: Vocabulary
    loads: Mapping[str, Node]
    """K and O, under the claim's names for them."""
    values: Mapping[str, Value]

    def plain(self, conditions: Iterable[AtLeast]) -> tuple[AtLeast, ...]:
        """In the variables alone, and without those that the values already meet."""
        meant = map(self._meant, conditions)
        return tuple(each for each in meant if each.polynomial(self.variables).degree() > 0)

    def _meant(self, condition: AtLeast) -> AtLeast:
        """The last value goes in first, since it may bring in those above it."""
        for name, value in reversed(list(self.values.items())):
            uses = list(condition.difference.names())
            if len(uses) > _MOST_NAMES:
                raise InputError("with its values put in, it is too long")
            if name in uses:
                condition = condition.substituted(
                    {name: value if isinstance(value, Node) else parse(str(value))}
                )
        return condition.substituted(self.loads)

    def read(self, texts: Iterable[str]) -> tuple[AtLeast, ...]:
        conditions: list[AtLeast] = []
        for text in texts:
            for listed in _AND.split(text):
                conditions += self._read_list(listed)
                if len(conditions) > limits.ROWS:
                    raise InputError(f"the conditions are past the limit of {limits.ROWS}")
        return tuple(conditions)

    def _read_list(self, text: str) -> list[AtLeast]:
        """Conditions with commas between them."""
        clauses = split_list(text)
        if len(clauses) > limits.ROWS:
            raise InputError(f"the conditions are past the limit of {limits.ROWS}")
        if len(clauses) > 1 and _COMMA_IN_A_NUMBER.search(text):
            raise _ambiguous_comma(
                text, "write a decimal point, no thousands separator, and `and` between conditions"
            )
        if len(clauses) > 1 and any(
            clause.strip() in (*self.variables, *self.vocabulary.loads) for clause in clauses
        ):
            raise _ambiguous_comma(text, _EACH_ITS_OWN)
        chains = [parse_relations(clause, (), self.vocabulary) for clause in clauses]
        if any(_is_one_range(first[-1], second[0], self.loads) for first, second in pairwise(chains)):
            raise _ambiguous_comma(text, _EACH_ITS_OWN)
        conditions = []
        for clause, chain in zip(clauses, chains, strict=True):
            with at(f"the condition {quoted(clause.strip())}"):
                for relation in chain:
                    conditions += self._closed(*relation)
        return conditions

    def _closed(self, left: Node, relation: str, right: Node) -> list[AtLeast]:
        """The relation as conditions with >= alone."""
        if relation.startswith("<"):
            left, right = right, left
        written = AtLeast(left, right)
        poly = self._polynomial(written)
        if poly.degree() < 1:
            _check_met(relation, poly.constant)
            return [written]
        if relation == "=":
            return [written, AtLeast(right, left)]
        if relation in (">=", "<="):
            return [written]
        kinds = list(self.variables.values())
        if any(kinds[index] == "real" for index in poly.present):
            raise InputError("a strict condition needs integers throughout; write it with >= or <=")
        _, denominator = to_integers(poly.terms.values())
        least_gap = parse(str(mpq(1, denominator)))
        return [AtLeast(left, Node("add", "++", (right, least_gap)))]

    def _polynomial(self, condition: AtLeast) -> Poly:
        for name in condition.difference.names():
            if name not in (*self.loads, *self.values, *self.variables):
                raise InputError(
                    f"{quoted(name)} is no load or parameter, and has no value; "
                    "a limit on an unknown is one more row of `inequality`"
                )
        if not any(condition.difference.names()):
            raise InputError("it names no load, parameter or value")
        meant = self._meant(condition)
        refuse_root(meant.difference)
        poly = meant.polynomial(self.variables)
        if poly.degree() > 1 or (poly.degree() == 1 and not poly.is_rational):
            raise InputError(
                "it must be linear in the loads and parameters, with rational coefficients; "
                "for another, take a multiple of it from the row, with a new unknown as its multiplier"
            )
        return poly


def _check_met(relation: str, difference: Number) -> None:
    """For a condition on the values alone."""
    is_met = {"=": difference == 0, "<": difference > 0, ">": difference > 0}.get(relation, difference >= 0)
    if not is_met:
        raise InputError("the claim's values do not meet it")


def _ambiguous_comma(text: str, advice: str) -> InputError:
    return InputError(f"the comma in {quoted(text.strip())} is ambiguous: {advice}")


def _is_one_range(first: Relation, second: Relation, loads: Collection[str]) -> bool:
    """Whether `a <= K` and `O <= b`, with a comma between them, may put both K and O between a and b."""
    (start, relation, last), (following, next_relation, end) = first, second
    is_list = last != following and any(last.names()) and any(following.names())
    of_the_ends = {*start.names(), *end.names()}
    are_limits = of_the_ends.isdisjoint([*loads, *last.names(), *following.names()])
    return is_list and are_limits and relation[0] == next_relation[0]
