import subprocess
import sys

import pytest
import sympy
from sympy import Rational, sqrt

import exactlp
from exactlp.errors import InputError

K, O, x, y, gamma, j = sympy.symbols("K O x y gamma j")


def test_rows_latencies_and_values():
    row = y * (K**2 - O * (K + 1)) + gamma * O**2 >= K**2
    assert exactlp.bound(claim={"inequality": row}).gamma == exactlp.number("5/2")
    claim = {
        "inequality": [row],
        "where": (O >= 1) & (K <= 9),
        "values": {gamma: Rational(5, 2), y: Rational(3, 2)},
    }
    assert exactlp.verify(claim).verdict == "proved"
    assert exactlp.verify(claim, set={gamma: Rational(249, 100)}).verdict == "refuted"
    assert exactlp.bound("walk", latency=[1, x, x**2, x**3]).gamma == exactlp.number("17929/34")
    assert (
        exactlp.bound("poa", epsilon=sqrt(2) - 1).gamma == exactlp.bound("poa", epsilon="sqrt(2) - 1").gamma
    )


def test_templates_and_sums():
    l = sympy.Function("l")
    row = y * (sympy.Sum(l(j), (j, 1, K)) - O * l(K + 1)) + gamma * O * l(O) >= K * l(K)
    assert sympy.sympify(exactlp.bound(claim={"degree": 1, "inequality": row}).gamma) == 2 + sqrt(5)


@pytest.mark.parametrize(
    "value",
    [
        Rational(-17929, 34),
        -2 * sqrt(3) + 1,
        1 / sqrt(2) ** 3,
        (1 - sqrt(5)) ** -2,
        sympy.cbrt(2),
        sympy.GoldenRatio,
        sympy.CRootOf(x**3 - 4 * x + 1, 1),
    ],
)
def test_numbers_go_there_and_back(value):
    back = sympy.sympify(exactlp.number(value))
    assert not back.atoms(sympy.Float)
    assert sympy.minimal_polynomial(back, x) == sympy.minimal_polynomial(value, x)
    assert abs((back - value).evalf(30, chop=True)) < 1e-25


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (0.5 * K >= O, "not exact"),
        (sympy.pi * K >= O, "no real algebraic"),
        (sympy.log(K) >= O, "no polynomial"),
        (sympy.Ge(2, 1), "has decided"),
    ],
)
def test_what_is_not_exact_is_refused(row, cause):
    with pytest.raises(InputError, match=cause):
        exactlp.verify({"inequality": row})


@pytest.mark.parametrize("imports", ["sympy, exactlp", "exactlp, sympy"])
def test_a_rational_is_exact_in_either_order_of_import(imports):
    script = f"import {imports}; print(sympy.sympify(exactlp.linprog([1], bounds=('1/3', 1)).fun))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "1/3\n"


def test_the_import_hook_stays_until_sympy_has_loaded_and_no_longer():
    script = """
import importlib.util, sys, exactlp
def hooks():
    return sum(type(finder).__module__.startswith("exactlp") for finder in sys.meta_path)
importlib.util.find_spec("sympy")
before = hooks()
import sympy
print(before, hooks(), sympy.sympify(exactlp.number("1/3")))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "1 0 1/3\n"
