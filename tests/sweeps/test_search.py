"""The search on rational and irrational polynomials, against their exact values pair by pair."""

import random
from itertools import product
from math import isqrt

import pytest
from gmpy2 import mpq

from exactlp.errors import InputError
from exactlp.exact import Poly, sqrt
from exactlp.sweeps.search import count, first_pairs, first_violation

K, O = Poly.variables(2)
ALL = range(2**62 + 1)


def agree(poly, k_range, o_range, conditions=()):
    pairs = [(k, o) for o in o_range for k in k_range if all(c(k, o) >= 0 for c in conditions)]
    values = {pair: poly(*pair) for pair in pairs}
    violations = [pair for pair in pairs if values[pair] < 0]
    tight = [pair for pair in pairs if values[pair] == 0]
    first = violations[0] if violations else None
    assert first_violation(poly, k_range, o_range, conditions) == first
    for limit in (2, 100):
        assert first_pairs(poly, k_range, o_range, conditions, limit) == violations[:limit]
        assert first_pairs(poly, k_range, o_range, conditions, limit, tight=True) == tight[:limit]
    for isa in (None, 0):
        assert count(poly, k_range, o_range, conditions, isa)[:4] == (
            len(pairs),
            len(violations),
            len(tight),
            first,
        )


@pytest.mark.parametrize("seed", range(24))
def test_random_polynomials_with_square_roots(seed):
    rng = random.Random(seed)
    roots = rng.choice([[1], [1, sqrt(5)], [1, sqrt(2), sqrt(3)]])

    def number():
        return sum(mpq(rng.randint(-9, 9), rng.randint(1, 5)) * root for root in roots)

    poly = K**2 * number() + K * O * number() + O**2 * number() + O * number()
    poly = rng.choice([poly - poly(3, 4), poly * (K - 2 * O), poly * (O - 3) ** 2])
    conditions = rng.choice([(), (K / 2 - O / 3 + 1,), (12 - K - O, K - 2), (Poly.of(2, -1),)])
    agree(poly, range(rng.randrange(3), 18), range(rng.randrange(3), 14), conditions)


@pytest.mark.parametrize("sign", [1, -1])
def test_an_irrational_slack_next_to_zero_keeps_its_sign(sign):
    tiny = sign * (sqrt(2) - 1) ** 400
    agree((K - 2) ** 2 + (O - 3) ** 2 + tiny, range(6), range(6))
    agree((K - O) ** 2 * sqrt(2) + O * tiny, range(40), range(40))


@pytest.mark.parametrize("offset", [-1, 0, 1])
def test_long_fractions_next_to_zero_keep_their_signs(offset):
    long, tiny = 1 + mpq(1, 7**300), mpq(offset, 3**900)
    agree((K - 2) * long + (O - 3) ** 2 / long + tiny, range(9), range(9))
    agree((K - O) ** 2 * long + O * tiny, range(40), range(40))


def test_the_closest_pairs_to_an_irrational_line():
    k, o = 1, 1
    while k < 2**60:
        k, o = k + 2 * o, k + o
    agree(K - O * sqrt(2), range(k - 2, k + 3), range(o - 2, o + 3))


def test_a_far_first_violation_is_found_without_visiting_the_rows_before_it():
    far = 10**17
    assert first_violation(far - K - 3 * O, range(10**16), ALL) == (10**16 - 2, 3 * 10**16 + 1)
    assert first_violation((K - far) ** 2 + (O - far) ** 2 - 2, ALL, ALL) == (far, far - 1)
    assert first_violation(O * sqrt(2) - K, ALL, range(far, 2 * far)) == (isqrt(2 * far**2) + 1, far)
    assert first_violation(K**2 - K * O + O**2, ALL, ALL) is None


def test_high_degree_and_long_coefficients():
    poly = K**101 * mpq(3**2000 + 1, 3**2000) - O * (K + 1) ** 100 * 2 + O**101 * 2**90
    expected = next((k, o) for o in range(1, 3) for k in range(60) if poly(k, o) < 0)
    assert first_violation(poly, ALL, ALL) == expected


def test_an_empty_range_has_no_violation():
    assert first_violation(-K - 1, range(0), range(5)) is None


def test_a_condition_past_the_limit_is_refused():
    with pytest.raises(InputError, match="side condition"):
        first_violation(-K, range(9), range(9), [K * (2**70 + 1) - O * 2**70])


def test_a_dip_between_two_adjacent_loads_is_not_taken_for_a_steady_rise():
    # The slack rises up to K = m, is lower at m + 1, and rises again. Those two stretches must not join.
    for m, rows, width in product(range(70), (1, 100), (20, 64, 150)):
        u = 2 * K - 2 * m - 1
        for poly in (u**3 - 2 * u, 2 * u - u**3, u**5 - 2 * u):
            negative = sum(poly(k, 0) < 0 for k in range(width))
            assert count(poly, range(width), range(rows), (), None).violations == negative * rows
