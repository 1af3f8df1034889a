"""The tolls that a bound's multipliers define."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from exactlp._support.result import BoundVerdict
from exactlp.bounds.bound import Bound
from exactlp.bounds.certificate import Certified
from exactlp.exact import Number
from exactlp.models.builtin.measures.tolls import Toll, Tolled


@dataclass(frozen=True)
class Tolls(Certified):
    """The best tolls of one kind, and the bound that they give."""

    view = "tolls"

    verdict: BoundVerdict
    gamma: Number | None
    """The price of anarchy under these tolls."""
    tolls: Mapping[str, Toll] | None
    """For each latency term, the toll at the loads 1, ..., n; or for any number of players, a function of the
    load, with a `table` and a polynomial `tail`. None if gamma needs infinite tolls."""
    bound: Bound = field(repr=False, compare=False)

    @property
    def limit(self) -> Number | None:
        """No tolls of this kind give a price of anarchy below this."""
        return self.bound.limit

    @property
    def limit_players(self) -> int | None:
        """For local tolls for any number of players: the n for which `limit` is the exact value."""
        return self.bound.limit_players


def tolls_of(bound: Bound) -> Tolls:
    """The tolls that the values of a bound on a tolled measure stand for."""
    model = bound.claim.model
    assert isinstance(model, Tolled)
    tolls = model.tolls(bound.values) if bound.verdict == "proved" else None
    labels = [term.label for term in model.latencies]
    by_term = None if tolls is None else dict(zip(labels, tolls, strict=True))
    return Tolls(bound.verdict, bound.gamma, by_term, bound, accepted=bound.accepted)
