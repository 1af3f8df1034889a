import random

import pytest
from gmpy2 import mpq
from scipy.optimize import LinearConstraint, milp

from exactlp.kernels.rationals import resting_values
from exactlp.lp import Program, Simplex
from exactlp.lp.model.solution import proves
from exactlp.lp.warm_start import highs
from exactlp.lp.warm_start.repair import solve_warm
from exactlp.lp.warm_start.vertex import claimed_optimum

INF = float("inf")


def float_optimum(program):
    """By SciPy, which shares none of our code; None unless there is an optimum."""

    def sides(items):
        return (
            [-INF if item.lower is None else float(item.lower) for item in items],
            [INF if item.upper is None else float(item.upper) for item in items],
        )

    sign = -1 if program.maximize else 1
    matrix = [[float(row.entries.get(j, 0)) for j in range(len(program.columns))] for row in program.rows]
    result = milp(
        [sign * float(column.cost) for column in program.columns],
        constraints=LinearConstraint(matrix, *sides(program.rows)),
        bounds=sides(program.columns),
    )
    return sign * result.fun + program.constant if result.success else None


def test_both_starts_agree_with_scipy(random_program):
    statuses = []
    for seed in range(200):
        program = random_program(seed, 14)
        warm, cold = solve_warm(program), Simplex(program).solve()
        assert (warm.status, warm.objective) == (cold.status, cold.objective)
        if program.rows and program.columns:
            expected = None if cold.objective is None else pytest.approx(float(cold.objective), abs=1e-6)
            assert float_optimum(program) == expected
        statuses.append(cold.status)
    assert all(statuses.count(status) > 20 for status in ("optimal", "infeasible", "unbounded"))


@pytest.mark.parametrize("exponents", [(0, -30), (0, 120), (0, -12, 12), (0, 400, -400)])
def test_both_starts_agree_where_doubles_fail(random_program, exponents):
    def number(rng):
        return rng.randint(-3, 3) * mpq(10) ** rng.choice(exponents) + rng.randint(-1, 1)

    for seed in range(50):
        program = random_program(seed, 9, number)
        warm, cold = solve_warm(program), Simplex(program).solve()
        assert (warm.status, warm.objective) == (cold.status, cold.objective)


@pytest.mark.parametrize("gap", [-1, 0, 1])
def test_a_gap_that_doubles_cannot_see(gap):
    program = Program()
    x = program.add_column("x", 1)
    program.add_row("low", {x: 3}, lower=1 + mpq(gap, 10**30))
    program.add_row("high", {x: 1}, upper=mpq(1, 3))
    assert solve_warm(program).objective == (None if gap > 0 else (1 + mpq(gap, 10**30)) / 3)


def test_feasible_only_through_an_entry_that_highs_drops():
    program = Program()
    program.add_row("r", {program.add_column("x", 1): mpq(1, 10**30)}, lower=1)
    assert highs.ask_highs(program).conflict
    assert solve_warm(program).objective == 10**30


def test_a_good_guess_needs_no_pivot():
    program = Program()
    columns = [program.add_column(f"x{j}", j + 1) for j in range(12)]
    for i in range(12):
        program.add_row(f"r{i}", {j: mpq(1, 1 + abs(i - j) ** 3) for j in columns}, lower=1)
    simplex = Simplex(program, highs.ask_highs(program).basis)
    assert (simplex.solve().objective, simplex.basis.pivots) == (Simplex(program).solve().objective, 0)


def test_bounded_only_through_an_entry_that_highs_drops():
    program = Program(maximize=True)
    program.add_row("r", {program.add_column("x", 1): mpq(1, 10**30)}, upper=1)
    assert highs.ask_highs(program).unbounded
    assert solve_warm(program).objective == 10**30


def packing(size=30):
    rng, program = random.Random(0), Program(maximize=True)
    for j in range(size):
        program.add_column(f"x{j}", rng.randint(1, 99))
    for i in range(size):
        program.add_row(f"r{i}", {j: rng.randint(1, 99) for j in range(size)}, upper=rng.randint(999, 1999))
    return program


@pytest.mark.parametrize("huge", [mpq(10**16), mpq(10**25), mpq(10**400)], ids=["1e16", "1e25", "1e400"])
@pytest.mark.parametrize("place", ["entry", "row", "costs", "sides"])
def test_huge_numbers_keep_the_floating_start(place, huge):
    program = packing()
    first = program.rows[0]
    if place == "entry":
        first.entries[3] = huge
    elif place == "row":
        first.entries, first.upper = (
            {j: huge * entry for j, entry in first.entries.items()},
            huge * first.upper,
        )
    for column, row in zip(program.columns, program.rows, strict=True):
        column.cost *= huge if place == "costs" else 1
        row.upper *= huge if place == "sides" else 1
    guessed, cold = Simplex(program, highs.ask_highs(program).basis), Simplex(program)
    assert guessed.solve().objective == cold.solve().objective
    assert guessed.basis.pivots <= 1 < cold.basis.pivots


def test_a_right_guess_gives_what_the_simplex_gives_and_a_wrong_one_fails_its_proof(random_program):
    outcomes = set()
    for seed in range(300):
        program, rng = random_program(seed, 3), random.Random(seed)
        variables = range(len(program.columns) + len(program.rows))
        guess = {v: rng.random() < 0.5 for v in rng.sample(variables, len(program.columns))}
        candidate = claimed_optimum(program, guess)
        if candidate is not None:
            simplex = Simplex(program, guess)
            solution = simplex.solve()
            is_right = proves(candidate, program)
            assert is_right == (candidate == solution)
            outcomes.add(is_right)
    assert outcomes == {True, False}


def test_the_quick_reading_of_a_basis_gives_the_same_vertex(random_program):
    compared = 0
    for seed in range(200):
        program = random_program(seed, 14)
        solver = highs._load(program)
        if solver is None:
            continue
        highs.run_highs(solver)
        if solver.getModelStatus().name == "kOptimal" and (quick := highs._optimal_basis(solver, program)):
            items, full = [*program.columns, *program.rows], highs._basis(solver)
            assert list(quick) == list(full)
            assert resting_values(items, quick, 0) == resting_values(items, full, 0)
            compared += 1
    assert compared > 20


def test_rows_without_entries():
    program = Program()
    program.add_column("x", cost=-1, upper=3)
    program.add_row("empty", {}, upper=1)
    assert solve_warm(program).objective == -3
