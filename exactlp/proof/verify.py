"""Deciding a claim: proved with a certificate, refuted, or undecided."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from exactlp.errors import InputError, at
from exactlp.exact import Number, Poly, evaluate
from exactlp.models import Claim
from exactlp.models.own_rows import OwnRows
from exactlp.models.rows import Slack, slacks_of
from exactlp.proof.bound import Bound, find_bound, finite_tight_pairs
from exactlp.proof.cases import Case
from exactlp.proof.certificate import Certificate, certificate_of, steps_of
from exactlp.proof.checked import accepted
from exactlp.proof.decide import decide
from exactlp.proof.finite import finite_rows
from exactlp.proof.prover import BUDGET
from exactlp.proof.tightness import TightPair, TightRay, load, tight_pairs, tight_rays
from exactlp.result import EXIT_STATUS, Result


@dataclass(frozen=True)
class Counterexample:
    K: Any
    O: Any
    slack: Number
    latency: str
    """The latency term, or the number of the user's row."""
    details: Mapping[str, Any] = field(default_factory=dict)
    """The parameters' values, the triple (a, x, b), or the entry sequence."""
    is_least: bool = False
    """No violated pair comes before it, by O and then K."""


@dataclass(frozen=True)
class Verification(Result):
    view = "verify"

    verdict: str
    """proved, refuted or undecided."""
    reason: str
    """What a proof covers, or why there is none."""
    counterexample: Counterexample | None = None
    tight_pairs: tuple[TightPair, ...] = ()
    tight_rays: tuple[TightRay, ...] = ()
    certificate: Certificate | None = field(default=None, repr=False, compare=False)
    _claim: Claim | None = field(default=None, kw_only=True, repr=False, compare=False)
    _proofs: tuple[Case, ...] = field(default=(), kw_only=True, repr=False, compare=False)
    _bound: Bound | None = field(default=None, kw_only=True, repr=False, compare=False)

    @property
    def exit_status(self) -> int:
        return EXIT_STATUS[self.verdict]


def verify_claim(claim: Claim, budget: int = BUDGET) -> Verification:
    """Decide the rows, and then whatever else the claim asserts: tight places, and that gamma is least."""
    claim.require_values(but=claim.find)
    best = _best(claim, budget) if claim.find or claim.least else None
    if best and claim.find:
        if (failure := _out_of_reach(claim, best)) is not None:
            return failure
        claim = replace(claim, values={**claim.values, **{name: best.values[name] for name in claim.find}}, find=())
    result = _finite(claim) if claim.model and claim.model.players else _all_loads(claim, budget)
    if result.verdict != "proved":
        return result
    if fault := _false_tightness(claim, result):
        return Verification("refuted", f"the rows hold, but {fault}", _claim=claim)
    if best and claim.least:
        if not best.is_least:
            return Verification("undecided", "the rows hold, but the optimum was not found", _claim=claim)
        if best.gamma != claim.values["gamma"]:
            return Verification("refuted", f"the rows hold, but the least gamma is {best.gamma}", _claim=claim, _bound=best)
        assert best.certificate is not None
        certificate = best.certificate if best.values == claim.values else result.certificate
        return replace(result, reason=f"{result.reason}; least", certificate=certificate, _bound=best)
    return result


def _best(claim: Claim, budget: int) -> Bound:
    """The least gamma over the unknowns that the claim leaves to be found, or for `least` over all."""
    if "gamma" not in claim.values or "gamma" not in claim.shapes:
        raise InputError(f"{claim.place}: `find` and `least` need a value for gamma")
    if isinstance(claim.rows, OwnRows) and (claim.rows.sense, str(claim.rows.objective)) != ("minimize", "gamma"):
        raise InputError(f"{claim.place}: `find` and `least` are about gamma, and cannot go with another objective")
    kept = {name: value for name, value in claim.values.items() if name != "gamma"}
    if claim.least and claim.model:
        if claim.find and kept:
            raise InputError(f"{claim.place}: with `least`, `find` must name every multiplier or none")
        kept = {}
    return find_bound(replace(claim, values=kept, smooth=False), budget=budget)


