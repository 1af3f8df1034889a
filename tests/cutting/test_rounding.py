import random
from fractions import Fraction
from itertools import product

import pytest
from gmpy2 import mpq

import exactlp
from exactlp.cutting.decimal_faces import DecimalFace
from exactlp.models.polynomials.linear import Linear


def is_decimal(value):
    return (value * 10**30).denominator == 1


@pytest.mark.parametrize(
    ("rows", "keys", "digits", "expected"),
    [
        (["gamma >= y + 70*z - 20", "gamma >= 22 - y - 70*z", "y <= 1/3"], {}, 1, "1"),
        (["gamma >= 1", "3*y + 7*z >= 1", "3*y + 7*z <= 1", "y >= 1/9", "z >= 1/17"], {}, 0, "1"),
        (["gamma >= 3*y", "gamma >= 2 - 3*y"], {}, 1, "11/10"),
        (["gamma >= 7*y", "gamma <= 7*y", "gamma >= 1"], {}, 1, "14/10"),
        (["gamma >= 7*y", "gamma <= 7*y", "gamma <= 1"], {"maximize": "gamma"}, 2, "98/100"),
        (["gamma >= 1", "(3*y + 7*z - 1)*(K - O) + (gamma - 1)*O >= 0", "y >= 1/7"], {}, 2, "1"),
        (["gamma + (y - sqrt(2))*(K - O) >= 1 where K + O <= 1"], {}, 3, "1001/1000"),
    ],
)
def test_digits_is_least_where_equations_bind_the_multipliers(rows, keys, digits, expected):
    result = exactlp.bound(claim={"inequality": rows, **keys}, digits=digits)
    assert (result.verdict, result.gamma) == ("proved", Fraction(expected))
    assert result.optimum.is_least_decimal
    assert all(map(is_decimal, result.values.values()))


def test_rows_that_no_decimals_satisfy_are_not_said_to_be_infeasible():
    result = exactlp.bound(claim={"inequality": ["gamma >= 1", "3*y >= 1", "3*y <= 1"]}, digits=2)
    assert (result.verdict, result.limit, result.optimum.is_least_decimal) == ("undecided", 1, False)


def test_a_level_that_is_not_ruled_out_is_not_called_least(monkeypatch):
    monkeypatch.setattr("exactlp.cutting.facial_reduction._ROUNDS", 0)
    result = exactlp.bound(claim={"inequality": ["gamma >= 3*y + 3*z", "gamma >= 2 - 3*y - 3*z"]}, digits=1)
    assert result.optimum.is_least_decimal
    rows = ["gamma >= 1", "3*y + gamma >= 2", "3*y - gamma <= 0"]
    result = exactlp.bound(claim={"inequality": rows}, digits=1)
    assert (result.gamma, result.optimum.is_least_decimal) == (Fraction(11, 10), False)


@pytest.mark.parametrize("seed", range(40))
def test_a_face_has_decimals_just_when_its_congruences_have_a_solution(seed):
    """With forms 9*u = ... and 9*v = ... in x and y, only the residues of x and y modulo 9 matter."""
    rng = random.Random(seed)
    lines = [[rng.choice([0, 1, 2, 3, 3, 6, 6]) for _ in range(3)] for _ in range(2)]
    forms = [
        Linear(mpq(c), {"x": mpq(a), "y": mpq(b), name: mpq(-9)})
        for name, (a, b, c) in zip("uv", lines, strict=True)
    ]
    residues = product(range(9), repeat=2)
    exists = any(all((a * x + b * y + c) % 9 == 0 for a, b, c in lines) for x, y in residues)
    face = DecimalFace("xyuv")
    assert face.restrict(forms) == exists
    if exists:
        values = face.short_values({"x": mpq(1, 3), "y": mpq(2, 7)}, mpq(1, 1000))
        assert abs(values["x"] - mpq(1, 3)) <= mpq(1, 1000)
        assert all(map(is_decimal, values.values()))
        assert not any(form(values) for form in forms)
