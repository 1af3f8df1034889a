from typing import Any

import click

from exactlp.cli._output import emit, json_option, progress_bar
from exactlp.cli._running import running_options


@click.command()
@click.argument("claim")
@click.option("--players", metavar="N", help="The number of players.  [default: the claim's]")
@running_options
@json_option
def command(claim: str, as_json: bool, **options: Any) -> int:
    """Test a walk claim on all 4^N entry sequences.

    CLAIM is a file, or a bundled name such as bilo/walk-cubic. Its y may be a list, one for each position.
    """
    from exactlp.sweeps.api import walks

    with progress_bar("walks") as progress:
        result = walks(claim, progress=progress, **options)
    return emit(result, as_json)
