import random
from itertools import combinations

import pytest
from flint import fmpq_mat
from gmpy2 import mpq

from exactlp.exact import sqrt
from exactlp.exact.rational import from_fmpq, to_fmpq
from exactlp.lp import Program, Simplex
from exactlp.lp.simplex import dual, pivoting, primal


def build(costs, rows, maximize=False, bounds=(0, None)):
    program = Program(maximize)
    for j, cost in enumerate(costs):
        program.add_column(f"x{j}", cost, *bounds)
    for i, (entries, lower, upper) in enumerate(rows):
        program.add_row(f"r{i}", dict(enumerate(entries)), lower, upper)
    return program


def beale():
    return build(
        [mpq(-3, 4), 150, mpq(-1, 50), 6],
        [
            ([mpq(1, 4), -60, mpq(-1, 25), 9], None, 0),
            ([mpq(1, 2), -90, mpq(-1, 50), 3], None, 0),
            ([0, 0, 1, 0], None, 1),
        ],
    )


def dual_of(program):
    """The dual of min c.x, A x <= b, x >= 0, as a minimisation."""
    rows = [
        ([row.entries.get(j, 0) for row in program.rows], -column.cost, None)
        for j, column in enumerate(program.columns)
    ]
    return build([row.upper for row in program.rows], rows)


def best_vertex(program):
    """The optimum over all vertices, by brute force; None if there is none."""
    width = len(program.columns)
    lines = [({j: mpq(1)}, column) for j, column in enumerate(program.columns)]
    lines += [(row.entries, row) for row in program.rows]
    planes = [(a, b) for a, item in lines for b in (item.lower, item.upper) if b is not None]
    values = []
    for chosen in combinations(planes, width):
        matrix = fmpq_mat([[to_fmpq(a.get(j, 0)) for j in range(width)] for a, _ in chosen])
        if matrix.det():
            x = [from_fmpq(v) for v in matrix.solve(fmpq_mat([[to_fmpq(b)] for _, b in chosen])).entries()]
            levels = [(sum(v * x[j] for j, v in a.items()), item) for a, item in lines]
            if all(
                (i.lower is None or i.lower <= v) and (i.upper is None or v <= i.upper) for v, i in levels
            ):
                values.append(sum(c.cost * v for c, v in zip(program.columns, x, strict=True)))
    return (max if program.maximize else min)(values, default=None)


def test_the_optimum_is_the_best_vertex():
    rng = random.Random(1)
    for _ in range(60):
        rows = [([rng.randint(-3, 3) for _ in range(3)], mpq(rng.randint(-6, 3), 2), None) for _ in range(4)]
        program = build([rng.randint(-3, 3) for _ in range(3)], rows, rng.random() < 0.5, (-1, 2))
        assert Simplex(program).solve().objective == best_vertex(program)


def test_signs_of_duals_and_farkas_vectors():
    rows = [([1, 0], 2, None), ([0, 1], None, 3)]
    assert Simplex(build([5, -7], rows)).solve().dual == (5, -7)
    assert Simplex(build([-5, 7], rows, maximize=True)).solve().dual == (-5, 7)
    for maximize in (False, True):
        farkas = Simplex(build([1], [([2], 4, None), ([1], None, 1)], maximize)).solve().farkas
        assert farkas[0] > 0 and farkas[1] == -2 * farkas[0]


def test_textbook_cycling_examples():
    kuhn = build(
        [-2, -3, 1, 12],
        [([-2, -9, 1, 9], None, 0), ([mpq(1, 3), 1, mpq(-1, 3), -2], None, 0), ([2, 3, -1, -12], None, 2)],
    )
    for program, optimum in ((beale(), mpq(-1, 20)), (kuhn, -2)):
        assert Simplex(program).solve().objective == optimum
        assert Simplex(dual_of(program)).solve().objective == -optimum


def test_blands_rule_ends_a_real_cycle(monkeypatch):
    """Beale's example cycles under the largest-price rule, unscaled and with ties to the first row."""
    guards = []

    class Watched(pivoting.CycleGuard):
        def record(self, nonbasic, moved):
            super().record(nonbasic, moved)
            guards.append(self.bland)

    monkeypatch.setattr(primal, "CycleGuard", Watched)
    monkeypatch.setattr(primal, "least_ratio", lambda *given: [min(pivoting.least_ratio(*given))])
    simplex = Simplex(beale())
    form = simplex.basis.form
    form.sizes[form.width :] = map(pivoting.rough_log2, form.scales)
    assert simplex.solve().objective == mpq(-1, 20)
    assert any(guards)


