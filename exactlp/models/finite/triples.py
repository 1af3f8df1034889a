"""The rows for n players that treat players alike: one for each triple (a, x, b) and latency term.

A resource has a users in K only, x in both profiles and b in O only, with a + x + b at most n.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import accumulate, product
from typing import Any

from gmpy2 import mpq

from exactlp.models.builtin.compiled import Compiled, compiled, model_row
from exactlp.models.builtin.model import Model


@dataclass(frozen=True)
class Block:
    """The rows of one term. For the social cost max, of one term and one use by the costliest player."""

    term: int
    players: int
    """How many players the triples count."""
    apart: tuple[int, ...]
    """Empty, or whether the costliest player uses the resource in K and in O."""
    formula: Compiled
    names: Mapping[str, Any]

    def part(self, k: int, o: int, x: int, b: int) -> Any:
        """The row's formula, where k and o count only the players of the triple."""
        p, q = self.apart or (0, 0)
        return self.formula({**self.names, "K": k + p, "O": o + q, "x": x, "b": b, "p": p, "q": q})

    def slack(self, a: int, x: int, b: int) -> Any:
        return self.part(a + x, b + x, x, b)


def blocks_at(model: Model, values: Mapping[str, Any]) -> list[Block]:
    """The rows of a model at these values of its unknowns, which may be numbers or linear forms."""
    n = model.players or 0
    formula = compiled(model_row(model).difference)
    uses: list[tuple[int, ...]] = list(product((0, 1), repeat=2)) if model.social == "max" else [()]
    blocks = []
    for term, (latency, perceived) in enumerate(model.tables):
        names = {
            **values,
            "e": 1 + model.epsilon,
            "n": n,
            "l": latency.__getitem__,
            "f": perceived.__getitem__,
            "C": [load * value for load, value in enumerate(latency)].__getitem__,
            "S": list(accumulate(latency)).__getitem__,
            "F": list(accumulate(perceived)).__getitem__,
        }
        for in_row, name in model.unknowns_of_term(term).items():
            names[in_row] = _by_load(values[name]) if isinstance(values[name], tuple) else values[name]
        blocks += [Block(term, n - 1 if use else n, use, formula, names) for use in uses]
    return blocks


def _by_load(entries: tuple[Any, ...]) -> Callable[[int], Any]:
    """The values at 1, ..., n as a function. No row gives any weight to its values at 0 and n + 1."""
    return [mpq(0), *entries, mpq(0)].__getitem__
