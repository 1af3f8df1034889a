"""The side conditions of a user's rows."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from exactlp._support import limits
from exactlp.errors import InputError, at, quoted
from exactlp.exact import Number, Poly
from exactlp.language import Node, Relation, Vocabulary, evaluate, parse, parse_relations
from exactlp.language.tokens import canonical_name, split_list
from exactlp.models.functions import refuse_root
from exactlp.models.own.ranges import Condition, Polyhedron, least_gap, refuse_negative_ranges
from exactlp.models.own.sentences import QUANTIFIER, SUCH_THAT, without_final_comma
from exactlp.models.polynomials.slack import AtLeast
from exactlp.models.values import Value

_AND = re.compile(r"\band\b|&&|(?<!\\);", re.IGNORECASE)
_COMMA_IN_A_NUMBER = re.compile(r"[0-9],[0-9]+\s*+(?![A-Za-z])")
_MOST_NAMES = 1000
"""The limit on the names in one condition. A chain of values can double their number with each link."""


class ConditionReader(NamedTuple):
    """Reads conditions in the claim's own words, and checks that they are linear in the variables."""

    variables: Mapping[str, str]
    """The kinds of the loads, under the claim's names for them, and of the parameters."""
    vocabulary: Vocabulary
    values: Mapping[str, Value]
    fixed_parameters: Collection[str] = ()
    """The values that were parameters before `--set` fixed them."""

    @property
    def loads(self) -> dict[str, Node]:
        """K and O, under the claim's names for them."""
        return {own: Node("name", load) for own, load in zip(self.vocabulary.loads, "KO", strict=True)}

    def plain(self, conditions: Iterable[AtLeast]) -> tuple[AtLeast, ...]:
        """The conditions in K, O and the parameters alone, without those that the values already meet."""
        varying = [each for each in conditions if self.polynomial(each.difference).degree() > 0]
        return tuple(AtLeast(*map(self._meant, each)).substituted(self.loads) for each in varying)

    def polynomial(self, node: Node) -> Poly:
        """The value of an expression in the variables and the claim's values."""
        names = dict(zip(self.variables, Poly.variables(len(self.variables)), strict=True))
        integers = [index for index, kind in enumerate(self.variables.values()) if kind == "integer"]
        return Poly.of(len(names), evaluate(self._meant(node), names, integers))

    def is_over_integers(self, poly: Poly) -> bool:
        kinds = list(self.variables.values())
        return all(kinds[index] == "integer" for index in poly.present)

    def region(self, conditions: Iterable[AtLeast]) -> Polyhedron:
        return Polyhedron(self.variables, (self.polynomial(each.difference) for each in conditions))

    def _meant(self, node: Node) -> Node:
        """The expression with the values put in. The last goes first, since it may use those above it."""
        for name, value in reversed(list(self.values.items())):
            uses = list(node.names())
            if len(uses) > _MOST_NAMES:
                raise InputError("with its values put in, it is too long")
            if name in uses:
                node = node.substituted({name: value if isinstance(value, Node) else parse(str(value))})
        return node

    # ---- From text to relations ----

    def read(self, texts: Iterable[str], key: str) -> list[Condition]:
        """The conditions in these texts, which stand under this key of the claim."""
        conditions: list[Condition] = []
        with at(key):
            for text in texts:
                for clause, chain in self._chains(text):
                    place = f"the condition {quoted(clause.strip())}"
                    with at(place):
                        conditions += [self._condition(relation, f"{key}: {place}") for relation in chain]
                    if len(conditions) > limits.ROWS:
                        raise InputError(f"the conditions are past the limit of {limits.ROWS}")
        return conditions

    def _chains(self, text: str) -> list[tuple[str, list[Relation]]]:
        """Each condition's text, with its relations."""
        quantifier = QUANTIFIER.match(text)
        if quantifier is None:
            return self._joined(text, is_quantified=False)
        text = text[quantifier.end() :]
        listed, *conditions = SUCH_THAT.split(text, maxsplit=1)
        names = [
            _bare_name(item) for part in _parts(without_final_comma(listed)) for item in split_list(part)
        ]
        if all(names):  # As in "for all K and O".
            self._check_quantified(names)
            return [chain for rest in conditions for chain in self._joined(rest, is_quantified=False)]
        chains = self._joined(text, is_quantified=True)
        for _, chain in chains:
            left, _, right = chain[0]
            subject = list((right if len(chain) > 1 or not any(left.names()) else left).names())
            self._check_quantified(subject[:1])
        return chains

    def _check_quantified(self, names: Iterable[str]) -> None:
        for name in names:
            if name not in (*self.variables, *self.fixed_parameters):
                raise InputError(
                    f"`for all` is for loads and parameters, and {quoted(name)} is neither: "
                    "list it in `parameters`, or write `where`"
                )

    def _joined(self, text: str, is_quantified: bool) -> list[tuple[str, list[Relation]]]:
        parts = _parts(text)
        if len(parts) > limits.ROWS:
            raise InputError(f"the conditions are past the limit of {limits.ROWS}")
        return [chain for part in parts for chain in self._listed(part, is_quantified)]

    def _listed(self, text: str, is_quantified: bool) -> list[tuple[str, list[Relation]]]:
        """Read conditions with commas between them. The first may be for a list of names, as K, O >= 1 is."""
        clauses = split_list(text)
        if len(clauses) > limits.ROWS:
            raise InputError(f"the conditions are past the limit of {limits.ROWS}")
        if len(clauses) > 1 and _COMMA_IN_A_NUMBER.search(text):
            raise _ambiguous_comma(
                text, "write a decimal point, no thousands separator, and `and` between conditions"
            )
        K, O = self.vocabulary.loads
        each_its_own = f"give each its own bounds, joined by `and`, as in 1 <= {K} <= 10 and 1 <= {O} <= 10"
        names = list(takewhile(bool, map(_bare_name, clauses[:-1])))
        clauses = clauses[len(names) :]
        if (names or len(clauses) > 1) and any(map(_bare_name, clauses)):
            raise _ambiguous_comma(text, each_its_own)
        chains = [parse_relations(clause, (), self.vocabulary) for clause in clauses]
        if any(_is_one_range(first[-1], second[0], self.loads) for first, second in pairwise(chains)):
            raise _ambiguous_comma(text, each_its_own)
        if any([relation for _, relation, _ in chain].count("!=") > 1 for chain in chains):
            raise InputError(f"the chain of != in {quoted(text.strip())} is ambiguous: join them with `and`")
        if names and not self._shares_its_bound(names, chains[0], is_quantified):
            raise _ambiguous_comma(text, each_its_own)
        _, relation, bound = chains[0][0]
        shared = [(text, [(Node("name", name), relation, bound)]) for name in names]
        return [*shared, *zip(clauses, chains, strict=True)]

    def _shares_its_bound(self, names: list[str], chain: list[Relation], is_quantified: bool) -> bool:
        """Whether the names share the bound that follows. In "for all K, a <= 1", it may be for a alone."""
        last, _, bound = chain[0]
        if len(chain) > 1 or last.kind != "name":
            return False
        listed = {*names, last.value}
        are_alike = len({name in self.loads for name in listed}) == 1
        return listed.isdisjoint(bound.names()) and (are_alike or not is_quantified)

    def _condition(self, relation: Relation, place: str) -> Condition:
        left, symbol, right = relation
        if symbol.startswith("<"):
            left, symbol, right = right, symbol.replace("<", ">"), left
        sides = AtLeast(left, right)
        names = list(sides.difference.names())
        for name in names:
            if name not in (*self.values, *self.variables):
                raise InputError(
                    f"{quoted(name)} is no load or parameter, and has no value; "
                    "a limit on an unknown is one more row of `inequality`"
                )
        if not names:
            raise InputError("it names no load, parameter or value")
        refuse_root(self._meant(sides.difference))
        larger, smaller = map(self.polynomial, sides)
        poly = larger - smaller
        if poly.degree() > 1 or (poly.degree() == 1 and not poly.is_rational):
            raise InputError(
                "it must be linear in the loads and parameters, with rational coefficients; "
                "for another, take a multiple of it from the row, with a new unknown as its multiplier"
            )
        if poly.degree() < 1 and not holds(poly.constant, symbol):
            raise InputError("the claim's values do not meet it")
        has_values = any(name in self.values for name in names)
        return Condition(sides, symbol, larger, smaller, has_values, self.is_over_integers(poly), place)

    # ---- From relations to conditions with >= alone ----

    def cases(self, conditions: Sequence[Condition]) -> list[tuple[AtLeast, ...]]:
        """All the conditions of one row, with >= alone. There is one case, unless a != splits it."""
        refuse_negative_ranges(conditions, self.variables)
        cases: list[tuple[AtLeast, ...]] = [()]
        weak = [condition.sides for condition in conditions if condition.relation == ">="]
        for condition in conditions:
            with at(condition.place):
                cases = [(*case, *more) for case in cases for more in self._closed(condition, [*weak, *case])]
                if len(cases) > limits.ROWS:
                    raise InputError(f"the rows are past the limit of {limits.ROWS}")
        return cases

    def _closed(self, condition: Condition, others: Iterable[AtLeast]) -> list[tuple[AtLeast, ...]]:
        """The ways to meet one condition, apart from a side of != that the others plainly rule out."""
        sides, poly = condition.sides, condition.poly
        turned = AtLeast(sides.right, sides.left)
        if poly.degree() < 1 or condition.relation == ">=":
            return [(sides,)]
        if condition.relation == "=":
            return [(sides, turned)]
        if not condition.is_over_integers:
            raise InputError("a strict condition needs integers throughout; write it with >= or <=")
        above, below = sides.by(least_gap(poly)), turned.by(least_gap(poly))
        if condition.relation == ">":
            return [(above,)]
        region = self.region(others)
        if region.keeps_non_negative(poly):
            return [(above,)]
        return [(below,)] if region.keeps_non_negative(-poly) else [(below,), (above,)]


