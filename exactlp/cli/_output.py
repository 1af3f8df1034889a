"""What the commands share for output: `--json`, output paths, and the progress bar."""

import json
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import click

from exactlp._support.result import Result
from exactlp.files import check_writable

if TYPE_CHECKING:
    from rich.progress import Progress

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")

LONG_RUN = 1.0  # Seconds after which a search shows that it is at work.
_SPEED_SECONDS = 3600  # Tiles differ in cost, so the time left is estimated over a long stretch.


class OutputPath(click.ParamType):
    """A file to write, refused before the work starts if it cannot be written."""

    name = "file"

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> str:
        check_writable(value)
        return value


class PicturePath(OutputPath):
    """A picture to draw, which also needs the memory for NumPy."""

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> str:
        from exactlp._support.memory import FOR_PICTURES, require_room

        require_room(FOR_PICTURES)
        return super().convert(value, param, ctx)


def show(text: str, status: int = 0) -> int:
    """Print the text and return the command's exit status."""
    print(text, flush=True)
    return status


def emit(result: Result, as_json: bool) -> int:
    """Print the result and return the command's exit status."""
    text = json.dumps(result.to_json(), indent=2) if as_json else str(result)
    return show(text, result.exit_status)


@contextmanager
def progress_bar(label: str, after: float = 0) -> Iterator[Callable[[int, int], None] | None]:
    """A `progress(done, total)` callback that draws on a terminal; None anywhere else.

    The bar appears `after` so many seconds, whether or not the callback has been called by then.
    """
    if not sys.stderr.isatty():
        yield None
        return
    bar = _Bar(label)
    timer = threading.Timer(after, bar.show)
    if after:
        timer.start()
    else:
        bar.show()
    try:
        yield bar.advance
    finally:
        timer.cancel()
        if after:
            timer.join()
        bar.hide()


class _Bar:
    def __init__(self, label: str) -> None:
        self._label = label
        self._shown: Progress | None = None

    def show(self) -> None:
        from rich.console import Console
        from rich.progress import Progress, TimeElapsedColumn

        shown = Progress(
            *Progress.get_default_columns(),
            TimeElapsedColumn(),
            console=Console(stderr=True),
            transient=True,
            redirect_stdout=False,
            speed_estimate_period=_SPEED_SECONDS,
        )
        shown.add_task(self._label, total=None)
        shown.start()
        self._shown = shown

    def advance(self, done: int, total: int) -> None:
        if self._shown is not None:
            self._shown.update(self._shown.task_ids[0], completed=done / max(total, 1), total=1)

    def hide(self) -> None:
        if self._shown is not None:
            self._shown.stop()
