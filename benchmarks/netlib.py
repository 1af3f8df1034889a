"""Time exactlp beside QSopt_ex's esolver, and beside a released exactlp, on linear programs.

    python benchmarks/netlib.py [FOLDER] [--dense] [--released CHECKOUT] [--limit SECONDS] [--no-float-start]

FOLDER holds MPS and LP files. --dense adds a seeded 300 by 300 program of 20-digit fractions. CHECKOUT is
another checkout of exactlp, with its kernels built in place.

Each problem gets a fresh process of each solver, one at a time, on the same unzipped file. exactlp's time is
reading, solving and verifying; interpreter start-up and imports are reported apart. esolver's time is its
whole process, which starts in about a millisecond. All are CPU seconds. Where no solver takes a second,
the quickest of three runs counts.

Answers that differ are flagged. esolver leaves out an objective's constant, which Netlib's e226 has.
"""

import argparse
import gzip
import json
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import geometric_mean, median
from threading import Timer

from gmpy2 import mpq

ROOT = Path(__file__).resolve().parent.parent
DENSE_SIZE, DENSE_DIGITS = 300, 20
SHORT_SECONDS, SHORT_RUNS = 1, 3
RSS_UNITS_A_MEGABYTE = 2**20 if sys.platform == "darwin" else 2**10
OUR_PROCESS = """
import importlib, json, os, pkgutil, sys, time
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # As the exactlp command does.
import exactlp.cli.solve, exactlp.lp, exactlp.report.solve
for module in pkgutil.walk_packages(exactlp.lp.__path__, "exactlp.lp."):  # Whatever the checkout's layout.
    importlib.import_module(module.name)
from exactlp.lp.api import solve
ready = time.process_time()
result = solve(sys.argv[1], relax=True, float_start=sys.argv[2] == "True")
seconds = time.process_time() - ready
print(json.dumps([seconds, result.status if result.objective is None else str(result.objective), ready]))
"""


@dataclass(frozen=True)
class Run:
    """`answer` is the optimum or the status. Without one, `seconds` is None and `answer` says why."""

    seconds: float | None
    answer: str
    start_up: float = 0
    megabytes: float = 0

    def __str__(self) -> str:
        if self.seconds is None:
            return self.answer
        return f"{self.seconds:.3f} s {self.megabytes:4.0f} MB"


@dataclass(frozen=True)
class Process:
    """`failure` is "timeout" or "failed", or empty."""

    output: str
    failure: str
    seconds: float
    megabytes: float


def measured(command: list[str], folder: Path, limit: float) -> Process:
    with subprocess.Popen(
        command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, errors="replace"
    ) as process:
        timer = Timer(limit, process.kill)
        timer.start()
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
        failure = ""
        if status:
            failure = "timeout" if timer.finished.is_set() else "failed"
        timer.cancel()
    return Process(output, failure, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / RSS_UNITS_A_MEGABYTE)


def run_exactlp(path: Path, checkout: Path, limit: float, float_start: bool) -> Run:
    process = measured([sys.executable, "-c", OUR_PROCESS, str(path), str(float_start)], checkout, limit)
    if process.failure:
        return Run(None, process.failure)
    seconds, answer, start_up = json.loads(process.output)
    return Run(seconds, answer, start_up, process.megabytes)


def run_esolver(path: Path, limit: float) -> Run:
    solution = path.with_suffix(".sol")
    solution.unlink(missing_ok=True)
    format_flags = ["-L"] if path.suffix == ".lp" else []
    process = measured(["esolver", *format_flags, "-O", solution.name, path.name], path.parent, limit)
    text = solution.read_text(errors="replace") if solution.exists() else ""
    # esolver cuts a value of over 4000 digits short, and then its line does not end.
    value = re.search(r"Value = ([-0-9/]+)$", text, re.MULTILINE)
    status = re.search("OPTIMAL|INFEASIBLE|UNBOUNDED", text)
    if value:
        return Run(process.seconds, str(mpq(value[1])), megabytes=process.megabytes)
    if status:
        return Run(process.seconds, status[0].lower(), megabytes=process.megabytes)
    return Run(None, process.failure or "failed")


def unzipped(path: Path, folder: Path) -> Path:
    """Debian's esolver cannot read gzip."""
    name, data = path.name.lower(), path.read_bytes()
    target = folder / name.removesuffix(".gz")
    target.write_bytes(gzip.decompress(data) if name.endswith(".gz") else data)
    return target


