"""The command that solves a linear program."""

import warnings
from typing import Any

import click

import exactlp
from exactlp.cli import options
from exactlp.cli.options import OutputPath
from exactlp.cli.output import emit, status_line
from exactlp.files import check_outputs, written_together


@click.command()
@click.argument("file")
@click.option("--relax", is_flag=True, help="Read integer variables as continuous.")
@click.option("--out", type=OutputPath(), help="Write the certificate, for exactlp check.")
@click.option("--vipr", type=OutputPath(), help="Write the certificate in the VIPR format.")
@click.option("--export", type=OutputPath(), help="Write the program as .mps or .lp, gzipped with .gz.")
@click.option("--no-float-start", is_flag=True, help="Use exact pivots alone: the same vertex everywhere.")
@click.option("--time-limit", type=float, metavar="SECONDS", help="Stop as undecided after so long.")
@click.option("--conflict", is_flag=True, help="If infeasible, find a minimal set of rows that conflict.")
@options.json
def solve(
    file: str,
    out: str | None,
    vipr: str | None,
    export: str | None,
    no_float_start: bool,
    as_json: bool,
    **keywords: Any,
) -> int:
    """Solve a linear program exactly.

    FILE is MPS (fixed or free) or CPLEX LP, gzipped or not. The answer is optimal, infeasible or unbounded,
    each with a verified proof and exit status 0. Integer variables are refused, unless --relax is given.
    """
    from exactlp.lp.formats import check_suffix

    if export:
        check_suffix(export)
    check_outputs([export, out, vipr], source=file)
    with status_line() as progress:
        result = exactlp.solve(file, float_start=not no_float_start, progress=progress, **keywords)
    if result.status == "undecided":
        for path in filter(None, (export, out, vipr)):
            warnings.warn(f"{path} is not written, since the time limit came first", stacklevel=1)
        return emit(result, as_json)
    if vipr and result.status == "unbounded":
        warnings.warn(f"{vipr} is not written: VIPR cannot state unboundedness, but --out can", stacklevel=1)
        vipr = None
    with written_together():
        if export:
            result.save_program(export)
        if out:
            result.save_certificate(out)
        if vipr:
            result.save_vipr(vipr)
    return emit(result, as_json)
