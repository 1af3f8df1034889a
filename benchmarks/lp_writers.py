"""Have OR-Tools and Gurobi write seeded random programs, and check that we read each to its own optimum.

    python benchmarks/lp_writers.py [--python PYTHON] [--count N]

PYTHON is an interpreter that has ortools or gurobipy. They run in a process of their own, since OR-Tools
carries a HiGHS that clashes with highspy's. The tests do the same with PuLP and GLPK.
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
import warnings
from dataclasses import asdict
from pathlib import Path

from gmpy2 import mpq

from exactlp.lp import Program, Simplex
from exactlp.lp.formats import read_program

# Each script takes the programs on its standard input, and writes NUMBER.lp and NUMBER.mps.
PREAMBLE = """
import json, math, sys
programs = json.load(sys.stdin)
def sides(item):
    lower, upper = item["lower"], item["upper"]
    return -math.inf if lower is None else lower, math.inf if upper is None else upper
"""
WRITERS = {
    "ortools": """
from ortools.linear_solver import pywraplp
for number, program in enumerate(programs):
    model = pywraplp.Solver.CreateSolver("GLOP")
    x = [model.NumVar(*sides(column), column["name"]) for column in program["columns"]]
    for variable, column in zip(x, program["columns"]):
        model.Objective().SetCoefficient(variable, column["cost"])
    model.Objective().SetOffset(program["constant"])
    model.Objective().SetOptimizationDirection(program["maximize"])
    for row in program["rows"]:
        constraint = model.Constraint(*sides(row), row["name"])
        for j, entry in row["entries"].items():
            constraint.SetCoefficient(x[int(j)], entry)
    open(f"{number}.lp", "w").write(model.ExportModelAsLpFormat(False))
    open(f"{number}.mps", "w").write(model.ExportModelAsMpsFormat(False, False))
""",
    "gurobipy": """
import gurobipy
for number, program in enumerate(programs):
    model = gurobipy.Model("random")
    x = [model.addVar(*sides(column), column["cost"], name=column["name"]) for column in program["columns"]]
    model.ObjCon, model.ModelSense = program["constant"], -1 if program["maximize"] else 1
    for row in program["rows"]:
        total = gurobipy.LinExpr([(entry, x[int(j)]) for j, entry in row["entries"].items()])
        if row["lower"] is None:
            model.addLConstr(total, "<", row["upper"], row["name"])
        elif row["upper"] is None:
            model.addLConstr(total, ">", row["lower"], row["name"])
        else:
            model.addRange(total, row["lower"], row["upper"], row["name"])
    model.write(f"{number}.lp")
    model.write(f"{number}.mps")
""",
}


def random_program(seed: int) -> Program:
    """Its numbers are quarters, which a double holds exactly."""
    rng = random.Random(seed)

    def number() -> mpq:
        return mpq(rng.choice([0, rng.randint(-12, 12), rng.randint(-12, 12)]), 4)

    def bounds() -> tuple[mpq | None, mpq | None]:
        lower, upper = sorted([number(), number()])
        return rng.choice([(lower, upper), (lower, None), (None, upper)])

    program = Program(rng.random() < 0.5, number())
    width = rng.randint(1, 5)
    for j in range(width):
        program.add_column(f"y[{-j},a-b]", number(), *rng.choice([bounds(), bounds(), (None, None)]))
    for i in range(rng.randint(0, 3)):
        program.add_row(f"cap[{-i}]", {j: number() for j in range(width)}, *bounds())
    return program


def answer(program: Program) -> tuple[object, ...]:
    solution = Simplex(program).solve()
    return solution.status, solution.objective


def misread_files(programs: list[Program], folder: Path) -> list[str]:
    faults = []
    for number, program in enumerate(programs):
        for name in (f"{number}.lp", f"{number}.mps"):
            if answer(read_program(folder / name)) != answer(program):
                faults.append(name)
    return faults


def main() -> None:
    parser = argparse.ArgumentParser(description="Read what OR-Tools and Gurobi write.")
    parser.add_argument("--python", default=sys.executable, help="an interpreter that has the writers")
    parser.add_argument("--count", type=int, default=200, help="the number of programs")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    programs = [random_program(seed) for seed in range(options.count)]
    as_json = json.dumps([asdict(program) for program in programs], default=float)
    failed = False
    for name, script in WRITERS.items():
        if subprocess.run([options.python, "-c", f"import {name}"], capture_output=True).returncode:
            print(f"{name}: not installed")
            continue
        with tempfile.TemporaryDirectory() as folder:
            command = [options.python, "-c", PREAMBLE + script]
            subprocess.run(command, input=as_json, text=True, cwd=folder, stdout=subprocess.PIPE, check=True)
            faults = misread_files(programs, Path(folder))
        print(f"{name}: {2 * len(programs)} files, of which {len(faults)} misread", *faults)
        failed = failed or bool(faults)
    sys.exit(int(failed))


if __name__ == "__main__":
    main()
