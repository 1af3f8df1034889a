"""The call that decides every claim of a folder, and compares each verdict with the expected one."""

from dataclasses import replace
from pathlib import Path, PurePosixPath

from exactlp.errors import InputError
from exactlp.files import PathLike
from exactlp.files.documents import read_document
from exactlp.models import bundled_names, read_source
from exactlp.models.claim import BUNDLED
from exactlp.papers.audit import Audit, Finding
from exactlp.papers.direct_checks import decide_document

_PAPER = "bilo"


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
    """The verdict on one file; None if it is exactlp's own output, which users keep beside their claims."""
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
        result = decide_document(*read_source(name))
        repair = Finding(name, result.verdict, result.reason, result)
    return replace(finding, repair=repair or Finding(name, "unreadable", "no claim has this name"))
