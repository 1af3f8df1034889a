"""The commands that search for the least bound: bound, formula, table, tolls and welfare."""

from typing import Any

import click

import exactlp
from exactlp.cli import options
from exactlp.cli.options import OutputPath, PicturePath, given
from exactlp.cli.output import LONG_RUN, emit, progress_bar
from exactlp.errors import InputError
from exactlp.files import check_outputs


@click.command()
@options.measure
@options.degree
@options.latency
@options.weighted
@click.option("--epsilon", metavar="E", help="Approximate equilibria or responses.  [default: 0]")
@options.players
@options.social
@options.perceived
@options.potential
@options.claim
@options.settings
@options.digits
@options.budget
@options.out
@click.option("--within", metavar="D", help="Also build and play a game whose ratio is at least gamma - D.")
@click.option("--game", type=OutputPath(), help="Write a game that attains the bound, or that of --within.")
@options.lp
@options.coq
@options.json
def bound(as_json: bool, **keywords: Any) -> int:
    """Find the least bound gamma, and prove it.

    MEASURE is poa (the price of anarchy), pos (the price of stability) or walk (a one-round walk).
    """
    with progress_bar("searching", after=LONG_RUN) as progress:
        result = exactlp.bound(progress=progress, **given(keywords))
    return emit(result, as_json)


@click.command()
@options.measure
@click.option(
    "--vary",
    metavar="NAME=A..B",
    required=True,
    multiple=True,
    help="The parameter and its range, such as epsilon=0..2.",
)
@options.degree
@options.latency
@options.weighted
@click.option("--players", hidden=True)  # To say why a number of players is refused.
@options.social
@options.perceived
@options.claim
@options.settings
@click.option("--budget", metavar="STEPS", help="The most steps for tries that fail.  [default: 50000]")
@options.formats("latex", "json")
@options.out
@click.option("--plot", type=PicturePath(), help="Draw the curve, as .png, .svg or .pdf.")
@options.json
def formula(vary: tuple[str, ...], format: str, as_json: bool, **keywords: Any) -> int:
    """Find the least bound gamma as a formula in one parameter, and prove it.

    MEASURE is poa, pos or walk, whose parameter is epsilon. With --claim, any of its values can vary.
    """
    if len(vary) > 1:
        raise InputError("vary: exactly one parameter can vary; fix the others with --set")
    with progress_bar("formula") as progress:
        result = exactlp.formula(
            vary=vary[0],
            format="latex" if format == "latex" else "text",
            progress=progress,
            **given(keywords),
        )
    return emit(result, as_json or format == "json")


@click.command()
@options.measure
@click.option("--degree", metavar="LIST", help="Degrees, such as 1..6 or 1,3.  [default: 1]")
@click.option("--epsilon", metavar="LIST", help="Epsilons, such as 0,1/2.  [default: 0]")
@click.option("--players", metavar="LIST", help="Numbers of players, such as 2..10.  [default: any number]")
@options.latency
@options.weighted
@options.social
@options.potential
@options.claim
@click.option(
    "--set", multiple=True, metavar="NAME=LIST", help="With --claim: values of one name, such as a=0,1/2."
)
@options.digits
@options.formats("csv", "markdown", "latex", "json")
@click.option("--plot", type=PicturePath(), help="Draw the bounds, as .png, .svg or .pdf.")
@options.threads
@options.checkpoint
@options.scheduler
@options.json
def table(format: str, plot: str | None, as_json: bool, **keywords: Any) -> int:
    """Compute a grid of proved bounds."""
    from exactlp.report import table as report
    from exactlp.report.plots.picture import picture_format

    check_outputs([plot, keywords["checkpoint"]], keywords["claim"])
    if plot:
        picture_format(plot)
    with progress_bar("table") as progress:
        result = exactlp.table(progress=progress, **given(keywords))
    if as_json or format == "json":
        emit(result, as_json=True)
    else:
        print(getattr(report, f"as_{format}")(result), flush=True)
    if plot:  # After the table is printed, so that a failure to draw does not lose it.
        exactlp.plot(result, plot)
    return result.exit_status


@click.command()
@options.degree
@options.latency
@options.players
@click.option("--kind", metavar="local|constant|marginal", help="Of tolls.  [default: local]")
@options.digits
@options.out
@options.lp
@options.json
def tolls(as_json: bool, **keywords: Any) -> int:
    """Find the best tolls, and the price of anarchy under them."""
    return emit(exactlp.tolls(**given(keywords)), as_json)


@click.command()
@options.functions("--welfare", "The welfare W(x) of x users, or W(1),W(2),... W(0) is 0.", required=True)
@options.functions("--rule", "What each of x users gets.  [default: the best rule]")
@click.option("--players", metavar="N", required=True, help="At most N players.")
@options.digits
@options.out
@options.lp
@options.json
def welfare(as_json: bool, **keywords: Any) -> int:
    """Bound the price of anarchy of a welfare game."""
    return emit(exactlp.welfare(**given(keywords)), as_json)
