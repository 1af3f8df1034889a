"""The options and argument types that several commands share."""

from collections.abc import Callable
from typing import Any

import click

from exactlp._support.memory import FOR_PICTURES, require_room
from exactlp.files import check_writable

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


class OutputPath(click.ParamType):
    """A file to write, refused before the work starts if it cannot be written."""

    name = "file"

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> str:
        check_writable(value)
        return value


class PicturePath(OutputPath):
    """A picture to draw, which also needs the memory for NumPy."""

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> str:
        require_room(FOR_PICTURES)
        return super().convert(value, param, ctx)


class _MeasureName(click.ParamType):
    """The name of a measure. The measures are imported only when one is given, since they load FLINT."""

    name = "measure"

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> str:
        from exactlp.models.builtin.measures import MEASURES

        names = [name for name, model in MEASURES.items() if not model.claim_keys.has_own_command]
        return click.Choice(names, case_sensitive=False).convert(value, param, ctx)


def functions(name: str, help: str, required: bool = False) -> Decorator:
    """An option that is given once for each term. It arrives as a list of terms, or as None."""
    return click.option(
        name,
        multiple=True,
        required=required,
        metavar="EXPR",
        help=help,
        callback=lambda _, __, texts: list(texts) or None,
    )


def formats(*names: str) -> Decorator:
    """The option `--format`, whose choices are text and these."""
    choice = click.Choice(["text", *names], case_sensitive=False)
    return click.option("--format", type=choice, default="text", show_default=True)


def given(keywords: dict[str, Any]) -> dict[str, Any]:
    """The options that the user gave, so that the Python call supplies the defaults of the others."""
    return {name: value for name, value in keywords.items() if value is not None}


measure = click.argument("measure", type=_MeasureName(), required=False)
degree = click.option("--degree", metavar="D", help="The latency terms 1, x, ..., x^D.  [default: 1]")
latency = functions("--latency", "One latency term in x, or its values as 1,4,9. Repeat it for more terms.")
weighted = click.option("--weighted", is_flag=True, help="Weighted players, so real loads.")
social = click.option("--social", metavar="sum|max", help="The social cost.  [default: sum]")
players = click.option("--players", metavar="N", help="At most N players.  [default: any number]")
perceived = functions("--perceived", "The cost that players act on, for each latency term.")
potential = click.option(
    "--potential", metavar="blend|best", help="For pos with an epsilon; best is a search.  [default: blend]"
)
digits = click.option(
    "--digits", metavar="N", help="The least bound with N decimals, and decimal multipliers."
)
budget = click.option("--budget", metavar="STEPS", help="The most steps of the search.  [default: 50000]")
settings = click.option(
    "--set",
    multiple=True,
    metavar="NAME=VALUE",
    help="Replace a value of the claim, or its degree. Repeatable.",
)
claim = click.option(
    "--claim", metavar="FILE", help="Use this claim's rows, and find the values that it leaves open."
)
out = click.option("--out", type=OutputPath(), help="Write the certificate.")
coq = click.option("--coq", type=OutputPath(), help="Write the proved bound as a theorem for Coq.")
lp = click.option("--lp", type=OutputPath(), help="Write the finite dual, as .mps or .lp.")
threads = click.option("--threads", type=int, metavar="T", help="How many cores to use.  [default: all]")
checkpoint = click.option(
    "--checkpoint", type=OutputPath(), help="Save progress in this file, and resume from it."
)
scheduler = click.option(
    "--scheduler", metavar="ADDRESS", help="Run on the Dask cluster with this scheduler."
)
json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
