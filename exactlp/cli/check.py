import click

import exactlp
from exactlp.cli._output import emit, json_option


@click.command()
@click.argument("certificate")
@json_option
def command(certificate: str, as_json: bool) -> int:
    """Re-check a certificate with the independent checker."""
    result = exactlp.check(certificate)
    if result.reason.startswith("it is malformed (MemoryError"):  # That is no fault of the certificate.
        raise MemoryError
    return emit(result, as_json)
