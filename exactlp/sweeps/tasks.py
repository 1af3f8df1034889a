"""What the runner and its three ways of running tasks pass to each other."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from exactlp.errors import InputError
from exactlp.sweeps.stopping import Abandoned

Task = Callable[[], Any]
Finished = tuple[int, Any] | None
"""A task's number and result; or None after TICK_SECONDS without one, so that the runner can save."""

TICK_SECONDS = 0.2


@dataclass(frozen=True)
class Crashed:
    """Stands for the result of an isolated task whose process died, or that failed unexpectedly."""

    reason: str


def attempt(task: Task) -> Any:
    """The result of an isolated task. Bad input is the one error that still ends the whole run."""
    try:
        return task()
    except (InputError, Abandoned):
        raise
    except MemoryError:
        return Crashed("out of memory")
    except Exception as error:
        return Crashed(f"{type(error).__name__}: {error}")
