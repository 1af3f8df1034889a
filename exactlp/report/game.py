"""The analysis of one game."""

import sys
from collections.abc import Iterator, Sequence
from typing import Any

from gmpy2 import mpz

from exactlp.games.analysis import Analysis, Replay
from exactlp.games.game import Game
from exactlp.games.limits import size_text
from exactlp.report.escape import terminal
from exactlp.report.numbers import number_json, number_text

_RATIOS = {"poa": "price of anarchy", "pos": "price of stability", "walk": "worst walk"}
_WITNESSES = {
    "optimum": "optimum",
    "poa": "worst equilibrium",
    "pos": "best equilibrium",
    "walk": "worst walk",
}
_SHOWN = 40
"""Longer profiles are cut in the text, and whole in JSON."""
_LABEL_WIDTH = 20
_BARE_DIGITS = sys.int_info.default_max_str_digits
"""Python neither writes nor reads a longer integer, so counts are printed as mpz."""


def as_json(result: Analysis[Game]) -> dict[str, Any]:
    document = {
        "optimum": number_json(result.optimum),
        "equilibria": _count_json(result.equilibria),
        "poa": number_json(result.poa),
        "pos": number_json(result.pos),
        "walk": number_json(result.walk),
        "profiles": {name: _listed(result.profiles.get(name)) for name in _WITNESSES},
        "costs": {name: number_json(result.costs.get(name)) for name in _WITNESSES},
        "walk_order": _listed(result.walk_order),
        "epsilon": number_json(result.epsilon),
        "social": result.social,
        "stored": {name: _replay_json(replay) for name, replay in result.stored.items()},
        "stored_ratio": number_json(result.stored_ratio),
        "declined": dict(result.declined),
    }
    if result.listed is not None:
        document["listed"] = [list(profile) for profile in result.listed]
    return document


def _count_json(count: int | None) -> int | str | None:
    return count if count is None or count < 10**_BARE_DIGITS else str(mpz(count))


def _replay_json(replay: Replay) -> dict[str, object]:
    cost = number_json(replay.cost)
    return {"cost": cost, "is_equilibrium": replay.is_equilibrium, "is_walk": replay.is_walk}


def _listed(indices: Sequence[int] | None) -> list[int] | None:
    return None if indices is None else list(indices)


def as_text(result: Analysis[Game]) -> str:
    details = [*_scope(result), *_witnesses(result), *_stored(result)]
    paragraphs = []
    for block in (list(_verdicts(result)), details, list(_equilibria(result))):
        if block:
            paragraphs.append("\n".join(f"{label:{_LABEL_WIDTH}}{text}" for label, text in block))
    return "\n\n".join(paragraphs)


def _verdicts(result: Analysis[Game]) -> Iterator[tuple[str, str]]:
    if result.equilibria is None:
        yield "declined", result.declined["profiles"]
        return
    for name, ratio in (("poa", result.poa), ("pos", result.pos), ("walk", result.walk)):
        label = _RATIOS[name]
        if ratio is not None:
            yield label, number_text(ratio)
        elif name in result.costs:
            yield label, "undefined: the optimum costs nothing"
        elif name in result.declined:
            yield label, f"declined: {result.declined[name]}"
        elif name != "walk":
            yield label, "none: the game has no pure equilibrium"
    yield "equilibria", str(mpz(result.equilibria))


def _scope(result: Analysis[Game]) -> Iterator[tuple[str, str]]:
    game = result.game
    if game.title:
        yield "title", terminal(game.title)
    facts = [
        _counted(len(game.players), "player"),
        _counted(len(game.resources), "resource"),
        _counted(game.profile_count, "profile"),
        f"social cost {result.social}",
    ]
    if result.epsilon:
        facts.append(f"epsilon {result.epsilon}")
    yield "game", ", ".join(facts)


def _counted(size: int, noun: str) -> str:
    return f"1 {noun}" if size == 1 else f"{size_text(size)} {noun}s"


def _witnesses(result: Analysis[Game]) -> Iterator[tuple[str, str]]:
    for name, label in _WITNESSES.items():
        if name in result.profiles:
            yield label, f"[{_cut(result.profiles[name])}] costs {number_text(result.costs[name])}"
    if result.walk_order is not None:
        from_one = [player + 1 for player in result.walk_order]
        yield "", f"with players entering in the order {_cut(from_one)}"


def _stored(result: Analysis[Game]) -> Iterator[tuple[str, str]]:
    for name, replay in result.stored.items():
        kinds = []
        if replay.is_equilibrium:
            kinds.append("an equilibrium")
        if replay.is_walk:
            kinds.append("a walk in the listed order")
        kind = " and ".join(kinds) or "not an equilibrium"
        yield f"profile {name}", f"[{_cut(replay.profile)}] costs {number_text(replay.cost)}; {kind}"
    if result.stored_ratio is not None:
        yield "K over O", number_text(result.stored_ratio)


def _equilibria(result: Analysis[Game]) -> Iterator[tuple[str, str]]:
    if not result.listed or not result.equilibria:
        return
    for number, profile in enumerate(result.listed, 1):
        yield f"equilibrium {number}", str(list(profile))
    left_out = result.equilibria - len(result.listed)
    if left_out:
        yield "", f"and {mpz(left_out)} more"


def _cut(indices: Sequence[int]) -> str:
    shown = ", ".join(map(str, indices[:_SHOWN]))
    return f"{shown}, ..." if len(indices) > _SHOWN else shown
