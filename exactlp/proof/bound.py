"""From a claim with open unknowns to its least bound, proved and checked."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from exactlp.errors import InputError
from exactlp.exact import Number
from exactlp.lp import Program
from exactlp.models import Claim
from exactlp.models.linear import flat_names, shaped
from exactlp.models.own_rows import OwnRows
from exactlp.models.rows import objective_of, rows_of
from exactlp.models.values import has_smoothness, is_free
from exactlp.proof.all_loads import AllLoads
from exactlp.proof.certificate import Certificate, certificate_of, steps_of, weighted_rows
from exactlp.proof.checked import accepted
from exactlp.proof.cuts import Cut
from exactlp.proof.digits import in_decimals
from exactlp.proof.finite import Finite, finite_rows
from exactlp.proof.optimise import Optimum, optimise
from exactlp.proof.prover import BUDGET
from exactlp.proof.relaxation import Problem, Relaxation
from exactlp.proof.tightness import MOST_PAIRS, TightPair, TightRay, tight_pairs, tight_rays
from exactlp.result import EXIT_STATUS, Result


@dataclass(frozen=True)
class Bound(Result):
    """The best bound that the rows give."""

    view = "bound"

    verdict: str
    """proved, undecided, infeasible (the rows give no bound) or unbounded."""
    gamma: Number | None
    """The bound: the value of the objective."""
    values: Mapping[str, Any]
    limit: Number | None
    """The rows give no bound beyond this. It equals `gamma` when that is the optimum."""
    tight_pairs: tuple[TightPair, ...] = ()
    tight_rays: tuple[TightRay, ...] = ()
    certificate: Certificate | None = field(default=None, repr=False, compare=False)
    claim: Claim = field(kw_only=True, repr=False, compare=False)
    optimum: Optimum = field(kw_only=True, repr=False, compare=False)
    digits: int | None = field(default=None, kw_only=True, repr=False)

    @property
    def is_least(self) -> bool:
        return self.gamma is not None and self.gamma == self.limit

    @property
    def smoothness(self) -> tuple[Number, Number] | None:
        """A price of anarchy's certificate as (lambda, mu), with gamma = lambda/(1 - mu)."""
        model = self.claim.model
        if not (model and has_smoothness(model) and self.verdict == "proved" and self.values["y"]):
            return None
        return self.gamma / self.values["y"], 1 - 1 / self.values["y"]

    @property
    def exit_status(self) -> int:
        return EXIT_STATUS[self.verdict]


def dual_program(bound: Bound) -> Program:
    """The finite dual that row generation built."""
    program = Relaxation(_problem(bound.claim, BUDGET), bound.optimum.cuts).program
    if not program.is_rational():
        raise InputError("this dual has irrational coefficients, which no LP file can hold")
    return program


def find_bound(claim: Claim, digits: int | None = None, budget: int = BUDGET) -> Bound:
    problem = _problem(claim, budget)
    name = next(iter(problem.objective.parts))
    if digits is not None and (
        problem.objective.constant or list(map(abs, problem.objective.parts.values())) != [1]
    ):
        raise InputError("digits: the objective must be a single unknown")
    optimum = _by_terms(claim) if _is_separable(claim) else optimise(problem)
    if digits is not None and optimum.status == "proved":
        optimum = in_decimals(problem, optimum, name, digits)
    sign = -1 if claim.is_maximised else 1
    limit = None if optimum.limit is None else sign * optimum.limit
    unproved = Bound("undecided", None, {}, limit, claim=claim, optimum=optimum, digits=digits)
    if optimum.status == "undecided":
        return unproved
    found = shaped(optimum.values, claim.open) if optimum.values else {}
    gamma = sign * problem.objective(optimum.values) if optimum.status == "proved" else None
    certificate = _certificate(claim, optimum, found, gamma, limit)
    if not accepted(certificate):
        return replace(unproved, limit=None)
    values = {name: (found | dict(claim.values))[name] for name in claim.shapes} if found else {}
    pairs, rays = _tightness(problem, optimum, values) if gamma is not None else ((), ())
    return replace(
        unproved,
        verdict=optimum.status,
        gamma=gamma,
        values=values,
        tight_pairs=pairs,
        tight_rays=rays,
        certificate=certificate,
    )


