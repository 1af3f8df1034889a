"""What every other part stands on: the limits, the base of all results, decimal text, a memory test."""

from collections.abc import Callable

Progress = Callable[[int, int], None]
"""A callback, which is told on the calling thread of the work done and the most that there can be."""
