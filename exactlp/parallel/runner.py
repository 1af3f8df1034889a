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

from exactlp._support import Progress, limits
from exactlp.errors import InputError, import_extra, quoted
from exactlp.files import PathLike
from exactlp.parallel.checkpoint import Checkpoint
from exactlp.parallel.processes import on_processes
from exactlp.parallel.tasks import Crashed, Finished, Json, Task, Unconfirmed
from exactlp.parallel.threads import on_threads

if TYPE_CHECKING:
    from distributed import Client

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
    progress: Progress | None = None

    def __post_init__(self) -> None:
        if (threads := self.threads) is not None:
            if isinstance(threads, bool) or not isinstance(threads, Integral) or threads < 1:
                raise InputError(f"threads: expected a whole number from 1 on, not {quoted(threads)}")
            if threads > limits.THREADS:
                raise InputError(f"threads: {quoted(threads)} is past the limit of {limits.THREADS}")
        if self.checkpoint is not None and not isinstance(self.checkpoint, str | os.PathLike):
            raise InputError(f"checkpoint: expected the path of a file, not {quoted(self.checkpoint)}")


def run_tasks(
    tasks: Sequence[Task],
    job: str,
    options: RunOptions,
    *,
    sizes: Sequence[int] | None = None,
    isolated: bool = False,
    confirm: Confirm = lambda _, result: result,
) -> list[Any]:
    """The result of each task. The first error that one raises ends the run, unless it counts as a crash.

    `job` must say everything that the results depend on: a checkpoint of any other job is refused.
    `sizes` weighs the tasks for the progress callback. A crash is not saved, so a resumed run tries again.

    `confirm(index, result)` sees every result in this process, while the other tasks run on, and what it
    returns takes the result's place. If it raises `Unconfirmed`, a new result counts as a crash, and one
    from the checkpoint is computed again.
    """
    report = options.progress or (lambda done, total: None)
    weights = sizes or [1] * len(tasks)
    checkpoint = Checkpoint(options.checkpoint, job, len(tasks))
    results = _resumed(checkpoint, confirm)
    pending = {index: task for index, task in enumerate(tasks) if index not in results}
    done, total = sum(weights[index] for index in results), sum(weights)
    report(done, total)
    if pending:
        with closing(checkpoint), closing(_start(pending, options, isolated)) as events:
            for event in events:
                if event is not None:
                    index, result = event
                    results[index] = _received(index, result, confirm, checkpoint)
                    done += weights[index]
                    report(done, total)
                checkpoint.save_if_due()
    return [results[index] for index in range(len(tasks))]


def _resumed(checkpoint: Checkpoint, confirm: Confirm) -> dict[int, object]:
    """The saved results that are confirmed. The others stay in the file until new ones replace them."""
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
    """Confirm a new result, save it, and return what `confirm` made of it. A crash is only passed on."""
    if isinstance(result, Crashed):
        return result
    as_saved = json.loads(json.dumps(result))
    try:
        confirmed = confirm(index, as_saved)
    except Unconfirmed as doubt:
        return Crashed(str(doubt))
    checkpoint.add(index, as_saved)
    return confirmed


def _start(pending: dict[int, Task], options: RunOptions, isolated: bool) -> Generator[Finished, None, None]:
    if options.scheduler is not None:
        import_extra("distributed", "dask")
        from exactlp.parallel.cluster import on_cluster

        return on_cluster(pending, options.scheduler, isolated)
    count = min(int(options.threads or _cores()), len(pending))
    if isolated:
        return on_processes(pending, count)
    return on_threads(pending, [call] * count)


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
