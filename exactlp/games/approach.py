"""A lower bound near a proved gamma: the ratio of a game that is built and then played exactly."""

from dataclasses import dataclass, field, fields, replace
from typing import Any, ClassVar

from gmpy2 import mpq

from exactlp._support.result import EXIT_STATUS
from exactlp.bounds.bound import Bound, find_bound
from exactlp.errors import InputError, at
from exactlp.exact import Algebraic, Number
from exactlp.games import limits
from exactlp.games.game import Game
from exactlp.games.layered.search import LayeredSearch
from exactlp.games.reading import read_positive
from exactlp.games.tightness import obstacle, obstacle_of
from exactlp.games.worst_case import played_ratio, worst_case
from exactlp.models import Claim, Model


@dataclass(frozen=True)
class Layers:
    """Consecutive layers of one kind in a layered game.

    count: how many there are.
    K, O: the loads of their resources in the two profiles, in units of their own players' weight.
    latency: the term that those resources have a multiple of.
    """

    count: int
    K: int
    O: mpq
    latency: str


@dataclass(frozen=True, kw_only=True)
class Approach(Bound):
    """A proved `Bound`, with a game that comes near it. The true worst case lies between `lower` and `gamma`.

    within: the distance from gamma that was asked for.
    game: its profile K is an equilibrium, or a walk in the listed order.
    lower: the cost of K over that of O, found by playing the game exactly.
    layers: of the game, first to last; empty if it is not a layered one.
    best_within: None if `lower` is as near as was asked. Otherwise the limits on a game stopped it short,
        and this is the least distance that they allow; `game` is then a smaller one, which is quick to build.
    """

    view: ClassVar[str] = "approach"

    within: Number
    game: Game = field(repr=False)
    lower: Number
    layers: tuple[Layers, ...] = field(default=(), repr=False)
    best_within: Number | None = None

    @property
    def lower_players(self) -> int:
        """The number of players in the game."""
        return len(self.game.players)

    @property
    def is_reached(self) -> bool:
        """Whether `lower` is at least gamma - `within`."""
        return self.best_within is None

    @property
    def exit_status(self) -> int:
        """0, or 3 if the limits on a game stopped it short."""
        return EXIT_STATUS["proved" if self.is_reached else "undecided"]


def read_within(value: object, claim: Claim) -> Number:
    """The distance from gamma. It is refused unless it is positive and games can approach the bound."""
    with at("within"):
        within = read_positive(value)
        reason = claim.model.why_not_approached if claim.model else obstacle(None)
        if reason:
            raise InputError(f"no game is built: {reason}")
        if claim.values:
            raise InputError(
                "no game is built: the claim fixes a multiplier, so its bound may not be the least"
            )
    return within


def approach(bound: Bound, within: object) -> Approach:
    """The proved `bound`, with a game whose ratio is at least gamma - `within` if the limits allow one.

    A game that attains gamma is preferred. Raises InputError as `read_within` does, or if nothing is proved.
    """
    distance = read_within(within, bound.claim)
    model, gamma = bound.claim.model, bound.gamma
    if model is None or gamma is None:
        raise InputError("within: no game is built, since no bound is proved")
    # Short decimals are tight nowhere, so the game comes from the optimum that they stand for.
    optimum = bound if bound.digits is None else find_bound(bound.claim)
    if optimum.gamma is None:
        optimum = bound
    attained = _attained(optimum, model)
    if attained is None:
        return _by_layers(bound, LayeredSearch(optimum, model, gamma, distance), distance)
    lower = _play(attained, model)
    best = None if gamma - lower <= distance else gamma - lower
    return _with_game(bound, within=distance, game=attained, lower=lower, best_within=best)


def game_of(bound: Bound) -> Game:
    """The game that was built to approach the bound; else one that attains it, or an InputError."""
    return bound.game if isinstance(bound, Approach) else worst_case(bound)


def _attained(optimum: Bound, model: Model) -> Game | None:
    """A game whose ratio is the least bound itself, where the rows give one."""
    if model.players or obstacle_of(optimum) is None:
        return worst_case(optimum)
    if model.weighted and not isinstance(optimum.gamma, Algebraic):
        # Where the tight slope is a whole number, players of weight 1 do as badly as any.
        unweighted = find_bound(Claim(replace(model, weighted=False), {}))
        if unweighted.gamma == optimum.gamma and obstacle_of(unweighted) is None:
            return worst_case(unweighted)
    return None


def _by_layers(bound: Bound, search: LayeredSearch, within: Number) -> Approach:
    model, gamma = search.model, search.gamma
    aim, best = within, None
    runs = search.plan(within, limits.LAYERED_BYTES)
    if runs is None:
        best, _ = search.nearest(within, limits.LAYERED_BYTES)
        aim, runs = search.nearest(within, limits.QUICK_LAYERED_BYTES)
    game = search.game(runs, aim)
    lower = _play(game, model)
    if not gamma - aim <= lower <= gamma:
        raise ArithmeticError("a layered game misses the ratio that was planned for it; this is a bug")
    if gamma - within <= lower:
        best = None
    layers = tuple(Layers(count, kind.K, kind.O, model.latencies[kind.term].label) for kind, count in runs)
    return _with_game(bound, within=within, game=game, lower=lower, layers=layers, best_within=best)


def _with_game(bound: Bound, **added: Any) -> Approach:
    return Approach(**{entry.name: getattr(bound, entry.name) for entry in fields(Bound)}, **added)


def _play(game: Game, model: Model) -> Number:
    ratio = played_ratio(game, model)
    if ratio is None:
        raise ArithmeticError("a player of the game that was built would rather move; this is a bug")
    return ratio
