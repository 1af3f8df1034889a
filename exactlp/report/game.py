"""The analysis of one game."""

from collections.abc import Iterator, Sequence
from typing import Any

from exactlp.games.analysis import Analysis
from exactlp.games.curves import size_text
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


def as_json(result: Analysis) -> dict[str, Any]:
    document = {
        "optimum": number_json(result.optimum),
        "equilibria": result.equilibria,
        **{name: number_json(getattr(result, name)) for name in _RATIOS},
        "profiles": {name: _listed(result.profiles.get(name)) for name in _WITNESSES},
        "costs": {name: number_json(result.costs.get(name)) for name in _WITNESSES},
        "walk_order": _listed(result.walk_order),
        "epsilon": number_json(result.epsilon),
        "social": result.social,
        "stored": {
            name: {"cost": number_json(p.cost), "is_equilibrium": p.is_equilibrium, "is_walk": p.is_walk}
            for name, p in result.stored.items()
        },
        "stored_ratio": number_json(result.stored_ratio),
        "declined": dict(result.declined),
    }
    return document if result.listed is None else document | {"listed": list(map(list, result.listed))}


def _listed(indices: Sequence[int] | None) -> list[int] | None:
    return None if indices is None else list(indices)


def as_text(result: Analysis) -> str:
    game = result.game
    sizes = {"players": len(game.players), "resources": len(game.resources), "profiles": game.profile_count}
    facts = [f"{size_text(size)} {noun[:-1] if size == 1 else noun}" for noun, size in sizes.items()]
    facts += [f"social cost {result.social}"] + [f"epsilon {result.epsilon}"] * bool(result.epsilon)
    scope = [("title", terminal(game.title))] * bool(game.title) + [("game", ", ".join(facts))]
    blocks = [list(_verdicts(result)), [*scope, *_witnesses(result), *_stored(result)], list(_all(result))]
    return "\n\n".join("\n".join(f"{label:20}{text}" for label, text in block) for block in blocks if block)


def _verdicts(result: Analysis) -> Iterator[tuple[str, str]]:
    if "profiles" in result.declined:
        yield "declined", result.declined["profiles"]
        return
    for name, label in _RATIOS.items():
        if (ratio := getattr(result, name)) is not None:
            yield label, number_text(ratio)
        elif name in result.costs:
            yield label, "undefined: the optimum costs nothing"
        elif name in result.declined:
            yield label, f"declined: {result.declined[name]}"
        elif name != "walk":
            yield label, "none: the game has no pure equilibrium"
    yield "equilibria", str(result.equilibria)


def _witnesses(result: Analysis) -> Iterator[tuple[str, str]]:
    for name, label in _WITNESSES.items():
        if name in result.profiles:
            yield label, f"{_indices(result.profiles[name])} costs {number_text(result.costs[name])}"
    if result.walk_order is not None:
        yield "", f"with players entering in the order {_indices([p + 1 for p in result.walk_order])[1:-1]}"


def _stored(result: Analysis) -> Iterator[tuple[str, str]]:
    for name, replay in result.stored.items():
        kinds = ["an equilibrium"] * replay.is_equilibrium + ["a walk in the listed order"] * replay.is_walk
        kind = f"; {' and '.join(kinds)}" if kinds else "; not an equilibrium"
        yield f"profile {name}", f"{_indices(replay.profile)} costs {number_text(replay.cost)}{kind}"
    if result.stored_ratio is not None:
        yield "K over O", number_text(result.stored_ratio)


def _all(result: Analysis) -> Iterator[tuple[str, str]]:
    for number, profile in enumerate(result.listed or (), 1):
        yield f"equilibrium {number}", str(list(profile))
    if result.listed and (left := (result.equilibria or 0) - len(result.listed)):
        yield "", f"and {left} more"


def _indices(indices: Sequence[int]) -> str:
    return "[" + ", ".join([*map(str, indices[:_SHOWN]), *["..."] * (len(indices) > _SHOWN)]) + "]"
