"""Formulas against closed forms from the literature, and against `bound` at seeded values."""

import random
from functools import cache
from itertools import pairwise

import pytest
from gmpy2 import mpq

import exactlp
from exactlp.exact import approximate, sqrt
from exactlp.language import evaluate, parse

MODELS = {
    "affine poa": ({"measure": "poa"}, "epsilon", "0..3"),
    "quadratic poa": ({"measure": "poa", "degree": 2}, "epsilon", "0..2"),
    "cubic poa": ({"measure": "poa", "degree": 3}, "epsilon", "0..2"),
    "perceived poa": ({"measure": "poa", "latency": "x", "perceived": "2*x - 1"}, "epsilon", "0..1"),
    "weighted poa": ({"measure": "poa", "weighted": True}, "epsilon", "0..2"),
    "affine pos": ({"measure": "pos"}, "epsilon", "0..2"),
    "weighted pos": ({"measure": "pos", "weighted": True}, "epsilon", "0..2"),
    "affine walk": ({"measure": "walk"}, "epsilon", "0..1"),
    "cubic walk": ({"measure": "walk", "degree": 3}, "epsilon", "0..1/2"),
    "weighted walk": ({"measure": "walk", "weighted": True}, "epsilon", "0..2"),
    "altruism": ({"claim": "library/altruism"}, "a", "0..2"),
    "bernoulli": ({"claim": "library/bernoulli"}, "p", "0..1"),
}


@cache
def formula_of(title):
    options, name, span = MODELS[title]
    return exactlp.formula(**options, vary={name: span})


def value_of(text, name, value):
    return evaluate(parse(text), {name: value})


def samples_in(piece, seed):
    """Its ends where they are rational, and two seeded values inside."""
    low, high = approximate(piece.start, 30), approximate(piece.end, 30)
    chance = random.Random(seed)
    inside = [low + (high - low) * mpq(chance.randint(1, 99), 100) for _ in range(2)]
    values = [end for end in (piece.start, piece.end) if isinstance(end, mpq)] + inside
    return [value for value in dict.fromkeys(values) if piece.holds(value)]


@pytest.mark.parametrize("title", MODELS)
def test_each_piece_agrees_with_bound(title):
    options, name, _ = MODELS[title]
    formula = formula_of(title)
    assert formula.verdict == "proved"
    assert all(left.end == right.start for left, right in pairwise(formula.pieces))
    for piece in formula.pieces:
        for value in samples_in(piece, title):
            at_value = {"set": {name: value}} if "claim" in options else {name: value}
            assert value_of(piece.gamma, name, value) == exactlp.bound(**options, **at_value).gamma


@pytest.mark.parametrize("title", MODELS)
def test_the_printed_values_satisfy_the_rows(title):
    options, name, _ = MODELS[title]
    piece = formula_of(title).pieces[-1]
    value = samples_in(piece, title)[-1]
    values = {key: value_of(text, name, value) for key, text in piece.values.items()}
    if "claim" in options:
        verification = exactlp.verify(options["claim"], set={name: value, **values})
    else:
        verification = exactlp.verify({**options, name: value, "values": values})
    assert verification.verdict == "proved"


def test_affine_poa_is_the_papers_theorem():
    pieces = formula_of("affine poa").pieces
    assert len(pieces) == 4
    for z, piece in enumerate(pieces, start=1):
        assert piece.gamma == f"{z * z + 3 * z + 1}*(1 + epsilon)/({2 * z} - epsilon)"
        assert 1 + piece.start == max(mpq(z * z, z + 1), 1)


@pytest.mark.parametrize("epsilon", [mpq(0), mpq(1, 7), mpq(2)])
def test_weighted_poa_is_the_square_of_psi(epsilon):
    formula, e = formula_of("weighted poa"), 1 + epsilon
    psi = (e + sqrt(e * e + 4 * e)) / 2
    assert len(formula.pieces) == 1
    assert formula.at(epsilon) == psi * psi


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("affine pos", [(0, 1, "(1 + sqrt(3))/(epsilon + sqrt(3))"), (1, 2, "1")]),
        ("weighted pos", [(0, 1, "2/(1 + epsilon)"), (1, 2, "1")]),
        ("altruism", [(0, 1, "(5 + 4*a)/(2 + a)"), (1, 2, "2 + a")]),
    ],
)
def test_pieces_print_as_in_a_paper(title, expected):
    assert [(piece.start, piece.end, piece.gamma) for piece in formula_of(title).pieces] == expected


def test_bernoulli_jumps_at_zero_and_breaks_at_a_cubic_root():
    alone, first, middle, last = formula_of("bernoulli").pieces
    assert (alone.start, alone.end, alone.gamma) == (0, 0, "1")
    assert (first.start, first.end, first.gamma, first.excluded) == (0, mpq(1, 4), "4/3", ("from",))
    assert middle.gamma == "(1 + p + sqrt(p*(2 + p)))/(1 - p + sqrt(p*(2 + p)))"
    assert 8 * middle.end**3 + 4 * middle.end**2 == 1
    assert last.gamma == "(1 + 2*p + 2*p^2)/(1 + p)"


@pytest.mark.parametrize(
    ("span", "ends"),
    [("1/3..5/4", ["1/3", "5/4"]), ("1/3..1/3", ["1/3", "1/3"]), ("sqrt(2) - 1..1", ["-1 + sqrt(2)", "1"])],
)
def test_a_range_within_one_piece_gives_one_piece(span, ends):
    (piece,) = exactlp.formula("poa", vary=f"epsilon={span}").pieces
    assert [str(piece.start), str(piece.end)] == ends
    assert value_of(piece.gamma, "epsilon", piece.start) == exactlp.bound("poa", epsilon=piece.start).gamma


def test_a_stretch_that_needs_a_cubic_root_costs_no_other():
    formula = exactlp.formula("walk", degree=2, vary="epsilon=1/10..1/2")
    before, unnamed, after = formula.pieces
    assert [piece.verdict for piece in formula.pieces] == ["proved", "undecided", "proved"]
    assert (unnamed.start, unnamed.end) == (before.end, after.start)
    assert "degree 3" in unnamed.reason
    assert formula.exit_status == 3
    # Just inside each of its ends the bound is a cubic irrational, so no more could have been named.
    for value in (unnamed.start + mpq(1, 10**4), approximate(unnamed.end, 20) - mpq(1, 10**4)):
        assert len(exactlp.bound("walk", degree=2, epsilon=mpq(value)).gamma.minpoly) == 4
        assert formula.at(value) is None
    assert exactlp.check(formula.certificate).verdict == "valid"
