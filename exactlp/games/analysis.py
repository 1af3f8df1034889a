"""The optimum, the equilibria and the worst walk of one game, by enumeration."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import ClassVar, Generic

from exactlp._support.result import EXIT_STATUS, Result
from exactlp.exact import Number
from exactlp.games import limits
from exactlp.games.encoding import Encoding, encode
from exactlp.games.groups import Group, identical_players, product_of, profiles_in
from exactlp.games.limits import TooLarge, size_text
from exactlp.games.playing import AnyGame, PlayableGame
from exactlp.games.reading import Profile
from exactlp.kernels.game_search import ProfileSearch, WalkSearch

Progress = Callable[[int, int], None]
"""Called with the work done and the total."""

_RECORDS = ("optimum", "pos", "poa")
"""The profiles that the kernel keeps, in its order."""


@dataclass(frozen=True)
class Replay:
    """One of the game's stored profiles, played through.

    profile: one strategy index for each player.
    cost: its social cost.
    is_equilibrium: whether it is an equilibrium, at the analysis's epsilon.
    is_walk: whether it is a walk at that epsilon, with the players entering as listed.
    """

    profile: Profile
    cost: Number
    is_equilibrium: bool
    is_walk: bool


@dataclass(frozen=True)
class Analysis(Result, Generic[AnyGame]):
    """What `Game.analyse` found.

    game, epsilon, social: what was analysed.
    stored: a `Replay` of "K" and of "O", where the game has them.
    equilibria: how many profiles are equilibria; None if the search was declined.
    profiles: under "optimum", "poa", "pos" and "walk", a profile that attains it, where one was found.
        The first three are the lexicographically first such profiles.
    costs: the social costs of those profiles.
    walk_order: the worst walk's order of entry, as indices into the players.
    listed: the first equilibria in lexicographic order, if they were asked for.
    declined: under "profiles" and "walk", the size that stopped that search.

    A ratio is None if its profile does not exist, if it was declined, or if the optimum is zero.
    """

    view: ClassVar[str] = "game"

    game: AnyGame
    epsilon: Number
    social: str
    stored: Mapping[str, Replay]
    equilibria: int | None = None
    profiles: Mapping[str, Profile] = field(default_factory=dict)
    costs: Mapping[str, Number] = field(default_factory=dict)
    walk_order: tuple[int, ...] | None = None
    listed: tuple[Profile, ...] | None = None
    declined: Mapping[str, str] = field(default_factory=dict)

    @property
    def optimum(self) -> Number | None:
        """The least social cost."""
        return self.costs.get("optimum")

    @property
    def poa(self) -> Number | None:
        """The cost of the worst equilibrium over the optimum."""
        return self._ratio("poa")

    @property
    def pos(self) -> Number | None:
        """The cost of the best equilibrium over the optimum."""
        return self._ratio("pos")

    @property
    def walk(self) -> Number | None:
        """The cost of the worst walk over the optimum."""
        return self._ratio("walk")

    @property
    def stored_ratio(self) -> Number | None:
        """The social cost of K over that of O."""
        if len(self.stored) < 2 or not self.stored["O"].cost:
            return None
        return self.stored["K"].cost / self.stored["O"].cost

    @property
    def exit_status(self) -> int:
        """3 if the search of the profiles was declined, else 0."""
        return EXIT_STATUS["undecided"] if "profiles" in self.declined else 0

    def _ratio(self, name: str) -> Number | None:
        if name not in self.costs or not self.optimum:
            return None
        return self.costs[name] / self.optimum


def analyse(
    game: AnyGame, epsilon: Number, social: str, walk: bool, listed: bool, progress: Progress | None
) -> Analysis[AnyGame]:
    """See `Game.analyse`."""
    stored = {name: _replay(game, profile, epsilon, social) for name, profile in game.profiles.items()}
    result = Analysis(game, epsilon, social, stored)
    groups = identical_players(game.players)
    declined = {}
    if walk and _walk_states(groups) > limits.WALK_STATES:
        states = size_text(_walk_states(groups))
        declined["walk"] = f"{states} states are past the limit of {limits.WALK_STATES}"
    try:
        encoding = _encode_within_limits(game, groups, epsilon)
    except TooLarge as error:
        declined = {"profiles": str(error)} | declined
        if walk:
            declined.setdefault("walk", str(error))
        return replace(result, declined=declined)

    profiles, count, first = _search_profiles(game, groups, encoding, social, listed, progress or _silent)
    order = None
    if walk and not declined:
        profiles["walk"], order = _search_walks(groups, encoding, social, progress or _silent)
    _confirm(game, epsilon, profiles, order)
    return replace(
        result,
        equilibria=count,
        profiles=profiles,
        costs={name: game.social_cost(profile, social) for name, profile in profiles.items()},
        walk_order=order,
        listed=first if listed else None,
        declined=declined,
    )


def equilibria(game: PlayableGame, epsilon: Number) -> Iterator[Profile]:
    """See `Game.equilibria`."""
    groups = identical_players(game.players)
    encoding = _encode_within_limits(game, groups, epsilon)
    search = ProfileSearch(encoding, False, _members(groups), True)
    return profiles_in(_stable_splits(search), groups)


def _stable_splits(search: ProfileSearch) -> Iterator[Profile]:
    while not search.done:
        yield from search.advance()


def _replay(game: PlayableGame, profile: Profile, epsilon: Number, social: str) -> Replay:
    cost = game.social_cost(profile, social)
    return Replay(profile, cost, game.is_equilibrium(profile, epsilon), game.is_walk(profile, epsilon))


def _encode_within_limits(game: PlayableGame, groups: Sequence[Group], epsilon: Number) -> Encoding:
    splits = _splits(groups)
    if splits > limits.PROFILES:
        reason = f"{size_text(game.profile_count)} profiles are past the limit of {limits.PROFILES}"
        if splits < game.profile_count:
            reason += f", even as {size_text(splits)} splits of the identical players"
        raise TooLarge(reason)
    return encode(game, epsilon)


def _search_profiles(
    game: PlayableGame,
    groups: Sequence[Group],
    encoding: Encoding,
    social: str,
    listed: bool,
    progress: Progress,
) -> tuple[dict[str, Profile], int, tuple[Profile, ...]]:
    """The record profiles, the number of equilibria, and the first of them if they are to be listed."""
    room = _listing_room(game) if listed else 0
    search = ProfileSearch(encoding, social == "max", _members(groups), listed)
    total, splits = game.profile_count, _splits(groups)
    stable: list[Profile] = []
    progress(0, total)
    while not search.done:
        stable += search.advance()
        if len(stable) >= room:  # The first so many equilibria lie in the first so many splits.
            search.stop_listing()
        progress(total * search.visited // splits, total)
    records = dict(zip(_RECORDS, search.records, strict=False))
    return records, search.equilibria, tuple(islice(profiles_in(stable, groups), room))


def _search_walks(
    groups: Sequence[Group], encoding: Encoding, social: str, progress: Progress
) -> tuple[Profile, tuple[int, ...]]:
    """The profile that the worst walk ends in, and its order of entry."""
    search = WalkSearch(encoding, social == "max", _members(groups), [group.walk_states for group in groups])
    while not search.done:
        search.advance()
        progress(search.visited, _walk_states(groups))
    return search.worst


def _listing_room(game: PlayableGame) -> int:
    choosers = sum(len(player.strategies) > 1 for player in game.players)
    return min(limits.LISTED_EQUILIBRIA, limits.LISTED_CHOICES // max(choosers, 1))


def _members(groups: Sequence[Group]) -> list[tuple[int, ...]]:
    return [group.members for group in groups]


def _splits(groups: Sequence[Group]) -> int:
    return product_of(group.splits for group in groups)


def _walk_states(groups: Sequence[Group]) -> int:
    return product_of(group.walk_states for group in groups)


def _silent(done: int, total: int) -> None:
    """The progress of a search that nobody watches."""


def _confirm(
    game: PlayableGame, epsilon: Number, profiles: Mapping[str, Profile], order: tuple[int, ...] | None
) -> None:
    """Replay the kernel's witnesses on the game itself."""
    checks = [game.is_equilibrium(profiles[name], epsilon) for name in ("poa", "pos") if name in profiles]
    if order is not None:
        checks.append(game.is_walk(profiles["walk"], epsilon, order))
    if not all(checks):
        raise ArithmeticError("the enumeration found a profile that fails its exact replay; this is a bug")
