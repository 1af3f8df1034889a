"""CPU times of whole commands, which include the independent check: python benchmarks/bounds.py"""

import json
from dataclasses import dataclass

from released import ROOT, run_exactlp


@dataclass(frozen=True)
class Series:
    command: str
    sizes: tuple[int, ...]
    target: str = ""


SERIES = [
    Series("bound walk --degree {}", (3, 10, 20, 40, 100), "degree 20 in about 2 s"),
    Series("bound poa --degree {}", (3, 10, 20, 40, 100), "degree 20 in about 2 s"),
    Series("bound pos --degree {}", (3, 10, 20, 40, 100), "degree 100 in 4 minutes, under 2 GB"),
    Series("bound poa --weighted --degree {}", (3, 10, 20, 40, 100), "degree 10 in a few seconds"),
    Series("bound walk --weighted --degree {}", (3, 10, 20, 40, 100), "degree 10 in a few seconds"),
    Series("bound walk --degree 3 --players {}", (20, 50, 100, 200), "200 in 3 minutes, under 2 GB"),
    Series("bound poa --degree 3 --players {}", (10, 100, 1000, 2000), "1000 players in seconds"),
    *(
        Series(
            f"tolls --kind {kind} --players 100 --degree {{}}", (1, 2, 3, 4, 5, 6), "each in half a minute"
        )
        for kind in ("local", "constant", "marginal")
    ),
]


def decimal(gamma: str | dict[str, str]) -> float:
    if isinstance(gamma, dict):
        return float(gamma["decimal"])
    top, _, bottom = gamma.partition("/")
    return int(top) / int(bottom or 1)


def main() -> None:
    for line in ("--version", "audit"):
        print(f"{line}: {run_exactlp(line, ROOT).seconds:.2f} s")
    for series in SERIES:
        print(f"{series.command.format('N')}    (target: {series.target})")
        for size in series.sizes:
            run = run_exactlp(series.command.format(size) + " --json", ROOT)
            gamma = decimal(json.loads(run.output)["gamma"])
            print(f"  N = {size:<5} {run}   gamma {gamma:.9g}", flush=True)


if __name__ == "__main__":
    main()
