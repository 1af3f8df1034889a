"""Text that parses, but perhaps not as its writer meant. A proof of the wrong row is worse than none."""

import re
from collections.abc import Collection, Iterable

from exactlp.errors import InputError, quoted
from exactlp.exact.tokens import tokenize

CLAUSES = r"\b(?:where|whenever|when|for|if)\b"
_AT_A_LOAD = re.compile(r"\b(\w++) \( [KO] (?:[-+] (?:\d+|[KO]) )?\)")


def refuse_lookalikes(texts: Iterable[str], names: Collection[str], unknowns: Collection[str]) -> None:
    """`texts` are a claim's expressions. An unknown can be any name, so a slip would pass for a new one."""
    for name in unknowns:
        if name in ("k", "o"):
            raise InputError(f"{quoted(name)} has no value; the loads are K and O, in capitals")
        stem = name.strip("KO")
        if name != stem and (len(stem) < 2 or stem in names or stem.isdigit()):
            raise InputError(f"{quoted(name)} is ambiguous: write a product with *, and a power with ^")
    for text in texts:
        tokens = tokenize(text.replace(";", ","))
        for name in _AT_A_LOAD.findall(" ".join(token.text for token in tokens)):
            if name in unknowns:
                raise InputError(f"{name}(...) is ambiguous: write out the function, or write {name}*(...)")
        for token in tokens:
            literal = re.fullmatch(r"(.+)([eE])[-+]\d+", token.text) if token.kind == "number" else None
            if literal and literal[1] != "1" and literal[2] in names:
                raise InputError(f"{token.text} is ambiguous, since {literal[2]} is a name: write it with *")
