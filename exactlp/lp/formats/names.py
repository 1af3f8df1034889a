"""The user's names, changed as little as each file format allows."""

import re
from collections.abc import Iterable

from exactlp.lp.formats.lp_tokens import KEYWORD_STARTS

_LONGEST = 240  # CPLEX reads 255 characters, and a repeat needs room for its number.
_RESERVED = KEYWORD_STARTS | {"free", "inf", "infinity", "nan"}


def plain_name(name: str) -> str:
    """One word of printable ASCII that cannot be taken for a comment or a marker."""
    return re.sub(r"^[$*']|[^!-~]", "_", name) or "_"


def lp_name(name: str) -> str:
    """A name that cannot be taken for a number, an operator or a keyword."""
    name = re.sub(r"[^A-Za-z0-9!#$%&(),.?@_{}|~]", "_", name[:_LONGEST].replace("-", "~"))
    if name.count("(") != name.count(")"):
        name = re.sub(r"[()]", "_", name)
    return "_" + name if name.lower() in _RESERVED or re.match(r"[0-9.,]|[eE][0-9]|$", name) else name


def distinct(names: Iterable[str]) -> list[str]:
    """The names, with a number added to each repeat."""
    wanted = list(names)
    taken, repeats, result = set(wanted), dict[str, int](), []
    for name in wanted:
        chosen = name
        while name in repeats and chosen in taken:
            repeats[name] += 1
            chosen = f"{name}_{repeats[name]}"
        repeats.setdefault(name, 1)
        taken.add(chosen)
        result.append(chosen)
    return result
