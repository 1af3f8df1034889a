"""One cell of a table: the job that a worker does, and the caller's check of its answer.

A cell's job is the keys of a model, or a claim with what to set in it. Its answer comes from another
process, another machine or a file, so a verdict stands only on a certificate about that claim which this
process's checker accepts.
"""

from collections.abc import Mapping
from functools import partial

from exactlp import checker
from exactlp.api.bounds import claim_from_options
from exactlp.bounds.bound import find_certificate
from exactlp.bounds.foreign_certificates import certified_bound, is_about
from exactlp.bounds.table import Cell
from exactlp.errors import InputError, quoted
from exactlp.exact import is_whole, stored
from exactlp.models import Claim
from exactlp.models.builtin.reading import read_model
from exactlp.models.claim import Document
from exactlp.parallel.tasks import Json, Unconfirmed

Keys = Mapping[str, object]

_KIND_OF_CERTIFICATE = {"proved": "bound", "infeasible": "infeasible", "unbounded": "unbounded"}

unplaced_cell = partial(Cell, None, None, None)
"""Makes a cell from its verdict. The table then fills in its degree, epsilon and players."""


def claim_of(keys: Keys) -> Claim:
    """The claim of a cell. The worker and the caller each read it for themselves."""
    document, settings = keys.get("claim"), keys.get("set")
    if not (isinstance(document, Mapping) and isinstance(settings, Mapping)):
        return Claim(read_model(keys), {})
    source = Document(document)
    source.place = str(keys["place"])
    return claim_from_options({}, source, settings)


def solve_cell(keys: Keys, digits: int | None) -> dict[str, Json]:
    """The worker's task. Checkpoints store its answer, so docs/sweeps.md lists the keys."""
    try:
        claim = claim_of(keys)
        certificate = find_certificate(claim, digits)
    except InputError as error:
        return {"verdict": "refused", "reason": str(error)}
    if certificate is None:
        return {"verdict": "undecided"}
    if certificate["kind"] != "bound":
        return {"verdict": certificate["kind"], "certificate": certificate}
    gamma, is_least = certified_bound(certificate, claim)
    return {"verdict": "proved", "gamma": stored(gamma), "is_least": is_least, "certificate": certificate}


def confirmed(keys: Keys, digits: int | None, answer: Json) -> Cell:
    """The cell that an answer of `solve_cell` bears out. Raises `Unconfirmed` if it says more than that."""
    if not isinstance(answer, dict):
        raise Unconfirmed("its answer has no verdict")
    verdict = answer.get("verdict")
    if verdict == "undecided":
        return unplaced_cell("undecided")
    if verdict == "refused":
        return unplaced_cell("refused", reason=str(answer.get("reason", "")))
    if not isinstance(verdict, str) or verdict not in _KIND_OF_CERTIFICATE:
        raise Unconfirmed(f"its verdict {quoted(verdict)} is unknown")
    try:
        return _certified(claim_of(keys), digits, answer)
    except InputError as error:
        raise Unconfirmed(f"its certificate cannot be matched with the cell: {error}") from None


def _certified(claim: Claim, digits: int | None, answer: dict[str, Json]) -> Cell:
    certificate = answer.get("certificate")
    if certificate is None:
        raise Unconfirmed("it has no certificate")
    is_valid, reason = checker.check(certificate)
    if not is_valid:
        raise Unconfirmed(f"the checker refuses its certificate: {reason}")
    if certificate["kind"] != _KIND_OF_CERTIFICATE[answer["verdict"]]:
        raise Unconfirmed(f"its certificate does not show that it is {answer['verdict']}")
    if not is_about(certificate, claim):
        raise Unconfirmed("its certificate is about another model")
    # A measure alone has no values or conditions, so its table's title and axes say all that was covered.
    headline = checker.headline_of(certificate) if claim.own or claim.values else None
    if answer["verdict"] != "proved":
        return unplaced_cell(answer["verdict"], headline=headline)
    gamma, is_least = certified_bound(certificate, claim)
    if answer.get("gamma") != stored(gamma) or answer.get("is_least") != is_least:
        raise Unconfirmed("its certificate proves another bound than the one it reports")
    if digits is not None and not is_whole(gamma * 10**digits):
        raise Unconfirmed(f"its bound has more than {digits} decimals")
    return unplaced_cell("proved", gamma, is_least, headline=headline)
