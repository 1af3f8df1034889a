"""The command line. Each command reads its options, calls the public API, and prints."""

import gc
import os
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

import click

from exactlp import __version__
from exactlp._support.result import BAD_INPUT, EXIT_STATUS
from exactlp.cli import bounds, claims, game, solve, sweeps
from exactlp.cli.streams import guard_streams
from exactlp.errors import InputError, unknown
from exactlp.report.escape import terminal

UNDECIDED = EXIT_STATUS["undecided"]
INTERRUPTED = 130
BROKEN_PIPE = 141
_COMPLETION = "_EXACTLP_COMPLETE"  # The variable by which a shell asks Click for completions.
_COMMANDS = [bounds.bound, bounds.formula, bounds.table, bounds.tolls, bounds.welfare]
_COMMANDS += [claims.verify, claims.explain, claims.plot, claims.check, claims.claims, claims.audit]
_COMMANDS += [sweeps.sweep, sweeps.walks, game.game, solve.solve]


class _SuggestingGroup(click.Group):
    """A group that answers a misspelt command with the nearest one."""

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in self.commands:
            raise unknown("command", cmd_name, self.list_commands(ctx))
        return self.commands[cmd_name]


@click.group(
    cls=_SuggestingGroup, commands=_COMMANDS, context_settings={"help_option_names": ["-h", "--help"]}
)
@click.version_option(__version__, message="exactlp %(version)s")
def commands() -> None:
    """Exact, proved bounds on selfish behaviour in congestion games.

    Exit status: 0 proved or done; 1 refuted, violated or invalid; 2 bad input or output; 3 undecided.
    """


def _say(label: str, message: object) -> None:
    """Print one line on standard error."""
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
    except SystemExit as end:  # Click ends shell completion so, and with 1 if it does not know the request.
        if not os.environ.get(_COMPLETION):
            raise
        if end.code:
            _say("error", f"{_COMPLETION} must be bash_source, zsh_source or fish_source")
        return BAD_INPUT if end.code else 0


def main() -> NoReturn:
    """Run this process's command line, and exit."""
    # Nothing here uses BLAS, whose idle threads spin for a while after HiGHS imports NumPy.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    failures = guard_streams()
    try:
        status = run(sys.argv[1:])
    except BaseException as error:  # A crash, or a library's own exit, would give 1 and read as "refuted".
        _say("internal error", f"{type(error).__name__}: {error}")
        status = UNDECIDED
    sys.stdout.flush()
    if failures and isinstance(failures[0], BrokenPipeError):
        status = BROKEN_PIPE
    elif failures:
        _say("error", f"standard output: cannot write it: {failures[0].strerror}")
        status = BAD_INPUT
    gc.freeze()  # Spares Python its last collections, which take longer than a small bound does.
    sys.exit(status)