def _problem(claim: Claim, budget: int) -> Problem:
    rows = finite_rows(claim) if claim.players else AllLoads(rows_of(claim), budget)
    free = (
        claim.rows.free
        if isinstance(claim.rows, OwnRows)
        else [n for n in claim.open if is_free(claim.rows, n)]
    )
    free_names = flat_names({name: length for name, length in claim.open.items() if name in free})
    return Problem(rows, tuple(flat_names(claim.open)), frozenset(free_names), objective_of(claim))


def _is_separable(claim: Claim) -> bool:
    return claim.model is not None and not claim.values and "F_2" in claim.open


def _by_terms(claim: Claim) -> Optimum:
    """Terms that share only gamma are solved apart, which also gives each one its own best F."""
    assert claim.model is not None
    values: dict[str, Number] = {}
    parts: list[Optimum] = []
    cuts: list[Cut] = []
    for index, term in enumerate(claim.model.latencies):
        part = optimise(_problem(Claim(replace(claim.model, latencies=(term,), degree=None), {}), BUDGET))
        rename = {
            name: name.replace("F_1.", f"F_{index + 1}.")
            for name in flat_names({"gamma": None, "F_1": claim.model.players})
        }
        moved = {id(cut): Cut(index, cut.place, cut.form.renamed(rename)) for cut in part.cuts}
        part = replace(part, support=tuple((moved[id(cut)], weight) for cut, weight in part.support))
        if part.status != "proved":
            return replace(part, cuts=list(moved.values()))
        values |= {rename[name]: value for name, value in part.values.items()}
        parts.append(part)
        cuts += moved.values()
    worst = max(parts, key=lambda part: part.values["gamma"])
    return replace(worst, values=values | {"gamma": worst.limit}, cuts=cuts)


def _certificate(
    claim: Claim, optimum: Optimum, found: dict[str, Any], gamma: Number, limit: Number
) -> Certificate:
    rows = weighted_rows(optimum.support)
    if optimum.status == "infeasible":
        return certificate_of(claim, found, "infeasible", rows=rows)
    proofs = steps_of(optimum.proofs, claim.variables)
    if optimum.status == "unbounded":
        return certificate_of(claim, found, "unbounded", proofs=proofs, direction=optimum.direction)
    return certificate_of(
        claim, found, proofs=proofs, optimality={"limit": limit, "attained": gamma == limit, "rows": rows}
    )


def _tightness(
    problem: Problem, optimum: Optimum, values: Mapping[str, Any]
) -> tuple[tuple[TightPair, ...], tuple[TightRay, ...]]:
    rows = problem.rows
    if isinstance(rows, Finite):
        return finite_tight_pairs(rows, values), ()
    assert isinstance(rows, AllLoads)
    pairs, rays = [], []
    for index, (row, proof) in enumerate(zip(rows.rows, optimum.proofs, strict=True)):
        slack = row.at(optimum.values)
        suspects = [
            cut.place["point"]
            for cut, _ in optimum.support
            if cut.row == index and list(cut.place) == ["point"]
        ]
        pairs += tight_pairs(slack, proof, suspects)
        rays += tight_rays(slack)
    return tuple(pairs), tuple(rays)


def finite_tight_pairs(rows: Finite, values: Mapping[str, Any]) -> tuple[TightPair, ...]:
    found = sorted({(r.term, r.O, r.K) for _, r in rows.scan(values, rows.players, tight=True) if r.K or r.O})
    return tuple(TightPair(k, o, rows.model.latencies[term].label) for term, o, k in found[:MOST_PAIRS])
