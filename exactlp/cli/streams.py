"""Standard output and standard error that never raise, whether they are full, closed or a broken pipe.

Click, Rich and Python's last flush each choose an exit status of their own when a write fails, and the
first two choose 1, which means "refuted". So a failure is only recorded here, for `main` to judge.
"""

import io
import select
import sys
from typing import Any, TextIO


class _Descriptor(io.FileIO):
    """An open descriptor that adds its first error to `failures`, and discards all output from then on."""

    def __init__(self, number: int, failures: list[OSError]) -> None:
        super().__init__(number, "w", closefd=False)
        self._failures = failures

    def write(self, data: Any) -> int:
        while not self._failures:
            try:
                written = super().write(data)
                if written is not None:
                    return written
                select.select([], [self], [])  # It is a non-blocking pipe, whose reader is behind.
            except OSError as error:
                self._failures.append(error)
        return len(data)


def guard_streams() -> list[OSError]:
    """Replace both streams. The list that is returned receives the error of standard output, if any."""
    failures: list[OSError] = []
    sys.stdout = _guarded(sys.stdout, failures)
    sys.stderr = _guarded(sys.stderr, [])
    return failures


def _guarded(stream: TextIO | None, failures: list[OSError]) -> TextIO:
    if stream is None:  # It was closed before the program started, so nobody wants its text.
        return io.TextIOWrapper(io.BytesIO(), "utf-8", "backslashreplace")
    is_redirected = stream not in (sys.__stdout__, sys.__stderr__)  # By a program that calls us.
    if is_redirected:
        return stream
    stream.flush()
    buffer = io.BufferedWriter(_Descriptor(stream.fileno(), failures))
    return io.TextIOWrapper(buffer, stream.encoding, "backslashreplace", newline="\n", line_buffering=True)
