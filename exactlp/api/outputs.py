"""The files that a bound or a verdict is written to: vetted before the work, and written together.

Each writer is imported only when its file is asked for, so that a plain run starts quickly.
"""

import warnings
from dataclasses import dataclass

from exactlp.bounds.bound import Bound, dual_program
from exactlp.bounds.check import save
from exactlp.bounds.verify import Verification
from exactlp.errors import InputError
from exactlp.files import PathLike, check_outputs, write_whole, written_together
from exactlp.games.tightness import obstacle
from exactlp.models import Claim


@dataclass(frozen=True)
class Outputs:
    """The paths that were asked for. One that cannot be written, or is the claim's `source`, is refused."""

    out: PathLike | None = None
    game: PathLike | None = None
    lp: PathLike | None = None
    coq: PathLike | None = None
    source: object = None

    def __post_init__(self) -> None:
        check_outputs([self.out, self.game, self.lp, self.coq], self.source)
        if self.lp is not None:
            from exactlp.lp.formats import check_suffix

            check_suffix(self.lp)

    def refuse_impossible(self, claim: Claim, is_approached: bool = False) -> None:
        """Refuse a file that this claim can never have. An approached bound always has a game."""
        if self.game is not None and not is_approached and (reason := obstacle(claim.model)):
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

    def write(self, result: Bound | Verification, claim: Claim) -> None:
        """Write all the files, or none. A game and a theorem need a proved result."""
        if result.accepted is None:
            return
        with written_together():
            if self.game is not None and result.verdict == "proved" and isinstance(result, Bound):
                from exactlp.games.approach import game_of

                game_of(result).save(self.game)
            if self.coq is not None and result.verdict == "proved":
                from exactlp.coq import coq_text, name_fault

                write_whole(self.coq, coq_text(result.accepted, claim.labels.title, claim.load_names))
                if fault := name_fault(self.coq):
                    warnings.warn(fault, stacklevel=1)
            if self.lp is not None and isinstance(result, Bound):
                from exactlp.lp.formats import write_program

                write_program(dual_program(result), self.lp)
            if self.out is not None:
                save(result.accepted, self.out)
