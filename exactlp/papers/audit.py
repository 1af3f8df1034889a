"""Deciding every claim of a folder afresh, and comparing each verdict with the one that its file expects."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import Literal

from exactlp._support.result import BAD_INPUT, EXIT_STATUS, Result, Verdict
from exactlp.bounds.verify import Verification, verify_claim
from exactlp.errors import InputError
from exactlp.files import PathLike
from exactlp.files.documents import read_document
from exactlp.models.claim import BUNDLED, Claim, bundled_names
from exactlp.models.own.rows import OwnRows
from exactlp.models.rows import stated_bound
from exactlp.papers.statements import decide_document, decide_source

_PAPER = "bilo"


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


def audit(folder: PathLike | None = None) -> Audit:
    """Decide every claim of a folder afresh, and compare each verdict with the one that its file expects.

    Args:
        folder: A folder, whose .toml and .json claims are taken at any depth; or "bilo" or "library" for
            those that are bundled. By default, the claims of the paper.

    Returns:
        An `Audit`, with one `Finding` for each claim. A file that cannot be read loses no other.

    Raises:
        InputError: It is no folder, holds no claim, or holds two of one name.
    """
    findings: dict[str, Finding] = {}
    for name, path in _claim_files(_PAPER if folder is None else folder, is_bundled=folder is None):
        finding = _decide(path, name)
        if finding is None:
            continue
        if name in findings:
            raise InputError(f"{path}: another file in the folder has the same name")
        findings[name] = finding
    if not findings:
        raise InputError(f"{folder}: no .toml or .json claim in it")
    return Audit(tuple(_with_repair(finding, findings) for finding in findings.values()))


def _claim_files(folder: PathLike, is_bundled: bool) -> list[tuple[str, Path]]:
    """Each file with its name, in order. A folder comes before a bundled one of the same name."""
    collections = {name.partition("/")[0] for name in bundled_names()}
    root = base = Path(folder)
    if is_bundled or (root.as_posix() in collections and not root.exists()):
        root, base = BUNDLED / root, BUNDLED
    if not root.is_dir():
        raise InputError(f"{folder}: not a folder; for one claim, use verify")
    files = []
    for path in root.rglob("*"):
        name = path.relative_to(base)
        is_hidden = any(part.startswith(".") for part in name.parts)
        if path.suffix.lower() in (".toml", ".json") and not is_hidden and not path.is_dir():
            files.append((name.with_suffix("").as_posix(), path))
    return sorted(files)


def _decide(path: Path, name: str) -> Finding | None:
    """None for our own output, which users keep beside their claims. A bad file loses no other."""
    try:
        if path.suffix.lower() == ".json" and not path.stat().st_size:
            return None  # A golden file that the shell is about to fill.
        document = read_document(path)
        if str(document.get("format")).startswith("exactlp-"):
            return None
        result = decide_document(document, str(path))
    except (InputError, OSError) as error:
        return Finding(name, "unreadable", str(error).replace(str(path), name + path.suffix))
    return Finding(name, result.verdict, result.reason, result)


def _with_repair(finding: Finding, findings: dict[str, Finding]) -> Finding:
    if finding.result is None or finding.verdict != "refuted" or not finding.result.labels.repair:
        return finding
    name = finding.result.labels.repair
    beside = str(PurePosixPath(finding.id).parent / name.removesuffix(".toml"))
    repair = findings.get(beside) or findings.get(name)
    if repair is None and name in bundled_names():
        result = decide_source(name)
        repair = Finding(name, result.verdict, result.reason, result)
    return replace(finding, repair=repair or Finding(name, "unreadable", "no claim has this name"))
