"""Deciding any claim file: one with dual rows, or one that names a direct check."""

from collections.abc import Mapping
from typing import Any

from exactlp.bounds.verify import Verification, verify_claim
from exactlp.errors import at
from exactlp.files.documents import keyed, optional, read_choice
from exactlp.models.claim import LABEL_KEYS, Claim, Source, is_direct, read_claim, read_labels, read_source
from exactlp.papers import game_checks, range_checks
from exactlp.prover.search import BUDGET

_CHECKS = game_checks.CHECKS | range_checks.CHECKS


def decide_source(source: Source, budget: int = BUDGET) -> Verification:
    if isinstance(source, Claim):
        return verify_claim(source, budget)
    return decide_document(*read_source(source), budget)


def decide_document(document: Mapping[str, Any], place: str, budget: int = BUDGET) -> Verification:
    if not is_direct(document):
        return decide_source(read_claim(document, place), budget)
    with at(place):
        keys = keyed(document, (*LABEL_KEYS, "check", "given"))
        labels = read_labels(keys)
        check = _CHECKS[optional(keys, "check", lambda name: read_choice(name, _CHECKS))]
        with at("[given]"):
            holds, covered = check(keys.get("given", {}))
    return Verification("proved" if holds else "refuted", covered, labels=labels)