def holds(difference: Number, relation: str) -> bool:
    """Whether two numbers stand in the relation, given the left one minus the right one."""
    signs = {">=": (0, 1), ">": (1,), "=": (0,), "!=": (-1, 1), "<": (-1,), "<=": (-1, 0)}
    return (difference > 0) - (difference < 0) in signs[relation]


def _parts(text: str) -> list[str]:
    """The text between each `and` and the next."""
    *firsts, last = _AND.split(text)
    return [*map(without_final_comma, firsts), last]


def _bare_name(text: str) -> str:
    """The name that is all of the text, or else the empty string."""
    try:
        return canonical_name(text)
    except InputError:
        return ""


def _ambiguous_comma(text: str, advice: str) -> InputError:
    return InputError(f"the comma in {quoted(text.strip())} is ambiguous: {advice}")


def _is_one_range(first: Relation, second: Relation, loads: Collection[str]) -> bool:
    """Whether `a <= K` and `O <= b`, with a comma between them, may put both K and O between a and b."""
    (start, relation, last), (following, next_relation, end) = first, second
    is_list = last != following and any(last.names()) and any(following.names())
    of_the_ends = {*start.names(), *end.names()}
    are_limits = of_the_ends.isdisjoint([*loads, *last.names(), *following.names()])
    return is_list and are_limits and relation[0] == next_relation[0]
