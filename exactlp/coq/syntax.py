"""Pieces of Coq's syntax, and the only two ways in which a user's words reach a file: names and comments."""

import re
import textwrap
from collections.abc import Iterable, Sequence

from exactlp.errors import InputError, quoted
from exactlp.language.greek import GREEK

_WIDTH = 110
_NAME = re.compile("[A-Za-z][A-Za-z0-9_]*")
# No keyword of Coq has this form, nor any name that a statement uses: R, nat, sqrt and sum_over.
_LETTER = "|".join(["[A-QS-Za-z]", *sorted(set(GREEK.values()))])
_PLAIN_NAME = re.compile(f"({_LETTER})[0-9]*(_[A-Za-z0-9]+)?")


def identifier(name: str) -> str:
    """The user's name as a bound variable. Any name that might be one of Coq's gets a prime.

    >>> print(*map(identifier, ["K", "gamma", "y_1", "R", "forall"]))
    K gamma y_1 R' forall'
    """
    if not _NAME.fullmatch(name):
        raise InputError(f"{quoted(name)} is not a name")
    return name if _PLAIN_NAME.fullmatch(name) else f"{name}'"


def comment(text: str) -> str:
    """One line that Coq skips, whatever the text. Comments nest, and a quote opens a string even there.

    >>> print(comment('"a" *) b (*'))
    (* 'a' * ) b ( * *)
    """
    visible = "".join(character if character.isprintable() else " " for character in text)
    harmless = visible.replace('"', "'").replace("(*", "( *").replace("*)", "* )")
    return f"(* {' '.join(harmless.split())} *)"


def listed(items: Iterable[str]) -> str:
    return f"[{'; '.join(items)}]"


def conjunction(proofs: Sequence[str]) -> str:
    """The proof of `A /\\ B /\\ ...` from those of its parts."""
    *first, joined = proofs
    for proof in reversed(first):
        joined = f"(conj {proof} {joined})"
    return joined


def wrapped(line: str) -> str:
    """The line broken at its spaces, with what follows indented further."""
    indent = " " * (len(line) - len(line.lstrip()) + 4)
    return textwrap.fill(
        line, _WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
