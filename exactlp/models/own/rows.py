"""A user's own rows: inequalities in K and O, with side conditions, parameters and an objective."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from exactlp._support.result import Frozen
from exactlp.language import Node
from exactlp.models.polynomials.slack import AtLeast

Sense = Literal["minimize", "maximize"]


@dataclass(frozen=True)
class Inequality:
    """One row, which must hold wherever its conditions do."""

    relation: AtLeast
    conditions: tuple[AtLeast, ...]
    label: str = field(default="", compare=False)
    """How reports name it: by its number, its latency term, or both."""

    def __str__(self) -> str:
        if not self.conditions:
            return str(self.relation)
        return f"{self.relation} where {' and '.join(map(str, self.conditions))}"


@dataclass(frozen=True)
class Written(Frozen):
    """The rows in the claim's own words, before anything is put in. Reports show these."""

    inequalities: tuple[Inequality, ...]
    load_names: tuple[str, str] = ("K", "O")
    terms: tuple[Node, ...] = ()
    """The latency terms, for each of which a template holds."""
    functions: Mapping[str, Node] = field(default_factory=dict)
    """Each is in x, and in the functions before it."""
    values: Mapping[str, Node] = field(default_factory=dict)
    """The values that are given as text."""

    @property
    def conditions(self) -> list[AtLeast]:
        return [condition for row in self.inequalities for condition in row.conditions]

    @property
    def is_one_template(self) -> bool:
        """Whether there is one row for each term, which then names it, as in a built-in model."""
        return bool(self.terms) and len(self.inequalities) == 1


@dataclass(frozen=True)
class OwnRows(Frozen):
    """What a claim has in place of a built-in model."""

    inequalities: tuple[Inequality, ...]
    """In K and O, with each template written out, and each value put into the conditions."""
    variables: Mapping[str, str]
    """K, O and then the parameters, each "integer" or "real", and all non-negative."""
    free: tuple[str, ...]
    """The unknowns that may be negative."""
    sense: Sense
    objective: Node
    written: Written = field(compare=False)
    declared: tuple[str, ...] | None = field(default=None, compare=False)
    """The unknowns, if the claim lists them."""
    doubtful: frozenset[str] = field(default=frozenset(), compare=False)
    """The unknowns that may be stray text."""

    @property
    def parameters(self) -> list[str]:
        return list(self.variables)[2:]

    @property
    def unknowns(self) -> dict[str, int | None]:
        """The names that need a value, those of the objective first. As in a model, None means a number."""
        found = dict.fromkeys(name for row in self.inequalities for name in row.relation.difference.names())
        ordered = [name for name in self.objective.names() if name in found] + list(found)
        return dict.fromkeys(name for name in ordered if name not in self.variables)

    @property
    def minimises_gamma(self) -> bool:
        return (self.sense, str(self.objective)) == ("minimize", "gamma")


def shared_conditions(rows: tuple[Inequality, ...]) -> tuple[AtLeast, ...]:
    """The conditions that every row has, in the order of the first, once each."""
    first = dict.fromkeys(rows[0].conditions)
    return tuple(condition for condition in first if all(condition in row.conditions for row in rows))
