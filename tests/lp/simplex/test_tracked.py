"""The kernels that follow a basis may change the time, and never a pivot."""

import random
from array import array

import pytest
from flint import fmpz_mat
from gmpy2 import mpq, mpz

from exactlp.kernels.adjugate import PRIME, Adjugate, SparseVector
from exactlp.kernels.shortlist import Shortlists
from exactlp.lp import Program, Simplex
from exactlp.lp.simplex import dual, pivoting
from exactlp.lp.simplex import solver as simplex
from exactlp.lp.simplex.basis import Basis
from exactlp.lp.watch import TimeUp, check_deadline, watched


def sparse(entries):
    return SparseVector({j: mpz(entry) for j, entry in enumerate(entries)}, len(entries))


@pytest.mark.parametrize("bits", [2, 49, 51, 170])
def test_solutions_are_those_of_the_matrix_as_it_is_now(bits):
    rng, size = random.Random(bits), 9

    def vector():
        return [rng.randint(-(2**bits), 2**bits) * (rng.random() < 0.6) for _ in range(size)]

    rows = [[int(i == j) for j in range(size)] for i in range(size)]
    kernel = Adjugate(size)
    for _ in range(60):
        slot, row = rng.randrange(size), vector()
        changed = [*rows[:slot], row, *rows[slot + 1 :]]
        is_regular = fmpz_mat(changed).det() != 0
        assert kernel.replace(slot, kernel.solve(sparse(row), True)) == is_regular
        rows = changed if is_regular else rows
        matrix, right = fmpz_mat(rows), vector()
        determinant = abs(matrix.det())
        assert int(kernel.determinant) == determinant
        for transposed in (False, True):
            x = kernel.solve(sparse(right), transposed)
            found = (matrix.transpose() if transposed else matrix) * fmpz_mat(size, 1, list(map(int, x)))
            assert found == fmpz_mat(size, 1, right) * determinant
            for exact, rough in zip(x, x.quotients(1.0), strict=True):
                value = mpq(exact, int(determinant))
                assert abs(mpq(rough) - value) <= abs(value) / 2**47 + mpq(1, 2**900)


def test_a_vector_can_be_changed():
    right = sparse([PRIME**2, 5, -7])
    right.put(0, mpz(3))
    right.put(2, -(mpz(PRIME) ** 3) - 1)
    assert list(Adjugate(3).solve(right, False)) == [3, 5, -(PRIME**3) - 1]


def test_a_determinant_that_the_prime_divides_is_declined():
    kernel = Adjugate(2)
    assert not kernel.replace(0, kernel.solve(sparse([3 * PRIME, 1]), True))
    assert kernel.determinant == 1


def test_what_does_not_fit_is_refused():
    kernel, lists = Adjugate(2), Shortlists(2)
    stale = kernel.solve(sparse([1, 2]), True)
    assert kernel.replace(0, kernel.solve(sparse([3, 1]), True))
    for mistake in (
        lambda: kernel.replace(1, stale),
        lambda: kernel.replace(1, kernel.solve(sparse([1, 2]), False)),
        lambda: kernel.replace(2, kernel.solve(sparse([1, 2]), True)),
        lambda: kernel.solve(sparse([1, 2, 3]), False),
        lambda: SparseVector({2: 1}, 2),
        lambda: stale[2],
        lambda: Adjugate(-1),
        lambda: lists.add({2: 1}, None, 0),
        lambda: lists.exchange(0, 5, array("d", [0, 0]), array("d", [0, 0])),
        lambda: lists.is_priced(0),
        lambda: lists.violated(array("d", [0]), True),
        lambda: lists.violated(array("f", [0, 0]), True),
    ):
        with pytest.raises((ValueError, IndexError)):
            mistake()


def test_a_long_solve_is_stopped_by_the_time_limit():
    kernel = Adjugate(1500, check_deadline)
    with watched(0), pytest.raises(TimeUp):
        kernel.solve(SparseVector({0: mpz(PRIME) ** 50}, 1500), False)


NUMBERS = {
    "ties": lambda rng: rng.randint(-1, 2),
    "whole": lambda rng: rng.randint(-20, 60),
    "fractions": lambda rng: mpq(rng.randint(-9, 20), rng.randint(1, 4)),
    "near ties": lambda rng: rng.randint(-1, 2) * 10**17 + rng.randint(-1, 1),
    "near the screen's limit": lambda rng: rng.randint(-3, 9) << rng.randint(54, 60),
    "any size": lambda rng: rng.randint(-3, 9) << rng.choice([0, 0, 40, 130]),
    "multiples of the prime": lambda rng: rng.randint(-1, 3) * rng.choice([1] * 30 + [PRIME]),
    "past doubles": lambda rng: rng.randint(-1, 3) << rng.choice([0] * 60 + [800, 1100]),
}


def history(seed, number, monkeypatch, is_tracked):
    """Every pivot and answer of a seeded row generation, and how many pivots the kernels followed."""
    rng, events, followed = random.Random(seed), [], []
    exchange = Basis.exchange

    def recorded(basis, entering, leaving, *others, **named):
        events.append((entering, leaving))
        followed.append(getattr(basis, "tracker", None) is not None)
        exchange(basis, entering, leaving, *others, **named)

    program, width = Program(), rng.randint(8, 12)
    for j in range(width):
        program.add_column(
            f"x{j}", rng.choice([0, 0, 0, 1, 2, -(seed % 3 == 0)]), rng.choice([0, 0, 0, None])
        )
    with monkeypatch.context() as patch:
        patch.setattr(Basis, "exchange", recorded)
        if not is_tracked:
            patch.setattr(simplex, "_is_worth_tracking", lambda form: False)
        solver = Simplex(program)
        for _ in range(5):
            for _ in range(8):
                entries = {j: number(rng) for j in range(width) if rng.random() < 0.6}
                solver.program.add_row(
                    "cut", entries, mpq(number(rng)) / rng.choice([1, 1, 1, 1 + seed % 2 * 6])
                )
            events += solver.point(), solver.solve()
    return events, sum(followed)


class AlwaysBland(pivoting.CycleGuard):
    def record(self, nonbasic, moved):
        super().record(nonbasic, moved)
        self.bland = True


@pytest.mark.parametrize("kind", NUMBERS)
def test_a_tracked_basis_takes_the_pivots_of_a_plain_one(monkeypatch, kind):
    followed = 0
    for seed in range(16):
        monkeypatch.setattr(dual, "_PATIENCE", 2 if seed % 4 else 30)
        monkeypatch.setattr(dual, "CycleGuard", AlwaysBland if seed % 8 == 5 else pivoting.CycleGuard)
        quick, count = history(seed, NUMBERS[kind], monkeypatch, is_tracked=True)
        assert (quick, 0) == history(seed, NUMBERS[kind], monkeypatch, is_tracked=False)
        followed += count
    assert followed > 50


def test_a_row_that_the_kernels_cannot_take_ends_the_tracking():
    program = Program()
    for j in range(8):
        program.add_column(f"x{j}", j + 1)
    solver = Simplex(program)
    solver.program.add_row("total", dict.fromkeys(range(8), 1), lower=5)
    assert solver.solve().objective == 5 and solver.basis.tracker
    solver.program.add_row("cap", {0: 1}, upper=2)
    assert solver.solve().objective == 2 + 3 * 2 and solver.basis.tracker is None
