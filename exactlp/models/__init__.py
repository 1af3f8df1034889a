"""Claims, and their dual rows: those of a built-in measure, or a user's own."""

from exactlp.models.builtin.model import Model
from exactlp.models.claim import Claim, load_claim
from exactlp.models.finite.entry_sequences import walk_terms
from exactlp.models.polynomials.rows import pair_slacks

__all__ = ["Claim", "Model", "load_claim", "pair_slacks", "walk_terms"]
