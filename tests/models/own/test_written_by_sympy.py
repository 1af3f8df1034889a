"""An independent writer: random rows that SymPy prints, decorated as people paste them."""

import random
import re

import pytest
import sympy

from exactlp.errors import InputError
from exactlp.models import load_claim
from exactlp.models.polynomials.rows import rows_of

K, O, GAMMA = sympy.symbols("K O gamma")
MULTIPLIERS = sympy.symbols("y y_1 mu lam y_top")
LABELS = ["(2)", "(3.1)", "(12a)", "(iv)", "[7]", "(A2)", "(*)", r"\tag{2}", r"\nonumber", r"\label{eq:row}"]
REMARKS = ["holds", "for all K", "(by Lemma 3)", "and so on", "always", r"\text{for all}", "QED", "q"]
GAPS = [" ", "    ", r" \quad ", r",\qquad ", " & ", "\t", ". "]
HARMLESS = [
    lambda text: text,
    lambda text: f"  ${text}$ ",
    lambda text: text.replace("**", "^").replace("*", " · ").replace("-", "−").replace(">=", "≥"),
    lambda text: text.replace("**2", "²").replace("^{2}", "²").replace(r"\gamma", "γ").replace("gamma", "γ"),
    lambda text: re.sub("[KO]", r"\g<0>_e", text),
    lambda text: re.sub(r"(>=|\\geq)", "\n  &\\1", text),
    lambda text: text.replace(" ", "\u00a0"),
]


def polynomial(chance, depth):
    if not depth:
        return chance.choice([K, O, K, O, sympy.Rational(chance.randint(1, 9), chance.choice([1, 1, 2, 3]))])
    first, second = polynomial(chance, depth - 1), polynomial(chance, chance.randrange(depth))
    return chance.choice([first + second, first - second, first * second, first**2])


def random_row(chance):
    multiplier = chance.choice(MULTIPLIERS)
    left = multiplier * (K - O) * (polynomial(chance, 1) ** 2 + 1) + GAMMA * O ** chance.randint(1, 3)
    right = polynomial(chance, 3)
    return sympy.Ge(chance.choice([left, sympy.expand(left)]), right, evaluate=False)


def read_back(text):
    """The row as we read it, in SymPy's terms; None if it is refused."""
    try:
        (row,) = rows_of(load_claim({"inequality": text}))
    except InputError:
        return None
    factors = [1, *map(sympy.Symbol, row.parts)]
    return sum(
        factor * sympy.Rational(str(value)) * K**k * O**o
        for factor, poly in zip(factors, row.polys, strict=True)
        for (k, o), value in poly.terms.items()
    )


def with_escapes_taken(text):
    escapes = {"n": "\n", "t": "\t", "f": "\f", "r": "\r", "b": "\b"}
    return re.sub(r"\\([ntfrb])", lambda match: escapes[match[1]], text)


@pytest.mark.parametrize("write", [str, sympy.latex])
def test_rows_read_back_equal_or_are_refused(write):
    chance, accepted = random.Random(12), 0
    for _ in range(120):
        row = random_row(chance)
        meant = sympy.expand(row.lhs - row.rhs)
        plain = chance.choice(HARMLESS)(write(row))
        gap = chance.choice(GAPS)
        decorated = [
            plain + gap + chance.choice(LABELS),
            plain + gap + chance.choice(REMARKS),
            chance.choice([*LABELS, "Hence", "Row", "2."]) + gap + plain,
        ]
        for text in (plain, *decorated, *map(with_escapes_taken, [plain, *decorated])):
            assert read_back(text) in (None, meant), text
        accepted += read_back(plain) is not None
    assert accepted >= (120 if write is str else 85)  # LaTeX sets the word `lam` after a space.
