"""What the runner and its three ways of running tasks pass to each other."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

from exactlp.errors import InputError
from exactlp.parallel.stopping import Abandoned

Json: TypeAlias = Any
"""What `json.loads` gives. Its shape is known only to the job that it belongs to."""
Task = Callable[[], object]
Finished = tuple[int, object] | None
"""A task's number and result; or None after TICK_SECONDS without one, so that the runner can save."""

TICK_SECONDS = 0.2
"""Short enough that Ctrl-C and a checkpoint wait well under a second."""


@dataclass(frozen=True)
class Crashed:
    """Stands for the result of an isolated task whose process died, or that failed unexpectedly."""

    reason: str


class Unconfirmed(Exception):
    """A result does not bear out what it says. The message gives the reason."""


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
