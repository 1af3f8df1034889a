"""Deciding a claim: proved with a certificate, refuted, or undecided."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain

from exactlp._support.result import Frozen, Verdict
from exactlp.bounds.bound import Bound, find_bound
from exactlp.bounds.certificate import Certified, certificate_of, steps_of
from exactlp.bounds.check import checker_accepts
from exactlp.bounds.coverage import coverage
from exactlp.bounds.side_proofs import positive_divisors
from exactlp.bounds.solving import SearchOptions
from exactlp.bounds.tight_places import tightness_fault
from exactlp.bounds.varying import check_gamma_can_vary
from exactlp.cutting.oracles.finite import finite_oracle
from exactlp.errors import InputError
from exactlp.exact import Number, Scalar
from exactlp.models import Claim, Slack, slacks_of
from exactlp.models.claim import Labels
from exactlp.prover.budget import BUDGET, Budget
from exactlp.prover.decide import decide
from exactlp.prover.tightness import TightPair, TightRay, load, tight_pairs, tight_rays
from exactlp.prover.tree import Case, Point


@dataclass(frozen=True)
class Counterexample(Frozen):
    """Loads at which a row fails. One exact evaluation confirms it."""

    K: Scalar
    O: Scalar
    slack: Number
    """The larger side minus the smaller one, which is negative."""
    latency: str
    """The latency term, or the number of the user's row."""
    details: Mapping[str, Scalar | str] = field(default_factory=dict)
    """The parameters' values, the triple (a, x, b), or the entry sequence."""
    is_least: bool = False
    """No violated pair comes before it, by O and then K."""


@dataclass(frozen=True)
class Verification(Certified):
    """The verdict on a claim. `print` it for the report, or call `to_json()`."""

    view = "verify"

    verdict: Verdict
    reason: str
    """What a proof covers, or why there is none."""
    counterexample: Counterexample | None = None
    tight_pairs: tuple[TightPair, ...] = ()
    tight_rays: tuple[TightRay, ...] = ()
    labels: Labels = field(default_factory=Labels, kw_only=True, repr=False, compare=False)
    claim: Claim | None = field(default=None, kw_only=True, repr=False, compare=False)
    proofs: tuple[Case, ...] = field(default=(), kw_only=True, repr=False, compare=False)
    bound: Bound | None = field(default=None, kw_only=True, repr=False, compare=False)


def verify_claim(claim: Claim, budget: int | Budget = BUDGET, shortcuts: bool = True) -> Verification:
    """Decide the rows, and then whatever else the claim asserts: tight places, and the least gamma."""
    return replace(_decided(claim, SearchOptions(budget, shortcuts)), labels=claim.labels)


def decided_with_values(claim: Claim, shortcuts: bool = True) -> Verification | Bound:
    """The claim decided. Open unknowns get their best values, or a Bound says why there are none."""
    seeks_functions = claim.model is not None and claim.model.seeks_functions and "gamma" in claim.values
    states_its_least = claim.least is not None and "gamma" in claim.open
    if seeks_functions or states_its_least or set(claim.open) <= set(claim.find):
        return verify_claim(claim, shortcuts=shortcuts)
    bound = find_bound(claim, shortcuts=shortcuts)
    if bound.verdict != "proved":
        return bound
    complete = replace(claim, rows=bound.claim.rows, values={**claim.values, **bound.values}, find=())
    if claim.tight_pairs or claim.tight_slopes or claim.least is not None:
        return verify_claim(complete, shortcuts=shortcuts)
    return Verification(
        "proved",
        coverage(claim),
        tight_pairs=bound.tight_pairs,
        tight_rays=bound.tight_rays,
        accepted=bound.accepted,
        claim=complete,
        proofs=bound.optimum.proofs,
        bound=bound,
        labels=claim.labels,
    )


def _decided(claim: Claim, options: SearchOptions) -> Verification:
    if claim.model and claim.model.chosen and claim.model.seeks_functions:
        return _with_found_functions(claim, claim.model.chosen.key, options)
    if claim.least is not None and set(claim.objective.names()) & set(claim.open):
        return _least_of_open(claim, options)
    claim.require_values(but=claim.find)
    positive_divisors(claim)
    result = _with_found_values(claim, options) if claim.find else _rows(claim, options)
    if result.verdict != "proved":
        return result
    assert result.claim is not None
    if fault := tightness_fault(result.claim):
        # With `find`, other multipliers might be tight there.
        verdict = "undecided" if claim.find else fault.verdict
        return Verification(verdict, f"the rows hold, but {fault.reason}", claim=claim)
    return result if claim.least is None else _with_least(claim, result, options)


def _with_found_functions(claim: Claim, key: str, options: SearchOptions) -> Verification:
    """The claim is that some potential or tolls reach its gamma. A failed search cannot refute that."""
    if claim.least is not None:
        raise InputError(f"{claim.place}: `least` needs a stated `{key}`: a search gives only an upper bound")
    multipliers = tuple(name for name in claim.open if name != "gamma")
    claim.require_values(but=multipliers)
    best = _best(claim, options, multipliers)
    if best.verdict == "infeasible" or (best.limit is not None and best.limit > claim.numbers["gamma"]):
        return Verification("refuted", f"no {key} reach it", claim=claim, bound=best)
    if best.verdict == "proved":
        found = replace(claim, rows=best.claim.rows, values={**best.values, **claim.values}, find=())
        result = verify_claim(found, *options)
        if result.verdict == "proved":
            return result
    return Verification("undecided", f"the search found no {key} for this claim", claim=claim)


