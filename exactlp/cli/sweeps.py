"""The commands that test a claim on finitely many rows: sweep and walks."""

from typing import Any

import click

import exactlp
from exactlp.cli import options
from exactlp.cli.options import OutputPath
from exactlp.cli.output import emit, progress_bar
from exactlp.errors import InputError
from exactlp.files import check_outputs, write_whole

_DEFAULT_LIMIT = 1000  # Enough to see a pattern, and few enough to open in any editor.


@click.command()
@click.argument("claim")
@click.option("--grid", metavar="N", help="Test 0 <= K, O <= N.")
@click.option("--k-range", metavar="FIRST..LAST", help="Test these K instead.")
@click.option("--o-range", metavar="FIRST..LAST", help="Test these O instead.")
@click.option("--exhaustive", is_flag=True, help="Visit every pair. The counts are the same.")
@click.option(
    "--list", "listing", type=OutputPath(), help="Write the violations and tight pairs: JSON or .csv."
)
@click.option("--limit", metavar="N", help=f"List at most N of each kind.  [default: {_DEFAULT_LIMIT}]")
@options.settings
@options.threads
@options.checkpoint
@options.scheduler
@options.json
def sweep(claim: str, listing: str | None, limit: str | None, as_json: bool, **keywords: Any) -> int:
    """Test a claim on a grid of loads (K, O).

    CLAIM is a file, or a bundled name such as bilo/walk-cubic. No grid is a proof for all loads: see verify.
    """
    from exactlp.report.sweep import list_as_csv, list_as_json

    if listing is None and limit is not None:
        raise InputError("--limit goes with --list FILE")
    check_outputs([listing, keywords["checkpoint"]], claim)
    listed = (limit or _DEFAULT_LIMIT) if listing else 0
    with progress_bar("sweep") as progress:
        result = exactlp.sweep(claim, limit=listed, progress=progress, **keywords)
    if listing:
        as_file = list_as_csv if listing.lower().endswith(".csv") else list_as_json
        write_whole(listing, as_file(result))
    return emit(result, as_json)


@click.command()
@click.argument("claim")
@click.option("--players", metavar="N", help="The number of players.  [default: the claim's]")
@options.settings
@options.threads
@options.checkpoint
@options.scheduler
@options.json
def walks(claim: str, as_json: bool, **keywords: Any) -> int:
    """Test a walk claim on all 4^N entry sequences.

    CLAIM is a file, or a bundled name such as bilo/walk-cubic. Its y may be a list, one for each position.
    """
    check_outputs([keywords["checkpoint"]], claim)
    with progress_bar("walks") as progress:
        result = exactlp.walks(claim, progress=progress, **keywords)
    return emit(result, as_json)
