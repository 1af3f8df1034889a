"""How long bounds take, as whole commands that include the independent check: python benchmarks/bounds.py"""

import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Series:
    command: str
    sizes: tuple[int, ...]
    target: str = ""


SERIES = [
    Series("bound walk --degree {}", (3, 10, 20, 30), "degree 20 in about 2 s"),
    Series("bound poa --degree {}", (3, 10, 20, 30), "degree 20 in about 2 s"),
    Series("bound pos --degree {}", (3, 5, 10, 15), "degree 10 in a few seconds"),
    Series("bound poa --weighted --degree {}", (3, 5, 10, 15), "degree 10 in a few seconds"),
    Series("bound walk --weighted --degree {}", (3, 5, 10, 15), "degree 10 in a few seconds"),
    Series("bound walk --degree 3 --players {}", (10, 20, 50, 100), "50 players in a minute, under 1 GB"),
    Series("bound poa --degree 3 --players {}", (10, 100, 1000, 2000), "1000 players in seconds"),
    *(
        Series(
            f"tolls --kind {kind} --players 100 --degree {{}}", (1, 2, 3, 4, 5, 6), "each in half a minute"
        )
        for kind in ("local", "constant", "marginal")
    ),
]


def run(line: str) -> tuple[str, float, float]:
    """The standard output, the seconds and the peak megabytes of one command that must succeed."""
    start = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, "-m", "exactlp", *line.split()], stdout=subprocess.PIPE, text=True
    ) as child:
        assert child.stdout is not None
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"{line} failed")
    return (
        output,
        time.perf_counter() - start,
        usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10),
    )


def decimal(gamma: str | dict[str, str]) -> float:
    if isinstance(gamma, dict):
        return float(gamma["decimal"])
    top, _, bottom = gamma.partition("/")
    return int(top) / int(bottom or 1)


def main() -> None:
    for line in ("--version", "audit"):
        print(f"{line}: {run(line)[1]:.2f} s")
    for series in SERIES:
        print(f"{series.command.format('N')}    (target: {series.target})")
        for size in series.sizes:
            output, seconds, megabytes = run(series.command.format(size) + " --json")
            gamma = decimal(json.loads(output)["gamma"])
            print(f"  N = {size:<5} {seconds:7.2f} s {megabytes:6.0f} MB   gamma {gamma:.9g}", flush=True)


if __name__ == "__main__":
    main()