def _least_of_open(claim: Claim, options: SearchOptions) -> Verification:
    """Decide a claim that leaves its objective open, and says only what the best value of it is."""
    best = find_bound(claim, None, *options)
    if best.verdict in ("infeasible", "unbounded"):
        return Verification("refuted", f"the rows are {best.verdict}", claim=claim, bound=best)
    if not best.is_least:
        return Verification("undecided", "the least gamma was not found", claim=claim)
    if best.gamma != claim.least:
        return Verification("refuted", "the least gamma is another", claim=claim, bound=best)
    complete = replace(claim, values={**claim.values, **best.values}, find=(), least=None)
    result = verify_claim(complete, *options)
    return replace(result, accepted=best.accepted, bound=best) if result.verdict == "proved" else result


def _rows(claim: Claim, options: SearchOptions) -> Verification:
    return _finite(claim) if claim.players else _all_loads(claim, options)


def _with_found_values(claim: Claim, options: SearchOptions) -> Verification:
    """The rows at the claim's gamma, with the multipliers that give the least one."""
    best = _best(claim, options, claim.find)
    is_out_of_reach = (
        best.verdict == "proved" and best.limit is not None and best.limit > claim.numbers["gamma"]
    )
    if best.verdict == "infeasible" or is_out_of_reach:
        return Verification("refuted", "no multipliers reach it", claim=claim, bound=best)
    if best.verdict == "proved":
        found = {name: best.values[name] for name in claim.find}
        result = _rows(replace(claim, values={**claim.values, **found}, find=()), options)
        if result.verdict == "proved":
            return result
    return Verification("undecided", "no multipliers were found, and none ruled out", claim=claim)


def _with_least(claim: Claim, result: Verification, options: SearchOptions) -> Verification:
    """Decide `least`, once the rows hold. In a user's own rows, the given values count as constants."""
    best = _best(claim, options, claim.shapes if claim.model else claim.find)
    if not best.is_least:
        return Verification("undecided", "the rows hold, but the least gamma was not found", claim=claim)
    if best.gamma != claim.least:
        reason = "the rows hold, but the least gamma is another"
        return Verification("refuted", reason, claim=claim, bound=best)
    if result.claim is not None and best.values == result.claim.values:
        return replace(result, accepted=best.accepted, bound=best)
    return replace(result, bound=best)


def _best(claim: Claim, options: SearchOptions, multipliers: Collection[str]) -> Bound:
    """The least gamma over these multipliers."""
    if "gamma" not in claim.numbers or "gamma" not in claim.shapes:
        raise InputError(f"{claim.place}: `find` and `least` need a number for gamma")
    if claim.own and not claim.own.minimises_gamma:
        raise InputError(f"{claim.place}: `find` and `least` are about gamma, and take no other objective")
    if claim.numbers["gamma"] < 0 and "gamma" not in claim.rows.free:
        raise InputError(f"{claim.place}: `find` and `least` take a negative gamma only if it is `free`")
    check_gamma_can_vary(claim)
    kept = {name: value for name, value in claim.values.items() if name not in ("gamma", *multipliers)}
    return find_bound(replace(claim, values=kept, smooth=False), None, *options)


def _checked(
    claim: Claim, proofs: tuple[Case, ...], pairs: Iterable[TightPair], rays: Iterable[TightRay] = ()
) -> Verification:
    """The verdict "proved", with the tight places, if the checker accepts the proofs."""
    certificate = certificate_of(claim, {}, proofs=steps_of(proofs, claim.variables))
    if not checker_accepts(certificate):
        return Verification("undecided", "the checker did not confirm the proof", claim=claim)
    proved = Verification("proved", coverage(claim), accepted=certificate, claim=claim, proofs=proofs)
    return replace(proved, tight_pairs=tuple(pairs), tight_rays=tuple(rays))


def _all_loads(claim: Claim, options: SearchOptions) -> Verification:
    slacks = slacks_of(claim)
    decision = decide(slacks, *options)
    if decision.proofs:
        pairs = chain.from_iterable(map(tight_pairs, slacks, decision.proofs))
        return _checked(claim, decision.proofs, pairs, chain.from_iterable(map(tight_rays, slacks)))
    if decision.point is None or decision.row is None:
        _, O = claim.load_names
        swept = f", and no violation with {O} < {decision.swept_to}" if decision.swept_to else ""
        steps = Budget.of(options.budget).steps
        return Verification("undecided", f"no proof within the budget of {steps} steps{swept}", claim=claim)
    return _refuted(claim, _counterexample(slacks[decision.row], decision.point, decision.is_least))


def _counterexample(slack: Slack, point: Point, is_least: bool) -> Counterexample:
    kinds = slack.variables.values()
    K, O, *others = (load(value, kind == "integer") for value, kind in zip(point, kinds, strict=True))
    parameters = dict(zip(list(slack.variables)[2:], others, strict=True))
    return Counterexample(K, O, slack.as_stated(point), slack.label, parameters, is_least)


def _refuted(claim: Claim, counterexample: Counterexample) -> Verification:
    assert counterexample.slack < 0
    return Verification("refuted", "a row fails", counterexample, claim=claim)


def _finite(claim: Claim) -> Verification:
    oracle = finite_oracle(claim)
    resource = oracle.first_violation(claim.values)
    if resource is None:
        return _checked(claim, (), oracle.tight_pairs(claim.values))
    slack = oracle.slack(resource, claim.values) * claim.slack_scale
    label = oracle.model.latencies[resource.term].label
    found = Counterexample(resource.K, resource.O, slack, label, resource.details, is_least=True)
    return _refuted(claim, found)
