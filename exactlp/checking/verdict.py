"""The way in: `check` for a certificate, `load` for its text, and `main` for the command line."""

import json
import sys
from typing import Any

from .faults import Invalid, quoted, require
from .formulas import check_formula
from .headlines import remark_on
from .programs import check_program
from .reading import Record
from .statements import KINDS, check_claim
from .work import MAX_BYTES

# Input that no test above foresaw, or that exhausts the stack, is refused like any other.
UNFORESEEN = (LookupError, TypeError, ValueError, AttributeError, ArithmeticError, RecursionError)
FAULT_LENGTH = 80  # How much of such an error is shown.


def proved_statement(certificate: object) -> str:
    if type(certificate) is not dict or certificate.get("format") != "exactlp-certificate":
        raise Invalid("it is not an exactlp certificate")
    header = Record(certificate, allowed=certificate)  # Which other keys it may have depends on its kind.
    require(header.get("version", int) == 1, "its format version is not 1, the one that this checker reads")
    kind = header.get("kind", str)
    if kind == "lp":
        return check_program(certificate)
    if kind == "formula":
        return check_formula(certificate)
    require(kind in KINDS, f"the kind is {quoted(kind)}, not {', '.join(KINDS)}, formula or lp")
    return check_claim(certificate, kind)


def check(certificate: object) -> tuple[bool, str]:
    """Check a certificate, as `load` gives it.

    The result is True and the statement that it proves, or False and its first fault. It raises only
    MemoryError, which is no fault of the certificate.
    """
    try:
        return True, proved_statement(certificate)
    except Invalid as fault:
        return False, str(fault)
    except UNFORESEEN as fault:
        return False, f"it is malformed ({type(fault).__name__}: {str(fault)[:FAULT_LENGTH]!a})"


def load(text: str | bytes) -> Any:
    """Read the JSON in `text`, or raise ValueError.

    A repeated key is refused, since a person and a program could read different values.
    """
    return json.loads(text, object_pairs_hook=once_each)


def once_each(pairs: list[tuple[str, object]]) -> dict[str, object]:
    entries = {}
    for key, value in pairs:
        if key in entries:
            raise ValueError(f"a key is given twice: {quoted(key)}")
        entries[key] = value
    return entries


def main(arguments: list[str]) -> int:
    """Check the file that `arguments` name, and print the verdict, as JSON if they hold --json.

    The result is the exit status: 0 for valid, 1 for invalid, 2 if no certificate could be read or the
    verdict could not be written, and 3 if the check could not be finished.
    """

    def say(text: str, stream: str) -> bool:
        """Print on "stdout" or "stderr", unless it was closed from the start. False if that fails."""
        try:
            if getattr(sys, stream) is not None:
                print(text, file=getattr(sys, stream), flush=True)
        except (OSError, ValueError):
            setattr(sys, stream, None)  # Or Python's last flush would fail too, and change the status.
            return False
        return True

    paths = [argument for argument in arguments if argument != "--json"]
    try:
        if len(paths) != 1:
            raise ValueError("usage: python checker.py CERTIFICATE [--json]")
        with open(paths[0], "rb") as stream:
            data = stream.read(MAX_BYTES + 1)
        if len(data) > MAX_BYTES:
            raise ValueError(f"it is past the limit of {MAX_BYTES >> 20} MiB")
        certificate = load(data)
        is_valid, reason = check(certificate)
    except (OSError, ValueError, RecursionError) as error:
        say(f"cannot read a certificate from {' '.join(paths)!a}: {error}", "stderr")
        return 2
    except Exception as error:  # Python's own status for this, 1, would read as "invalid".
        say(f"undecided: the check stopped with {error!a}", "stderr")
        return 3

    verdict = "valid" if is_valid else "invalid"
    text = f"{verdict}: {reason}{remark_on(certificate) if is_valid else ''}"
    if "--json" in arguments:
        text = json.dumps({"verdict": verdict, "reason": reason}, indent=2)
    if not say(text, "stdout"):
        say("cannot write the verdict to standard output", "stderr")
        return 2
    return 0 if is_valid else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
