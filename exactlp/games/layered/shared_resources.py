"""How the players of a layer share the resources that they use in O, where each resource has several users.

A player's *share* is what the coefficients of that player's resources must add up to, in whole units.
Each resource in turn goes to those who are still owed the most.
"""

from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from math import ceil, log
from typing import NamedTuple

from gmpy2 import mpq, mpz

from exactlp.games.layered.rounding import ceiling

_CAUTIOUS = mpq(7, 8)
"""Paying players in full can leave hardly more of them than one resource serves, and those then need very
many small resources. Paying only this portion keeps them all in play."""


class SharedResource(NamedTuple):
    """A resource with a coefficient of so many units, for these players."""

    units: mpz
    users: tuple[int, ...]


def share_out(shares: Sequence[mpz], sharers: int, teams: int) -> list[list[SharedResource]]:
    """For each team, resources of up to `sharers` users. Each team gets the same number of units.

    Player i's resources hold at least shares[i] units. Nothing is wasted but a few units, provided that no
    share is more than the sum of all over `sharers`.

    >>> [(int(units), users) for units, users in share_out([mpz(1), mpz(2), mpz(3)], 2, 1)[0]]
    [(2, (2, 1)), (1, (0, 2))]
    """
    resources = _resources(shares, sharers, mpq(1))
    if sharers > 1:
        resources = min(resources, _resources(shares, sharers, _CAUTIOUS), key=len)
    return _in_equal_parts(resources, teams)


def expected_resources(players: int, sharers: int, digits: int) -> int:
    """About how many resources `share_out` makes of shares with so many digits.

    Paying in full makes at most one for each player. Otherwise what is owed falls geometrically, with each
    round of resources in which every player is once paid and once left out.
    """
    paid_once = players / sharers
    left_out_once = players / max(players - sharers, 1)
    return min(players, ceil(paid_once * digits * log(10) + left_out_once))


def _resources(shares: Sequence[mpz], sharers: int, portion: mpq) -> list[SharedResource]:
    """Each resource goes to those who are owed the most, and pays up to that portion of the least debt.

    `left` is what the resources still to come may add up to. Nobody is ever owed more than that, and all
    together are owed at most `sharers` times that.
    """
    left = max(ceiling(mpq(sum(shares), sharers)), *shares)
    waiting = [(-share, player) for player, share in enumerate(shares)]
    heapify(waiting)
    resources = []
    while waiting:
        owed: dict[int, mpz] = {}
        while waiting and len(owed) < sharers:
            negated, player = heappop(waiting)
            owed[player] = -negated
        most_owed_outside = -waiting[0][0] if waiting else mpz(0)
        units = min(left - most_owed_outside, ceiling(portion * min(owed.values())))
        resources.append(SharedResource(units, tuple(owed)))
        left -= units
        for player, share in owed.items():
            if share > units:
                heappush(waiting, (units - share, player))
    return resources


def _in_equal_parts(resources: Sequence[SharedResource], teams: int) -> list[list[SharedResource]]:
    """A resource is cut where one team's part ends. The last one grows, if the units do not divide evenly."""
    total = sum((resource.units for resource in resources), mpz(0))
    part = ceiling(mpq(total, teams))
    last = SharedResource(resources[-1].units + part * teams - total, resources[-1].users)
    parts: list[list[SharedResource]] = []
    room = mpz(0)
    for units, users in [*resources[:-1], last]:
        while units:
            if not room:
                parts.append([])
                room = part
            taken = min(units, room)
            parts[-1].append(SharedResource(taken, users))
            units -= taken
            room -= taken
    return parts
