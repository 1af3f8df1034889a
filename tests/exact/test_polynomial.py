from math import prod

from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from exactlp.exact import Poly, sqrt, univariate
from exactlp.exact.elimination import solve_near
from exactlp.exact.polynomial import partial_sum

polys = st.dictionaries(
    st.tuples(st.integers(0, 4), st.integers(0, 4)), st.fractions(-9, 9, max_denominator=5)
).map(lambda terms: Poly(2, {exponents: mpq(value) for exponents, value in terms.items()}))
loads = st.integers(0, 9)


@given(polys, loads, loads, st.sampled_from([1, 5, mpq(2, 3), sqrt(2)]))
def test_shifts_are_substitutions(poly, k, o, by):
    assert poly.shift(0, by)(k, o) == poly(k + by, o)
    assert poly.shift(1, by, times=0)(k, o) == poly(k, o + by * k)


@given(loads, loads, st.sampled_from([mpq(-2, 3), sqrt(2)]))
def test_long_products_have_the_product_of_the_values(k, o, weight):
    """FLINT multiplies the rational ones. The odd powers of K cancel."""
    K, O = Poly.variables(2)
    product = (K + weight * O + 1) ** 6 * (-K + weight * O + 1) ** 6
    assert product(k, o) == ((weight * o + 1) ** 2 - k**2) ** 6
    assert all(power % 2 == 0 for power, _ in product.terms)


@given(polys, loads, loads, loads)
def test_partial_sums_match_adding_up(poly, first, count, o):
    assert partial_sum(poly, 0, first, count)(0, o) == sum(poly(j, o) for j in range(first, first + count))


@given(st.lists(st.sampled_from([1, -2, sqrt(2), -sqrt(2), 1 + sqrt(2), sqrt(3)]), min_size=1, max_size=5))
def test_the_repeated_part_over_a_field(roots):
    (x,) = Poly.variables(1)
    expected = prod(((x - root) ** (roots.count(root) - 1) for root in set(roots)), start=x**0)
    poly = prod(x - root for root in roots) * 3
    assert univariate.repeated_part(poly.coefficients(0)) == expected.coefficients(0)


@given(st.lists(st.fractions(-3, 40, max_denominator=3), min_size=1, max_size=6), st.sampled_from([1, -1]))
def test_first_negative_integer_matches_a_scan(roots, sign):
    (x,) = Poly.variables(1)
    poly = Poly.of(1, sign)
    for root in roots:
        poly *= x - mpq(root)
    line = poly.coefficients(0)
    assert univariate.first_negative_integer(line) == next((k for k in range(50) if poly(k) < 0), None)
    for low, high in univariate.negative_stretches(line):
        assert poly((low + (high or 3 * low + 1)) / 2) < 0
    intervals = univariate.isolator_of(univariate.squarefree(line)).isolate_positive()
    assert len(intervals) == len({r for r in roots if r > 0})


def test_a_system_is_solved_where_one_coordinate_does_not_determine_the_other():
    x, y = Poly.variables(2)
    curve = y * y - y - 1
    equations = [curve + (x - 1) * y, curve + (x - 1) * (y + 3) + (x - 1) ** 2 * 2]
    assert solve_near(equations, [mpq(1001, 1000), mpq(1618, 1000)]) == [1, (1 + sqrt(5)) / 2]


def test_a_second_coordinate_is_written_in_the_field_of_the_first():
    x, y = Poly.variables(2)
    first, second = solve_near([x**3 + y**3 - 3, x * y * y + y - 2 * x], [mpq(5, 4), mpq(1)])
    assert (first**3 + second**3, first * second**2 + second) == (3, 2 * first)
    assert second.field is first.field


@given(polys, loads, loads)
def test_an_inverse_is_cleared_by_its_own_degree(poly, k, o):
    K, _ = Poly.variables(2)
    degree = max(poly.degree(1), 0)
    assert poly.without_inverse(1, K + 2)(k, o) == poly(k, mpq(1, k + 2)) * (k + 2) ** degree
    assert poly.reciprocal(1, 4)(k, o + 1) == poly(k, mpq(1, o + 1)) * (o + 1) ** 4


@given(polys)
def test_an_antiderivative_starts_at_zero(poly):
    assert poly.antiderivative(1).derivative(1) == poly
    assert not poly.antiderivative(1).substitute(1, 0)


@given(st.sampled_from([mpq(2, 3), sqrt(2)]))
def test_the_gcd_has_the_shared_root(root):
    shared = [-root, mpq(1)]
    first, second = (univariate.product(shared, [mpq(other), mpq(3)]) for other in (1, 2))
    assert univariate.monic_gcd(first, second) == shared
    assert univariate.monic_gcd(first, [mpq(5), mpq(1)]) == [1]
