"""Tasks in worker processes that can be killed at any time.

A worker is a fresh interpreter that never imports the user's main module, so a script needs no
`if __name__` guard. Tasks and results travel as pickles on its standard input and output.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Generator
from contextlib import suppress
from queue import SimpleQueue
from typing import Any

from exactlp.errors import InputError
from exactlp.sweeps.stopping import poll
from exactlp.sweeps.tasks import Crashed, Finished, Task, attempt
from exactlp.sweeps.threads import on_threads

_BOOT = "import sys; sys.path[:] = sys.argv[1:]; from exactlp.sweeps.processes import serve; serve()"


def on_processes(tasks: dict[int, Task], count: int) -> Generator[Finished, None, None]:
    workers = [_Worker() for _ in range(count)]

    def end_all() -> None:
        for worker in workers:
            worker.end()

    return on_threads(tasks, workers, end_all)


class _Worker:
    """One process, started when it is first needed and again after a crash."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()

    def __call__(self, task: Task) -> Any:
        message = pickle.dumps(task)
        process = self._running()
        assert process.stdin and process.stdout
        try:
            pickle.dump(message, process.stdin)
            process.stdin.flush()
            result = pickle.load(process.stdout)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            self.end()
            status = process.wait()
            cause = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
            return Crashed(f"its worker process {cause}")
        if isinstance(result, InputError):
            raise result
        return result

    def _running(self) -> subprocess.Popen[bytes]:
        with self._lock:
            poll()  # Under the lock, so that no process starts once the run has ended its workers.
            if self._process is None:
                try:
                    # In a session of its own, the terminal's Ctrl-C reaches only the parent.
                    self._process = subprocess.Popen(
                        [sys.executable, "-c", _BOOT, *map(str, sys.path)],
                        stdin=subprocess.PIPE,
                        stdout=subprocess.PIPE,
                        start_new_session=True,
                    )
                except OSError as error:
                    raise InputError(f"cannot start a worker process: {error.strerror or error}") from None
            return self._process

    def end(self) -> None:
        with self._lock:
            process, self._process = self._process, None
            if process is not None:
                process.kill()
                process.wait()
                for pipe in filter(None, (process.stdin, process.stdout)):
                    with suppress(OSError):
                        pipe.close()


def serve() -> None:
    """The worker's side."""
    results = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # A task that prints must not corrupt the results.
    messages: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:
        # The pipe closes however the parent dies, so a worker does not outlive it, even in mid-task.
        try:
            with open(os.dup(0), "rb") as stream:
                while True:
                    messages.put(pickle.load(stream))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    with suppress(BrokenPipeError):
        while True:
            try:
                result = attempt(lambda: pickle.loads(messages.get())())
            except InputError as error:
                result = error
            pickle.dump(result, results)
            results.flush()
    os._exit(0)
