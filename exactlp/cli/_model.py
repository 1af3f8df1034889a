"""The options that describe a class of games."""

from collections.abc import Callable
from typing import Any

import click

from exactlp.cli._output import OutputPath

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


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


class _Measure(click.ParamType):
    """The name of a measure. The measures are imported only when one is given, so that `--help` is quick."""

    name = "measure"

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> str:
        from exactlp.models.measures import MEASURES

        names = [name for name, model in MEASURES.items() if not model.claim_keys.has_own_command]
        return click.Choice(names, case_sensitive=False).convert(value, param, ctx)


measure = _Measure()
degree = click.option("--degree", metavar="D", help="The latency terms 1, x, ..., x^D.  [default: 1]")
latency = functions("--latency", "One latency term in x, or its values as 1,4,9. Repeat it for more terms.")
weighted = click.option("--weighted", is_flag=True, help="Weighted players, so real loads.")
social = click.option("--social", metavar="sum|max", help="The social cost.  [default: sum]")
players = click.option("--players", metavar="N", required=True, help="At most N players.")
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


def given(options: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}
