"""Tasks in worker processes that can be killed at any time.

A worker is a fresh interpreter that never imports the user's main module, so a script needs no
`if __name__` guard. Tasks and results travel as pickles on a connection of their own. The worker's
standard input and output lead nowhere, since a start-up script may use them before any of our code runs.
"""

import fcntl
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Generator
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from queue import SimpleQueue
from typing import NamedTuple

from exactlp.errors import InputError
from exactlp.parallel.tasks import Crashed, Finished, Task, attempt, poll
from exactlp.parallel.threads import on_threads

_BOOT = """import sys
sys.path[:] = sys.argv[2:]
from exactlp.parallel.processes import serve
serve(int(sys.argv[1]))"""
_STANDARD_STREAMS = 3


def on_processes(tasks: dict[int, Task], count: int) -> Generator[Finished, None, None]:
    """Run the tasks on `count` processes, which all end with the run."""
    workers = [_Worker() for _ in range(count)]

    def end_all() -> None:
        for worker in workers:
            worker.end()

    return on_threads(tasks, workers, end_all)


class _Child(NamedTuple):
    """A process, and the parent's end of the connection to it."""

    process: subprocess.Popen[bytes]
    connection: Connection


class _Worker:
    """One process, started when it is first needed and again after a crash."""

    def __init__(self) -> None:
        self._child: _Child | None = None
        self._lock = threading.Lock()

    def __call__(self, task: Task) -> object:
        message = pickle.dumps(task)
        child = self._running()
        try:
            child.connection.send_bytes(message)
            result = child.connection.recv()
        except (OSError, EOFError, pickle.UnpicklingError):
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
            child.connection.close()


def _start() -> _Child:
    own_end, childs_end = map(_past_standard_streams, Pipe())
    with childs_end:
        process = subprocess.Popen(
            [sys.executable, "-c", _BOOT, str(childs_end.fileno()), *map(str, sys.path)],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            pass_fds=[childs_end.fileno()],
            start_new_session=True,  # The terminal's Ctrl-C then reaches only the parent.
        )
    return _Child(process, own_end)


def _past_standard_streams(end: Connection) -> Connection:
    """The same end under a new descriptor, since it may have taken that of a closed standard stream."""
    with end:
        return Connection(fcntl.fcntl(end, fcntl.F_DUPFD_CLOEXEC, _STANDARD_STREAMS))


def serve(descriptor: int) -> None:
    """The worker's side: run each task that arrives on the connection, and send its result back."""
    connection = Connection(descriptor)
    messages: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:
        # The connection closes however the parent dies, so a worker does not outlive it, even in mid-task.
        try:
            while True:
                messages.put(connection.recv_bytes())
        finally:
            os._exit(0)

    def next_task() -> object:
        task = pickle.loads(messages.get())
        return task()

    threading.Thread(target=listen, daemon=True).start()
    with suppress(ConnectionError):
        while True:
            try:
                result = attempt(next_task)
            except InputError as error:
                result = error
            connection.send(result)
    os._exit(0)
