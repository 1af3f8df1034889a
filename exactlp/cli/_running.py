"""The options of a long run, which `sweep`, `walks` and `table` share.

They arrive as `threads`, `checkpoint` and `scheduler`, the fields of `exactlp.parallel.runner.RunOptions`.
"""

from collections.abc import Callable
from typing import TypeVar

import click

from exactlp.cli._output import OutputPath

_Command = TypeVar("_Command", bound=Callable[..., int])

_OPTIONS = (
    click.option("--threads", type=int, metavar="T", help="How many cores to use.  [default: all]"),
    click.option("--checkpoint", type=OutputPath(), help="Save progress in this file, and resume from it."),
    click.option("--scheduler", metavar="ADDRESS", help="Run on the Dask cluster with this scheduler."),
)


def running_options(command: _Command) -> _Command:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command
