"""Tasks on a dask.distributed cluster. The scheduler runs again whatever a lost worker held.

Every task passes `gate` on the worker that runs it. So no result comes from other code than the caller's,
even if a worker joins late, or starts again at the same address.
"""

import inspect
import logging
import pickle
import secrets
import time
import warnings
from collections.abc import Callable, Generator, Iterator, Mapping
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import partial
from itertools import islice
from queue import Empty, SimpleQueue

from distributed import Client, Future, KilledWorker, get_worker
from distributed.client import ClosedClientError

from exactlp import __version__
from exactlp.errors import InputError, quoted
from exactlp.parallel import gate
from exactlp.parallel.fingerprint import fingerprint
from exactlp.parallel.tasks import TICK_SECONDS, Crashed, Finished, Task, attempt, work_until

_CONNECT_SECONDS = 4
_VETTING_SECONDS = 10  # For the workers to say what code they have. A slower one says so with its first task.
_LOOK_SECONDS = 3  # Between two counts of the workers, each of which is a call to the scheduler.
_TASKS_PER_THREAD = 4  # So that a worker has its next task while a result travels.
_FEWEST_THREADS = 4  # Tasks are queued for this many, so that a worker that joins finds work at once.
_CALL_FROM_SOURCE = "exec(source, scope) or scope[function](*arguments)"


def on_cluster(tasks: dict[int, Task], scheduler: object, isolated: bool) -> Generator[Finished, None, None]:
    """Run the tasks on the workers of a scheduler, which is an address or a `Client`."""
    with _connected(scheduler) as client:
        run = _Run(client, isolated)
        try:
            run.vet_workers()
            yield from run.feed(tasks)
        except (CancelledError, OSError, ClosedClientError):
            raise InputError("scheduler: the connection was lost before the run ended") from None
        except ImportError as error:
            raise InputError(
                f"scheduler: install this exactlp on every machine of the cluster ({error})"
            ) from None


@contextmanager
def _connected(scheduler: object) -> Iterator[Client]:
    """The user's own client, which is left open; or a new one for an address, which is closed."""
    if isinstance(scheduler, Client):
        if scheduler.asynchronous or scheduler.status != "running":
            raise InputError("scheduler: the Client must be open, and not asynchronous")
        yield scheduler
        return
    # Given no address, Dask would start a cluster of its own.
    if not isinstance(scheduler, str) or not scheduler.strip():
        raise InputError(f"scheduler: expected an address such as tcp://HOST:8786, not {quoted(scheduler)}")
    # A Client that fails to start must be closed too. Left to the garbage collector, it can deadlock the
    # next one, so it is made in two steps to keep hold of it.
    client = Client.__new__(Client)
    try:
        _connect(client, scheduler.strip())
        yield client
    finally:
        _close(client)


def _connect(client: Client, address: str) -> None:
    try:
        client.__init__(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except OSError:
        raise InputError(
            f"scheduler: no Dask scheduler answered at {quoted(address)} within {_CONNECT_SECONDS} s"
        ) from None
    except Exception as error:  # Each of Dask's transports has its own way to refuse an address.
        raise InputError(f"scheduler: cannot use the address {quoted(address)}: {error}") from None


def _close(client: Client) -> None:
    """Close the client without the traceback that it logs for a lost scheduler. The run reports that."""
    log = logging.getLogger("distributed.client")
    was_disabled, log.disabled = log.disabled, True
    try:
        with suppress(OSError, AttributeError):
            client.close(timeout=2 * TICK_SECONDS)
    finally:
        log.disabled, client.status = was_disabled, "closed"


class _Run:
    """One job on one cluster."""

    def __init__(self, client: Client, isolated: bool) -> None:
        self._client = client
        self._isolated = isolated
        self._name = f"exactlp-{secrets.token_hex(8)}"
        self._gate_source = inspect.getsource(gate)
        self._code = fingerprint()
        self._threads = 0
        self._next_look: float | None = None
        self._has_warned = False

    def vet_workers(self) -> None:
        """Refuse the cluster, before any work, if a worker has other code. A silent one is asked later."""
        question = self._through_gate(gate.fault)
        try:
            answers = self._client.run(question, on_error="ignore", callback_timeout=_VETTING_SECONDS)
        except TimeoutError:
            return
        faults = {address: fault for address, fault in answers.items() if fault is not None}
        if faults:
            raise _refusal(faults)

    def feed(self, tasks: dict[int, Task]) -> Iterator[Finished]:
        """Keep a few tasks in flight for each worker thread, so that neither side holds the whole job."""
        waiting = iter(tasks.items())
        flying: dict[Future, int] = {}
        landed: SimpleQueue[Future] = SimpleQueue()
        left = len(tasks)
        try:
            while left:
                self._look_if_due()
                room = _TASKS_PER_THREAD * max(self._threads, _FEWEST_THREADS) - len(flying)
                for index, task in islice(waiting, max(0, room)):
                    future = self._submit(index, task)
                    flying[future] = index
                    future.add_done_callback(landed.put)
                try:
                    future = landed.get(timeout=TICK_SECONDS)
                except Empty:
                    yield None
                    continue
                result = self._result_of(future)
                left -= 1
                yield flying.pop(future), result
                future.release()
        finally:
            for future in flying:
                future.release()

    def _look_if_due(self) -> None:
        """Count the workers' threads. The first look gives no warning, as workers may be starting."""
        if self._next_look is not None and time.monotonic() < self._next_look:
            return
        if self._client.status != "running":
            raise CancelledError
        self._threads = sum(self._client.nthreads().values())
        if not self._threads and self._next_look is not None and not self._has_warned:
            self._has_warned = True
            warnings.warn("the Dask scheduler has no workers; waiting for one to join", stacklevel=1)
        self._next_look = time.monotonic() + _LOOK_SECONDS

    def _submit(self, index: int, task: Task) -> Future:
        sealed = pickle.dumps(partial(_on_worker, task, self._isolated))
        call = self._through_gate(gate.guarded, sealed)
        # The retry is for a task that the scheduler cancels and then asks for after all.
        return self._client.submit(call, key=f"{self._name}-{index}", priority=-index, retries=1)

    def _result_of(self, future: Future) -> object:
        try:
            address, fault, result = future.result()
        except KilledWorker:
            reason = "it was running on several Dask workers when they died"
            if self._isolated:
                return Crashed(reason)
            raise InputError(f"scheduler: gave up on a tile: {reason}") from None
        if fault is not None:
            raise _refusal({address: fault})
        return result

    def _through_gate(self, function: Callable[..., object], *rest: object) -> Task:
        """A call of one of `gate`'s functions that a machine without exactlp can unpickle."""
        names = {
            "source": self._gate_source,
            "scope": {},
            "function": function.__name__,
            "arguments": (self._name, __version__, self._code, *rest),
        }
        return partial(eval, _CALL_FROM_SOURCE, names)


def _refusal(faults: Mapping[str, str]) -> InputError:
    first, *others = sorted(faults)
    message = f"scheduler: the worker {first} {faults[first]}"
    if others:
        message += f"; also unfit: {', '.join(others)}"
    return InputError(
        f"{message}. Install this same exactlp there, from a copy of its source folder with "
        'pip install --force-reinstall ".[dask]", and restart the worker'
    )


def _on_worker(task: Task, isolated: bool) -> object:
    """Dask cannot end a running task, so the kernels look whether this one has been cancelled."""
    worker = get_worker()
    record = worker.state.tasks[worker.get_current_task()]
    work_until(lambda: record.state == "cancelled")
    return attempt(task) if isolated else task()
