"""The worst latencies for two profiles."""

from typing import Any

from exactlp.games.game import Game
from exactlp.games.worst_latencies import OUTCOMES, Multipliers, WorstLatencies
from exactlp.report.escape import terminal
from exactlp.report.numbers import number_json, number_text

_WIDEST_NAME = 30
"""One longer name does not push all the latencies to the right."""


def as_json(result: WorstLatencies[Game]) -> dict[str, Any]:
    return {
        "gamma": number_json(result.gamma),
        "latencies": None if result.latencies is None else dict(result.latencies),
        "values": result.values and {name: number_json(value) for name, value in result.values.items()},
        "attained": result.attained,
        "measure": result.measure,
        "degree": result.degree,
        "epsilon": number_json(result.epsilon),
        "social": result.social,
    }


def _nested_text(value: Multipliers) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_nested_text, value))}]"
    return str(value)


def as_text(result: WorstLatencies[Game]) -> str:
    outcome = OUTCOMES[result.measure]
    kind = f"{outcome.noun} in the listed order" if outcome.is_sequential else outcome.noun
    if result.epsilon:
        kind += f" at epsilon {result.epsilon}"
    if result.gamma is None or result.latencies is None or result.values is None:
        return f"no ratio: O costs nothing under all latencies of degree {result.degree} that make K {kind}"

    lines = [f"gamma = {number_text(result.gamma)}"]
    if result.attained:
        lines.append(f"K is {kind} and costs gamma times as much as O, under these latencies.")
    else:
        lines.append(f"An upper bound: these latencies make K {kind} only against the strategies of O.")
        lines.append("Use --all-deviations to compare with every strategy.")
    lines.append("")
    names = [terminal(name) for name in result.latencies]
    width = min(max(map(len, names)), _WIDEST_NAME)
    for name, latency in zip(names, result.latencies.values(), strict=True):
        lines.append(f"  {name:{width}}  {latency}")
    lines += ["", f"No latencies of degree {result.degree} give more, by the dual multipliers"]
    for name, value in result.values.items():
        if name != "gamma":
            lines.append(f"  {name} = {_nested_text(value)}")
    return "\n".join(lines)
