import contextlib
import random
from decimal import Decimal
from fractions import Fraction

import pytest
from flint import fmpq

from exactlp.errors import InputError
from exactlp.exact import Poly, sqrt
from exactlp.language import evaluate, parse, read_number

K, O = Poly.variables(2)
NAMES = {"K": K, "O": O, "gamma": 7, "y": 3}


def value(text):
    return evaluate(parse(text), NAMES, {0, 1})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.318", Fraction(159, 500)),
        ("1e-3 + .5 + 2.", Fraction(2501, 1000)),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2**-1", Fraction(1, 2)),
        ("1/2/4", Fraction(1, 8)),
        ("3 − 2×4 · 2 ÷ 8", 1),
        ("K² − 10⁻²", K**2 - Fraction(1, 100)),
        ("γO^{2}", 7 * O**2),
        (r"\gamma \cdot O_e^2 - K_{e}", 7 * O**2 - K),
        (r"$\frac{369}{34}\left(K_e+1\right)$", (K + 1) * 369 / 34),
        (r"\frac{K_e(K_e+1)}{2}-(K_e+1)O_e", K * (K + 1) / 2 - (K + 1) * O),
        ("K_eO_e + yK_e", K * O + 3 * K),
        ("2K + y(K+1)(O+1)", 2 * K + 3 * (K + 1) * (O + 1)),
        ("𝐾 + 𝛾", K + 7),
        ("2 + √5", 2 + sqrt(5)),
        (r"2\sqrt{3}K", 2 * sqrt(3) * K),
        ("SQRT(4)\u00a0+ 1", 3),
        ("sum(j^3, j, 1, K)", (K * (K + 1) / 2) ** 2),
        ("sum(sum(i, i, 1, j), j, 1, K)", K * (K + 1) * (K + 2) / 6),
        ("sum(1/j, j, 1, 4)", Fraction(25, 12)),
        ("sum(j, j, 3, 1)", 0),
        ("sum(1, j, K + 1, K + O)", O),
    ],
)
def test_reads_and_prints(text, expected):
    assert value(text) == expected
    assert value(str(parse(text))) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("527,324", "comma is ambiguous"),
        ("1/2K", "ambiguous"),
        ("1/2(K+1)", "ambiguous"),
        ("√5K", "ambiguous"),
        (r"2\frac{1}{2}", "ambiguous"),
        ("1 000", "operator is missing"),
        ("(K + 1", "expected '\\)'"),
        ("K +", "ends too soon"),
        ("", "ends too soon"),
        ("gama", "did you mean 'gamma'"),
        ("1/(K - K)", "division by zero"),
        ("1/K", "not a polynomial"),
        ("2^K", "not a polynomial"),
        ("2^0.5", "use sqrt"),
        ("sqrt(-1)", "negative"),
        ("log(K)", "not supported"),
        ("sum(j, j, O + 1, K)", "runs backwards"),
        ("sum(j, j, 1, K/2)", "must be integers"),
        ("sum(K, K, 1, 3)", "already in use"),
        ("root(x^2 + 1, 0)", "nearest real root"),
        ("root(x^2 - 2, 0)", "nearest real root"),
        ("__import__('os')", "cannot read"),
        ("9^9^9^9", "limit"),
        ("1e999999999", "limit"),
        ("K^1000000000", "limit"),
        ("(K + O + 1)^5000", "limit"),
        ("sum(j, j, 1, 10^12)", "limit"),
        ("sqrt(10^9000 + 1)", "limit"),
        pytest.param("(" * 100_000 + "1" + ")" * 100_000, "limit", id="parentheses"),
        pytest.param("-" * 1000 + "1", "limit", id="signs"),
        pytest.param("√" * 1000 + "2", "after the square root", id="roots"),
        pytest.param("+".join(["9^99999"] * 5000), "limit", id="work"),
    ],
)
def test_refuses_and_names_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        value(text)


def test_sums_need_integer_loads():
    with pytest.raises(InputError, match="must be integers"):
        evaluate(parse("sum(j, j, 1, K)"), NAMES, ())


def test_python_numbers():
    for given in (Fraction(1, 4), Decimal("0.25"), fmpq(1, 4), "1/4"):
        assert read_number(given) == Fraction(1, 4)
    assert read_number("1" + "0" * 9000) == 10**9000
    for bad in (0.1, float("nan"), True, None, [1], Decimal("inf")):
        with pytest.raises(InputError):
            read_number(bad)


@pytest.mark.parametrize(
    "form",
    [
        {"minpoly": ["-2", "0", "1"], "interval": ["-2", "2"]},
        {"minpoly": ["-2", "0", "1"], "interval": ["2", "3"]},
        {"minpoly": ["0"], "interval": ["0", "1"]},
        {"minpoly": ["-2", "0", "1"]},
        {"minpoly": ["-2", "0", "1"], "interval": ["1", "2"], "text": "sqrt(3)"},
    ],
)
def test_an_irrational_in_json_must_name_one_number(form):
    with pytest.raises(InputError):
        read_number(form)


def test_random_text_is_read_consistently_or_refused():
    pieces = [*"KOy+-*/^()(),. 1209√²{}", "sqrt(", "sum(", "root(", r"\frac", "1e", "j", "x", "_e"]
    chance, read = random.Random(1), 0
    for _ in range(8000):
        text = "".join(chance.choices(pieces, k=chance.randint(1, 8)))
        found = None
        with contextlib.suppress(InputError):
            found = value(text)
        if found is not None:
            read += 1
            assert value(str(parse(text))) == found
    assert read > 300
