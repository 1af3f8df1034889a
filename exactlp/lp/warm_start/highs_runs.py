"""Running HiGHS so that it can be stopped, and leaves a user's own runs as they were.

HiGHS fixes its number of workers once for each thread that calls it. So it gets a thread of its own. But
that slows a small solve by a tenth, so a brief run stays in this thread if that choice can be undone.
"""

from __future__ import annotations  # An evaluated annotation would count as a solver below.

import sys
from collections.abc import Callable
from threading import Event, Thread
from typing import TypeVar

from exactlp.lp.watch import count_iterations, has_time_limit, poll

_WAS_LOADED = "highspy" in sys.modules
import highspy  # noqa: E402

_POLL_SECONDS = 0.05
_SECONDS_TO_STOP = 0.3  # HiGHS stops at its next iteration, but not within its presolve.
# A run takes about an iteration for each row, and some more. With this much work in all, a hard random
# program takes half a second.
_BRIEF_WORK, _SPARE_ROWS = 17_000_000, 100

_Answer = TypeVar("_Answer")


def _references() -> int:
    """To the solver's class and its base. Each solver that exists holds one."""
    return sum(map(sys.getrefcount, highspy.Highs.__mro__[:2]))


_WITH_NO_SOLVER = _references()


def run(highs: highspy.Highs) -> None:
    if _is_brief(highs) and _is_the_only_solver():
        highspy.Highs.resetGlobalScheduler(True)
        try:
            highs.run()
        finally:
            highspy.Highs.resetGlobalScheduler(True)
    else:
        apart(highs, highs.run)
    count_iterations(max(highs.getInfo().simplex_iteration_count, 0))


def _is_brief(highs: highspy.Highs) -> bool:
    work = highs.getNumNz() * (highs.getNumRow() + _SPARE_ROWS)
    return work <= _BRIEF_WORK and not has_time_limit()


def _is_the_only_solver() -> bool:
    """If not, we may be inside a callback of the user's run, whose workers must not be reset."""
    return not _WAS_LOADED and _references() == _WITH_NO_SOLVER + 1


def apart(highs: highspy.Highs, work: Callable[[], _Answer]) -> _Answer:
    """Do the work in a thread of its own, while this one minds Ctrl-C and the time limit."""
    answers: list[_Answer] = []
    errors: list[Exception] = []
    done = Event()  # Ctrl-C during `Thread.join` would mark the thread as ended while it runs.

    def attempt() -> None:
        try:
            answers.append(work())
        except Exception as error:
            errors.append(error)
        finally:
            done.set()

    try:
        Thread(target=attempt, name="exactlp-highs").start()
        while not done.wait(_POLL_SECONDS):
            poll()
    except BaseException:
        highs.cancelSolve()
        highs.HandleUserInterrupt = True  # Only now, since it costs a Python call in each iteration.
        done.wait(_SECONDS_TO_STOP)
        raise
    if errors:
        raise errors[0]
    return answers[0]
