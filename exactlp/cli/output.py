"""What the commands show: the result on standard output, and their progress on a terminal."""

import json
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from exactlp._support.result import Result

LONG_RUN = 1.0  # Seconds after which a search shows that it is at work.
_SPEED_SECONDS = 3600  # Tiles differ in cost, so the time left is estimated over a long stretch.


def emit(result: Result, as_json: bool) -> int:
    """Print the result and return the command's exit status."""
    print(json.dumps(result.to_json(), indent=2) if as_json else result, flush=True)
    return result.exit_status


@contextmanager
def progress_bar(label: str, after: float = 0) -> Iterator[Callable[[int, int], None] | None]:
    """A `progress(done, total)` callback that draws on a terminal; None anywhere else.

    The bar appears `after` so many seconds, whether or not the callback has been called by then.
    """
    if not sys.stderr.isatty():
        yield None
        return
    bar = None

    def show() -> None:
        from rich.console import Console
        from rich.progress import Progress, TimeElapsedColumn

        nonlocal bar
        new = Progress(
            *Progress.get_default_columns(),
            TimeElapsedColumn(),
            console=Console(stderr=True),
            transient=True,
            redirect_stdout=False,
            speed_estimate_period=_SPEED_SECONDS,
        )
        new.add_task(label, total=None)
        bar = shown.enter_context(new)

    def advance(done: int, total: int) -> None:
        if bar is not None:
            bar.update(bar.task_ids[0], completed=done / max(total, 1), total=1)

    with ExitStack() as shown, ExitStack() as waiting:
        if after:
            timer = threading.Timer(after, show)
            timer.start()
            waiting.callback(timer.join)
            waiting.callback(timer.cancel)
        else:
            show()
        yield advance


@contextmanager
def status_line() -> Iterator[Callable[[str], None] | None]:
    """A callback that shows the current step on a terminal; None anywhere else.

    A solve has steps but no known total, so this is no bar. Rich loads only if the callback is called.
    """
    if not sys.stderr.isatty():
        yield None
        return
    start = time.monotonic()
    status = None
    with ExitStack() as stack:

        def show(activity: str) -> None:
            from rich.console import Console

            nonlocal status
            text = f"{activity} ({time.monotonic() - start:.0f} s)"
            if status is None:
                status = stack.enter_context(Console(stderr=True).status(text))
            status.update(text)

        yield show
