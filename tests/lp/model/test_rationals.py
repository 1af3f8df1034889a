"""The kernel's short cuts through machine words, against `Fraction`."""

import math
import random
from fractions import Fraction

import pytest
from gmpy2 import mpq, mpz

from exactlp.exact import sqrt
from exactlp.kernels.rationals import (
    ReducedCosts,
    all_satisfied,
    all_within,
    dot,
    doubles,
    integer_row,
    least_sum,
    row_major,
    to_integers,
)
from exactlp.lp.model.program import Column, Constraint

SIZES = [1, 3, 20, 31, 32, 52, 53, 54, 62, 63, 64, 65, 200]


def integer(rng, bits):
    return rng.choice([2**bits, 2**bits - 1, rng.getrandbits(bits) + 1, 1])


def rows(bits):
    rng = random.Random(bits)
    for _ in range(150):
        shared = mpq(integer(rng, bits), integer(rng, 10))
        entries = {}
        for j in rng.sample(range(8), rng.randint(0, 8)):
            fresh = mpq(integer(rng, rng.choice([3, bits])), integer(rng, rng.choice([3, bits])))
            entries[j] = rng.choice([shared, shared, fresh, -fresh])
        yield rng, entries


def plain(value):
    return Fraction(int(value.numerator), int(value.denominator))


def vector(rng, bits):
    long = mpz(integer(rng, rng.choice([63, 64, 128, 700])))
    choices = [0, 5, -(2**63), mpz(0), mpz(-3), long, -long, long, mpq(long, integer(rng, bits))]
    return [rng.choice(choices) for _ in range(8)]


@pytest.mark.parametrize("bits", SIZES)
def test_sums_of_products(bits):
    for rng, entries in rows(bits):
        x = vector(rng, bits)
        assert dot(entries, x) == sum(plain(entry) * plain(x[j]) for j, entry in entries.items())
        assert dot(dict(enumerate(x)), [entries.get(j, 0) for j in range(8)]) == dot(entries, x)


def test_carries_run_through_every_limb():
    ones, word = mpz(2**640 - 1), 2**63 - 1
    entries = dict.fromkeys(range(5000), word) | {5000: mpq(-1, word)}
    assert dot(entries, [ones] * 5001) == (5000 * word - Fraction(1, word)) * int(ones)
    assert dot({0: 1, 1: 1, 2: -1}, [ones, mpz(1), ones + 1]) == 0


@pytest.mark.parametrize("bits", SIZES)
def test_a_bound_that_just_misses_is_refused(bits):
    for rng, entries in rows(bits):
        x, scale = vector(rng, bits), mpz(integer(rng, 70))
        activity = sum(plain(entry) * plain(x[j]) for j, entry in entries.items())
        exact = mpq(activity) / scale
        whole, hair = mpq(math.floor(exact)), mpq(1, 2**900)
        bounds = [None, exact, exact, exact - hair, exact + hair, whole, whole + 1]
        for lower, upper in [rng.choices(bounds, k=2) for _ in range(6)]:
            holds = (lower is None or lower <= exact) and (upper is None or exact <= upper)
            row = Constraint("", entries, lower, upper)
            assert all_satisfied([row], x, scale) == all_within([row], [mpq(activity)], scale) == holds


@pytest.mark.parametrize("bits", SIZES)
def test_reduced_costs_and_their_least_sum(bits):
    rng, table = random.Random(0), [Constraint("", entries, None, None) for _, entries in rows(bits)]
    for _ in range(40):
        chosen, costs, y = rng.sample(table, 8), vector(rng, bits), vector(rng, bits)
        expected = [
            7 * plain(cost) - sum(plain(row.entries.get(j, 0)) * plain(y[i]) for i, row in enumerate(chosen))
            for j, cost in enumerate(costs)
        ]
        lowers, uppers = rng.choices([mpq(0), mpq(-1, 3)], k=8), rng.choices([mpq(0), mpq(5), None], k=8)
        columns = [Column("", 0, *bounds) for bounds in zip(lowers, uppers, strict=True)]
        ends = [(c.lower if d > 0 else c.upper, d) for c, d in zip(columns, expected, strict=True) if d]
        least = None if any(end is None for end, _ in ends) else sum(plain(end) * d for end, d in ends)
        reduced = ReducedCosts(chosen, costs, y, mpz(7))
        assert reduced.values() == expected
        assert reduced.least_sum(columns) == least_sum(columns, reduced.values()) == least


def test_irrational_terms_join_the_rational_ones():
    x = [sqrt(2), mpz(3), mpq(1, 2)]
    assert dot({0: mpq(2), 1: mpq(1, 3), 2: sqrt(2)}, x) == 1 + 5 * sqrt(2) / 2
    assert all_satisfied([Constraint("", {0: mpq(1), 1: mpq(1)}, mpq(441, 100), 3 + sqrt(2))], x, mpq(1))
    assert not all_satisfied([Constraint("", {0: mpq(1), 1: mpq(1)}, mpq(442, 100), None)], x, mpq(1))


@pytest.mark.parametrize("bits", SIZES)
def test_denominators_are_cleared_by_the_least_scale(bits):
    for _, entries in rows(bits):
        part = {j: plain(entry) for j, entry in entries.items()}
        scale = math.lcm(*(value.denominator for value in part.values()))
        expected = {j: int(value * scale) for j, value in part.items()}
        assert integer_row(entries) == (expected, scale)
        assert to_integers([0, *(entries[j] for j in part)]) == ([0, *expected.values()], scale)


@pytest.mark.parametrize("bits", SIZES)
def test_doubles_are_the_nearest(bits):
    for _, entries in rows(bits):
        nearest = [float(plain(entry)) for entry in entries.values()]
        columns = [Column("", 0, lower, None) for lower in [None, *entries.values()]]
        assert list(doubles(columns, "lower", -math.inf)) == [-math.inf, *nearest]
        assert list(map(list, row_major([{}, entries]))) == [[0, 0, len(entries)], list(entries), nearest]
