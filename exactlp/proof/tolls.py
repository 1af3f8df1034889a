"""The tolls that a bound's multipliers define."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from exactlp.exact import Number
from exactlp.proof.bound import Bound
from exactlp.proof.certificate import Certificate
from exactlp.result import Result


@dataclass(frozen=True)
class Tolls(Result):
    view = "tolls"

    verdict: str
    gamma: Number | None
    """The price of anarchy under these tolls."""
    tolls: Mapping[str, tuple[Number, ...]] | None
    """For each latency term, the toll at the loads 1, ..., n. None if gamma needs infinite tolls."""
    certificate: Certificate | None = field(repr=False, compare=False)
    bound: Bound = field(repr=False, compare=False)

    @property
    def exit_status(self) -> int:
        return self.bound.exit_status


def tolls_of(bound: Bound) -> Tolls:
    model, values = bound.claim.model, bound.values
    assert model is not None and model.players
    if bound.verdict != "proved" or (model.kind == "constant" and not values["y"]):
        return Tolls(bound.verdict, bound.gamma, None, bound.certificate, bound)
    loads, terms = range(1, model.players + 1), list(enumerate((table for table, _ in model.tables), 1))
    if model.kind == "local":
        # The least multiple of F, common to all terms, for which no toll is negative.
        multiple = max(l[k] / values[f"F_{j}"][k - 1] for j, l in terms for k in loads if l[k])
        tolls = [tuple(multiple * values[f"F_{j}"][k - 1] - l[k] for k in loads) for j, l in terms]
    elif model.kind == "constant":
        tolls = [(values[f"sigma_{j}"] / values["y"],) * len(loads) for j, _ in terms]
    else:
        tolls = [tuple((k - 1) * (l[k] - l[k - 1]) for k in loads) for _, l in terms]
    by_term = {term.label: toll for term, toll in zip(model.latencies, tolls, strict=True)}
    return Tolls(bound.verdict, bound.gamma, by_term, bound.certificate, bound)
