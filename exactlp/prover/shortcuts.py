"""Whether a proof of high degree may round, lift or scale its row, which makes it far quicker to find.

Such a proof is harder to read than one by splits. `explain --json` prints proofs, so they are released bytes.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_allowed = ContextVar("shortcuts", default=True)


def shortcuts_allowed() -> bool:
    return _allowed.get()


@contextmanager
def shortcuts(allowed: bool) -> Iterator[None]:
    token = _allowed.set(allowed)
    try:
        yield
    finally:
        _allowed.reset(token)
