"""Both pair kernels, on every instruction set, against plain Python integers."""

import random
from math import comb, isqrt

import pytest

from exactlp.kernels.pairs import MAX_LOAD, Signs, widest_isa

ISAS = range(widest_isa() + 1)


def product(*factors):
    total = {(0, 0): 1}
    for factor in factors:
        previous, total = total, {}
        for (i, j), c in previous.items():
            for (m, n), d in factor.items():
                total[i + m, j + n] = total.get((i + m, j + n), 0) + c * d
    return total


def line(a, b, c):
    return {(1, 0): a, (0, 1): b, (0, 0): c}


def plus(terms, constant):
    return terms | {(0, 0): terms.get((0, 0), 0) + constant}


def value(terms, k, o):
    return sum(c * k**i * o**j for (i, j), c in terms.items())


def brute_force(terms, zone, conditions, k_range, o_range):
    violations, tight = [], []
    for o in o_range:
        row = [0] * (max((i for i, _ in terms), default=0) + 1)
        for (i, j), c in terms.items():
            row[-1 - i] += c * o**j
        for k in k_range:
            slack = 0
            for c in row:
                slack = slack * k + c
            if slack <= zone and all(a * k + b * o + c >= 0 for a, b, c in conditions):
                (violations if slack < 0 else tight).append((k, o))
    return violations, tight


def agree(terms, k_range, o_range, zone=0, conditions=()):
    violations, tight = brute_force(terms, zone, conditions, k_range, o_range)
    expected = (len(violations), len(tight), violations[0] if violations else None)
    signs = Signs(terms, zone, conditions, k_range, o_range)
    assert signs.skip()[:3] == expected
    for isa in ISAS:
        assert signs.scan(isa) == expected
    for limit in (1, 7, 5000):
        assert signs.first(limit, 0) == (violations[:limit], [])
        assert signs.first(0, limit) == ([], tight[:limit])


def random_box(rng, sides):
    starts = [rng.choice([0, 0, rng.randrange(1000), rng.getrandbits(rng.randrange(1, 62))]) for _ in sides]
    return [range(start, start + rng.randint(1, side)) for start, side in zip(starts, sides, strict=True)]


def line_through(rng, k_range, o_range):
    size = rng.choice([1, 3, 10, 1000])
    a, b = rng.randint(-size, size), rng.randint(-size, size)
    return a, b, -a * rng.choice(k_range) - b * rng.choice(o_range)


def random_terms(rng, k_range, o_range):
    """A polynomial with zeros in the box: a product of lines, a model's row, or random terms."""
    kind, bits = rng.randrange(3), rng.choice([2, 8, 40, 64, 130, 700])
    if kind == 0:
        lines = [line(*line_through(rng, k_range, o_range)) for _ in range(rng.randint(1, 3))]
        scale = {(0, 0): rng.choice([-1, 1]) * (rng.getrandbits(bits) + 1)}
        terms = product(scale, *(factor for factor in lines for _ in range(rng.randint(1, 3))))
        return plus(terms, rng.choice([0, 0, -1, 1]))
    degree = rng.choice([1, 2, 3, 4, 7, 13])
    shape = [(i, j) for i in range(degree + 1) for j in range(degree + 1 - i) if kind == 1 or not i or j < 2]
    terms = {term: rng.randint(-(2**bits), 2**bits) for term in shape if rng.random() < 0.7}
    return plus(terms, -value(terms, rng.choice(k_range), rng.choice(o_range)))


@pytest.mark.parametrize("seed", range(12))
def test_random_polynomials(seed):
    rng = random.Random(seed)
    for _ in range(15):
        k_range, o_range = random_box(rng, rng.choice([(150, 150), (20, 700), (700, 20), (3, 3)]))
        terms = random_terms(rng, k_range, o_range)
        zone = rng.choice([0, 0, 1, abs(value(terms, rng.choice(k_range), rng.choice(o_range)))])
        conditions = [line_through(rng, k_range, o_range) for _ in range(rng.choice([0, 0, 1, 3]))]
        agree(terms, k_range, o_range, zone, conditions)


