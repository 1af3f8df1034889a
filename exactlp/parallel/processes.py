"""Tasks in worker processes that can be killed at any time.

A worker is a fresh interpreter that never imports the user's main module, so a script needs no
`if __name__` guard. Tasks and results travel as pickles on two pipes of their own. The worker's standard
input and output lead nowhere, since a start-up script may use them before any of our code runs.
"""

import fcntl
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Generator
from contextlib import ExitStack, suppress
from queue import SimpleQueue
from typing import BinaryIO, NamedTuple

from exactlp.errors import InputError
from exactlp.parallel.stopping import poll
from exactlp.parallel.tasks import Crashed, Finished, Task, attempt
from exactlp.parallel.threads import on_threads

_BOOT = """import sys
sys.path[:] = sys.argv[3:]
from exactlp.parallel.processes import serve
serve(int(sys.argv[1]), int(sys.argv[2]))"""
_PAST_STANDARD_STREAMS = 3


def on_processes(tasks: dict[int, Task], count: int) -> Generator[Finished, None, None]:
    """Run the tasks on `count` processes, which all end with the run."""
    workers = [_Worker() for _ in range(count)]

    def end_all() -> None:
        for worker in workers:
            worker.end()

    return on_threads(tasks, workers, end_all)


class _Child(NamedTuple):
    """A process, and the parent's ends of its pipes."""

    process: subprocess.Popen[bytes]
    tasks: BinaryIO
    results: BinaryIO


class _Worker:
    """One process, started when it is first needed and again after a crash."""

    def __init__(self) -> None:
        self._child: _Child | None = None
        self._lock = threading.Lock()

    def __call__(self, task: Task) -> object:
        message = pickle.dumps(task)
        child = self._running()
        try:
            pickle.dump(message, child.tasks)
            child.tasks.flush()
            result = pickle.load(child.results)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            self.end()
            status = child.process.wait()
            if status < 0:
                return Crashed(f"its worker process was killed by signal {-status}")
            return Crashed(f"its worker process ended with status {status}")
        if isinstance(result, InputError):
            raise result
        return result

    def _running(self) -> _Child:
        with self._lock:
            poll()  # Under the lock, so that no process starts once the run has ended its workers.
            if self._child is None:
                try:
                    self._child = _start()
                except OSError as error:
                    raise InputError(f"cannot start a worker process: {error.strerror or error}") from None
            return self._child

    def end(self) -> None:
        with self._lock:
            child, self._child = self._child, None
            if child is None:
                return
            child.process.kill()
            child.process.wait()
            for pipe in (child.tasks, child.results):
                with suppress(OSError):
                    pipe.close()


def _start() -> _Child:
    with ExitStack() as childs_ends, ExitStack() as own_ends:
        tasks_in, tasks_out = _pipe()
        childs_ends.enter_context(tasks_in)
        own_ends.enter_context(tasks_out)
        results_in, results_out = _pipe()
        childs_ends.enter_context(results_out)
        own_ends.enter_context(results_in)
        passed = (tasks_in.fileno(), results_out.fileno())
        process = subprocess.Popen(
            [sys.executable, "-c", _BOOT, *map(str, passed), *map(str, sys.path)],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            pass_fds=passed,
            start_new_session=True,  # The terminal's Ctrl-C then reaches only the parent.
        )
        own_ends.pop_all()
    return _Child(process, tasks_out, results_in)


def _pipe() -> tuple[BinaryIO, BinaryIO]:
    """Its ends for reading and writing. Neither takes the number of a standard stream that is closed."""
    ends = os.pipe()
    try:
        reading, writing = (fcntl.fcntl(end, fcntl.F_DUPFD_CLOEXEC, _PAST_STANDARD_STREAMS) for end in ends)
    finally:
        for end in ends:
            os.close(end)
    return os.fdopen(reading, "rb"), os.fdopen(writing, "wb")


def serve(tasks: int, results: int) -> None:
    """The worker's side, given the descriptors of its pipes."""
    messages: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:
        # The pipe closes however the parent dies, so a worker does not outlive it, even in mid-task.
        try:
            with open(tasks, "rb") as stream:
                while True:
                    messages.put(pickle.load(stream))
        finally:
            os._exit(0)

    def next_task() -> object:
        task = pickle.loads(messages.get())
        return task()

    threading.Thread(target=listen, daemon=True).start()
    with suppress(BrokenPipeError), open(results, "wb", closefd=False) as stream:
        while True:
            try:
                result = attempt(next_task)
            except InputError as error:
                result = error
            pickle.dump(result, stream)
            stream.flush()
    os._exit(0)
