"""The entry-sequence kernel, on every instruction set, against plain Python integers."""

import pickle
import random

import pytest

from exactlp.kernels.pairs import widest_isa
from exactlp.kernels.words import Words


def tables(players, number):
    """gain, loss, k_end and o_end."""
    gain, loss = ([[number() for _ in range(players)] for _ in range(players)] for _ in range(2))
    return gain, loss, *([number() for _ in range(players + 1)] for _ in range(2))


def all_slacks(gain, loss, k_end, o_end):
    states = [(0, 0, 0)]
    for up, down in zip(gain, loss, strict=True):
        states = [
            (k + in_k, o + in_o, total + in_k * up[k] - in_o * down[k])
            for k, o, total in states
            for in_o in (0, 1)
            for in_k in (0, 1)
        ]
    return [total + k_end[k] + o_end[o] for k, o, total in states]


def agree(gain, loss, k_end, o_end, tail, zone=0, head_length=0):
    players, slacks = len(gain), all_slacks(gain, loss, k_end, o_end)
    violated = [word for word, slack in enumerate(slacks) if slack < 0]
    expected = [4**players, len(violated), sum(0 <= slack <= zone for slack in slacks)]
    words = Words(players, [entry for line in (*gain, *loss, k_end, o_end) for entry in line], zone)
    words = pickle.loads(pickle.dumps(words))
    loads = range(players - tail + 1)
    tiles = [(head, head_length, k, o, tail) for head in range(4**head_length) for k in loads for o in loads]
    for isa in range(widest_isa() + 1):
        *counts, firsts = zip(*(words.count(*tile, isa) for tile in tiles), strict=True)
        assert [sum(column) for column in counts] == expected
        assert min(set(firsts) - {None}, default=None) == min(violated, default=None)


@pytest.mark.parametrize("seed", range(8))
def test_random_tables(seed):
    rng = random.Random(seed)
    for _ in range(12):
        players, scale = rng.randint(1, 7), 2 ** rng.choice([0, 10, 26, 60, 200])
        noise = rng.choice([0, 1, scale])
        # Small multiples of one scale give many sums whose leading parts tie.
        entries = tables(players, lambda: rng.randint(-2, 3) * scale + rng.randint(-noise, noise))  # noqa: B023
        tail = rng.randint(0, players)
        agree(*entries, tail, rng.choice([0, 0, 1, scale]), rng.randint(0, min(2, players - tail)))


@pytest.mark.parametrize(("players", "tail"), [(8, 7), (8, 8), (9, 4)])
def test_several_pages_of_tails_and_batches_of_prefixes(players, tail):
    rng = random.Random(tail)
    agree(*tables(players, lambda: rng.randint(-3, 9) * 2**70 + rng.randint(-1, 1)), tail)


@pytest.mark.parametrize("boundary", [29, 32, 64, 128])
@pytest.mark.parametrize("sign", [1, -1])
def test_both_sides_of_each_width_boundary(boundary, sign):
    for bits in range(boundary - 6, boundary + 3):
        top = sign * (2**bits - 1)
        gain, loss = [[top] * 6] * 6, [[-top] * 6] * 6
        agree(gain, loss, [top] * 7, [top] * 7, 3)
        agree(gain, loss, [-top * k for k in range(7)], [-top * o + o % 3 - 1 for o in range(7)], 3)


def test_ends_far_longer_than_the_steps():
    rng = random.Random(0)
    gain, loss, k_end, _ = tables(6, lambda: rng.randint(-5, 5))
    agree(gain, loss, k_end, [0, 2**29, -(2**30), 2**31, -(2**32), 2**64, -(2**300)], 3)


def test_tables_and_tiles_that_do_not_fit_are_refused():
    with pytest.raises(ValueError, match="tables"):
        Words(2, [0] * 5, 0)
    with pytest.raises(ValueError, match="tile"):
        Words(1, [0] * 6, 0).count(0, 0, 1, 0, 1, 0)
