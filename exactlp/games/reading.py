"""The parts of a game, read from what a file or a caller gives. Every fault names its place."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from unicodedata import normalize

from exactlp.errors import InputError, at, quoted, unknown
from exactlp.exact import Number
from exactlp.files.documents import keyed, read_count, read_string
from exactlp.games import limits
from exactlp.games.latency import Latency
from exactlp.language import read_number

Profile = tuple[int, ...]
"""For each player, an index into that player's strategies."""

_NEAR_NAMES = 2000
_NEAR_NAME_LENGTH = 100
"""Finding the nearest name to a misspelt one is slow, so only the starts of the first names are searched."""
_LARGEST_NUMBER_AS_NAME = 10**100


@dataclass(frozen=True)
class Player:
    """One player of a game.

    weight: what the player adds to the load of each chosen resource.
    strategies: the sets of resources to choose from, by name.
    name: a label for exports, which may be empty.
    """

    weight: Number
    strategies: tuple[tuple[str, ...], ...]
    name: str = ""


def read_resources(table: object) -> dict[str, Latency]:
    if not isinstance(table, Mapping):
        raise InputError(
            f'resources: expected names and latencies, as in {{"a": "2*x"}}, not {quoted(table)}'
        )
    if len(table) > limits.RESOURCES:
        raise InputError(f"resources: {len(table)} are past the limit of {limits.RESOURCES}")
    resources: dict[str, Latency] = {}
    # Equal latencies are read once, and share the values computed so far.
    shared: dict[str | Latency, Latency] = {}
    for key, given in table.items():
        with at(f"resource {quoted(key)}"):
            name = _read_name(key)
            if name in resources:
                raise InputError("the name is given twice")
            if isinstance(given, Latency):
                resources[name] = given
            elif isinstance(given, str):
                if given not in shared:
                    shared[given] = Latency(given)
                resources[name] = shared[given]
            else:
                latency = Latency(given)
                resources[name] = shared.setdefault(latency, latency)
    return resources


def read_players(entries: object, resources: Mapping[str, Latency]) -> tuple[Player, ...]:
    with at("players"):
        listed = _read_list(entries, "a list of players")
        if not listed:
            raise InputError("a game needs at least one player")
        if len(listed) > limits.PLAYERS:
            raise InputError(f"{len(listed)} are past the limit of {limits.PLAYERS}")
    players = []
    for number, entry in enumerate(listed, 1):
        keys = vars(entry) if isinstance(entry, Player) else entry
        with at(f"player {number}"):
            players.append(_read_player(keys, resources))
    return tuple(players)


def _read_player(entry: object, resources: Mapping[str, Latency]) -> Player:
    table = keyed(entry, ("name", "weight", "strategies"))
    with at("name"):
        name = _read_name(table.get("name", ""))
    with at("weight"):
        weight = read_positive(table.get("weight", 1))
    with at("strategies"):
        listed = _read_list(table.get("strategies", ()), "a list of strategies")
        if not listed:
            raise InputError("a player needs at least one strategy")
    strategies = []
    for index, strategy in enumerate(listed):
        with at(f"strategy {index}"):
            strategies.append(_read_strategy(strategy, resources))
    return Player(weight, tuple(strategies), name)


def _read_strategy(given: object, resources: Mapping[str, Latency]) -> tuple[str, ...]:
    if isinstance(given, set | frozenset):
        given = sorted(given, key=str)
    listed = _read_list(given, 'a list of resources, as in ["a", "b"]')
    names = [entry if type(entry) is str and entry in resources else _read_name(entry) for entry in listed]
    distinct = set(names)
    if not distinct <= resources.keys():
        missing = next(name for name in names if name not in resources)
        near = [name[:_NEAR_NAME_LENGTH] for name in islice(resources, _NEAR_NAMES)]
        raise unknown("resource", missing, near)
    if len(distinct) < len(names):
        [(repeated, _)] = Counter(names).most_common(1)
        raise InputError(f"the resource {quoted(repeated)} is listed twice")
    return tuple(names)


def read_positive(value: object) -> Number:
    if (number := read_number(value)) <= 0:
        raise InputError(f"must be positive, not {quoted(str(number))}")
    return number


def _read_name(value: object) -> str:
    if isinstance(value, str):
        return normalize("NFC", value.strip())  # An accent may be typed as one character or two.
    if isinstance(value, Decimal) or (type(value) is int and abs(value) < _LARGEST_NUMBER_AS_NAME):
        return str(value)
    return read_string(value)


def _read_list(value: object, expected: str) -> Sequence[object]:
    if not isinstance(value, list | tuple):
        raise InputError(f"expected {expected}, not {quoted(value)}")
    return value


def read_profile(given: object, players: Sequence[Player]) -> Profile:
    choices = _read_list(given, "a list with one strategy index for each player")
    if len(choices) != len(players):
        raise InputError(f"has {len(choices)} entries, but the game has {len(players)} players")
    profile = []
    for number, (choice, player) in enumerate(zip(choices, players, strict=True), 1):
        last = len(player.strategies) - 1
        if type(choice) is int and 0 <= choice <= last:
            profile.append(choice)
        else:
            with at(f"player {number} has the strategies 0 to {last}"):
                profile.append(read_count(choice, 0, last))
    return tuple(profile)


def read_profiles(table: object, players: Sequence[Player]) -> dict[str, Profile]:
    with at("profiles"):
        named = keyed(table, ("K", "O"))
    profiles = {}
    for name in sorted(named):
        with at(f"profile {name}"):
            profiles[name] = read_profile(named[name], players)
    return profiles
