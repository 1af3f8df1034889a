from typing import Any

import click

import exactlp
from exactlp.cli import _model
from exactlp.cli._output import emit, json_option


@click.command()
@click.argument("claim")
@click.option("--players", metavar="N", help="Decide it for at most N players, whatever the claim says.")
@_model.budget
@_model.out
@json_option
def command(as_json: bool, **options: Any) -> int:
    """Prove a claim for all loads, or refute it.

    CLAIM is a file, or a bundled name such as bilo/walk-cubic.
    """
    return emit(exactlp.verify(**_model.given(options)), as_json)
