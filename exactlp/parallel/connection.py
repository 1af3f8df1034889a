"""Reaching a Dask scheduler, and leaving it again."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from exactlp.errors import InputError, import_extra, quoted
from exactlp.parallel import limits
from exactlp.parallel.tasks import TICK_SECONDS

if TYPE_CHECKING:
    from distributed import Client


@contextmanager
def connected(scheduler: object) -> Iterator["Client"]:
    """The user's own client, which is left open; or a new one for an address, which is closed."""
    distributed = import_extra("distributed", "dask")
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


def _connect(client: "Client", address: str) -> None:
    seconds = limits.CONNECT_SECONDS
    try:
        client.__init__(address, timeout=seconds, set_as_default=False)
    except OSError:
        raise InputError(
            f"scheduler: no Dask scheduler answered at {quoted(address)} within {seconds} s"
        ) from None
    except Exception as error:  # Each of Dask's transports has its own way to refuse an address.
        raise InputError(f"scheduler: cannot use the address {quoted(address)}: {error}") from None


def _close(client: "Client") -> None:
    """Quietly: a client that has lost its scheduler logs a traceback, and the run reports that itself."""
    log = logging.getLogger("distributed.client")
    was_disabled, log.disabled = log.disabled, True
    try:
        with suppress(OSError, AttributeError):
            client.close(timeout=2 * TICK_SECONDS)
    finally:
        log.disabled, client.status = was_disabled, "closed"
