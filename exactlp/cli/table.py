from typing import Any

import click

import exactlp
from exactlp.cli import _model
from exactlp.cli._output import PicturePath, emit, json_option, progress_bar, show
from exactlp.cli._running import running_options
from exactlp.files import check_outputs

FORMATS = click.Choice(["text", "csv", "markdown", "latex", "json"], case_sensitive=False)


@click.command()
@click.argument("measure", type=_model.measure, required=False)
@click.option("--degree", metavar="LIST", help="Degrees, such as 1..6 or 1,3.  [default: 1]")
@click.option("--epsilon", metavar="LIST", help="Epsilons, such as 0,1/2.  [default: 0]")
@click.option("--players", metavar="LIST", help="Numbers of players, such as 2..10.  [default: any number]")
@_model.latency
@_model.weighted
@_model.social
@_model.potential
@_model.claim
@click.option(
    "--set", multiple=True, metavar="NAME=LIST", help="With --claim: values of one name, such as a=0,1/2."
)
@_model.digits
@click.option("--format", "form", type=FORMATS, default="text", show_default=True)
@click.option("--plot", type=PicturePath(), help="Draw the bounds, as .png, .svg or .pdf.")
@running_options
@json_option
def command(form: str, plot: str | None, as_json: bool, **options: Any) -> int:
    """Compute a grid of proved bounds."""
    from exactlp.report import table as report
    from exactlp.report.plots.picture import picture_format

    check_outputs([plot, options["checkpoint"]], options["claim"])
    if plot:
        picture_format(plot)
    with progress_bar("table") as progress:
        result = exactlp.table(progress=progress, **_model.given(options))
    if as_json or form == "json":
        status = emit(result, True)
    else:
        status = show(getattr(report, f"as_{form}")(result), result.exit_status)
    if plot:  # After the table is printed, so that a failure to draw does not lose it.
        exactlp.plot(result, plot)
    return status
