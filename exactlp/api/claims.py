"""The call that lists the bundled claims. It stands apart from `audit`, so that it loads no prover."""

from exactlp.files.documents import keyed
from exactlp.models import bundled_names, read_source
from exactlp.models.claim import LABEL_KEYS, read_labels
from exactlp.papers.catalogue import BundledClaim, Catalogue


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
