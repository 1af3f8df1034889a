"""Run a list of pure tasks, on threads, worker processes or Dask, with progress and a checkpoint.

A task is a picklable callable with no arguments, such as `functools.partial` of a module's function. It
returns a JSON value, and the same one whenever and wherever it runs. Results come back in the order of
the tasks, as `json.loads` would give them, so they do not depend on how the run went.

    results = run_tasks(tasks, "text that names the job", RunOptions(threads=4, checkpoint="run.json"))

Tasks that hold the GIL, or that cannot be stopped from inside, need `isolated=True`. Each then runs in a
worker process that Ctrl-C kills, and one that crashes gives a `Crashed` in its place in the results.
"""

import json
import os
import warnings
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import dataclass
from numbers import Integral
from operator import call
from typing import TYPE_CHECKING, Any, TypeAlias

from exactlp.errors import InputError, quoted
from exactlp.files import PathLike
from exactlp.parallel import limits
from exactlp.parallel.checkpoint import Checkpoint
from exactlp.parallel.tasks import Crashed, Finished, Json, Task, Unconfirmed
from exactlp.parallel.threads import on_threads

if TYPE_CHECKING:
    from distributed import Client

TaskProgress = Callable[[int, int], None]
Confirm = Callable[[int, Json], object]
Scheduler: TypeAlias = "str | Client"


@dataclass(frozen=True)
class RunOptions:
    """How a job runs. None of it changes the results."""

    threads: int | None = None
    """Threads, or worker processes for isolated tasks. By default, one for each core."""
    checkpoint: PathLike | None = None
    scheduler: "Scheduler | None" = None
    """The address of a Dask scheduler, or a `distributed.Client`, which is left open."""
    progress: TaskProgress | None = None
    """Called on the calling thread with the work done and the work in all."""

    def __post_init__(self) -> None:
        if self.threads is not None:
            whole_number("threads", self.threads, 1, limits.THREADS)
        if self.checkpoint is not None and not isinstance(self.checkpoint, str | os.PathLike):
            raise InputError(f"checkpoint: expected the path of a file, not {quoted(self.checkpoint)}")

    def report(self, done: int, total: int) -> None:
        if self.progress is not None:
            self.progress(done, total)


def whole_number(name: str, value: object, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name}: expected a whole number from {least} on, not {quoted(value)}")
    if int(value) > most:
        raise InputError(f"{name}: {quoted(value)} is past the limit of {most}")
    return int(value)


def _as_it_is(index: int, result: Json) -> Json:
    return result


def run_tasks(
    tasks: Sequence[Task],
    job: str,
    settings: RunOptions,
    *,
    sizes: Sequence[int] | None = None,
    isolated: bool = False,
    confirm: Confirm = _as_it_is,
) -> list[Any]:
    """The result of each task. The first error that one raises ends the run, unless it counts as a crash.

    `job` must say everything that the results depend on: a checkpoint of any other job is refused.
    `sizes` weighs the tasks for the progress callback. A crash is not saved, so a resumed run tries again.

    `confirm(index, result)` sees every result in this process, while the other tasks run on, and what it
    returns takes the result's place. If it raises `Unconfirmed`, a new result counts as a crash, and one
    from the checkpoint is computed again.
    """
    weights = sizes or [1] * len(tasks)
    checkpoint = Checkpoint(settings.checkpoint, job, len(tasks))
    results = _resumed(checkpoint, confirm)
    pending = {index: task for index, task in enumerate(tasks) if index not in results}
    done, total = sum(weights[index] for index in results), sum(weights)
    settings.report(done, total)
    if pending:
        with closing(checkpoint), closing(_start(pending, settings, isolated)) as events:
            for event in events:
                if event is not None:
                    index, result = event
                    results[index] = _received(index, result, confirm, checkpoint)
                    done += weights[index]
                    settings.report(done, total)
                checkpoint.save_if_due()
    return [results[index] for index in range(len(tasks))]


def _resumed(checkpoint: Checkpoint, confirm: Confirm) -> dict[int, object]:
    """The saved results that stand. The others stay in the file until new ones replace them."""
    results = {}
    doubts = []
    for index, saved in checkpoint.results.items():
        try:
            results[index] = confirm(index, saved)
        except Unconfirmed as doubt:
            doubts.append(doubt)
    if doubts:
        warnings.warn(
            f"computing {len(doubts)} of the checkpoint's {len(checkpoint.results)} results again; "
            f"of the first, {doubts[0]}",
            stacklevel=1,
        )
    return results


def _received(index: int, result: object, confirm: Confirm, checkpoint: Checkpoint) -> object:
    """What stands for a new result, which is saved if it is confirmed."""
    if isinstance(result, Crashed):
        return result
    as_saved = json.loads(json.dumps(result))
    try:
        confirmed = confirm(index, as_saved)
    except Unconfirmed as doubt:
        return Crashed(str(doubt))
    checkpoint.add(index, as_saved)
    return confirmed


def _start(pending: dict[int, Task], settings: RunOptions, isolated: bool) -> Generator[Finished, None, None]:
    if settings.scheduler is not None:
        from exactlp.parallel.cluster import on_cluster

        return on_cluster(pending, settings.scheduler, isolated)
    count = min(int(settings.threads or _cores()), len(pending))
    if isolated:
        from exactlp.parallel.processes import on_processes

        return on_processes(pending, count)
    return on_threads(pending, [call] * count)


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
