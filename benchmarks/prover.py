"""The prover beside z3, on the optimal walk rows: python benchmarks/prover.py [SECONDS]

z3 gets the row of the top term alone, over the integers. We prove every term, and check the certificate.
"""

import subprocess
import sys
import time

import exactlp
from exactlp.exact import Poly
from exactlp.models import load_claim, pair_slacks

DEGREES = (3, 4, 5, 6, 8, 12, 20)
# In a process of its own, since z3 does not always stop at its own time limit.
Z3 = """
import sys, time, z3
solver = z3.Solver()
solver.from_string(sys.stdin.read())
start = time.perf_counter()
print(solver.check(), time.perf_counter() - start)
"""


def violation_query(poly: Poly) -> str:
    terms = []
    for (k, o), value in poly.cleared().terms.items():
        factors = ["1", str(abs(value)), *["K"] * k, *["O"] * o]
        if value < 0:
            factors.append("(- 1)")
        terms.append(f"(* {' '.join(factors)})")
    loads = "".join(f"(declare-const {load} Int)(assert (>= {load} 0))" for load in "KO")
    return f"{loads}(assert (< (+ {' '.join(terms)}) 0))"


def z3_against(poly: Poly, ours: float, limit: float) -> str:
    try:
        run = subprocess.run(
            [sys.executable, "-c", Z3],
            input=violation_query(poly),
            capture_output=True,
            text=True,
            timeout=limit,
            check=True,
        )
    except subprocess.TimeoutExpired:
        return f"no answer in {limit:g} s, over {limit / ours:.0f} times ours"
    answer, seconds = run.stdout.split()
    return f"{answer} in {float(seconds):.3f} s, {float(seconds) / ours:.1f} times ours"


def main() -> None:
    limit = float(sys.argv[1]) if len(sys.argv) > 1 else 20
    for degree in DEGREES:
        claim = {"measure": "walk", "degree": degree, "values": exactlp.bound("walk", degree).values}
        start = time.perf_counter()
        verdict = exactlp.verify(claim).verdict
        ours = time.perf_counter() - start
        theirs = z3_against(pair_slacks(load_claim(claim))[-1].poly, ours, limit)
        print(f"degree {degree:2}: {verdict} in {ours:.3f} s; z3: {theirs}", flush=True)


if __name__ == "__main__":
    main()