def _out_of_reach(claim: Claim, best: Bound) -> Verification | None:
    if best.verdict == "proved" and best.gamma <= claim.values["gamma"]:
        return None
    if best.verdict == "infeasible" or (best.verdict == "proved" and best.limit > claim.values["gamma"] >= 0):
        return Verification("refuted", "no multipliers reach it", _claim=claim, _bound=best)
    return Verification("undecided", "no multipliers were found, and none were ruled out", _claim=claim)


def coverage(claim: Claim) -> str:
    """What a proof of the claim covers."""
    if claim.model:
        players = claim.model.players
        return f"all rows for {players} players" if players else f"all {'real ' * claim.model.weighted}loads"
    assert isinstance(claim.rows, OwnRows)
    names = ["all real loads" if claim.rows.variables["K"] == "real" else "all loads"]
    names += [f"all {name}" for name in claim.variables[2:]]
    shared = [c for c in claim.rows.inequalities[0].conditions if all(c in r.conditions for r in claim.rows.inequalities)]
    ranges = [f"{c.right} <= {c.left}" if c.left.kind == "number" else str(c) for c in shared]
    return ", ".join(names) + (f" with {', '.join(ranges)}" if ranges else "")


def _confirmed(claim: Claim, certificate: Certificate, **parts: Any) -> Verification:
    if not accepted(certificate):
        return Verification("undecided", "the checker did not confirm the proof", _claim=claim)
    return Verification("proved", coverage(claim), certificate=certificate, _claim=claim, **parts)


def _all_loads(claim: Claim, budget: int) -> Verification:
    slacks = slacks_of(claim)
    decision = decide(slacks, budget)
    if decision.proofs:
        return _confirmed(
            claim,
            certificate_of(claim, {}, proofs=steps_of(decision.proofs, claim.variables)),
            tight_pairs=tuple(p for s, proof in zip(slacks, decision.proofs, strict=True) for p in tight_pairs(s, proof)),
            tight_rays=tuple(ray for slack in slacks for ray in tight_rays(slack)),
            _proofs=decision.proofs,
        )
    if decision.point is None or decision.row is None:
        swept = f", and no violation with O < {decision.clean_rows}" if decision.clean_rows else ""
        return Verification("undecided", f"no proof within the budget of {budget} steps{swept}", _claim=claim)
    slack = slacks[decision.row]
    named = {name: load(v, kind == "integer") for (name, kind), v in zip(slack.variables.items(), decision.point, strict=True)}
    return _refuted(claim, named.pop("K"), named.pop("O"), slack.poly(*decision.point), slack.label, named, decision.is_least)


def _refuted(claim: Claim, *parts: Any) -> Verification:
    counterexample = Counterexample(*parts)
    assert counterexample.slack < 0
    return Verification("refuted", "a row fails", counterexample, _claim=claim)


def _finite(claim: Claim) -> Verification:
    rows = finite_rows(claim)
    resource = rows.first_violation(claim.values)
    if resource is None:
        return _confirmed(claim, certificate_of(claim, {}, proofs=[]), tight_pairs=finite_tight_pairs(rows, claim.values))
    key, place = resource.place
    details = {"sequence": place} if key == "word" else dict(zip("axbpq", place, strict=False))
    slack = rows.slack(resource, claim.values) / (claim.values["y"] if claim.smooth else 1)
    return _refuted(claim, resource.K, resource.O, slack, rows.model.latencies[resource.term].label, details, True)


def _false_tightness(claim: Claim, result: Verification) -> str | None:
    """The first place that the claim calls tight and that is not, in any row."""
    for slope in claim.tight_slopes:
        if not any(ray.slope == slope for ray in result.tight_rays):
            return f"no row is tight along the slope {slope}"
    slacks = slacks_of(claim) if claim.tight_pairs and not (claim.model and claim.model.players) else []
    parameters = Poly.variables(len(claim.variables))[2:]
    for pair in claim.tight_pairs:
        with at(f"{claim.place}: tight_pairs"):
            k, o = (evaluate(node, dict(zip(claim.variables[2:], parameters, strict=True))) for node in pair)
        listed = any((k, o) == (tight.K, tight.O) for tight in result.tight_pairs)
        if not listed and not any(_is_tight(slack, (k, o, *parameters)) for slack in slacks):
            return f"no row is tight at ({pair[0]}, {pair[1]})"
    return None


def _is_tight(slack: Slack, point: tuple[Any, ...]) -> bool:
    return not slack.poly(*point) and (len(point) > 2 or slack.admits(point))
