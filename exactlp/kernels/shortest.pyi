from typing import Any

def least_sequences(
    gain: list[list[Any]], loss: list[list[Any]], k_end: list[Any], o_end: list[Any], most_o: int
) -> list[tuple[Any, str]]: ...
