"""What tells one exactlp from another: a digest of each module. A version number would miss an edit."""

import hashlib
import re
from functools import lru_cache
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

Fingerprint = dict[str, str]
"""The digest of each module, by its dotted name within the package."""

_PACKAGE = Path(__file__).parent.parent
_KERNEL_STAMP = re.compile(rb"exactlp-kernel-sources:[0-9a-f]{64}")
"""The build puts this digest of a kernel's sources into it, since the binaries differ between machines."""
_DIGEST_LENGTH = 16  # 64 bits are plenty against accidents, and every task carries the digests.
_REMEMBERED_RUNS = 16  # Callers that may share one worker before it must read its files again.


def fingerprint() -> Fingerprint:
    """The digests of the modules on disk now. Line ends do not count, nor do files that are no modules."""
    digests = {}
    for path in sorted(_PACKAGE.rglob("*")):
        stem, dot, suffix = path.name.partition(".")
        parts = [*path.parent.relative_to(_PACKAGE).parts, stem]
        if not all(part.isidentifier() for part in parts):
            continue
        if suffix == "py":
            content = path.read_bytes().replace(b"\r\n", b"\n")
        elif dot + suffix in EXTENSION_SUFFIXES:
            content = _kernel_identity(path.read_bytes())
        else:
            continue
        digests[".".join(parts)] = hashlib.sha256(content).hexdigest()[:_DIGEST_LENGTH]
    return digests


def _kernel_identity(binary: bytes) -> bytes:
    stamp = _KERNEL_STAMP.search(binary)
    return stamp[0] if stamp else binary


_AT_IMPORT = fingerprint()


@lru_cache(maxsize=_REMEMBERED_RUNS)
def running_code(run: str) -> Fingerprint | None:
    """The fingerprint of this process, read once for each run.

    None if the files have changed under the process, which may then hold a mix of old and new modules.
    """
    return _AT_IMPORT if fingerprint() == _AT_IMPORT else None
