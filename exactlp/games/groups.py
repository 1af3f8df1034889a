"""Identical players, who are searched as a group.

A split says how many players of each group take each strategy. It stands for all the profiles that differ
only by an exchange of identical players, and is named by the lexicographically first of them.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import pairwise
from math import comb, prod

from exactlp.games.reading import Player, Profile


@dataclass(frozen=True)
class Group:
    """Players with one weight, and the same strategies in the same order."""

    members: tuple[int, ...]
    strategies: int

    @property
    def splits(self) -> int:
        """The ways to say how many of its members take each strategy."""
        return comb(len(self.members) + self.strategies - 1, self.strategies - 1)

    @property
    def walk_states(self) -> int:
        """The lists of choices that its first members can have made: 1 + s + ... + s^k."""
        size = len(self.members)
        if self.strategies == 1:
            return size + 1
        return (self.strategies ** (size + 1) - 1) // (self.strategies - 1)


def identical_players(players: Sequence[Player]) -> list[Group]:
    """The groups, in the order of their first members. A player like no other is a group of one."""
    members: dict[object, list[int]] = {}
    for index, player in enumerate(players):
        kind = player.weight, tuple(map(frozenset, player.strategies))
        members.setdefault(kind, []).append(index)
    return [Group(tuple(group), len(players[group[0]].strategies)) for group in members.values()]


def product_of(sizes: Iterable[int]) -> int:
    """The product, with equal factors taken as one power: a long run of them would take quadratic time."""
    return prod(size**times for size, times in Counter(sizes).items())


def profiles_in(splits: Iterable[Profile], groups: Sequence[Group]) -> Iterator[Profile]:
    """All the profiles of the splits, in lexicographic order. The splits must come in that order too."""
    exchangeable = [group for group in groups if len(group.members) > 1 and group.strategies > 1]
    waiting: list[Profile] = []  # A heap, with the next profile of each split that is begun.

    def take_first() -> Profile:
        profile = heappop(waiting)
        if (following := _next_in_split(profile, exchangeable)) is not None:
            heappush(waiting, following)
        return profile

    for split in splits:
        heappush(waiting, split)
        while waiting and waiting[0] <= split:
            yield take_first()
    while waiting:
        yield take_first()


def _next_in_split(profile: Profile, groups: Sequence[Group]) -> Profile | None:
    """The next permutation, where choices may move only within a group; None after the last.

    The last player who can take a higher choice from a later member takes the least such. The choices
    after that player are then sorted, in each group.
    """
    rises: dict[int, Group] = {}
    for group in groups:
        rises |= {p: group for p, q in pairwise(group.members) if profile[p] < profile[q]}
    if not rises:
        return None
    turning = max(rises)
    choices = list(profile)
    higher = [p for p in rises[turning].members if p > turning and profile[p] > profile[turning]]
    partner = min(higher, key=profile.__getitem__)
    choices[turning], choices[partner] = choices[partner], choices[turning]
    for group in groups:
        later = [player for player in group.members if player > turning]
        in_order = sorted(choices[player] for player in later)
        for player, choice in zip(later, in_order, strict=True):
            choices[player] = choice
    return tuple(choices)
