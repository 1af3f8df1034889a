"""The short ways to a number's polynomial, interval and text, against SymPy and the general ways."""

import pytest
import sympy
from gmpy2 import mpq

import exactlp
from exactlp.exact import Poly, univariate
from exactlp.exact.field import fields_of
from exactlp.exact.quotients import short_quotient
from exactlp.exact.roots import real_roots

DEGREE = 12
MINPOLY = [11, -12 * 2**11, *[0] * (DEGREE - 2), 1]
SMALL, LARGE = real_roots(MINPOLY)

FUNCTIONS = {
    "a quotient": lambda t: (3 * t + 1) / (2**40 * t - 7),
    "conjugates that agree to 30 decimals": lambda t: -(10**30 * t + 1) / (3 * 10**30 * t - 1),
    "a quotient of quadratics": lambda t: (t**2 - 5) / (999 * t**2 + t + 1),
    "no short quotient": lambda t: t**6 + 2 * t**5 - 3,
}


def test_a_quotient_is_found_again():
    value = (3 * LARGE + 1) / (2**40 * LARGE**2 - 7)
    top, bottom = short_quotient(value.field, value.element)
    assert (top.coeffs(), bottom.coeffs()) in [([1, 3], [-7, 0, 2**40]), ([-1, -3], [7, 0, -(2**40)])]
    assert short_quotient(value.field, (value + LARGE**6).element) is None


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize("theta", [SMALL, LARGE], ids=["small", "large"])
def test_the_polynomial_interval_and_text_name_the_number(name, theta):
    value = FUNCTIONS[name](theta)
    t, x = sympy.symbols("t x")
    top, bottom = sympy.fraction(sympy.together(FUNCTIONS[name](t)))
    norm = sympy.Poly(sympy.resultant(sympy.Poly(MINPOLY[::-1], t).as_expr(), x * bottom - top, t), x)
    assert sympy.Poly(value.minpoly[::-1], x).monic() == norm.monic()
    assert norm.primitive()[1].LC() in (value.minpoly[-1], -value.minpoly[-1])

    intervals = [field.interval for field in fields_of(value.minpoly)]
    assert [value.interval] == [(low, high) for low, high in intervals if low < value < high]
    assert exactlp.number(str(value)) == value


def test_a_number_of_a_subfield_has_its_own_polynomial_and_real_roots():
    theta = real_roots([-2, *[0] * 11, 1])[-1]
    assert (1 / theta**3).minpoly == (-1, 0, 0, 0, 2)
    assert str(theta**4) == "root(x^3 - 2, 1.259921049894)"


@pytest.mark.parametrize("by", [mpq(1), mpq(-7, 3)])
def test_a_shift_in_a_field_is_a_substitution(by):
    line = [LARGE / 5, mpq(0), 1 / (LARGE + 1), mpq(2, 3), LARGE**3, mpq(0)]
    (x,) = Poly.variables(1)
    moved = Poly(1, {(power,): value for power, value in enumerate(line)})(x + by)
    assert univariate.shifted(line, by) == [*moved.coefficients(0), 0]
