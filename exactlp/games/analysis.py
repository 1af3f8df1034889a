"""The optimum, the equilibria and the worst walk of one game, by enumeration."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from math import prod
from typing import TYPE_CHECKING, ClassVar

from exactlp.exact import Number
from exactlp.games import limits
from exactlp.games.curves import TooLarge, size_text
from exactlp.games.encoding import Encoding, encode
from exactlp.games.reading import Profile
from exactlp.kernels.game_search import ProfileSearch, WalkSearch
from exactlp.result import Result

if TYPE_CHECKING:
    from exactlp.games.game import Game

Progress = Callable[[int, int], None]


@dataclass(frozen=True)
class Replay:
    """What one of the game's stored profiles is. `is_walk` has the players enter as listed."""

    profile: Profile
    cost: Number
    is_equilibrium: bool
    is_walk: bool


@dataclass(frozen=True)
class Analysis(Result):
    """`profiles` and `costs` have the keys optimum, poa, pos and walk, where such a profile was found.

    A ratio is None if its profile does not exist, if it was declined, or if the optimum is zero.
    """

    view: ClassVar[str] = "game"

    game: "Game"
    epsilon: Number
    social: str
    stored: Mapping[str, Replay]
    equilibria: int | None = None
    profiles: Mapping[str, Profile] = field(default_factory=dict)
    costs: Mapping[str, Number] = field(default_factory=dict)
    walk_order: tuple[int, ...] | None = None
    listed: tuple[Profile, ...] | None = None
    declined: Mapping[str, str] = field(default_factory=dict)
    """For "profiles" and "walk", the size that stopped the search."""

    @property
    def optimum(self) -> Number | None:
        return self.costs.get("optimum")

    @property
    def poa(self) -> Number | None:
        return self._ratio("poa")

    @property
    def pos(self) -> Number | None:
        return self._ratio("pos")

    @property
    def walk(self) -> Number | None:
        return self._ratio("walk")

    @property
    def stored_ratio(self) -> Number | None:
        """The social cost of K over that of O."""
        if len(self.stored) < 2 or not self.stored["O"].cost:
            return None
        return self.stored["K"].cost / self.stored["O"].cost

    @property
    def exit_status(self) -> int:
        return 3 if "profiles" in self.declined else 0

    def _ratio(self, measure: str) -> Number | None:
        return self.costs[measure] / self.optimum if measure in self.costs and self.optimum else None


def analyse(
    game: "Game", epsilon: Number, social: str, walk: bool, listed: bool, progress: Progress | None
) -> Analysis:
    stored = {
        name: Replay(
            p, game.social_cost(p, social), game.is_equilibrium(p, epsilon), game.is_walk(p, epsilon)
        )
        for name, p in game.profiles.items()
    }
    result = Analysis(game, epsilon, social, stored)
    groups, sizes = _identical_players(game)
    declined = {}
    if walk and (states := prod(sizes)) > limits.WALK_STATES:
        declined["walk"] = f"{size_text(states)} states are past the limit of {limits.WALK_STATES}"
    try:
        encoding = _encode_within_limits(game, epsilon)
    except TooLarge as error:
        reasons = dict.fromkeys(("profiles", "walk") if walk else ("profiles",), str(error))
        return replace(result, declined=reasons | declined)

    search, total = ProfileSearch(encoding, social == "max", listed), game.profile_count
    ranks: list[int] = []
    while not search.done:
        ranks += search.advance()[: limits.LISTED_EQUILIBRIA - len(ranks)]
        if progress:
            progress(search.visited, total)
    names = ("optimum", "pos", "poa") if search.equilibria else ("optimum",)
    profiles = {name: _unrank(game, rank) for name, rank in zip(names, search.records, strict=False)}
    order = None
    if walk and not declined:
        walks = WalkSearch(encoding, social == "max", groups, sizes)
        while not walks.done:
            walks.advance()
            if progress:
                progress(walks.visited, states)
        profiles["walk"], order = walks.worst
    _confirm(game, epsilon, profiles, order)
    return replace(
        result,
        equilibria=search.equilibria,
        profiles=profiles,
        costs={name: game.social_cost(profile, social) for name, profile in profiles.items()},
        walk_order=order,
        listed=tuple(_unrank(game, rank) for rank in ranks) if listed else None,
        declined=declined,
    )


def equilibria(game: "Game", epsilon: Number) -> Iterator[Profile]:
    search = ProfileSearch(_encode_within_limits(game, epsilon), False, True)
    batches = iter(lambda: None if search.done else search.advance(), None)
    return (_unrank(game, rank) for batch in batches for rank in batch)


def _encode_within_limits(game: "Game", epsilon: Number) -> Encoding:
    if (count := game.profile_count) > limits.PROFILES:
        raise TooLarge(f"{size_text(count)} profiles are past the limit of {limits.PROFILES}")
    return encode(game, epsilon)


def _identical_players(game: "Game") -> tuple[list[list[int]], list[int]]:
    """The groups of identical players, and the states of each: the lists of choices of its first members."""
    groups: dict[object, list[int]] = {}
    for index, player in enumerate(game.players):
        groups.setdefault((player.weight, tuple(map(frozenset, player.strategies))), []).append(index)
    shapes = [(len(game.players[group[0]].strategies), len(group)) for group in groups.values()]
    return list(groups.values()), [(s ** (k + 1) - 1) // (s - 1) if s > 1 else k + 1 for s, k in shapes]


def _unrank(game: "Game", rank: int) -> Profile:
    choices = []
    for player in reversed(game.players):
        rank, choice = divmod(rank, len(player.strategies))
        choices.append(choice)
    return tuple(reversed(choices))


def _confirm(
    game: "Game", epsilon: Number, profiles: Mapping[str, Profile], order: tuple[int, ...] | None
) -> None:
    """Replay the kernel's witnesses on the game itself."""
    stable = all(game.is_equilibrium(profiles[name], epsilon) for name in ("poa", "pos") if name in profiles)
    if not stable or (order is not None and not game.is_walk(profiles["walk"], epsilon, order)):
        raise ArithmeticError("the enumeration found a profile that fails its exact replay; this is a bug")
