import click

import exactlp
from exactlp.cli._output import emit, json_option


@click.command()
@click.argument("claim")
@click.option(
    "--format", type=click.Choice(["text", "latex"], case_sensitive=False), default="text", show_default=True
)
@json_option
def command(claim: str, format: str, as_json: bool) -> int:
    """Write a claim's proof for a person to read."""
    return emit(exactlp.explain(claim, format), as_json)
