"""`sweep` and `walks` beside the plain C loops, as whole processes: python benchmarks/sweeps.py

It takes two or three minutes, most of them in the C loops. It imports nothing heavy, because a child's peak
memory counts what it shared with this process before it started.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

BASELINES = Path(__file__).parent / "baselines"
CUBIC = 'measure = "walk"\nlatency = ["x^3"]\n[values]\ngamma = "17929/34"\ny = "369/34"\n'
ISAS = ("avx512", "avx2", "portable")


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    out: str

    def counts(self) -> list[int]:
        """Rows tested, violations and tight rows, from a C loop or from exactlp."""
        if self.out.startswith("{"):
            return list(json.loads(self.out).values())[:3]
        return [int(word) for word in self.out.split()[1::2]]


def run(*command: object, isa: str = "") -> Run:
    environment = os.environ | {"EXACTLP_ISA": isa} if isa else None
    start = time.perf_counter()
    with subprocess.Popen([*map(str, command)], stdout=subprocess.PIPE, text=True, env=environment) as child:
        assert child.stdout
        out = child.stdout.read()
        usage = os.wait4(child.pid, 0)[2]
    return Run(time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3), out)


def exactlp(*arguments: object, threads: int = 1, isa: str = "") -> Run:
    return run(sys.executable, "-m", "exactlp", *arguments, "--json", "--threads", threads, isa=isa)


def compiled(name: str, folder: Path) -> Path:
    subprocess.run(["cc", "-O3", "-march=native", BASELINES / f"{name}.c", "-o", folder / name], check=True)
    return folder / name


def line(label: str, result: Run, remark: str = "") -> None:
    print(f"  {label:42}{result.seconds:8.2f} s{result.megabytes:6.0f} MB  {remark}", flush=True)


def race(heading: str, baseline: Run, isas: list[str], *arguments: object) -> None:
    print(heading)
    rows = baseline.counts()[0]
    line("plain C", baseline, f"{rows / baseline.seconds / 1e9:6.2f} billion a second")
    for isa in isas:
        ours = exactlp(*arguments, isa=isa)
        assert ours.counts() == baseline.counts()
        rate = f"{rows / ours.seconds / 1e9:6.2f} billion a second"
        line(f"exactlp, {isa}", ours, f"{rate}, {baseline.seconds / ours.seconds:.1f} times plain C")


def growth(label: str, side: int, *arguments: object) -> list[Run]:
    small, large = (exactlp("sweep", *arguments, "--grid", n) for n in (side, 10 * side))
    line(f"{label}, grid {side}", small)
    line(f"{label}, grid {10 * side}", large, f"{large.seconds / small.seconds:.1f} times as long")
    return [small, large]


def main(folder: Path) -> None:
    cubic = folder / "cubic.toml"
    cubic.write_text(CUBIC)
    pairs, words = compiled("sweep", folder), compiled("walks", folder)
    probe = run(sys.executable, "-c", "from exactlp.sweeps import isa; print(*isa.available())")
    isas = [isa for isa in ISAS if isa in probe.out.split()]

    print("Start-up")
    line(
        "sweep, grid 0",
        min((exactlp("sweep", cubic, "--grid", 0) for _ in range(3)), key=lambda r: r.seconds),
    )
    every_pair = ("sweep", cubic, "--exhaustive", "--grid")
    race("Every pair of the cubic row, grid 100000, one thread", run(pairs, 10**5), isas, *every_pair, 10**5)
    race(
        "Every entry sequence, 17 players, one thread", run(words, 17), isas, "walks", cubic, "--players", 17
    )

    print("The default method, all terms, one thread. Skipped pairs give no rate.")
    baseline = run(pairs, 30000)
    line("plain C, grid 30000", baseline)
    for claim in ("walk-cubic", "pos-quadratic-printed"):
        share = growth(claim, 10**7, f"bilo/{claim}")[0].seconds / baseline.seconds
        print(f"    grid 10^7 takes {share:.2f} of the time of plain C on 30000")

    print("Every pair of the cubic row, at ten times the side and on two threads")
    one = growth("one thread", 50000, cubic, "--exhaustive")[1]
    two = exactlp(*every_pair, 500000, threads=2)
    assert two.out == one.out
    line("two threads, grid 500000", two, f"{one.seconds / two.seconds:.2f} times one thread")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
