"""The optimum, the equilibria and the worst walk of one game, by enumeration."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import ClassVar, Generic

from exactlp._support import Progress
from exactlp._support.result import EXIT_STATUS, Result
from exactlp.exact import Number
from exactlp.games import limits
from exactlp.games.encoding import Encoding, encode
from exactlp.games.groups import identical_players, product_of, profiles_in
from exactlp.games.limits import TooLarge, size_text
from exactlp.games.playing import AnyGame
from exactlp.games.reading import Profile
from exactlp.kernels.game_search import ProfileSearch, WalkSearch

_RECORDS = ("optimum", "pos", "poa")
"""The names of the kernel's `records`: the cheapest profile, and the best and worst equilibria."""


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


class Enumeration(Generic[AnyGame]):
    """The exhaustive searches of one game, which the kernels run over the splits of its identical players."""

    def __init__(self, game: AnyGame, epsilon: Number, social: str, progress: Progress | None = None) -> None:
        self.game, self.epsilon, self.social = game, epsilon, social
        self.progress = progress or (lambda done, total: None)
        self.groups = identical_players(game.players)
        self.members = [group.members for group in self.groups]
        self.splits = product_of(group.splits for group in self.groups)
        self.walk_states = product_of(group.walk_states for group in self.groups)

    def analyse(self, walk: bool, listed: bool) -> Analysis[AnyGame]:
        """See `Game.analyse`."""
        stored = {name: self._replay(profile) for name, profile in self.game.profiles.items()}
        result = Analysis(self.game, self.epsilon, self.social, stored)
        declined = {}
        if walk and self.walk_states > limits.WALK_STATES:
            states = size_text(self.walk_states)
            declined["walk"] = f"{states} states are past the limit of {limits.WALK_STATES}"
        try:
            encoding = self._encoding()
        except TooLarge as error:
            searches = ["profiles", "walk"] if walk else ["profiles"]
            return replace(result, declined=dict.fromkeys(searches, str(error)) | declined)

        profiles, count, first = self._search_profiles(encoding, listed)
        order = None
        if walk and not declined:
            profiles["walk"], order = self._search_walks(encoding)
        self._confirm(profiles, order)
        return replace(
            result,
            equilibria=count,
            profiles=profiles,
            costs={name: self.game.social_cost(profile, self.social) for name, profile in profiles.items()},
            walk_order=order,
            listed=first if listed else None,
            declined=declined,
        )

    def equilibria(self) -> Iterator[Profile]:
        """See `Game.equilibria`."""
        search = ProfileSearch(self._encoding(), False, self.members, True)

        def stable_splits() -> Iterator[Profile]:
            while not search.done:
                yield from search.advance()

        return profiles_in(stable_splits(), self.groups)

    def _replay(self, profile: Profile) -> Replay:
        game, epsilon = self.game, self.epsilon
        cost = game.social_cost(profile, self.social)
        return Replay(profile, cost, game.is_equilibrium(profile, epsilon), game.is_walk(profile, epsilon))

    def _encoding(self) -> Encoding:
        """The game as the kernels take it. Raises TooLarge if it is past a limit."""
        if self.splits > limits.PROFILES:
            reason = f"{size_text(self.game.profile_count)} profiles are past the limit of {limits.PROFILES}"
            if self.splits < self.game.profile_count:
                reason += f", even as {size_text(self.splits)} splits of the identical players"
            raise TooLarge(reason)
        return encode(self.game, self.epsilon)

    def _search_profiles(
        self, encoding: Encoding, listed: bool
    ) -> tuple[dict[str, Profile], int, tuple[Profile, ...]]:
        """The record profiles, the number of equilibria, and the first of them if they are to be listed."""
        choosers = sum(len(player.strategies) > 1 for player in self.game.players)
        room = min(limits.LISTED_EQUILIBRIA, limits.LISTED_CHOICES // max(choosers, 1)) if listed else 0
        search = ProfileSearch(encoding, self.social == "max", self.members, listed)
        total = self.game.profile_count
        stable: list[Profile] = []
        self.progress(0, total)
        while not search.done:
            stable += search.advance()
            if len(stable) >= room:  # The first so many equilibria lie in the first so many splits.
                search.stop_listing()
            self.progress(total * search.visited // self.splits, total)
        records = dict(zip(_RECORDS, search.records, strict=False))
        return records, search.equilibria, tuple(islice(profiles_in(stable, self.groups), room))

    def _search_walks(self, encoding: Encoding) -> tuple[Profile, tuple[int, ...]]:
        """The profile that the worst walk ends in, and its order of entry."""
        states = [group.walk_states for group in self.groups]
        search = WalkSearch(encoding, self.social == "max", self.members, states)
        while not search.done:
            search.advance()
            self.progress(search.visited, self.walk_states)
        return search.worst

    def _confirm(self, profiles: Mapping[str, Profile], order: tuple[int, ...] | None) -> None:
        """Replay the kernel's witnesses on the game itself."""
        equilibria = [profiles[name] for name in ("poa", "pos") if name in profiles]
        checks = [self.game.is_equilibrium(profile, self.epsilon) for profile in equilibria]
        if order is not None:
            checks.append(self.game.is_walk(profiles["walk"], self.epsilon, order))
        if not all(checks):
            raise ArithmeticError("the search found a profile that fails its exact replay; this is a bug")
