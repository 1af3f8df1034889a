"""How a kernel on a worker thread learns that its run is over. Ctrl-C reaches only the main thread."""

import threading

_current = threading.local()


class Abandoned(Exception):
    """The run that this thread works for no longer wants its result."""


def work_until(stop: threading.Event) -> None:
    """Make `poll` raise on this thread once the event is set."""
    _current.stop = stop


def poll() -> None:
    """What a kernel calls every few milliseconds."""
    stop = getattr(_current, "stop", None)
    if stop is not None and stop.is_set():
        raise Abandoned
