"""Time whole commands beside the released commit, which is built from the history in a temporary folder.

    python benchmarks/released.py [--released CHECKOUT] [WORD ...]

CHECKOUT is that commit with its kernels built in place, which saves the build. With WORDs, only the commands
that contain one of them are run. Times are CPU seconds. The exit status is 1 if a target is missed, memory is
higher, or the bytes of --json differ.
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
RELEASED = "27d3865"
SPEEDUPS = {
    "bound walk --degree 40": 5,
    "bound pos --degree 20": 5,
    "bound walk --degree 3 --players 70": 8,
    "bound poa --degree 3 --players 2000": 5,
    "tolls --degree 6 --players 100": 5,
}
LONGEST_WALK, MOST_SECONDS, MOST_MEGABYTES = "bound walk --degree 3 --players 200", 180, 2048
SHORT_JOB, MOST_OVERHEAD = "bound walk --degree 3", 1.4
SCRIPT = "from exactlp.__main__ import script; script()"
"""What the installed command runs."""
DEPENDENCIES = "import click, flint, gmpy2"
"""The libraries that the short job loads."""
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
    return run_python(["-m", "exactlp", *command.split()], checkout)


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
    print(f"{command:<38} {figures}   {'ok' if is_met else 'MISSED'}", flush=True)
    return is_met


def compare(command: str, released: Path) -> bool:
    run_in = partial(run_exactlp, f"{command} --json")
    old, new = quickest(partial(run_in, released), partial(run_in, ROOT), LONG_RUNS)
    ratio, target = old.seconds / new.seconds, SPEEDUPS[command]
    agree = old.output == new.output
    figures = f"{old} -> {new}  {ratio:4.1f} times (target {target})  {'same' if agree else 'OTHER'} bytes"
    return report(command, figures, agree and ratio >= target and new.megabytes <= old.megabytes)


def time_longest_walk() -> bool:
    run = run_exactlp(f"{LONGEST_WALK} --json", ROOT)
    figures = f"{run} (target {MOST_SECONDS} s, {MOST_MEGABYTES} MB)"
    return report(LONGEST_WALK, figures, run.seconds <= MOST_SECONDS and run.megabytes < MOST_MEGABYTES)


def time_start_up() -> bool:
    """Short runs vary too much for their quickest to mean anything, so this is the median of many ratios."""
    ratios = []
    for _ in range(SHORT_RUNS):
        job = run_python(["-c", SCRIPT, *SHORT_JOB.split()], ROOT)
        imports = run_python(["-c", DEPENDENCIES], ROOT)
        ratios.append(job.seconds / imports.seconds)
    figures = f"{median(ratios):.2f} times as long as `{DEPENDENCIES}` (target {MOST_OVERHEAD})"
    return report(SHORT_JOB, figures, median(ratios) <= MOST_OVERHEAD)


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
        outcomes = [compare(command, released) for command in SPEEDUPS if is_wanted(command)]
    if is_wanted(LONGEST_WALK):
        outcomes.append(time_longest_walk())
    if is_wanted(SHORT_JOB):
        outcomes.append(time_start_up())
    sys.exit(0 if all(outcomes) else 1)


if __name__ == "__main__":
    main()
