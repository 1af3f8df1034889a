from typing import Any

import click

import exactlp
from exactlp.cli import _model
from exactlp.cli._output import PicturePath, emit, json_option, progress_bar

FORMATS = click.Choice(["text", "latex", "json"], case_sensitive=False)


@click.command()
@click.argument("measure", type=_model.measure, required=False)
@click.option(
    "--vary",
    metavar="NAME=A..B",
    required=True,
    multiple=True,
    help="The parameter and its range, such as epsilon=0..2.",
)
@_model.degree
@_model.latency
@_model.weighted
@click.option("--players", hidden=True)  # To say why a number of players is refused.
@_model.social
@_model.functions("--perceived", "The cost that players act on, for each latency term.")
@_model.claim
@_model.settings
@click.option("--budget", metavar="STEPS", help="The most steps for tries that fail.  [default: 50000]")
@click.option("--format", "form", type=FORMATS, default="text", show_default=True)
@_model.out
@click.option("--plot", type=PicturePath(), help="Draw the curve, as .png, .svg or .pdf.")
@json_option
def command(vary: tuple[str, ...], form: str, as_json: bool, **options: Any) -> int:
    """Find the least bound gamma as a formula in one parameter, and prove it.

    MEASURE is poa, pos or walk, whose parameter is epsilon. With --claim, any of its values can vary.
    """
    if len(vary) > 1:
        raise exactlp.InputError("vary: exactly one parameter can vary; fix the others with --set")
    with progress_bar("formula") as progress:
        result = exactlp.formula(
            vary=vary[0],
            format="latex" if form == "latex" else "text",
            progress=progress,
            **_model.given(options),
        )
    return emit(result, as_json or form == "json")
