"""Deciding any claim file: one with dual rows, or one that names a direct check."""

from collections.abc import Mapping
from typing import Any

from exactlp.bounds.verify import Verification, verify_claim
from exactlp.errors import at
from exactlp.files.documents import keyed, optional, read_choice
from exactlp.models.claim import LABEL_KEYS, is_direct, read_claim, read_labels
from exactlp.papers import game_checks, range_checks

_CHECKS = game_checks.CHECKS | range_checks.CHECKS


def decide_document(document: Mapping[str, Any], place: str) -> Verification:
    """The verdict on the claim with these keys. `place` names it in errors."""
    if not is_direct(document):
        return verify_claim(read_claim(document, place))
    with at(place):
        keys = keyed(document, (*LABEL_KEYS, "check", "given"))
        labels = read_labels(keys)
        check = _CHECKS[optional(keys, "check", lambda name: read_choice(name, _CHECKS))]
        with at("[given]"):
            holds, covered = check(keys.get("given", {}))
    return Verification("proved" if holds else "refuted", covered, labels=labels)
