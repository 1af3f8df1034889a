"""The result of `audit`: each claim's verdict, and whether a repair saves a refuted one."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from exactlp._support.result import BAD_INPUT, EXIT_STATUS, Result, Verdict
from exactlp.bounds.verify import Verification, verify_claim
from exactlp.models import Claim, OwnRows, stated_bound


@dataclass(frozen=True)
class Finding:
    """The verdict on one file of an audit."""

    id: str
    """The file's path within the folder, without its suffix."""
    verdict: Verdict | Literal["unreadable"]
    reason: str
    result: Verification | None = field(default=None, repr=False)
    repair: "Finding | None" = None

    @property
    def expect(self) -> Verdict:
        return self.result.labels.expect if self.result else "proved"

    @cached_property
    def survives(self) -> bool | None:
        """Whether a proved repair keeps the bound of a refuted claim. None if that is not known."""
        if not (self.result and self.repair and self.repair.result and self.repair.verdict == "proved"):
            return None
        own, repaired = self.result.claim, self.repair.result.claim
        if own and repaired and own.rows == repaired.rows:
            stated, shown = stated_bound(own), stated_bound(repaired)
            if stated is not None and shown is not None:
                is_weaker = shown < stated if own.is_maximised else shown > stated
                return False if is_weaker else _holds_with_multipliers_of(own, repaired) or None
        return self.result.labels.same_theorem or None


def _holds_with_multipliers_of(own: Claim, repaired: Claim) -> bool:
    """A model's bound implies every weaker one. A user's rows need not, so the stated bound is tried."""
    if not isinstance(own.rows, OwnRows):
        return True
    constants = [name for name in own.values if own.rows.declared and name not in own.rows.declared]
    if any(own.values[name] != repaired.values.get(name) for name in constants):
        return False
    if stated_bound(own) == stated_bound(repaired):
        return True
    stated = {name: own.values[name] for name in own.rows.objective.names()}
    return verify_claim(Claim(own.rows, {**repaired.values, **stated})).verdict == "proved"


@dataclass(frozen=True)
class Audit(Result):
    """What `audit` returns."""

    view = "audit"

    claims: tuple[Finding, ...]

    @property
    def surprises(self) -> list[Finding]:
        return [finding for finding in self.claims if finding.verdict != finding.expect]

    @property
    def exit_status(self) -> int:
        """0 if each verdict is as expected; 2 if a file is unreadable; 3 if only undecided ones differ."""
        verdicts = {finding.verdict for finding in self.surprises}
        if not verdicts:
            return EXIT_STATUS["proved"]
        if "unreadable" in verdicts:
            return BAD_INPUT
        return EXIT_STATUS["undecided" if verdicts == {"undecided"} else "refuted"]
