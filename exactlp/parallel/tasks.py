"""Tasks and their results, and how a task learns that its run is over."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

from exactlp.errors import InputError

Json: TypeAlias = Any
"""What `json.loads` gives. Its shape is known only to the job that it belongs to."""
Task = Callable[[], object]
Finished = tuple[int, object] | None
"""A task's number and result; or None after TICK_SECONDS without one, so that the runner can save."""

TICK_SECONDS = 0.2
"""Short enough that Ctrl-C and a checkpoint wait well under a second."""

_current = threading.local()


@dataclass(frozen=True)
class Crashed:
    """Stands for the result of an isolated task whose process died, or that failed unexpectedly."""

    reason: str


class Unconfirmed(Exception):
    """A result does not bear out what it says. The message gives the reason."""


class Abandoned(Exception):
    """The run that this thread works for no longer wants its result."""


def work_until(stopped: Callable[[], bool]) -> None:
    """Make `poll` raise on this thread once `stopped()` is true."""
    _current.stopped = stopped


def poll() -> None:
    """Raise if the run is over. Ctrl-C reaches only the main thread, so kernels call this every few ms."""
    stopped = getattr(_current, "stopped", None)
    if stopped is not None and stopped():
        raise Abandoned


def attempt(task: Task) -> object:
    """The result of an isolated task. Bad input is the one error that still ends the whole run."""
    try:
        return task()
    except (InputError, Abandoned):
        raise
    except MemoryError:
        return Crashed("out of memory")
    except Exception as error:
        return Crashed(f"{type(error).__name__}: {error}")
