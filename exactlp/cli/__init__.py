"""The command line. Each command is the `command` of the module with its name."""

import gc
import io
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

import click

from exactlp import __version__
from exactlp.errors import InputError, unknown
from exactlp.lazy import public_modules
from exactlp.result import BAD_INPUT, EXIT_STATUS

UNDECIDED = EXIT_STATUS["undecided"]
INTERRUPTED = 130
BROKEN_PIPE = 141


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return public_modules(__path__)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in self.list_commands(ctx):
            raise unknown("command", cmd_name, self.list_commands(ctx))
        return import_module(f"{__name__}.{cmd_name}").command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, message="exactlp %(version)s")
def commands() -> None:
    """Exact, proved bounds on selfish behaviour in congestion games.

    Exit status: 0 proved or done; 1 refuted, violated or invalid; 2 bad input; 3 undecided.
    """


def _say(label: str, message: object) -> None:
    from exactlp.report.escape import terminal

    print(f"exactlp: {label}: {terminal(str(message))}", file=sys.stderr)


def run(arguments: Sequence[str]) -> int:
    """Run one command line and return its exit status."""
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _say("warning", message)
            return commands.main(list(arguments), "exactlp", standalone_mode=False) or 0
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return BAD_INPUT
    except click.ClickException as error:
        _say("error", " ".join(error.format_message().split()))
        return BAD_INPUT
    except InputError as error:
        _say("error", error)
        return BAD_INPUT
    except MemoryError:
        _say("undecided", "out of memory")
        return UNDECIDED
    except (click.Abort, KeyboardInterrupt):
        _say("stopped", "interrupted")
        return INTERRUPTED


def main() -> NoReturn:
    """Run this process's command line, and exit."""
    # Nothing here uses BLAS, whose idle threads spin for a while after HiGHS imports NumPy.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace", newline="\n")
    try:
        status = run(sys.argv[1:])
    except Exception as error:  # Python's own exit status for a crash, 1, would read as "refuted".
        _say("internal error", f"{type(error).__name__}: {error}")
        status = UNDECIDED
    if status == BROKEN_PIPE:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Or the last flush complains.
    gc.freeze()  # Spares Python its last collections, which take longer than a small bound does.
    sys.exit(status)
