"""Each of Python's operations on an Algebraic is exact, or raises. The reference is mpmath at 400 digits."""

import base64
import copy
import math
import operator
import pickle
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq, fmpz
from gmpy2 import mpfr, mpq, mpz

from exactlp import Algebraic, InputError, number
from exactlp.exact import Poly, enclose, sqrt
from exactlp.formulas.rational_function import RationalFunction

sympy = pytest.importorskip("sympy")
mp = pytest.importorskip("mpmath").mp.clone()
mp.dps = 400

GAMMA = 2 + sqrt(5)
GENERATORS = [
    (sqrt(2), mp.sqrt(2)),
    (sqrt(5), mp.sqrt(5)),
    (number("root(x^3 - 3, 1)"), mp.cbrt(3)),
    (number("root(x^3 - 3x + 1, 0)"), 2 * mp.cos(4 * mp.pi / 9)),
]
ARITHMETIC = [operator.add, operator.sub, operator.mul, operator.truediv, operator.mod]
ORDER = [operator.lt, operator.le, operator.gt, operator.ge, operator.eq, operator.ne]
WHOLE_TYPES = [int, mpz, fmpz, np.int8, np.int64, sympy.Integer, float, np.float32, mpfr]
FRACTION_TYPES = [Fraction, mpq, fmpq, sympy.Rational, lambda p, q: Decimal(p) / q]
FLOAT_TYPES = [float, np.float32, np.float64, np.longdouble, mpfr]


def irrational(rng):
    """A random irrational, and the same number in mpmath."""
    exact, rough = rng.choice(GENERATORS)
    a, b, c = rng.randint(-30, 30), rng.choice([-1, 1]) * rng.randint(1, 30), rng.randint(1, 9)
    return (a + b * exact) / c, (a + b * rough) / c


def operands(rng):
    """Non-zero numbers of every type that a user may have, each with its value in mpmath."""
    top, bottom = rng.choice([-1, 1]) * rng.randint(1, 99), rng.choice([2, 5, 8, 10])
    yield from [(kind(top), mp.mpf(top)) for kind in WHOLE_TYPES]
    yield from [(kind(top, bottom), mp.mpf(top) / bottom) for kind in FRACTION_TYPES]
    yield from [(True, mp.mpf(1)), irrational(rng), irrational(rng)]


def agrees(value, expected):
    assert type(value) in (mpq, Algebraic)
    low, _ = enclose(value, 1200)
    return abs(mp.mpf(int(low.numerator)) / int(low.denominator) - expected) < mp.mpf(10) ** -300


def as_fraction(rough):
    return Fraction(mp.nstr(rough, 390))


