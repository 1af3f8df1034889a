"""A claim with a value for every unknown, for those who explain or draw it."""

from dataclasses import replace

from exactlp.bounds.bound import Bound, find_bound
from exactlp.bounds.coverage import coverage
from exactlp.bounds.verify import Verification, verify_claim
from exactlp.models import Claim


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
