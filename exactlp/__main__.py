"""The `exactlp` script, and `python -m exactlp`."""

import gc
import os
import sys
from contextlib import suppress
from typing import NoReturn

_OBJECTS_BETWEEN_COLLECTIONS = 100_000
_UNDECIDED = 3  # Not imported, since it is needed where imports fail.
_STANDARD_ERROR = 2


def script() -> NoReturn:
    """Run the command line.

    It reports its own errors, unless it cannot be loaded or has no memory left to do so. Python would then
    exit with 1, which means "refuted".
    """
    # Start-up makes many objects and no garbage, and exact numbers form no cycles: so collect rarely.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        from exactlp import cli

        cli.main()
    except Exception as error:
        with suppress(OSError, MemoryError):
            fault = f"internal error: {type(error).__name__}: {str(error)!a}"
            message = "undecided: out of memory" if isinstance(error, MemoryError) else fault
            os.write(_STANDARD_ERROR, f"exactlp: {message}\n".encode())
        sys.exit(_UNDECIDED)


if __name__ == "__main__":
    script()
