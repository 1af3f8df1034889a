"""Proofs that a potential or a toll meets its conditions at the loads past its table."""

from exactlp.models import Model
from exactlp.models.function_conditions import tail_conditions
from exactlp.prover.search import prove
from exactlp.prover.tree import Case


def condition_proofs(model: Model) -> list[Case]:
    """In the order of the certificate. A proof that is not found is left out, and the checker says so."""
    proofs = []
    for slack in tail_conditions(model):
        outcome = prove(slack)
        if outcome.proof:
            proofs.append(outcome.proof)
    return proofs
