"""The oracles for n players. Their rows are finitely many, but are still never written out."""

from exactlp.cutting.oracles.finite.base import FiniteOracle, Resource
from exactlp.cutting.oracles.finite.sequences import SequenceOracle
from exactlp.cutting.oracles.finite.triples import TripleOracle
from exactlp.models import Claim


def finite_oracle(claim: Claim) -> FiniteOracle:
    """The oracle for a claim about a built-in measure with a number of players."""
    assert claim.model is not None
    return SequenceOracle(claim) if claim.model.outcome.is_sequential else TripleOracle(claim)
