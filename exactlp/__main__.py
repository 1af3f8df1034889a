"""The `exactlp` script, and `python -m exactlp`."""

import atexit
import gc
import os
import sys
import threading
from contextlib import suppress
from typing import NoReturn

_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def main() -> NoReturn:
    """Start-up makes many objects and no garbage, and exact numbers form no cycles: so collect rarely."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    from exactlp import cli

    cli.main()


def script() -> NoReturn:
    """`main`, for the installed command. Where it can, it ends without freeing each object in turn."""
    try:
        main()
    except SystemExit as end:
        if isinstance(end.code, int) and _has_nothing_to_wind_up():
            with suppress(AttributeError, OSError, ValueError):  # A closed stream is left to Python.
                sys.stdout.flush()
                sys.stderr.flush()
                os._exit(end.code)
        raise


def _has_nothing_to_wind_up() -> bool:
    """No exit handler, other thread, debugger or profiler."""
    has_handlers = getattr(atexit, "_ncallbacks", lambda: True)()
    return not (has_handlers or threading.active_count() > 1 or sys.gettrace() or sys.getprofile())


if __name__ == "__main__":
    main()
