"""The least slack of a block's rows at each pair of loads, as a line over o for each k."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, chain, pairwise, repeat
from operator import add

from exactlp.exact import Scalar


@dataclass(frozen=True)
class Lines:
    """The row of (a, x, b) has the slack base[k] + x*both[k] + b*only[k] + ends[o], over `scale`.

    Here k = a + x and o = x + b. At fixed k, there is room for k users of both profiles, and for all the
    other players in O only. The least slack for o users comes from taking the cheaper kind first.
    """

    players: int
    base: list[Scalar]
    both: list[Scalar]
    only: list[Scalar]
    ends: list[Scalar]
    scale: Scalar

    @property
    def loads(self) -> range:
        """The values that k can take, which are also those of o."""
        return range(len(self.base))

    def triple(self, k: int, o: int) -> tuple[int, int, int]:
        """The (a, x, b) with the least slack at these loads."""
        x = min(k, o) if self.both[k] < self.only[k] else max(k + o - self.players, 0)
        return k - x, x, o - x

    def slack(self, k: int, o: int) -> Scalar:
        _, x, b = self.triple(k, o)
        return self.base[k] + x * self.both[k] + b * self.only[k] + self.ends[o]

    def line(self, k: int) -> list[Scalar]:
        """The least slack at this k, for each o in turn."""
        return self._slacks(k, self.ends)

    def lowest(self, k: int) -> tuple[int, Scalar]:
        """The first o at which the slack is least, and that slack."""
        o = self._lowest_in_tail(k)
        least = self.slack(k, o)
        if self._head:
            head = self._slacks(k, self._head)
            least_in_head = min(head)
            if least_in_head <= least:
                return head.index(least_in_head), least_in_head
        return o, least

    def zeros(self, k: int) -> Iterator[int]:
        """Each o in turn at which the slack is 0, on a line where none is negative."""
        yield from [o for o, slack in enumerate(self._slacks(k, self._head)) if not slack]
        for o in self.loads[self._lowest_in_tail(k) :]:
            if self.slack(k, o):
                return
            yield o

    def _slacks(self, k: int, ends: list[Scalar]) -> list[Scalar]:
        cheap, room, dear = self._prices(k)
        users = chain(repeat(cheap, room), repeat(dear))
        return list(map(add, accumulate(users, initial=self.base[k]), ends))

    def _lowest_in_tail(self, k: int) -> int:
        """The first o past `_head` with the least slack. The line is convex there, so bisection finds it."""
        cheap, room, dear = self._prices(k)
        start = len(self._head)
        turn = max(start, min(room, len(self._rises)))
        o = bisect_left(self._rises, -cheap, start, turn)
        if o == turn:
            o = bisect_left(self._rises, -dear, turn)
        return o

    def _prices(self, k: int) -> tuple[Scalar, int, Scalar]:
        """What a user of the cheaper kind adds, how many of them there can be, and what the others add."""
        if self.both[k] < self.only[k]:
            return self.both[k], k, self.only[k]
        return self.only[k], self.players - k, self.both[k]

    @cached_property
    def _rises(self) -> list[Scalar]:
        return [after - before for before, after in pairwise(self.ends)]

    @cached_property
    def _head(self) -> list[Scalar]:
        """The shortest prefix of `ends` that leaves a convex tail. It is usually empty."""
        rises = self._rises
        bends = [o for o in range(1, len(rises)) if rises[o] < rises[o - 1]]
        return self.ends[: max(bends, default=0)]
