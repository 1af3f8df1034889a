"""The direct checks of statements about each number of players in a range, and what all checks share."""

from collections.abc import Mapping
from typing import Any

from exactlp._support import limits
from exactlp.bounds.verify import verify_claim
from exactlp.errors import InputError, at
from exactlp.files.documents import all_of, optional, read_count
from exactlp.language import evaluate, parse
from exactlp.models.claim import read_claim

Given = Mapping[str, Any]
"""What a check takes: the [given] table of a claim file, which holds every number of the statement."""
CheckResult = tuple[bool, str]
"""Whether the statement holds, and what was covered or what failed."""

_LONGEST_WORD = 10
"""All 4^n sequences are listed, so this keeps a check to seconds."""
_USES = ((0, 0), (1, 0), (0, 1), (1, 1))
"""Whether a player uses the resource in K, and in O."""


def given_count(table: Given, key: str, least: int, most: int) -> int:
    return optional(table, key, lambda value: read_count(value, least, most))


def given_range(table: Given, name: str, most: int) -> range:
    """The numbers from first_NAME to last_NAME."""
    first = given_count(table, f"first_{name}", 1, most)
    return range(first, given_count(table, f"last_{name}", first, most) + 1)


def each_n(given: Given) -> CheckResult:
    """A claim for n players, whose values are expressions in n."""
    table = all_of(given, "first_n", "last_n", "claim", "values")
    players = given_range(table, "n", limits.WALK_PLAYERS)
    if not (isinstance(table["claim"], Mapping) and isinstance(table["values"], Mapping)):
        raise InputError("`claim` and `values` must be tables")
    if {"players", "values"} & {str(key).strip().lower() for key in table["claim"]}:
        raise InputError("claim: its players and values come from the keys beside it")
    for n in players:
        with at("values"):
            values = {name: evaluate(parse(str(text)), {"n": n}) for name, text in table["values"].items()}
        result = verify_claim(read_claim({**table["claim"], "players": n, "values": values}, "claim"))
        if result.verdict == "undecided":
            raise InputError(f"n = {n}: {result.reason}")
        if result.verdict == "refuted":
            return False, f"a row fails for n = {n}"
    return True, f"n = {players[0]}..{players[-1]}, all rows"


def worst_order(given: Given) -> CheckResult:
    """With one multiplier for all positions, no entry sequence is worse than K-users first, then O-users."""
    table = all_of(given, "first_n", "last_n", "degree", "worst")
    players = given_range(table, "n", _LONGEST_WORD)
    degree = given_count(table, "degree", 0, 10)
    with at("worst"):
        worst = parse(str(table["worst"]))
    for power in range(degree + 1):
        sums = [(0, 0, 0)]  # K, O and the multiplier's part, over all sequences so far.
        for n in range(1, players[-1] + 1):
            sums = [
                (k + p, o + q, part + (p - q) * (k + 1) ** power) for k, o, part in sums for p, q in _USES
            ]
            if n not in players:
                continue
            for (k, o), part in _least_parts(sums).items():
                with at("worst"):
                    stated = evaluate(worst, {"K": k, "O": o, "d": power})
                # The stated order exists only when there are enough players for it.
                if part < stated or (part > stated and k + o <= n):
                    return False, f"it fails at ({k}, {o}) for n = {n}, x^{power}"
    return True, f"n = {players[0]}..{players[-1]}, all 4^n sequences, degree <= {degree}"


def _least_parts(sums: list[tuple[int, int, int]]) -> dict[tuple[int, int], int]:
    least: dict[tuple[int, int], int] = {}
    for k, o, part in sums:
        least[k, o] = min(part, least.get((k, o), part))
    return least


CHECKS = {"each-n": each_n, "worst-order": worst_order}
