"""The exhaustive kernels in processor time, without start-up: python benchmarks/sweep_rates.py

It prints cycles for each pair and entry sequence beside the limit that the instruction count sets, and
then rates by degree and kind of claim beside NumPy, gmpy2 and plain C. It takes about half a minute.
"""

import os
import resource
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

import numpy
from gmpy2 import mpq, mpz

from exactlp import bound, sweep, walks
from exactlp.exact import to_integers
from exactlp.models import load_claim, pair_slacks
from exactlp.sweeps import isa

Claim = dict[str, object]
Terms = dict[tuple[int, ...], int]
Counts = tuple[int, int]
Found = TypeVar("Found")

# Instructions in the vector loop for each vector, 64-bit lanes in one, and ports that run them on a recent
# Intel core. A pair takes an addition and a comparison, which without mask registers is a subtraction and
# an or. A word takes a comparison and an addition, in twice as many lanes.
LOOPS = {"avx512": (2, 2, 8, 2), "avx2": (3, 2, 4, 3), "portable": (3, 2, 2, 3)}
SMALLEST_GRID = 1000

PLAIN_C = """
#include <stdio.h>
typedef __int128 wide;
int main(void) {
    long violations = 0, tight = 0;
    for (long o = 0; o <= %d; o++) {
        wide %s;
        for (long k = 0; k <= %d; k++) {
            wide slack = %s;
            violations += slack < 0;
            tight += slack == 0;
        }
    }
    printf("%%ld %%ld", violations, tight);
}
"""


def walk(degree: int, gamma: object, y: object) -> Claim:
    return {"measure": "walk", "latency": [f"x^{degree}"], "values": {"gamma": str(gamma), "y": str(y)}}


def best_walk(degree: int) -> Claim:
    best = bound("walk", degree=degree)
    return walk(degree, best.gamma, best.values["y"])


def processor_seconds() -> float:
    return time.process_time() + sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def timed(work: Callable[[], Found]) -> tuple[float, Found]:
    start = processor_seconds()
    result = work()
    return processor_seconds() - start, result


def compiled(source: str, folder: Path) -> Callable[[], list[int]]:
    command = ["cc", "-O3", "-march=native", "-x", "c", "-", "-o", str(folder / "program")]
    subprocess.run(command, input=source, text=True, check=True)
    return lambda: [int(word) for word in subprocess.check_output(folder / "program").split()]


def row_of(terms: Terms, o: int) -> list[int]:
    """The coefficients in K, highest first."""
    row = [0] * (max(i for i, _ in terms) + 1)
    for (i, j), coefficient in terms.items():
        row[-1 - i] += coefficient * o**j
    return row


def with_numpy(terms: Terms, grid: int) -> Counts:
    loads, violations, tight = numpy.arange(grid + 1, dtype=numpy.int64), 0, 0
    for o in range(grid + 1):
        first, *rest = row_of(terms, o)
        slack = numpy.full(grid + 1, first, dtype=numpy.int64)
        for coefficient in rest:
            slack *= loads
            slack += coefficient
        violations += numpy.count_nonzero(slack < 0)
        tight += numpy.count_nonzero(slack == 0)
    return violations, tight


def with_gmpy2(terms: Terms, grid: int) -> Counts:
    loads, violations, tight = [mpz(k) for k in range(grid + 1)], 0, 0
    for o in range(grid + 1):
        leading, *rest = map(mpz, row_of(terms, o))
        for k in loads:
            slack = leading
            for coefficient in rest:
                slack = slack * k + coefficient
            violations += slack < 0
            tight += slack == 0
    return violations, tight


def plain_c(terms: Terms, grid: int, folder: Path) -> Callable[[], list[int]]:
    def monomial(coefficient: int, power: int) -> str:
        return f"({coefficient >> 62}L * ((wide)1 << 62) + {coefficient % 2**62}L)" + " * o" * power

    row, horner = [], "0"
    for power in range(max(i for i, _ in terms), -1, -1):
        row.append(
            f"c{power} = 0" + "".join(f" + {monomial(c, j)}" for (i, j), c in terms.items() if i == power)
        )
        horner = f"({horner}) * k + c{power}"
    return compiled(PLAIN_C % (grid, ", ".join(row), grid, horner), folder)


