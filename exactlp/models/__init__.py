"""Claims, and their dual rows: those of a built-in measure, or a user's own."""

from exactlp.models.builtin.model import Model, Shapes
from exactlp.models.claim import Claim, Source, bundled_names, is_direct, load_claim, read_claim, read_source
from exactlp.models.finite.entry_sequences import walk_terms
from exactlp.models.functions import Function
from exactlp.models.own.rows import OwnRows
from exactlp.models.piecewise import Piecewise
from exactlp.models.polynomials.linear import Linear, flat_names, shaped
from exactlp.models.polynomials.rows import (
    objective_as_ratio,
    objective_of,
    pair_slacks,
    rows_of,
    slacks_of,
    stated_bound,
)
from exactlp.models.polynomials.slack import Row, Slack
from exactlp.models.settings import Settings, read_settings, with_settings
from exactlp.models.values import Value, numbers_among
