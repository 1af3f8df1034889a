"""Cuts from the finitely many rows for n players, found without writing the rows out."""

from exactlp.cutting.oracles.finite.base import Finite, Resource
from exactlp.cutting.oracles.finite.sequences import EntrySequences
from exactlp.cutting.oracles.finite.triples import Triples
from exactlp.models import Claim
from exactlp.models.model import FiniteForm

__all__ = ["Finite", "Resource", "finite_rows"]

_FORMS: dict[FiniteForm, type[Triples | EntrySequences]] = {
    "triples": Triples,
    "entry sequences": EntrySequences,
}


def finite_rows(claim: Claim) -> Finite:
    """The rows of a claim about a built-in measure with a number of players."""
    assert claim.model is not None
    return _FORMS[claim.model.FINITE_FORM](claim)
