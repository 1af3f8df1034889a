import click

import exactlp
from exactlp.cli._output import emit, json_option


@click.command()
@click.argument("certificate")
@json_option
def command(certificate: str, as_json: bool) -> int:
    """Re-check a certificate with the independent checker."""
    return emit(exactlp.check(certificate), as_json)