@pytest.mark.parametrize("patience", [1, 10**9])
def test_a_very_degenerate_assignment_problem(monkeypatch, patience):
    monkeypatch.setattr(dual, "_PATIENCE", patience)
    n = 9
    cells = [(i, j) for i in range(n) for j in range(n)]
    rows = [([int(cell[side] == k) for cell in cells], 1, 1) for side in (0, 1) for k in range(n)]
    assert Simplex(build([int(i * j % 3 == 0) for i, j in cells], rows)).solve().objective == 3


def test_no_rows_and_no_columns():
    assert Simplex(Program(constant=mpq(7))).solve().objective == 7
    assert Simplex(build([2, -1], [], bounds=(-1, 5))).solve().primal == (-1, 5)
    assert Simplex(build([-1], [])).solve().ray == (1,)
    assert Simplex(build([], [([], -1, 1)])).solve().dual == (0,)
    assert Simplex(build([], [([], 1, None)])).solve().farkas == (1,)


def test_crossed_bounds():
    assert Simplex(build([1], [], bounds=(2, 1))).solve().status == "infeasible"
    assert Simplex(build([1], [([1], 2, 1)])).solve().status == "infeasible"


def test_infeasible_in_both_primal_and_dual():
    program = build([-1, -1], [([1, -1], None, -1), ([-1, 1], None, -1)])
    assert Simplex(program).solve().status == Simplex(dual_of(program)).solve().status == "infeasible"


def test_warm_starts_agree_with_cold_ones(random_program):
    statuses = set()
    for seed in range(150):
        whole = random_program(seed, 12, lambda rng: mpq(rng.randint(-9, 9), rng.randint(1, 3)))
        simplex = Simplex(Program(whole.maximize, whole.constant, whole.columns))
        for row in whole.rows:
            simplex.solve()
            simplex.program.add_row(row.name, row.entries, row.lower, row.upper)
        warm, cold = simplex.solve(), Simplex(whole).solve()
        assert (warm.status, warm.objective) == (cold.status, cold.objective)
        statuses.add(warm.status)
    assert len(statuses) == 3


def test_a_slack_row_costs_no_pivot():
    simplex = Simplex(beale())
    first, pivots = simplex.solve(), simplex.basis.pivots
    simplex.program.add_row("slack", {0: 1, 1: 1}, upper=100)
    assert (simplex.solve().primal, simplex.basis.pivots) == (first.primal, pivots)


def test_a_row_violated_by_a_hair_is_seen():
    simplex = Simplex(build([1], [([3], 1, None)]))
    simplex.solve()
    simplex.program.add_row("hair", {0: 3}, lower=1 + mpq(1, 10**60))
    assert simplex.solve().objective == (1 + mpq(1, 10**60)) / 3


def test_any_guess_leads_to_the_same_optimum(random_program):
    for seed in range(150):
        program, rng = random_program(seed, 12), random.Random(seed)
        count = len(program.columns) + len(program.rows)
        guess = {v: rng.random() < 0.5 for v in range(count) if rng.random() < 0.5}
        guessed, cold = Simplex(program, guess).solve(), Simplex(program).solve()
        assert (guessed.status, guessed.objective) == (cold.status, cold.objective)


def test_irrational_rows_may_follow_rational_ones():
    simplex = Simplex(build([1, 1], [([mpq(1, 2), 1], 1, None)]))
    assert simplex.solve().objective == 1
    simplex.program.add_row("root", {0: sqrt(mpq(2)), 1: -1}, lower=0)
    x = 2 / (1 + 2 * sqrt(mpq(2)))
    assert simplex.solve().primal == (x, 1 - x / 2)


def test_scaling_columns_by_an_irrational_keeps_the_optimum(random_program):
    phi = (1 + sqrt(mpq(5))) / 2
    for seed in range(40):
        program = random_program(seed, 5)
        scaled = Program(program.maximize, program.constant)
        for c in program.columns:
            scaled.add_column(c.name, c.cost * phi, c.lower and c.lower / phi, c.upper and c.upper / phi)
        for r in program.rows:
            scaled.add_row(r.name, {j: value * phi for j, value in r.entries.items()}, r.lower, r.upper)
        found, expected = Simplex(scaled).solve(), Simplex(program).solve()
        assert (found.status, found.objective) == (expected.status, expected.objective)


def test_floats_and_unknown_columns_are_refused():
    with pytest.raises(TypeError):
        Program().add_column("x", 0.1)
    with pytest.raises(IndexError):
        Program().add_row("r", {0: 1})
