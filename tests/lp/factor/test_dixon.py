import random
from fractions import Fraction

import pytest
from flint import fmpz_mat
from gmpy2 import mpq, mpz

from exactlp.kernels.lifting import reconstruct
from exactlp.lp.factor.dixon import FIRST_PRIME, Lifting, regular_part


def sparse(matrix):
    return {i: {j: mpz(a) for j, a in enumerate(row) if a} for i, row in enumerate(matrix)}


def lifted(matrix, right, transposed=False):
    size = len(matrix)
    lifting = Lifting.of_regular(sparse(matrix), list(range(size)))
    x, denominator, _ = lifting.solve(sparse([right])[0], transposed)
    return [mpq(x.get(j, 0), denominator) for j in range(size)]


@pytest.mark.parametrize("bits", [1, 20, 49, 50, 51, 63, 64, 65, 100, 400])
def test_solutions_satisfy_their_systems(bits):
    rng = random.Random(bits)
    for _ in range(25):
        size, density = rng.randint(1, 14), rng.choice([0.3, 1])

        def entry():
            return rng.choice([-1, 1]) * rng.choice([1, 2**bits - 1, 2**bits, rng.getrandbits(bits)])

        matrix = [[entry() * (i == j or rng.random() < density) for j in range(size)] for i in range(size)]
        right = [entry() ** rng.randint(0, 3) * rng.randint(0, 1) for _ in range(size)]
        if fmpz_mat(matrix).det():
            for transposed, lines in ((False, matrix), (True, zip(*matrix, strict=True))):
                x = lifted(matrix, right, transposed)
                assert [sum(a * v for a, v in zip(line, x, strict=True)) for line in lines] == right


def test_a_determinant_that_the_prime_divides():
    p = int(FIRST_PRIME)
    assert lifted([[p + 1, 1], [1, 1]], [1, 0]) == [mpq(1, p), mpq(-1, p)]


def test_denominators_that_cancel_in_the_mixture():
    first, second, big = 40503 + 1, 2 * 40503 % 65536 + 1, 3**200
    assert lifted([[big, 0], [0, big]], [second, -first]) == [mpq(second, big), mpq(-first, big)]


def test_the_regular_part_has_the_matrix_rank():
    rng = random.Random(2)
    for _ in range(200):
        height, width = rng.randint(1, 7), rng.randint(1, 7)
        matrix = [[rng.choice([0, 0, 1, -1]) for _ in range(width)] for _ in range(height)]
        rows, columns = regular_part(sparse(matrix), list(range(width)))
        assert len(rows) == len(columns) == fmpz_mat(matrix).rank()
        assert not rows or fmpz_mat([[matrix[i][j] for j in columns] for i in rows]).det()


def test_reconstruction_finds_the_fraction():
    rng = random.Random(3)
    for _ in range(200):
        top, bottom = rng.randint(1, 900), rng.randint(1, 900)
        value = Fraction(rng.getrandbits(top) * rng.choice([-1, 1]), rng.getrandbits(bottom) + 1)
        modulus = FIRST_PRIME ** ((top + bottom) // 49 + 2)
        residue = value.numerator * pow(mpz(value.denominator), -1, modulus) % modulus
        assert reconstruct(residue, modulus, top) == (value.numerator, value.denominator)
