"""Playing a game: the loads and costs of one profile, and whether it is an equilibrium or a walk."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import accumulate, chain
from typing import TypeVar

from gmpy2 import mpq

from exactlp._support.result import FrozenDict
from exactlp.errors import InputError, at, quoted, unknown
from exactlp.exact import Number, Scalar
from exactlp.files.documents import argument, read_epsilon, read_social, read_string
from exactlp.games import reading
from exactlp.games.groups import product_of
from exactlp.games.latency import Latency
from exactlp.games.reading import Player, Profile

ProfileOrName = Sequence[int] | str
"""One strategy index for each player, from 0; or "K" or "O", for a profile that the game stores."""

_ZERO = mpq(0)


class PlayableGame:
    """A `Game` without its searches and files. Each method follows the definitions, in linear time."""

    def __init__(
        self,
        resources: Mapping[str, object],
        players: Sequence[object],
        profiles: Mapping[str, Sequence[int]] | None = None,
        *,
        title: str = "",
        epsilon: object = 0,
        social: str = "sum",
    ) -> None:
        with at("title"):
            self.title = read_string(title)
        with at("epsilon"):
            self.epsilon = read_epsilon(epsilon)
        with at("social"):
            self.social = read_social(social)
        self._latencies = FrozenDict(reading.read_resources(resources))
        self.players = reading.read_players(players, self._latencies)
        self.profiles = reading.read_profiles({} if profiles is None else profiles, self.players)
        self._check_latencies()

    @property
    def resources(self) -> Mapping[str, Latency]:
        """Each resource's latency, which can be called with a load."""
        return self._latencies

    @property
    def is_weighted(self) -> bool:
        """Whether some weight is not 1."""
        return any(player.weight != 1 for player in self.players)

    @property
    def profile_count(self) -> int:
        """The number of ways to give each player one strategy."""
        return product_of(len(player.strategies) for player in self.players)

    def loads(self, profile: ProfileOrName) -> dict[str, Number]:
        """The total weight on each resource, by name.

        `profile` has one strategy index for each player, or names a stored profile, "K" or "O".
        Anything else is an InputError, here and in every method that takes a profile.
        """
        users_by_weight: dict[Number, Counter[str]] = defaultdict(Counter)
        for player, choice in zip(self.players, self._profile(profile), strict=True):
            users_by_weight[player.weight].update(player.strategies[choice])
        loads = self._no_loads()
        for weight, users in users_by_weight.items():
            for name, count in users.items():
                loads[name] += weight * count
        return loads

    def costs(self, profile: ProfileOrName) -> tuple[Number, ...]:
        """What each player pays in `profile`: the sum of the latencies of the chosen resources."""
        latencies = {name: self.latency(name, load) for name, load in self.loads(profile).items() if load}
        costs = []
        for player, choice in zip(self.players, self._profile(profile), strict=True):
            costs.append(_total(latencies[name] for name in player.strategies[choice]))
        return tuple(costs)

    def social_cost(self, profile: ProfileOrName, social: str | None = None) -> Number:
        """The social cost of `profile`.

        `social` is "sum", for the sum of weight times cost, or "max", for the highest cost of a player.
        None stands for the game's own.
        """
        if self._social_or_own(social) == "max":
            return max(self.costs(profile))
        loads = self.loads(profile)
        return _total(load * self.latency(name, load) for name, load in loads.items() if load)

    def is_equilibrium(self, profile: ProfileOrName, epsilon: object = None) -> bool:
        """Whether no player in `profile` pays more than 1 + `epsilon` times what another strategy would cost.

        `epsilon` is an exact number, not negative. None stands for the game's own.
        """
        factor = 1 + self._epsilon_or_own(epsilon)
        choices = self._profile(profile)
        loads = self.loads(choices)
        for player, choice, cost in zip(self.players, choices, self.costs(choices), strict=True):
            used = set(player.strategies[choice])
            for index, strategy in enumerate(player.strategies):
                if index != choice and cost > factor * self._price(strategy, loads, player.weight, used):
                    return False
        return True

    def is_walk(
        self, profile: ProfileOrName, epsilon: object = None, order: Sequence[int] | None = None
    ) -> bool:
        """Whether each choice in `profile` is, when its player enters, within 1 + `epsilon` of the best.

        `epsilon` is an exact number, not negative. None stands for the game's own.
        The players enter as they are listed, or in `order`, which must be a permutation of 0, ..., n - 1.
        """
        factor = 1 + self._epsilon_or_own(epsilon)
        choices = self._profile(profile)
        if order is None:
            order = range(len(choices))
        elif sorted(order) != list(range(len(choices))):
            raise InputError(f"order: expected each of 0 to {len(choices) - 1} once, not {quoted(order)}")
        loads = self._no_loads()
        for index in order:
            player, choice = self.players[index], choices[index]
            prices = [self._price(strategy, loads, player.weight) for strategy in player.strategies]
            if prices[choice] > factor * min(prices):
                return False
            for name in player.strategies[choice]:
                loads[name] += player.weight
        return True

    def latency(self, resource: str, load: Scalar) -> Number:
        """The latency of the named `resource` at `load`. A negative or undefined one is an InputError."""
        try:
            return self._latencies[resource](load)
        except InputError as error:
            raise InputError(f"resource {quoted(resource)}: {error}") from None

    def _no_loads(self) -> dict[str, Number]:
        return dict.fromkeys(self._latencies, _ZERO)

    def _price(
        self, strategy: Iterable[str], loads: Mapping[str, Number], weight: Number, used: Collection[str] = ()
    ) -> Number:
        """What the strategy would cost a player whose weight already lies on the resources `used`."""
        total: Number = _ZERO
        for name in strategy:
            total += self.latency(name, loads[name] if name in used else loads[name] + weight)
        return total

    def _check_latencies(self) -> None:
        """Try every load of an unweighted game. Weights have too many sums, so try only the extremes."""
        doubtful = {latency for latency in set(self._latencies.values()) if not latency.is_plain}
        if not doubtful:
            return
        users, is_weighted = possible_users(self.players), self.is_weighted
        for name, latency in self._latencies.items():
            if latency in doubtful and (weights := users.get(name)):
                loads = [*dict.fromkeys(weights), _total(weights)] if is_weighted else accumulate(weights)
                for load in loads:
                    self.latency(name, load)

    def _profile(self, profile: ProfileOrName) -> Profile:
        if not isinstance(profile, str):
            with at("profile"):
                return reading.read_profile(profile, self.players)
        if profile not in self.profiles:
            raise unknown("profile", profile, self.profiles)
        return self.profiles[profile]

    def _epsilon_or_own(self, epsilon: object) -> Number:
        return argument("epsilon", epsilon, read_epsilon, self.epsilon)

    def _social_or_own(self, social: str | None) -> str:
        return argument("social", social, read_social, self.social)


AnyGame = TypeVar("AnyGame", bound=PlayableGame)
"""A result holds the same class of game as it was computed from."""


def possible_users(players: Iterable[Player]) -> dict[str, list[Number]]:
    """For each resource that lies in some strategy, the weights of the players who can use it."""
    weights = defaultdict(list)
    for player in players:
        for name in dict.fromkeys(chain.from_iterable(player.strategies)):
            weights[name].append(player.weight)
    return weights


def _total(values: Iterable[Number]) -> Number:
    return sum(values, _ZERO)
