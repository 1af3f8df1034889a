"""The files that a bound or a verdict is written to: vetted before the work, and written together.

Each writer is imported only when its file is asked for, so that a plain run starts quickly.
"""

import warnings
from typing import TYPE_CHECKING, NamedTuple

from exactlp.bounds.bound import Bound, dual_program
from exactlp.bounds.certificate import Certificate
from exactlp.bounds.check import save
from exactlp.errors import InputError
from exactlp.files import PathLike, check_outputs, write_whole, written_together
from exactlp.models import Claim

if TYPE_CHECKING:
    from exactlp.bounds.verify import Verification


class Outputs(NamedTuple):
    out: PathLike | None = None
    game: PathLike | None = None
    lp: PathLike | None = None
    coq: PathLike | None = None

    def check_paths(self, source: object = None) -> None:
        check_outputs([self.out, self.game, self.lp, self.coq], source)
        if self.lp is not None:
            from exactlp.lp.formats import check_suffix

            check_suffix(self.lp)

    def check_claim(self, claim: Claim, is_approached: bool = False) -> None:
        """Refuse a file that this claim can never have. An approached bound always has a game."""
        if self.game is not None and not is_approached:
            from exactlp.games.tightness import obstacle

            if reason := obstacle(claim.model):
                if claim.model and not claim.model.why_not_approached:
                    reason += ". With --within D, a game that comes within D of it is written"
                raise InputError(f"no game is written: {reason}")
        if self.coq is not None:
            from exactlp.coq import check_exportable

            check_exportable(claim)

    def check_direct(self, place: str) -> None:
        """Refuse a file for a statement that is checked directly."""
        if self.coq is not None:
            raise InputError(f"no Coq file is written: {place} is checked directly, and has no certificate")
        if self.out is not None:
            raise InputError(
                f"{self.out}: not written: this statement is checked directly, and has no certificate"
            )

    def write_bound(self, bound: Bound) -> None:
        if bound.accepted is None:
            return
        with written_together():
            if self.game is not None and bound.verdict == "proved":
                from exactlp.games.approach import game_of

                game_of(bound).save(self.game)
            if self.coq is not None and bound.verdict == "proved":
                _write_theorem(bound.accepted, bound.claim.labels.title, bound.claim.load_names, self.coq)
            if self.lp is not None:
                from exactlp.lp.formats import write_program

                write_program(dual_program(bound), self.lp)
            if self.out is not None:
                save(bound.accepted, self.out)

    def write_verification(self, result: "Verification") -> None:
        if result.verdict != "proved" or result.accepted is None:
            return
        with written_together():
            if self.coq is not None:
                assert result.claim is not None  # Only a direct check has none, and no certificate.
                _write_theorem(result.accepted, result.labels.title, result.claim.load_names, self.coq)
            if self.out is not None:
                save(result.accepted, self.out)


def _write_theorem(certificate: Certificate, title: str, load_names: tuple[str, str], path: PathLike) -> None:
    from exactlp.coq import coq_text, name_fault

    write_whole(path, coq_text(certificate, title, load_names))
    if fault := name_fault(path):
        warnings.warn(fault, stacklevel=2)
