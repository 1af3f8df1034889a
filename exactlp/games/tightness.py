"""Whether a bound is the true worst case: attained by a game, or the limit of layered games."""

from exactlp._support import limits
from exactlp.bounds.bound import Bound
from exactlp.cutting.places import AtPoint, AtSlope, EntrySequence, Triple
from exactlp.models import Model


def obstacle(model: Model | None) -> str | None:
    """Why no game is built that attains this model's bound, if that is known before solving."""
    if model is None:
        return "a user's own rows describe no game, so this is only an upper bound"
    return model.why_not_attained


def obstacle_of(bound: Bound) -> str | None:
    """Why no game is built that attains this proved bound; None if one is."""
    if reason := obstacle(bound.claim.model):
        return reason
    if not bound.is_least or bound.claim.values:
        return "this is not the least bound of the rows, so it is only an upper bound"
    if not all(isinstance(cut.place, AtPoint | Triple | EntrySequence) for cut, _ in bound.optimum.support):
        return "the bound rests on a ray, so games reach it only in the limit"
    players = players_needed(bound)
    if players > limits.PLAYERS:
        return f"a game that attains it has {players} players, past the limit of {limits.PLAYERS}"
    return None


def players_needed(bound: Bound) -> int:
    """How many players a game that attains the bound has."""
    assert bound.claim.model is not None
    return bound.claim.model.players or int(max(sum(cut.place.loads) for cut, _ in bound.optimum.support))


def is_tight_in_the_limit(bound: Bound) -> bool:
    """Whether the proof in docs/method.md shows that games come as near as one likes to this bound."""
    model = bound.claim.model
    if model is None or model.why_not_approached or model.players:
        return False
    if not bound.is_least or bound.claim.values:
        return False
    if not model.weighted:
        return True
    # Weights grow or shrink without end from layer to layer, so the rows that force the bound must be the
    # same at every scale: those of a monomial, or a leading form along a ray.
    for cut, _ in bound.optimum.support:
        is_monomial = len(model.latencies[cut.row].polynomial.terms) == 1
        if not is_monomial and not isinstance(cut.place, AtSlope):
            return False
    return True
