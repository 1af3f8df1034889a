"""The independent checker as a library call. Nothing is reported as proved until it agrees."""

import json
import os
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from exactlp import checker
from exactlp._support.result import Result
from exactlp.errors import InputError, quoted
from exactlp.files import PathLike, json_text, read_text, write_whole

_SHORT_LINE = 80


@dataclass(frozen=True)
class Check(Result):
    """What the independent checker says of a certificate."""

    view = "check"

    verdict: Literal["valid", "invalid"]
    reason: str
    """The statement that was confirmed, or the first fault."""
    remark: str = field(default="", kw_only=True, repr=False, compare=False)
    """What the text adds to a statement, for a person."""

    @property
    def exit_status(self) -> int:
        return int(self.verdict != "valid")


def check(certificate: PathLike | Mapping[str, Any]) -> Check:
    """Re-check a certificate with the independent checker.

    Args:
        certificate: The path of a certificate file, or the certificate itself as a dict.

    Returns:
        A `Check`, whose `reason` is the statement that the certificate proves, or else its first fault.

    Raises:
        InputError: It is neither a path nor a dict, or the file cannot be read or is not JSON. A wrong
            certificate is no error, but "invalid".
    """
    if not isinstance(certificate, Mapping | str | bytes | os.PathLike):
        raise InputError(f"expected a certificate as a path or a dict, not {quoted(certificate)}")
    if not isinstance(certificate, Mapping):
        path, text = certificate, read_text(certificate, checker.MAX_BYTES)
        try:
            certificate = checker.load(text)
        except (ValueError, RecursionError) as error:
            raise InputError(f"{path}: not a certificate in JSON: {error}") from None
    valid, reason = checker.check(certificate)
    if not valid:
        return Check("invalid", reason)
    return Check("valid", reason, remark=checker.remark_on(certificate))


def checker_accepts(certificate: Mapping[str, Any]) -> bool:
    """Whether the checker confirms one of our own certificates. If not, it warns of the fault."""
    valid, reason = checker.check(certificate)
    if not valid:
        warnings.warn(f"the checker did not confirm the prover's certificate: {reason}", stacklevel=2)
    return valid


def save(certificate: Mapping[str, Any], path: PathLike) -> None:
    write_whole(path, json_text(certificate, _is_spread) + "\n")


def _is_spread(item: Any, depth: int) -> bool:
    """A certificate's file has one line for each key, proof and weighted row."""
    is_one_proof = depth > 1 and isinstance(item, list) and isinstance(item[0], list)
    return not is_one_proof and len(json.dumps(item)) >= _SHORT_LINE
