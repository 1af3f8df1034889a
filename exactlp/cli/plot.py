import click

import exactlp
from exactlp.cli import _model
from exactlp.cli._output import PicturePath, json_option, show


@click.command()
@click.argument("claim")
@click.argument("file", type=PicturePath())
@click.option("--grid", metavar="N", help="Draw 0 <= K, O <= N.  [default: around the places of interest]")
@click.option("--latency", metavar="EXPR", help='The term to draw, or "row 2".')
@click.option("--at", "settings", multiple=True, metavar="NAME=VALUE", help="The value of a parameter.")
@_model.settings
@json_option
def command(
    claim: str,
    file: str,
    grid: str | None,
    latency: str | None,
    settings: tuple[str, ...],
    set: tuple[str, ...],
    as_json: bool,
) -> int:
    """Draw a claim's slack over (K, O), as .png, .svg or .pdf."""
    parameters = {}
    for setting in settings:
        name, _, value = setting.partition("=")
        parameters[name] = value
    exactlp.plot(claim, file, grid=grid, latency=latency, parameters=parameters, set=set)
    return show('{"written": true}') if as_json else 0