def exact_grid(terms: Terms, bits: int, most: int) -> int:
    """The largest grid, up to `most`, on which no sum can overflow."""
    fitting = (n for n in range(most, 0, -1) if sum(abs(c) * n ** sum(e) for e, c in terms.items()) < 2**bits)
    return next(fitting, 0)


def rate(claim: Claim, grid: int = 100000) -> float:
    seconds, result = timed(lambda: sweep(claim, grid, exhaustive=True, threads=1))
    return result.pairs / seconds


def cycles(folder: Path) -> None:
    clock = compiled((Path(__file__).parent / "baselines/clock.c").read_text(), folder)
    hertz, claim = max(clock()[0] for _ in range(3)), best_walk(3)
    print(f"Cycles at {hertz / 1e9:.2f} GHz{'a pair':>12}{'limit':>8}{'a sequence':>14}{'limit':>8}")
    for name in reversed(isa.available()):
        os.environ["EXACTLP_ISA"] = name
        for_pair, for_word, lanes, ports = LOOPS[name]
        seconds, result = timed(lambda: walks(claim, 18, threads=1))
        print(f"  {name:16}{hertz / rate(claim, 200000):12.3f}{for_pair / lanes / ports:8.3f}", end="")
        print(f"{hertz * seconds / result.sequences:14.3f}{for_word / (2 * lanes) / ports:8.3f}", flush=True)
    del os.environ["EXACTLP_ISA"]


def by_degree(degree: int, folder: Path) -> None:
    claim = best_walk(degree)
    poly = pair_slacks(load_claim(claim))[0].poly
    terms = dict(zip(poly.terms, map(int, to_integers(poly.terms.values())[0]), strict=True))
    ours = rate(claim)
    print(f"Degree {degree}, millions of pairs a second\n  {'exactlp':20}{ours / 1e6:10.1f}  on grid 100000")
    rivals: list[tuple[str, int, Callable[[int], Callable[[], Sequence[int]]]]] = [
        ("plain C, 128 bits", exact_grid(terms, 127, 20000), lambda grid: plain_c(terms, grid, folder)),
        ("NumPy, 64 bits", exact_grid(terms, 63, 20000), lambda grid: partial(with_numpy, terms, grid)),
        ("gmpy2", SMALLEST_GRID, lambda grid: partial(with_gmpy2, terms, grid)),
    ]
    for name, grid, prepare in rivals:
        if grid < SMALLEST_GRID:
            print(f"  {name:20}{'-':>10}  may overflow past grid {grid}")
            continue
        (seconds, counts), expected = timed(prepare(grid)), sweep(claim, grid)
        assert tuple(counts) == (expected.violations, expected.tight)
        theirs = expected.pairs / seconds
        print(f"  {name:20}{theirs / 1e6:10.1f}  on grid {grid}; exactlp is {ours / theirs:.0f} times that")


def by_kind() -> None:
    gamma, y = mpq(17929, 34), mpq(369, 34)
    usual = rate(walk(3, gamma, y))
    print("Time for a pair, where the cubic claim takes 1")
    for name, claim in {
        "half the pairs violated": walk(3, 1, "1/2"),
        "fractions of 1000 digits": walk(3, f"{gamma} + 1/7^1183", f"{y} + 1/3^2096"),
        "square roots": walk(1, "2 + sqrt(5)", "1 + sqrt(5)"),
        "degree 20": best_walk(20),
        "weighted cubic": walk(3, 1600, 20) | {"weighted": True},
    }.items():
        print(f"  {name:28}{usual / rate(claim):6.2f}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        cycles(Path(scratch))
        for each in (3, 6, 12):
            by_degree(each, Path(scratch))
    by_kind()
