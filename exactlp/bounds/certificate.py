"""Writing a certificate, in the format of docs/certificates.md."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from gmpy2 import mpq

from exactlp import checker
from exactlp._support.result import Result
from exactlp.bounds.side_proofs import condition_proofs, positive_divisors
from exactlp.cutting.master import WeightedCuts
from exactlp.exact import Algebraic, Number, Poly, common_field, coordinates, sqrt, sum_text, theta_of
from exactlp.exact.text import discriminant_parts
from exactlp.language import Node
from exactlp.models import (
    Claim,
    Function,
    Model,
    OwnRows,
    Piecewise,
    objective_as_ratio,
    rows_of,
    stated_bound,
)
from exactlp.prover.tree import Case

Certificate = dict[str, Any]


@dataclass(frozen=True)
class Certified(Result):
    """A result that may have a certificate."""

    accepted: Certificate | None = field(default=None, kw_only=True, repr=False, compare=False)
    """What the checker accepted. It is for the package alone, which never changes it."""

    @property
    def certificate(self) -> Certificate | None:
        """A fresh copy of the certificate, for `exactlp.check` or `json.dump`; None if there is none."""
        return json.loads(json.dumps(self.accepted))

    @cached_property
    def headline(self) -> checker.Headline | None:
        """What the checker reads the certificate to cover. The reports word this, and not the claim."""
        certificate = self.certificate
        return checker.headline_of(certificate) if certificate else None


def certificate_of(
    claim: Claim, found: Mapping[str, Any], kind: str = "bound", **evidence: Any
) -> Certificate:
    """The certificate for a claim, with the values `found` for its open unknowns.

    `evidence` gives its further keys, such as `proofs`, with numbers and polynomials not yet written as text.
    """
    witnesses: list[Number] = []
    if claim.model:
        model = claim.model
        stated = _model_keys(model)
        witnesses += model.witnesses
        if "proofs" in evidence and model.functions:
            evidence["proofs"] = [*evidence["proofs"], *steps_of(condition_proofs(model), claim.variables)]
    else:
        assert claim.own is not None
        stated = _own_keys(claim.own)
        rows_of(claim, witnesses)
        if claim.open:
            objective_as_ratio(claim, witnesses)
            stated_bound(replace(claim, values={**claim.values, **found}), witnesses)
        if divisors := positive_divisors(claim):
            evidence["divisors"] = [
                {"divisor": poly, "least": least, "proof": steps_of([proof], claim.variables)[0]}
                for poly, least, proof in divisors
            ]
    if claim.open:
        stated["unknowns"] = list(claim.open)
    stated["values"] = {**claim.values, **found}
    for name, length in claim.shapes.items():
        value = stated["values"].get(name)
        if length and isinstance(value, Number):  # One multiplier that stands for those of all positions.
            stated["values"][name] = (value,) * length
    body = {"claim": stated, "witnesses": list(dict.fromkeys(witnesses)), **evidence}
    written = Writer(body, claim.variables).written
    return {"format": "exactlp-certificate", "version": 1, "kind": kind, **written}


def steps_of(proofs: Iterable[Case], variables: Sequence[str]) -> list[list[list[Any]]]:
    """Each proof as a certificate lists it: depth first, and with the variables by name."""
    return [
        [[variables[part] if isinstance(part, int) else part for part in case.step] for case in proof.walk()]
        for proof in proofs
    ]


def weighted_cuts(support: WeightedCuts) -> list[dict[str, Any]]:
    return [{"row": cut.row, "weight": weight, **cut.place.as_keys()} for cut, weight in support]


def _model_keys(model: Model) -> dict[str, Any]:
    def sources(functions: Sequence[Function]) -> list[Any]:
        return [f.source if isinstance(f.source, Node) else f.source[: model.players] for f in functions]

    keys: dict[str, Any] = {
        "measure": model.measure,
        "degree": model.degree,
        "latency": sources(model.latencies) if model.degree is None else None,
        "perceived": sources(model.perceived) or None,
        "weighted": model.weighted,
        "epsilon": model.epsilon,
        "players": model.players,
        "social": model.social,
        "kind": model.kind,
    }
    if model.chosen and model.functions:
        keys[model.chosen.key] = model.functions
    return {key: value for key, value in keys.items() if value is not None}


def _own_keys(rows: OwnRows) -> dict[str, Any]:
    extras: dict[str, Any] = {"parameters": dict(list(rows.variables.items())[2:]), "free": list(rows.free)}
    if not rows.minimises_gamma:
        extras[rows.sense] = rows.objective
    keys = {"inequalities": [str(row) for row in rows.inequalities], "loads": rows.variables["K"]}
    return keys | {key: value for key, value in extras.items() if value}


class Writer:
    """Turns every number and polynomial of a structure into text, over one generator for all irrationals."""

    def __init__(self, body: dict[str, Any], variables: list[str]) -> None:
        self.variables = variables
        self.field = common_field(_numbers_in(body))
        self.name, self.scale = "_t", mpq(1)
        head: dict[str, Any] = {}
        if self.field:
            # The checker wants a monic polynomial, so its generator is ours times the leading coefficient.
            minpoly, self.scale = self.field.minpoly, mpq(self.field.minpoly[-1])
            head["field"] = {
                "minpoly": [str(c * self.scale ** (len(minpoly) - 2 - k)) for k, c in enumerate(minpoly)],
                "interval": [str(end * self.scale) for end in self.field.interval],
            }
            generator = theta_of(self.field) * self.scale
            witnesses = [self.text(generator), *map(self.text, body["witnesses"])]
            is_square_root = minpoly[1:] == (0, 1) and generator > 0
            if is_square_root and _root_in_text(minpoly) in [generator, *body["witnesses"]]:
                self.name = str(generator)
        else:
            witnesses = list(map(self.text, body["witnesses"]))
        written = self.text(body | {"witnesses": list(dict.fromkeys(witnesses))})
        self.written = {"claim": written.pop("claim"), **head, **written}
        if not witnesses:
            del self.written["witnesses"]

    def text(self, item: Any) -> Any:
        if isinstance(item, Mapping):
            return {key: self.text(value) for key, value in item.items()}
        if isinstance(item, list | tuple):
            return [self.text(value) for value in item]
        if isinstance(item, Poly):
            return self._sum(sorted(item.terms.items(), reverse=True))
        if isinstance(item, Piecewise):
            tail = self._sum(sorted(item.tail.terms.items(), reverse=True), ["x"])
            return {"table": self.text(item.table), "tail": tail}
        if isinstance(item, Algebraic):
            return self._sum([((), item)])
        return item if isinstance(item, int | str) else str(item)

    def _sum(self, terms: list[tuple[tuple[int, ...], Number]], variables: Sequence[str] = ()) -> str:
        names = [self.name, *(variables or self.variables)]
        return sum_text(
            (c / self.scale**k, zip(names, [k, *exponents], strict=False))
            for exponents, value in terms
            for k, c in enumerate(coordinates(value, self.field))
        )


def _root_in_text(minpoly: Sequence[int]) -> Number:
    """The square root that a quadratic irrational is printed with, for which the checker needs a witness.

    It need not be the number itself: the root of a long n is printed as sqrt(4n)/2.
    """
    return sqrt(discriminant_parts(minpoly)[1])


def _numbers_in(item: Any) -> Iterable[Number]:
    if isinstance(item, Poly):
        yield from item.terms.values()
    elif isinstance(item, Piecewise):
        yield from (*item.table, *item.tail.terms.values())
    elif isinstance(item, Mapping | list | tuple):
        for part in item.values() if isinstance(item, Mapping) else item:
            yield from _numbers_in(part)
    else:
        yield item
