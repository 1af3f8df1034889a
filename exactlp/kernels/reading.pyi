from collections.abc import Callable, Iterator
from typing import Any

from gmpy2 import mpq

from exactlp.exact import Number

def plain_number(text: str) -> mpq | None: ...
def with_line_feeds(text: str) -> str: ...
def lp_terms(
    tokens: list[str], at: int, entries: dict[int, mpq], column_index: dict[str, int], seen: dict[str, mpq]
) -> int: ...

class MpsLines(Iterator[str]):
    def __init__(
        self,
        text: str,
        poll: Callable[[], None],
        kinds: dict[str, str],
        rows: dict[str, dict[int, Number]],
        column_index: dict[str, int],
        seen: dict[str, mpq],
    ) -> None: ...
    def __next__(self) -> str: ...
    @property
    def number(self) -> int: ...
    def read_rows(self) -> None: ...
    def read_entries(self, last_name: str) -> str: ...
    def read_sides(self, set_name: str | None, sides: dict[str, mpq | None]) -> None: ...
    def read_bounds(
        self,
        set_name: str | None,
        columns: list[Any],
        lower_lines: dict[int, int],
        upper_lines: dict[int, int],
    ) -> None: ...
