"""Tasks on threads. The calling thread only waits, so Ctrl-C reaches it at once."""

import os
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Sequence
from functools import partial
from queue import Empty, SimpleQueue

from exactlp.errors import InputError
from exactlp.parallel.tasks import TICK_SECONDS, Finished, Task, work_until


class _JobThread(threading.Thread):
    """A thread that runs the jobs put in its queue, until it is given None."""

    def __init__(self) -> None:
        super().__init__(name="exactlp-tasks", daemon=True)
        self.jobs: SimpleQueue[Callable[[], None] | None] = SimpleQueue()

    def run(self) -> None:
        while job := self.jobs.get():
            job()
            del job  # An idle thread must not keep the last run's data alive.


# The threads of finished runs wait here for the next. gmpy2 and FLINT keep a cache for each thread and do
# not free it when the thread ends, so new threads for each run would leak up to 230 kB apiece.
_idle: list[_JobThread] = []
os.register_at_fork(after_in_child=_idle.clear)


def on_threads(
    tasks: dict[int, Task],
    workers: Sequence[Callable[[Task], object]],
    interrupt: Callable[[], None] = lambda: None,
) -> Generator[Finished, None, None]:
    """Give each worker a thread, on which it runs one task after another. `interrupt` is called last."""
    waiting = deque(tasks.items())
    finished: SimpleQueue[tuple[int, object] | BaseException] = SimpleQueue()
    stop = threading.Event()

    def work(worker: Callable[[Task], object]) -> None:
        work_until(stop.is_set)
        while not stop.is_set():
            try:
                index, task = waiting.popleft()
            except IndexError:
                return
            try:
                finished.put((index, worker(task)))
            except BaseException as error:
                finished.put(error)
                return

    threads: list[_JobThread] = []
    left = len(tasks)
    try:
        for _ in workers:
            threads.append(_idle_or_new(len(workers)))
        for thread, worker in zip(threads, workers, strict=True):
            thread.jobs.put(partial(work, worker))
        while left:
            try:
                event = finished.get(timeout=TICK_SECONDS)
            except Empty:
                yield None
                continue
            if isinstance(event, BaseException):
                raise event
            left -= 1
            yield event
    finally:
        stop.set()
        interrupt()
        if left:
            _end_all(threads)
        else:
            _idle.extend(threads)


def _idle_or_new(wanted: int) -> _JobThread:
    """An idle thread, or else a new one. `wanted` is the number that the run needs, for the error."""
    try:
        return _idle.pop()
    except IndexError:
        thread = _JobThread()
    try:
        thread.start()
    except RuntimeError:
        raise InputError(f"threads: this machine cannot start {wanted} of them") from None
    return thread


def _end_all(threads: list[_JobThread]) -> None:
    """End the threads of a run that was cut short. They may still be in a task, so no other run gets them."""
    for thread in threads:
        thread.jobs.put(None)
    deadline = time.monotonic() + 2 * TICK_SECONDS
    for thread in threads:
        thread.join(max(0, deadline - time.monotonic()))
