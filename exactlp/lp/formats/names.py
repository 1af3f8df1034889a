"""The user's names, changed as little as each file format allows."""

import re
from collections.abc import Iterable

from exactlp.lp.formats.lp_tokens import KEYWORD_STARTS

_LONGEST = 240  # CPLEX and GLPK read 255 characters, and a repeat needs room for its number.
_LP_KEYWORDS = KEYWORD_STARTS | {"free", "int", "ints"}
# The LP format reserves a first e for exponents, and HiGHS reads "inflow" and "nano" as numbers.
_LIKE_A_NUMBER = re.compile(r"[0-9.,e]|inf|nan|$", re.IGNORECASE)
# HiGHS takes a line that starts with a section's name for its heading, and a set's name for that of a row.
_MPS_KEYWORDS = re.compile(
    r"NAME|OBJSENSE|MAX|MIN|ROWS|COLUMNS|RHS|RANGES|BOUNDS|ENDATA|RNG|BND|SOS|SETS|QUADOBJ|QC?MATRIX"
    r"|[QC]SECTION|DELAYEDROWS|MODELCUTS|USERCUTS|INDICATORS|GENCONS|PWLOBJ|PWLNAM|PWLCON",
    re.IGNORECASE,
)


def plain_name(name: str) -> str:
    """One word of printable ASCII that cannot be taken for a comment or a marker."""
    return re.sub(r"^[$*']|[^!-~]", "_", name) or "_"


def vipr_label(name: str) -> str:
    """The name of a constraint. VIPR's checker takes one that begins with % for a comment."""
    return re.sub(r"^%", "_", plain_name(name))


def mps_name(name: str) -> str:
    name = plain_name(name[:_LONGEST])
    return f"_{name}" if _MPS_KEYWORDS.fullmatch(name) else name


def lp_name(name: str) -> str:
    """A name that cannot be taken for a number, an operator or a keyword."""
    name = re.sub(r"[^A-Za-z0-9!#$%&(),.?@_{}~]", "_", name[:_LONGEST].replace("-", "~"))
    if name.count("(") != name.count(")"):
        name = re.sub(r"[()]", "_", name)
    return f"_{name}" if name.lower() in _LP_KEYWORDS or _LIKE_A_NUMBER.match(name) else name


def distinct(names: Iterable[str]) -> list[str]:
    """The names, with a number added to each repeat."""
    wanted = list(names)
    taken = set(wanted)
    repeats: dict[str, int] = {}
    result = []
    for name in wanted:
        chosen = name
        while name in repeats and chosen in taken:
            repeats[name] += 1
            chosen = f"{name}_{repeats[name]}"
        repeats.setdefault(name, 1)
        taken.add(chosen)
        result.append(chosen)
    return result


def unused(name: str, taken: set[str]) -> str:
    """The name, numbered if it is taken. The result is added to `taken`."""
    chosen, number = name, 1
    while chosen in taken:
        number += 1
        chosen = f"{name}_{number}"
    taken.add(chosen)
    return chosen
