"""Claims, and the dual rows of each measure."""

from typing import TYPE_CHECKING

from exactlp._support.lazy import on_first_use
from exactlp.models.claim import Claim, load_claim
from exactlp.models.model import Model
from exactlp.models.rows import pair_slacks

__all__ = ["Claim", "Model", "load_claim", "pair_slacks", "walk_terms"]

if TYPE_CHECKING:
    from exactlp.models.entry_sequences import walk_terms
else:
    __getattr__ = on_first_use(__name__, {"entry_sequences": ["walk_terms"]})
