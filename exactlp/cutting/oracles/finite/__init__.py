"""The oracles for n players. Their rows are finitely many, but are still never written out."""

from exactlp.cutting.oracles.finite.base import FiniteOracle, Resource
from exactlp.cutting.oracles.finite.sequences import SequenceOracle
from exactlp.cutting.oracles.finite.triples import TripleOracle
from exactlp.models import Claim
from exactlp.models.model import FiniteForm

__all__ = ["FiniteOracle", "Resource", "finite_rows"]

_FORMS: dict[FiniteForm, type[TripleOracle | SequenceOracle]] = {
    "triples": TripleOracle,
    "entry sequences": SequenceOracle,
}


def finite_oracle(claim: Claim) -> FiniteOracle:
    """The oracle for a claim about a built-in measure with a number of players."""
    assert claim.model is not None
    return _FORMS[claim.model.FINITE_FORM](claim)
