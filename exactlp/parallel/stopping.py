"""How a kernel on a worker thread learns that its run is over. Ctrl-C reaches only the main thread."""

import threading
from collections.abc import Callable

_current = threading.local()


class Abandoned(Exception):
    """The run that this thread works for no longer wants its result."""


def work_until(stopped: Callable[[], bool]) -> None:
    """Make `poll` raise on this thread once `stopped()` is true."""
    _current.stopped = stopped


def poll() -> None:
    """What a kernel calls every few milliseconds."""
    stopped = getattr(_current, "stopped", None)
    if stopped is not None and stopped():
        raise Abandoned
