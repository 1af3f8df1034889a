"""Time exactlp beside QSopt_ex's esolver on a folder of MPS and LP files.

    python benchmarks/netlib.py FOLDER [--limit SECONDS] [--no-float-start]

Each problem gets a fresh process of each solver, one at a time, on the same unzipped file. Our time is
reading, solving and verifying; interpreter start-up and imports are reported apart. esolver's time is its
whole process, which starts in about a millisecond. Both are CPU seconds.

Answers that differ are flagged. esolver leaves out an objective's constant, which Netlib's e226 has.
"""

import argparse
import gzip
import json
import re
import resource
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, median

from gmpy2 import mpq

ROOT = Path(__file__).resolve().parent.parent
OUR_PROCESS = """
import json, os, resource, sys, time
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # As the exactlp command does.
import exactlp.lp.warm
from exactlp.lp.api import solve
ready = time.process_time()
result = solve(sys.argv[1], relax=True, float_start=sys.argv[2] == "True")
seconds = time.process_time() - ready
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
answer = result.status if result.objective is None else str(result.objective)
print(json.dumps([seconds, answer, ready, peak]))
"""


@dataclass(frozen=True)
class Run:
    """`answer` is the optimum or the status. Without one, `seconds` is None and `answer` says why."""

    seconds: float | None
    answer: str
    start_up: float = 0
    megabytes: float = 0

    def __str__(self) -> str:
        return self.answer if self.seconds is None else f"{self.seconds:.3f}"


def run_exactlp(path: Path, limit: float, float_start: bool) -> Run:
    command = [sys.executable, "-c", OUR_PROCESS, str(path), str(float_start)]
    try:
        process = subprocess.run(command, capture_output=True, text=True, timeout=limit, cwd=ROOT)
    except subprocess.TimeoutExpired:
        return Run(None, "timeout")
    return Run(None, "failed") if process.returncode else Run(*json.loads(process.stdout))


def run_esolver(path: Path, limit: float) -> Run:
    if shutil.which("esolver") is None:
        return Run(None, "absent")
    solution = path.with_suffix(".sol")
    solution.unlink(missing_ok=True)
    command = ["esolver", *(["-L"] if path.suffix == ".lp" else []), "-O", solution.name, path.name]
    before = children_seconds()
    try:
        subprocess.run(command, capture_output=True, timeout=limit, cwd=path.parent)
    except subprocess.TimeoutExpired:
        return Run(None, "timeout")
    seconds = children_seconds() - before
    text = solution.read_text(errors="replace") if solution.exists() else ""
    if value := re.search(r"Value = (\S+)", text):
        return Run(seconds, str(mpq(value[1])))
    status = re.search("INFEASIBLE|UNBOUNDED", text)
    return Run(seconds, status[0].lower()) if status else Run(None, "failed")


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def unzipped(path: Path, folder: Path) -> Path:
    """Debian's esolver cannot read gzip."""
    name, data = path.name.lower(), path.read_bytes()
    target = folder / name.removesuffix(".gz")
    target.write_bytes(gzip.decompress(data) if name.endswith(".gz") else data)
    return target


def summarise(runs: dict[str, tuple[Run, Run]]) -> None:
    finished = [ours for ours, _ in runs.values() if ours.seconds is not None]
    pairs = [
        (ours.seconds, theirs.seconds) for ours, theirs in runs.values() if ours.seconds and theirs.seconds
    ]
    print(
        f"\nexactlp finished {len(finished)} of {len(runs)} in {sum(r.seconds or 0 for r in finished):.1f} s"
    )
    if finished:
        print(f"start-up, apart: {median(run.start_up for run in finished):.3f} s a process")
        print(f"peak memory: {max(run.megabytes for run in finished):.0f} MB")
    if missed := [name for name, (_, theirs) in runs.items() if theirs.seconds is None]:
        print(f"esolver had no answer for {len(missed)}: {', '.join(missed)}")
    if pairs:
        print(f"on the {len(pairs)} that both finished:")
        for label, measure in (("geometric mean", geometric_mean), ("total", sum)):
            ours, theirs = (measure(times) for times in zip(*pairs, strict=True))
            print(f"  {label}: exactlp {ours:.3f} s, esolver {theirs:.3f} s, ratio {ours / theirs:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description="Time exactlp beside esolver on a folder of problems.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--limit", type=float, default=20, help="seconds for each solver on each problem")
    parser.add_argument("--no-float-start", action="store_true", help="time the pure exact path")
    options = parser.parse_args()
    paths = sorted(p for p in options.folder.glob("*") if re.search(r"\.(mps|lp)(\.gz)?$", p.name.lower()))
    if not paths:
        parser.error(f"{options.folder} holds no .mps or .lp files")
    runs = {}
    print(f"{'problem':<24}{'exactlp':>9}{'esolver':>9}")
    with tempfile.TemporaryDirectory() as scratch:
        for path in paths:
            plain = unzipped(path, Path(scratch))
            ours = run_exactlp(plain, options.limit, not options.no_float_start)
            theirs = run_esolver(plain, options.limit)
            runs[plain.name] = ours, theirs
            differs = ours.seconds and theirs.seconds and ours.answer != theirs.answer
            print(
                f"{plain.name:<24}{ours!s:>9}{theirs!s:>9}" + ("  answers differ" if differs else ""),
                flush=True,
            )
    summarise(runs)


if __name__ == "__main__":
    main()
