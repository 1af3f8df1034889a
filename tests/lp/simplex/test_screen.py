import random

import pytest
from gmpy2 import mpq, mpz

from exactlp.kernels.screen import Screen


@pytest.mark.parametrize("entry_bits", [2, 30, 60, 61, 62, 63, 70])
@pytest.mark.parametrize("point_bits", [-80, 0, 30, 60, 61, 62, 63])
def test_the_screen_never_misjudges_a_row(entry_bits, point_bits):
    rng = random.Random(entry_bits * 1000 + point_bits)
    denominator = mpz(rng.getrandbits(100) + 2**100)
    x = [mpz(rng.choice([-1, 1]) * rng.getrandbits(100 + point_bits)) for _ in range(3)]
    screen, moves = Screen(3), []
    for _ in range(80):
        entries = {
            j: mpz(rng.choice([-1, 1]) * rng.getrandbits(entry_bits)) for j in range(rng.randint(0, 3))
        }
        value = mpq(sum(a * x[j] for j, a in entries.items()), denominator)
        near = [
            value,
            value // 1,
            value // 1 + 1,
            value + mpq(1, 2**90),
            value - mpq(1, 2**90),
            2**62,
            -(2**62),
            0,
        ]
        lower, upper = sorted(rng.choices(near, k=2))
        lower, upper = rng.choice([(lower, upper), (lower, None), (None, upper)])
        screen.add(entries, lower, upper)
        moves.append((lower is not None and value < lower) - (upper is not None and value > upper))
    violated, unsure = screen.classify(x, denominator)
    for i, move in enumerate(moves):
        assert i in unsure or move == (violated.get(i, 0) > 0) - (violated.get(i, 0) < 0)
    assert entry_bits + point_bits > 60 or entry_bits > 30 or len(unsure) < len(moves)
