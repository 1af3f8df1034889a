"""The time limit and the progress of one solve. Each long loop calls `check_deadline`, which stops it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf, nan
from time import monotonic

from exactlp.errors import InputError, quoted

StepReporter = Callable[[str], None]
"""A function that is told, in a few words, what the solver is doing now."""

_REPORT_SECONDS = 0.25  # Between reports, and before the first: a quick solve makes none.


class TimeUp(Exception):
    """The time limit has passed."""


class Watch:
    """The state of one solve. `iterations` counts its pivots so far, floating and exact."""

    def __init__(self, deadline: float, progress: StepReporter | None, next_report: float) -> None:
        self.deadline, self.progress, self.next_report = deadline, progress, next_report
        self.activity = ""
        self.iterations = 0


_current: ContextVar[Watch | None] = ContextVar("watch", default=None)


@contextmanager
def watched(time_limit: float | None, progress: StepReporter | None = None) -> Iterator[Watch]:
    """Inside this block, `check_deadline` raises TimeUp once `time_limit` seconds have passed."""
    now = monotonic()
    watch = Watch(now + _seconds(time_limit), progress, now + _REPORT_SECONDS)
    token = _current.set(watch)
    try:
        yield watch
    finally:
        _current.reset(token)


def _seconds(time_limit: float | None) -> float:
    if time_limit is None:
        return inf
    try:
        seconds = float(time_limit)
    except (TypeError, ValueError, OverflowError):
        seconds = nan
    if isinstance(time_limit, bool) or not seconds >= 0:
        raise InputError(f"the time limit must be a number of seconds, 0 or more, not {quoted(time_limit)}")
    return seconds


def check_deadline() -> None:
    """Raise TimeUp if the time limit has passed, and report the current step if a report is due."""
    watch = _current.get()
    if watch is None:
        return
    now = monotonic()
    if now >= watch.deadline:
        raise TimeUp
    if watch.progress is not None and now >= watch.next_report:
        watch.next_report = now + _REPORT_SECONDS
        watch.progress(watch.activity)


def announce(activity: str) -> None:
    """Say what begins now, unless the time is up."""
    watch = _current.get()
    if watch is not None:
        watch.activity = activity
    check_deadline()


def count_iterations(count: int) -> None:
    watch = _current.get()
    if watch is not None:
        watch.iterations += count
