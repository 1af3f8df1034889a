"""Time whole commands beside the last release, which is built from the history in a temporary folder.

    python benchmarks/released.py [--released CHECKOUT] [WORD ...]

CHECKOUT is that commit with its kernels built in place, which saves the build. With WORDs, only the commands
that contain one of them are run. Times are CPU seconds. The exit status is 1 if a command has become too
slow, or the bytes of --json differ.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from pathlib import Path
from statistics import median

ROOT = Path(__file__).resolve().parent.parent
RELEASED = "26001ba"
LONG_JOBS = (
    "bound walk --degree 40",
    "bound walk --degree 100",
    "bound pos --degree 20",
    "bound pos --degree 40",
    "bound poa --weighted --degree 40",
    "bound walk --degree 3 --players 70",
    "bound walk --degree 3 --players 200",
    "bound poa --degree 3 --players 2000",
    "tolls --degree 6 --players 100",
    "formula --claim library/stackelberg --vary alpha=0..1",
    "sweep bilo/walk-cubic --grid 200000 --exhaustive --threads 1",
    "audit",
)
MOST_SLOWDOWN = 1.15
SHORT_JOB, MOST_EXTRA_SECONDS = "bound walk --degree 3", 0.06
SCRIPT = "from exactlp.__main__ import script; script()"
"""What the installed command runs."""
LONG_RUNS, SHORT_RUNS = 3, 101
"""How often each side of a comparison is timed."""
RSS_UNITS_A_MEGABYTE = 2**20 if sys.platform == "darwin" else 2**10


@dataclass(frozen=True)
class Run:
    output: bytes
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:6.2f} s {self.megabytes:4.0f} MB"


def run_python(arguments: list[str], checkout: Path) -> Run:
    """One process, which must succeed. Like an installed package, it may keep its compiled bytecode."""
    environment = {**os.environ, "PYTHONPATH": str(checkout)}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    command = [sys.executable, *arguments]
    with subprocess.Popen(command, cwd=checkout, env=environment, stdout=subprocess.PIPE) as child:
        output = child.stdout.read() if child.stdout else b""
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"{' '.join(arguments)} failed in {checkout}")
    return Run(output, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / RSS_UNITS_A_MEGABYTE)


def run_exactlp(command: str, checkout: Path) -> Run:
    return run_python(["-c", SCRIPT, *command.split()], checkout)


def quickest(first: Callable[[], Run], second: Callable[[], Run], runs: int) -> tuple[Run, Run]:
    """The quickest run of each. They take turns, so that a slow spell of the machine meets both."""
    firsts, seconds = [], []
    for _ in range(runs):
        firsts.append(first())
        seconds.append(second())
    time = attrgetter("seconds")
    return min(firsts, key=time), min(seconds, key=time)


def build_released(folder: Path) -> None:
    print(f"building {RELEASED}", flush=True)
    archive = subprocess.run(["git", "archive", RELEASED], cwd=ROOT, stdout=subprocess.PIPE, check=False)
    if archive.returncode:
        raise SystemExit(f"the history here lacks {RELEASED}; fetch it, or give --released")
    subprocess.run(["tar", "-x"], cwd=folder, input=archive.stdout, check=True)
    run_python(["setup.py", "-q", "build_ext", "--inplace"], folder)


def report(command: str, figures: str, is_met: bool) -> bool:
    print(f"{command:<56} {figures}   {'ok' if is_met else 'MISSED'}", flush=True)
    return is_met


def compare(command: str, released: Path) -> bool:
    run_in = partial(run_exactlp, f"{command} --json")
    old, new = quickest(partial(run_in, released), partial(run_in, ROOT), LONG_RUNS)
    ratio, agree = new.seconds / old.seconds, old.output == new.output
    figures = f"{old} -> {new}  {ratio:4.2f} times as long, {'same' if agree else 'OTHER'} bytes"
    return report(command, figures, agree and ratio <= MOST_SLOWDOWN)


def compare_start_up(released: Path) -> bool:
    """Short runs vary too much for their quickest to mean anything, so these are medians."""
    runs = [[run_exactlp(SHORT_JOB, checkout) for checkout in (released, ROOT)] for _ in range(SHORT_RUNS)]
    old, new = (median(run.seconds for run in side) for side in zip(*runs, strict=True))
    return report(SHORT_JOB, f"{old * 1000:.0f} ms -> {new * 1000:.0f} ms", new - old <= MOST_EXTRA_SECONDS)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--released", type=Path, metavar="CHECKOUT")
    parser.add_argument("words", nargs="*", metavar="WORD")
    options = parser.parse_args()

    def is_wanted(command: str) -> bool:
        return not options.words or any(word in command for word in options.words)

    with tempfile.TemporaryDirectory() as folder:
        released = (options.released or Path(folder)).resolve()
        if options.released is None:
            build_released(released)
        for checkout in (released, ROOT):  # So that no timed run compiles the package.
            run_python(["-m", "compileall", "-q", "exactlp"], checkout)
        outcomes = [compare(command, released) for command in LONG_JOBS if is_wanted(command)]
        if is_wanted(SHORT_JOB):
            outcomes.append(compare_start_up(released))
    sys.exit(0 if all(outcomes) else 1)


if __name__ == "__main__":
    main()