@pytest.mark.parametrize("seed", range(6))
def test_the_two_methods_agree_on_large_boxes(seed):
    rng = random.Random(seed)
    for _ in range(8):
        k_range, o_range = random_box(rng, rng.choice([(2500, 2500), (100, 40000), (40000, 100)]))
        conditions = [line_through(rng, k_range, o_range) for _ in range(rng.choice([0, 0, 2]))]
        signs = Signs(random_terms(rng, k_range, o_range), 0, conditions, k_range, o_range)
        assert signs.scan(rng.choice(ISAS)) == signs.skip()[:3]


@pytest.mark.parametrize("boundary", [59, 64, 128, 192, 256, 320])
@pytest.mark.parametrize("sign", [1, -1])
def test_both_sides_of_each_width_boundary(boundary, sign):
    # Loads and coefficients of all ones bring the values as near to the width's bound as they can be.
    loads = range(248, 256)
    for bits in range(boundary - 32, boundary + 3):
        top = sign * (2**bits - 1)
        terms = {(2, 0): top, (1, 1): top, (0, 2): top}
        agree(terms, loads, loads)
        agree(plus(terms, -value(terms, 251, 252)), loads, loads)
        agree({(0, 0): top, (1, 0): sign}, range(3), range(2))
        agree({(1, 0): top, (0, 1): -top, (0, 0): -sign}, loads, loads)


@pytest.mark.parametrize("degree", [1, 2, 3, 6])
def test_what_the_leading_limb_drops_cannot_hide_a_sign(degree):
    # Long coefficients lose nearly 1 at every step down the rows, and the last rows decide by a hair.
    rng = random.Random(degree)
    k_range, o_range = range(10**6, 10**6 + 3), range(10**7, 10**7 + 3000)
    for offset in (-1, 0, 1):
        terms = {(1, degree): rng.getrandbits(200), (2, 0): rng.getrandbits(200)}
        agree(plus(terms, offset - value(terms, k_range[-1], o_range[-1])), k_range, o_range)


@pytest.mark.parametrize(
    "terms",
    [
        {},
        {(0, 0): -1},
        {(0, 0): 1},
        {(5, 0): -1},
        line(0, 1, -70),
        line(1, 0, -70),
        product(line(0, 1, -70), line(0, 1, -70), line(1, -1, 0)),
        {(i, 12 - i): (-1) ** i * comb(12, i) for i in range(13)},
    ],
)
def test_zero_rows_repeated_roots_and_constants(terms):
    agree(terms, range(140), range(200))


def test_the_largest_loads():
    loads = range(MAX_LOAD - 70, MAX_LOAD + 1)
    agree(product(line(1, -1, 3), line(1, 1, 50 - 2 * MAX_LOAD)), loads, loads)
    steep = MAX_LOAD - 1
    agree({(0, 0): -1}, loads, loads, conditions=[(steep, steep - 1, -(2 * steep - 1) * (MAX_LOAD - 30))])
    everything = range(MAX_LOAD + 1)
    assert Signs({(0, 0): -1}, 0, (), everything, everything).skip()[:3] == ((MAX_LOAD + 1) ** 2, 0, (0, 0))


def test_skipping_costs_by_rows_and_not_by_area():
    rows = range(1, 3001)
    violations, tight, _, evaluated = Signs(
        {(2, 0): 1, (0, 2): -(10**25)}, 0, (), range(MAX_LOAD), rows
    ).skip()
    assert (violations, tight) == (sum(isqrt(10**25 * o * o) + 1 for o in rows), 0)
    assert evaluated < 10 * len(rows)


@pytest.mark.parametrize("loads", [range(0), range(-1, 5), range(0, 9, 2), range(MAX_LOAD + 2)])
def test_a_range_that_the_bounds_do_not_cover_is_refused(loads):
    with pytest.raises(ValueError, match="range"):
        Signs({(0, 0): 1}, 0, (), loads, range(3))


def test_what_poll_raises_ends_a_kernel():
    def poll():
        raise TimeoutError

    signs = Signs(line(1, -1, 0), 0, (), range(MAX_LOAD), range(MAX_LOAD))
    for call in (lambda: signs.skip(poll), lambda: signs.scan(0, poll)):
        with pytest.raises(TimeoutError):
            call()
