"""The worst latencies for two profiles."""

from typing import Any

from exactlp.games.maximize import WorstLatencies
from exactlp.report.escape import terminal
from exactlp.report.numbers import number_json, number_text


def as_json(result: WorstLatencies) -> dict[str, Any]:
    return {
        "gamma": number_json(result.gamma),
        "latencies": result.latencies and dict(result.latencies),
        "values": result.values and {name: _nested_json(value) for name, value in result.values.items()},
        "attained": result.attained,
        "measure": result.measure,
        "degree": result.degree,
        "epsilon": number_json(result.epsilon),
        "social": result.social,
    }


def _nested_json(value: Any) -> Any:
    return list(map(_nested_json, value)) if isinstance(value, tuple) else number_json(value)


def _nested_text(value: Any) -> str:
    return f"[{', '.join(map(_nested_text, value))}]" if isinstance(value, tuple) else str(value)


def as_text(result: WorstLatencies) -> str:
    kind = "an equilibrium" if result.measure == "poa" else "a walk in the listed order"
    kind += f" at epsilon {result.epsilon}" if result.epsilon else ""
    if result.latencies is None or result.values is None:
        return f"no ratio: O costs nothing under all latencies of degree {result.degree} that make K {kind}"
    if result.attained:
        meaning = f"K is {kind} and costs gamma times as much as O, under these latencies."
    else:
        meaning = (
            f"An upper bound: these latencies make K {kind} only against the strategies of O.\n"
            "Use --all-deviations to compare with every strategy."
        )
    names = [terminal(name) for name in result.latencies]
    width = min(max(map(len, names)), 30)
    return "\n".join(
        [
            f"gamma = {number_text(result.gamma)}",
            meaning,
            "",
            *(
                f"  {name:{width}}  {text}"
                for name, text in zip(names, result.latencies.values(), strict=True)
            ),
            "",
            f"No latencies of degree {result.degree} give more, by the dual multipliers",
            *(
                f"  {name} = {_nested_text(value)}"
                for name, value in result.values.items()
                if name != "gamma"
            ),
        ]
    )