@pytest.mark.parametrize("seed", range(25))
def test_operations_with_every_type_on_either_side(seed):
    rng = random.Random(seed)
    x, rough_x = irrational(rng)
    for y, rough_y in operands(rng):
        sides = [(x, y, rough_x, rough_y)]
        if not isinstance(y, sympy.Basic):  # On the left, SymPy answers with an expression of its own.
            sides.append((y, x, rough_y, rough_x))
        for left, right, rough_left, rough_right in sides:
            for operation in ARITHMETIC:
                assert agrees(operation(left, right), operation(rough_left, rough_right)), (operation, y)
            for relation in ORDER:
                assert relation(left, right) == relation(rough_left, rough_right)
            assert left // right == int(mp.floor(rough_left / rough_right))
            if not isinstance(left, np.generic):  # Older NumPy raises, without asking the other operand.
                assert divmod(left, right) == (left // right, left % right)


@pytest.mark.parametrize("seed", range(25))
def test_powers(seed):
    rng = random.Random(seed)
    x, rough = irrational(rng)
    whole = rng.randint(-9, 9)
    for kind in [*WHOLE_TYPES, Fraction, Decimal]:
        assert agrees(x ** kind(whole), rough**whole)
    top, bottom = rng.randint(-5, 5), rng.randint(2, 6)
    for kind in FRACTION_TYPES[:4]:
        assert agrees(abs(x) ** kind(top, bottom), abs(rough) ** (mp.mpf(top) / bottom))
    for kind in [*FLOAT_TYPES, Decimal]:
        assert agrees(abs(x) ** kind(top / 4), abs(rough) ** (mp.mpf(top) / 4))


@pytest.mark.parametrize("seed", range(60))
def test_conversions_at_every_size(seed):
    rng = random.Random(seed)
    x, rough = irrational(rng)
    size = rng.choice([0, 0, 3, -3, 40, -40, 300, -300, -315, -322, -330])
    x, rough = x * mpq(10) ** size, rough * mp.mpf(10) ** size
    near = as_fraction(rough)
    for convert in [int, bool, float, complex, round, math.trunc, math.floor, math.ceil]:
        assert repr(convert(x)) == repr(convert(near)), convert
    for places in (-41, -2, 0, 3, 50):
        assert round(x, places) == round(near, places)
        assert isinstance(round(x, places), mpq)
    for operation in (operator.neg, operator.pos, abs):
        assert agrees(operation(x) / mpq(10) ** size, (operation(rough) / mp.mpf(10) ** size))
    assert pickle.loads(pickle.dumps(x)) == copy.copy(x) == copy.deepcopy(x) == x
    assert hash(x + sqrt(7) - sqrt(7)) == hash(x)
    for specification in (".50f", "+,.45f", ".40%"):
        assert format(x, specification) == format(Decimal(mp.nstr(rough, 390)), specification)
    mantissa, exponent = f"{Decimal(mp.nstr(rough, 390)):.60e}".split("e")
    assert f"{x:.60e}" == f"{mantissa}e{int(exponent):+03d}"


def test_formats_are_those_of_a_float_that_is_close_enough():
    rng = random.Random(0)
    choices = [
        ["", "", "<", ">", "^", "=", "*<", "0>", "0=", "\n^", "_="],
        ["", "+", "-", " "],
        ["", "z"],
        ["", "#"],
        ["", "0"],
        ["", "1", "12", "13", "14", "15"],
        ["", ",", "_"],
        ["", ".0", ".1", ".3", ".8"],
        "eEfFgG%",
    ]
    for _ in range(4000):
        near = rng.choice([rng.uniform(-1, 1), 0.99999999997, -0.99996]) * 10.0 ** rng.randint(-7, 9)
        mantissa, exponent = math.frexp(near)
        near = math.ldexp(int(mantissa * 2**44) | 1, exponent - 44)  # So that 100 times it is a float too.
        specification = "".join(map(rng.choice, choices))
        x = mpq(near) * (1 + sqrt(2) / 10**60)
        assert format(x, specification) == format(near, specification), specification


def test_formats_without_a_type_and_wrong_ones():
    assert [f"{GAMMA}", f"{GAMMA:13}", f"{GAMMA:.<13}", f"{GAMMA:.3}"] == [
        "2 + sqrt(5)",
        "  2 + sqrt(5)",
        "2 + sqrt(5)..",
        "4.24",
    ]
    assert f"{GAMMA * 10**6000:,.0f}".startswith("4,236,067,977,499,789,696,409,")
    for specification in ("d", "x", "s", "+", ".f", ".3ff", ".1000000f"):
        with pytest.raises(ValueError, match=r"format|limit"):
            format(GAMMA, specification)


def test_rounding_next_to_a_tie():
    tiny = (sqrt(2) - 1) ** 400
    halfway = 1 + mpq(1, 2**53)
    assert (float(halfway - tiny), float(halfway + tiny)) == (1.0, math.nextafter(1.0, 2))
    assert (round(mpq(5, 2) - tiny), round(mpq(5, 2) + tiny)) == (2, 3)
    assert (f"{mpq(1, 8) - tiny:.2f}", f"{mpq(1, 8) + tiny:.2f}") == ("0.12", "0.13")
    assert (int(3 - tiny), int(tiny - 3), (3 - tiny) // 1, (-tiny) // 1) == (2, -2, 2, -1)
    overflow = 2**1024 - 2**970
    assert float(overflow - tiny) == math.nextafter(math.inf, 0)
    with pytest.raises(OverflowError):
        float(overflow + tiny)


def test_roots_fall_into_the_smallest_field():
    assert GAMMA ** Fraction(1, 3) == (1 + sqrt(5)) / 2
    assert GAMMA**0.5 == sqrt(GAMMA) == number("root(x^4 - 4x^2 - 1, 2)")
    assert repr(sqrt(8) ** Fraction(2, 3)) == "mpq(2,1)"
    assert (sqrt(2) ** Fraction(2, 101)).minpoly == (-2, *[0] * 100, 1)
    for size in (mpq(10) ** 900, mpq(10) ** -900):
        assert ((GAMMA * size) ** Fraction(1, 4)) ** 4 == GAMMA * size


@pytest.mark.parametrize(
    ("base", "exponent", "cause"),
    [
        (GAMMA, 1 / 3, "write a Fraction"),
        (GAMMA, 0.1, "write a Fraction"),
        (GAMMA, Fraction(1, 53), "degree 101"),
        (GAMMA, Fraction(1, 500), "degree 101"),
        (GAMMA, Fraction(1, 10**30), "degree 101"),
        (GAMMA, Fraction(100001, 2), "5000 digits"),
        (GAMMA, 10**30, "limit"),
        (GAMMA, -1e30, "limit"),
        (GAMMA, math.inf, "finite"),
        (GAMMA, Decimal("NaN"), "finite"),
        (-GAMMA, 0.5, "negative"),
        (-GAMMA, Fraction(1, 3), "negative"),
    ],
)
def test_a_power_that_cannot_be_exact_is_refused(base, exponent, cause):
    with pytest.raises(InputError, match=cause):
        base**exponent


def test_an_irrational_exponent_and_a_modulus_are_refused():
    # A Fraction hands itself over as a float, which here is 1.0.
    for base in (2, 2.0, mpq(2), mpz(2), Decimal(2), np.int64(2), GAMMA, 1 + Fraction(1, 10**30)):
        with pytest.raises(TypeError):
            base**GAMMA
    with pytest.raises(TypeError, match="modulus"):
        pow(GAMMA, 2, 5)


@pytest.mark.parametrize("other", [*(kind(0.1) for kind in FLOAT_TYPES), 1e23, math.nan, 1j, "1", None])
def test_arithmetic_refuses_what_is_not_exact(other):
    for operation in [*ARITHMETIC, operator.floordiv, divmod]:
        for left, right in [(GAMMA, other), (other, GAMMA)]:
            with pytest.raises(TypeError):
                operation(left, right)


@pytest.mark.parametrize("zero", [0, False, 0.0, mpq(0), Fraction(0), Decimal(0), fmpz(0)])
def test_division_by_zero(zero):
    for operation in (operator.truediv, operator.floordiv, operator.mod, divmod):
        with pytest.raises(ZeroDivisionError):
            operation(GAMMA, zero)


@pytest.mark.parametrize("kind", [*FLOAT_TYPES, Decimal])
def test_order_against_floats_is_exact(kind):
    tiny = (sqrt(2) - 1) ** 400
    assert mpq(3, 8) - tiny < kind(0.375) < mpq(3, 8) + tiny
    assert kind("-inf") < GAMMA * 10**400 < kind("inf")
    assert [relation(GAMMA, kind("nan")) for relation in ORDER] == [False] * 5 + [True]


@pytest.mark.parametrize("other", [None, "", "5", [], 1j])
def test_there_is_no_order_against_other_things(other):
    assert other != GAMMA
    with pytest.raises(TypeError):
        operator.gt(GAMMA, other)


def test_with_a_sympy_expression_the_result_is_sympys():
    same = 2 + sympy.sqrt(5)
    assert GAMMA - sympy.sqrt(5) == 2
    assert sympy.Rational(1, 2) * GAMMA == same / 2
    assert operator.eq(GAMMA, same)


def test_a_stored_pickle_opens():
    stored = (
        "gASVxwAAAAAAAACMF2V4YWN0bHAuZXhhY3QuYWxnZWJyYWljlIwQZnJvbV9jb29yZGluYXRlc5STlIwTZXhhY3RscC5leGFj"
        "dC5maWVsZJSMBUZpZWxklJOUSvv///9LAEsBh5SMC2dtcHkyLmdtcHkylIwLZnJvbV9iaW5hcnmUk5RDCAMBAQAAAAIBlIWU"
        "UpRoCUMIAwEBAAAAAwGUhZRSlIaUhpRSlGgJQwgDAQEAAAACAZSFlFKUaAlDCAMBAQAAAAEBlIWUUpSGlIaUUpQu"
    )
    assert pickle.loads(base64.b64decode(stored)) == GAMMA


def test_negative_powers_of_polynomials_and_quotients():
    with pytest.raises(ValueError, match="negative power"):
        Poly.variables(1)[0] ** -1
    assert (RationalFunction.variable() ** -2)(3) == mpq(1, 9)
