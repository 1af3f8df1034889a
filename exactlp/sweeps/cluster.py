"""Tasks on a dask.distributed cluster. The scheduler runs again whatever a lost worker held."""

import logging
import secrets
import time
import warnings
from collections.abc import Generator, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any

from exactlp.errors import InputError, import_extra, quoted
from exactlp.sweeps import limits
from exactlp.sweeps.stopping import work_until
from exactlp.sweeps.tasks import TICK_SECONDS, Crashed, Finished, Task, attempt

_LOOK_SECONDS = 3
_TASKS_PER_THREAD = 4


def on_cluster(tasks: dict[int, Task], scheduler: Any, isolated: bool) -> Generator[Finished, None, None]:
    distributed = import_extra("distributed", "dask")
    with _connected(distributed, scheduler) as client:
        try:
            yield from _feed(distributed, client, tasks, isolated)
        except (CancelledError, OSError, distributed.client.ClosedClientError):
            raise InputError("scheduler: the connection was lost before the run ended") from None
        except ImportError as error:
            raise InputError(
                f"scheduler: install this exactlp on every machine of the cluster ({error})"
            ) from None


@contextmanager
def _connected(distributed: Any, scheduler: Any) -> Iterator[Any]:
    if isinstance(scheduler, distributed.Client):
        if scheduler.asynchronous or scheduler.status != "running":
            raise InputError("scheduler: the Client must be open, and not asynchronous")
        yield scheduler
        return
    # Given no address, Dask would start a cluster of its own.
    if not isinstance(scheduler, str) or not scheduler.strip():
        raise InputError(f"scheduler: expected an address such as tcp://HOST:8786, not {quoted(scheduler)}")
    # A Client that fails to start must be closed too. Left to the garbage collector, it can deadlock the
    # next one, so it is made in two steps to keep hold of it.
    client = distributed.Client.__new__(distributed.Client)
    try:
        _connect(client, scheduler.strip())
        yield client
    finally:
        _close(client)


def _connect(client: Any, address: str) -> None:
    seconds = limits.CONNECT_SECONDS
    try:
        client.__init__(address, timeout=seconds, set_as_default=False)
    except OSError:
        raise InputError(
            f"scheduler: no Dask scheduler answered at {quoted(address)} within {seconds} s"
        ) from None
    except Exception as error:  # Each of Dask's transports has its own way to refuse an address.
        raise InputError(f"scheduler: cannot use the address {quoted(address)}: {error}") from None


def _close(client: Any) -> None:
    """Quietly: a client that has lost its scheduler logs a traceback, and the run reports that itself."""
    log = logging.getLogger("distributed.client")
    was_disabled, log.disabled = log.disabled, True
    try:
        with suppress(OSError, AttributeError):
            client.close(timeout=2 * TICK_SECONDS)
    finally:
        log.disabled, client.status = was_disabled, "closed"


def _feed(distributed: Any, client: Any, tasks: dict[int, Task], isolated: bool) -> Iterator[Finished]:
    """Keep a few tasks in flight for each worker thread, so that neither side holds the whole job."""
    waiting = iter(tasks.items())
    flying: dict[Any, int] = {}
    landed: SimpleQueue[Any] = SimpleQueue()
    name = f"exactlp-{secrets.token_hex(8)}"
    left, threads, next_look, warned = len(tasks), 0, 0.0, False
    try:
        while left:
            if time.monotonic() >= next_look:
                if client.status != "running":
                    raise CancelledError
                threads = sum(client.nthreads().values())
                if not threads and next_look and not warned:
                    warned = True
                    warnings.warn("the Dask scheduler has no workers; waiting for one to join", stacklevel=1)
                next_look = time.monotonic() + _LOOK_SECONDS
            for index, task in islice(waiting, max(0, _TASKS_PER_THREAD * max(threads, 4) - len(flying))):
                key = f"{name}-{index}"
                # The retry is for a task that the scheduler cancels and then asks for after all.
                future = client.submit(_on_worker, task, isolated, key=key, priority=-index, retries=1)
                flying[future] = index
                future.add_done_callback(landed.put)
            try:
                future = landed.get(timeout=TICK_SECONDS)
            except Empty:
                yield None
                continue
            try:
                result = future.result()
            except distributed.KilledWorker:
                result = Crashed("it was running on several Dask workers when they died")
                if not isolated:
                    raise InputError(f"scheduler: gave up on a tile: {result.reason}") from None
            left -= 1
            yield flying.pop(future), result
            future.release()
    finally:
        for future in flying:
            future.release()


def _on_worker(task: Task, isolated: bool) -> Any:
    """Dask cannot end a running task, so the kernels look whether this one has been cancelled."""
    worker = import_extra("distributed", "dask").get_worker()
    record = worker.state.tasks[worker.get_current_task()]
    work_until(lambda: record.state == "cancelled")
    return attempt(task) if isolated else task()
