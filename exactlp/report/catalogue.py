"""The report of `claims`."""

from dataclasses import asdict
from typing import Any

from exactlp.papers.catalogue import Catalogue


def as_json(catalogue: Catalogue) -> dict[str, Any]:
    return {"claims": [asdict(entry) for entry in catalogue.claims]}


def as_text(catalogue: Catalogue) -> str:
    width = max(len(entry.id) for entry in catalogue.claims)
    return "\n".join(f"{entry.id:<{width}}  {entry.title}" for entry in catalogue.claims)
