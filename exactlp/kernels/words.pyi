from collections.abc import Callable

_Poll = Callable[[], None] | None

class Words:
    def __init__(self, players: int, numbers: list[int], zone: int) -> None: ...
    @property
    def width(self) -> int: ...
    def count(
        self, head: int, head_length: int, k: int, o: int, tail: int, isa: int, poll: _Poll = None
    ) -> tuple[int, int, int, int | None]: ...
