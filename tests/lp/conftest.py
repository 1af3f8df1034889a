import random

import pytest

from exactlp.lp import Program
from exactlp.lp.formats import read_program


def _random_program(seed, size=8, number=None):
    """Small entries make ties and degenerate vertices common. About a third have each status."""
    rng = random.Random(seed)
    number = number or (lambda rng: rng.randint(-3, 3))

    def bounds():
        low = number(rng) - 2
        high = low + abs(number(rng)) + rng.choice([0, 3])
        return rng.choice([(0, None), (low, None), (None, high), (None, None), (low, high)])

    program = Program(maximize=rng.random() < 0.5, constant=rng.randint(-1, 1))
    width = rng.randint(0, size)
    for j in range(width):
        program.add_column(f"x{j}", number(rng), *bounds())
    for i in range(rng.randint(0, size + 2)):
        program.add_row(f"r{i}", {j: number(rng) for j in range(width) if rng.random() < 0.7}, *bounds())
    return program


@pytest.fixture
def random_program():
    return _random_program


@pytest.fixture
def saved(tmp_path):
    """Save text or bytes under a name, and return the path."""

    def save(content, name="model"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return save


@pytest.fixture
def read(saved):
    return lambda content, relax=False: read_program(saved(content), relax)
