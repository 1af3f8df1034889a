"""The list of the bundled claims. It stands apart from the audit, so that it loads no prover."""

from dataclasses import dataclass

from exactlp._support.result import Result
from exactlp.files.documents import keyed
from exactlp.models import bundled_names, read_source
from exactlp.models.claim import LABEL_KEYS, read_labels


@dataclass(frozen=True)
class BundledClaim:
    """One bundled claim."""

    id: str
    """The name by which every command takes it."""
    title: str
    source: str


@dataclass(frozen=True)
class Catalogue(Result):
    """What `claims` returns."""

    view = "catalogue"

    claims: tuple[BundledClaim, ...]


def claims() -> Catalogue:
    """List the bundled claims: those of the paper under bilo/, and other models under library/.

    Returns:
        A `Catalogue`, in the order of the names. Nothing is decided: `audit` does that.
    """
    entries = []
    for name in bundled_names():
        document, _ = read_source(name)
        labels = read_labels(keyed({key: document[key] for key in LABEL_KEYS if key in document}, LABEL_KEYS))
        entries.append(BundledClaim(name, labels.title, labels.source))
    return Catalogue(tuple(entries))
