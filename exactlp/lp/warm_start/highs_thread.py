"""Running HiGHS in a thread of its own, so that it can be stopped.

HiGHS fixes its number of workers once for each thread that calls it, so a user's own runs keep theirs too.
"""

from collections.abc import Callable
from threading import Event, Thread
from typing import TypeVar

import highspy

from exactlp.lp.watch import check_deadline, count_iterations

_POLL_SECONDS = 0.05
_SECONDS_TO_STOP = 0.3  # HiGHS stops at its next iteration, but not within its presolve.

_Answer = TypeVar("_Answer")


def run_highs(highs: highspy.Highs) -> None:
    """Solve the model that is loaded, and count its pivots."""
    in_own_thread(highs, highs.run)
    count_iterations(max(highs.getInfo().simplex_iteration_count, 0))


def in_own_thread(highs: highspy.Highs, work: Callable[[], _Answer]) -> _Answer:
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
            check_deadline()
    except BaseException:
        highs.cancelSolve()
        highs.HandleUserInterrupt = True  # Only now, since it costs a Python call in each iteration.
        done.wait(_SECONDS_TO_STOP)
        raise
    if errors:
        raise errors[0]
    return answers[0]
