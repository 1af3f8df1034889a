from collections.abc import Callable, Sequence

_Pair = tuple[int, int]
_Poll = Callable[[], None] | None

MAX_LOAD: int

def widest_isa() -> int: ...

class Signs:
    def __init__(
        self,
        terms: dict[tuple[int, ...], int],
        zone: int,
        conditions: Sequence[tuple[int, int, int]],
        k_range: range,
        o_range: range,
    ) -> None: ...
    def skip(self, poll: _Poll = None) -> tuple[int, int, _Pair | None, int]: ...
    def scan(self, isa: int, poll: _Poll = None) -> tuple[int, int, _Pair | None]: ...
    def first(self, violations: int, tight: int, poll: _Poll = None) -> tuple[list[_Pair], list[_Pair]]: ...
