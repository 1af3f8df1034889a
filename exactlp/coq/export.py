"""Which claims have a theorem in Coq, and the text of the Coq file for a certificate."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from exactlp.coq.field import RootField
from exactlp.coq.measures.games import Games
from exactlp.coq.measures.theorems import MEASURES
from exactlp.coq.own_rows import own_theorem
from exactlp.coq.script import Script
from exactlp.errors import InputError
from exactlp.files import PathLike
from exactlp.models import Claim


def check_exportable(claim: Claim) -> None:
    """Refuse a claim that has no theorem in Coq, before any work is spent on it.

    Raises InputError, with the reason, for the rows of n players, and for a measure without a theorem.
    """
    if claim.model is not None:
        _check_model(claim.model.measure, claim.model.players)


def coq_text(
    certificate: Mapping[str, Any], title: str = "", load_names: tuple[str, str] = ("K", "O")
) -> str:
    """The text of a file for `coqc` that needs Coq's standard library alone, and ends in `Theorem bound`.

    `certificate` is one that the checker has accepted, as a dict. `title` goes into the first comment.
    `load_names` are what the theorem calls the loads of a user's own rows.
    Raises InputError if the certificate proves no bound, or is of a model that `check_exportable` refuses.
    """
    if certificate["kind"] != "bound":
        raise InputError(f"no Coq file is written: the rows are {certificate['kind']}, so there is no bound")
    claim = certificate["claim"]
    script = Script(RootField(certificate.get("field")))
    if "inequalities" in claim:
        theorem = own_theorem(script, certificate, load_names)
    else:
        _check_model(claim["measure"], claim.get("players"))
        theorem = MEASURES[claim["measure"]](Games(script, claim), certificate["proofs"])
    return script.text(theorem, title)


def name_fault(path: PathLike) -> str | None:
    """Why `coqc` will refuse a file of this name, which it takes for that of a module; None if it will not.

    >>> print(name_fault("proofs/walk-3.v"))
    proofs/walk-3.v: coqc takes only a name of letters, digits and _ that ends in .v, such as walk_3.v
    """
    file = Path(path)
    if file.suffix == ".v" and file.stem.replace("'", "_").isidentifier():
        return None
    stem = re.sub(r"\W", "_", file.stem)
    better = stem if stem.isidentifier() else f"bound_{stem}"
    return f"{path}: coqc takes only a name of letters, digits and _ that ends in .v, such as {better}.v"


def _check_model(measure: str, players: int | None) -> None:
    if measure not in MEASURES:
        raise InputError(f"no Coq file is written: {measure} has no theorem in Coq; {', '.join(MEASURES)} do")
    if players is not None:
        raise InputError(
            "no Coq file is written: the rows for a given number of players have no theorem in Coq; "
            "leave that number out, for the bound on any number of players"
        )
