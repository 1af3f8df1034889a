"""The commands on claims and their certificates: verify, explain, plot, check, claims and audit."""

from typing import Any

import click

import exactlp
from exactlp.cli import options
from exactlp.cli.options import PicturePath, given
from exactlp.cli.output import LONG_RUN, emit, progress_bar
from exactlp.errors import InputError


@click.command()
@click.argument("claim")
@click.option("--players", metavar="N", help="Decide it for at most N players, whatever the claim says.")
@options.settings
@options.budget
@options.out
@options.coq
@options.json
def verify(as_json: bool, **keywords: Any) -> int:
    """Prove a claim for all loads, or refute it.

    CLAIM is a file, or a bundled name such as bilo/walk-cubic.
    """
    with progress_bar("searching", after=LONG_RUN) as progress:
        result = exactlp.verify(progress=progress, **given(keywords))
    return emit(result, as_json)


@click.command()
@click.argument("claim")
@options.formats("latex")
@options.settings
@options.json
def explain(as_json: bool, **keywords: Any) -> int:
    """Write a claim's proof for a person to read."""
    return emit(exactlp.explain(**keywords), as_json)


@click.command()
@click.argument("claim")
@click.argument("file", type=PicturePath())
@click.option("--grid", metavar="N", help="Draw 0 <= K, O <= N.  [default: around the places of interest]")
@click.option("--latency", metavar="EXPR", help='The term to draw, or "row 2".')
@click.option("--at", multiple=True, metavar="NAME=VALUE", help="The value of a parameter.")
@options.settings
@options.json
def plot(claim: str, file: str, at: tuple[str, ...], as_json: bool, **keywords: Any) -> int:
    """Draw a claim's slack over (K, O), as .png, .svg or .pdf."""
    parameters = {name: value for name, _, value in (setting.partition("=") for setting in at)}
    exactlp.plot(claim, file, parameters=parameters, **keywords)
    if as_json:
        print('{"written": true}', flush=True)
    return 0


@click.command()
@click.argument("certificate")
@options.json
def check(certificate: str, as_json: bool) -> int:
    """Re-check a certificate with the independent checker."""
    return emit(exactlp.check(certificate), as_json)


@click.command()
@options.json
def claims(as_json: bool) -> int:
    """List the bundled claims.

    Every command that takes a CLAIM takes these names.
    """
    return emit(exactlp.claims(), as_json)


@click.command()
@click.argument("folder", required=False)
@options.json
def audit(folder: str | None, as_json: bool) -> int:
    """Decide every claim of the paper, or of a folder.

    FOLDER may also be library, for the bundled claims of other models.
    The exit status is 0 when each verdict is the one that its file expects.
    """
    result = exactlp.audit(folder)
    status = emit(result, as_json)
    for finding in result.claims:
        if finding.verdict == "unreadable":
            raise InputError(finding.reason)
    return status