def write_dense(path: Path) -> Path:
    """A packing program in which every number is a different long fraction."""
    rng = random.Random(1)

    def fraction() -> str:
        numerator, denominator = (rng.randrange(10 ** (DENSE_DIGITS - 1), 10**DENSE_DIGITS) for _ in range(2))
        return f"{numerator}/{denominator}"

    def terms() -> str:
        return "\n + ".join(f"{fraction()} x{j}" for j in range(DENSE_SIZE))

    with path.open("w") as stream:
        stream.write(f"Maximize\n obj: {terms()}\nSubject To\n")
        for i in range(DENSE_SIZE):
            stream.write(f" r{i}: {terms()} <= {fraction()}\n")
        stream.write("End\n")
    return path


def summarise(name: str, runs: list[Run]) -> None:
    finished = [run for run in runs if run.seconds is not None]
    line = f"{name} finished {len(finished)} of {len(runs)}"
    if finished:
        line += f" in {sum(run.seconds or 0 for run in finished):.1f} s"
        line += f" and at most {max(run.megabytes for run in finished):.0f} MB"
        line += f"; start-up, apart, {median(run.start_up for run in finished):.3f} s a process"
    print(line)


def compare(our_runs: list[Run], name: str, their_runs: list[Run]) -> None:
    apart, whole = [], []
    for ours, theirs in zip(our_runs, their_runs, strict=True):
        if ours.seconds and theirs.seconds:
            apart.append((ours.seconds, theirs.seconds))
            whole.append((ours.seconds + ours.start_up, theirs.seconds + theirs.start_up))
    if not apart:
        return
    print(f"on the {len(apart)} that exactlp and {name} both finished:")
    for kind, pairs in (("without start-up", apart), ("whole processes", whole)):
        for label, measure in (("geometric mean", geometric_mean), ("total", sum)):
            mine, other = (measure(times) for times in zip(*pairs, strict=True))
            print(f"  {kind}, {label}: exactlp {mine:.3f} s, {name} {other:.3f} s, ratio {mine / other:.2f}")


def quickest(path: Path, solvers: list[Callable[[Path], Run]]) -> list[Run]:
    """Each solver's quickest run. They take turns, so that a slow spell of the machine meets them all."""
    runs = [[solver(path)] for solver in solvers]
    if all((first.seconds or 0) < SHORT_SECONDS for (first,) in runs):
        for _ in range(SHORT_RUNS - 1):
            for solver, own in zip(solvers, runs, strict=True):
                if own[0].seconds is not None:
                    own.append(solver(path))
    return [min(own, key=lambda run: run.seconds or 0) for own in runs]


def race(paths: list[Path], solvers: dict[str, Callable[[Path], Run]]) -> None:
    runs: dict[str, list[Run]] = {name: [] for name in solvers}
    print(f"{'problem':<20}", *(f"{name:>18}" for name in solvers))
    for path in paths:
        row = quickest(path, list(solvers.values()))
        for name, run in zip(solvers, row, strict=True):
            runs[name].append(run)
        answers = {run.answer for run in row if run.seconds is not None} - {"optimal"}
        flag = "answers differ" if len(answers) > 1 else ""
        print(f"{path.name:<20}", *(f"{run!s:>18}" for run in row), flag, flush=True)
    print()
    for name in solvers:
        summarise(name, runs[name])
    for name in list(solvers)[1:]:
        compare(runs["exactlp"], name, runs[name])


def main() -> None:
    parser = argparse.ArgumentParser(description="Time exactlp beside esolver on a folder of problems.")
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--dense", action="store_true", help="add a dense program of long fractions")
    parser.add_argument("--released", type=Path, help="a built checkout to compare with")
    parser.add_argument("--limit", type=float, default=20, help="seconds for each solver on each problem")
    parser.add_argument("--no-float-start", action="store_true", help="time the pure exact path")
    parser.add_argument("--no-esolver", action="store_true", help="leave esolver out")
    options = parser.parse_args()
    files = sorted(options.folder.glob("*")) if options.folder else []
    files = [path for path in files if re.search(r"\.(mps|lp)(\.gz)?$", path.name.lower())]
    if not files and not options.dense:
        parser.error("give a folder that holds .mps or .lp files, or --dense")
    if options.released and not (options.released / "exactlp").is_dir():
        parser.error(f"{options.released} is no checkout of exactlp")

    exactlp = partial(run_exactlp, limit=options.limit, float_start=not options.no_float_start)
    solvers: dict[str, Callable[[Path], Run]] = {"exactlp": partial(exactlp, checkout=ROOT)}
    if options.released:
        solvers["released"] = partial(exactlp, checkout=options.released)
    if shutil.which("esolver") and not options.no_esolver:
        solvers["esolver"] = partial(run_esolver, limit=options.limit)
    with tempfile.TemporaryDirectory() as scratch:
        paths = [unzipped(path, Path(scratch)) for path in files]
        if options.dense:
            paths.append(write_dense(Path(scratch) / "dense.lp"))
        race(paths, solvers)


if __name__ == "__main__":
    main()
