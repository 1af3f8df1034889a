"""Reaching a Dask scheduler, and leaving it again."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from distributed import Client

from exactlp.errors import InputError, quoted
from exactlp.parallel.tasks import TICK_SECONDS

_CONNECT_SECONDS = 4


@contextmanager
def connected(scheduler: object) -> Iterator[Client]:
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
