import random

import pytest
from gmpy2 import mpq

from exactlp.lp import Program, Simplex
from exactlp.lp.warm_start.highs import ask_highs
from exactlp.lp.warm_start.refinement import refined


def transport(cost_noise, side_noise):
    """Every plan costs the same, and every vertex is degenerate, until the noise decides."""
    rng, n = random.Random(0), 12
    program = Program()
    for _ in range(n * n):
        program.add_column("x", 1 + rng.randint(0, 999) * cost_noise)
    for i in range(n):
        program.add_row(
            "from", {i * n + j: 1 for j in range(n)}, upper=1 + rng.randint(500, 999) * side_noise
        )
        program.add_row("to", {j * n + i: mpq(1, 3) for j in range(n)}, lower=mpq(1, 3) + i * i * side_noise)
    return program


@pytest.mark.parametrize("noise", [(mpq(1, 10**30), 0), (mpq(1, 10**15), mpq(1, 10**25))])
def test_refinement_saves_most_exact_pivots(noise):
    program = transport(*noise)
    guess = ask_highs(program).basis
    plain, better = Simplex(program, guess), refined(program, guess)
    assert better.solve().objective == plain.solve().objective
    assert 3 * better.basis.pivots < plain.basis.pivots


def test_any_guess_may_be_refined(random_program):
    for seed in range(60):
        program = random_program(seed, 16)
        found, expected = refined(program, {}).solve(), Simplex(program).solve()
        assert (found.status, found.objective) == (expected.status, expected.objective)
