import math
import pickle
from decimal import Decimal, getcontext
from fractions import Fraction

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from exactlp.errors import InputError
from exactlp.exact import common_field, coordinates, enclose, floor, sqrt
from exactlp.exact.algebraic import stored
from exactlp.exact.roots import real_roots, roots_over_field
from exactlp.language import read_number
from exactlp.report.numbers import number_json

small = st.integers(-20, 20)
radicands = st.sampled_from([2, 3, 5, 6, 8, 12])
sums = st.tuples(small, small, radicands, small, radicands)


def exact(a, b, r, c, s):
    return a + b * sqrt(r) + c * sqrt(s)


def rough(a, b, r, c, s):
    getcontext().prec = 80
    return a + b * Decimal(r).sqrt() + c * Decimal(s).sqrt()


@given(sums, sums)
def test_arithmetic_and_order_agree_with_80_digit_decimals(first, second):
    x, y, u, v = exact(*first), exact(*second), rough(*first), rough(*second)
    results = [(x + y, u + v), (x - y, u - v), (x * y, u * v)] + ([(x / y, u / v)] if y else [])
    for value, expected in results:
        low, high = enclose(value, 200)
        assert high - low <= mpq(1, 2**200)
        assert abs(low - mpq(Fraction(expected))) < mpq(1, 10**55)
    if abs(u - v) > Decimal("1e-60"):
        assert (x < y, x > y, x == y) == (u < v, u > v, False)
    else:
        assert x == y
        assert hash(x) == hash(y)


@given(sums)
def test_every_printed_form_reads_back(parts):
    value = exact(*parts) / 7
    assert read_number(str(value)) == value
    assert read_number(number_json(value)) == value
    assert read_number(stored(value)) == value
    assert pickle.loads(pickle.dumps(value)) == value


def test_json_form_is_that_of_the_contract():
    assert number_json(2 + sqrt(5)) == {
        "minpoly": ["-1", "-4", "1"],
        "interval": ["4", "5"],
        "text": "2 + sqrt(5)",
        "decimal": "4.236067977499",
    }


def test_rational_results_are_rationals():
    assert sqrt(2) * sqrt(3) / sqrt(6) == Fraction(1)
    assert isinstance(sqrt(3 + 2 * sqrt(2)) - sqrt(2), mpq)


def test_sign_survives_heavy_cancellation():
    tiny = (sqrt(2) - 1) ** 400
    assert 0 < tiny < mpq(1, 10**150)
    assert -tiny < 0
    assert floor(1 - tiny) == 0
    assert tiny.decimal.lstrip("0.")[:6] == f"{(math.sqrt(2) - 1) ** 400:.9e}".replace(".", "")[:6]


def test_close_roots_get_texts_and_intervals_that_tell_them_apart():
    *_, low, high = real_roots([mpq(c) for c in (-2, 4 * 10**9, -2 * 10**18, 0, 0, 1)])[:2]
    assert low != high
    assert low.interval[1] <= high.interval[0]
    assert [read_number(str(root)) for root in (low, high)] == [low, high]


def test_a_large_square_factor_does_not_hide_a_shared_field():
    prime = 2**127 - 1
    assert sqrt(2 * prime**2) - prime * sqrt(2) == 0
    field = common_field([sqrt(2 * prime**2), sqrt(2)])
    assert field.degree == 2
    assert coordinates(sqrt(2), field)[0] == 0


def test_roots_over_a_field_leave_out_those_of_the_conjugates():
    assert roots_over_field([-sqrt(2), mpq(0), mpq(1)]) == [-sqrt(sqrt(2)), sqrt(sqrt(2))]
    assert roots_over_field([sqrt(2), mpq(0), mpq(1)]) == []


def test_too_many_square_roots_are_refused():
    with pytest.raises(InputError, match="degree 101"):
        read_number(" + ".join(f"sqrt({p})" for p in (2, 3, 5, 7, 11, 13, 17)))
