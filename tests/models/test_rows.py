"""The rows against the formulas that define them, written out here on fractions."""

from fractions import Fraction
from itertools import product

import pytest

from exactlp.models import load_claim, pair_slacks, walk_terms

GAMMA, Y, Z = Fraction(41, 7), Fraction(5, 3), Fraction(2, 9)


def expected_part(measure, weighted, e, power, K, O):
    discount = (e - 1) / e if measure == "pos" else 0

    def cost(k):
        return k**power - discount

    def S(k):
        return sum(cost(j) for j in range(1, k + 1))

    if weighted:
        return Y * (
            Fraction(K ** (power + 1), power + 1 if measure == "walk" else 1) - e * O * (K + O) ** power
        )
    if measure == "pos":
        return Y * (S(K) - S(O)) + Z * (K * cost(K) - O * cost(K + 1))
    return Y * ((K * cost(K) if measure == "poa" else S(K)) - e * O * cost(K + 1))


@pytest.mark.parametrize(
    ("measure", "weighted", "degree", "epsilon"),
    [
        *product(["poa", "walk"], [False, True], [4], [0, Fraction(2, 5)]),
        ("pos", False, 4, 0),
        ("pos", False, 1, Fraction(2, 5)),
    ],
)
def test_every_term_has_its_row(measure, weighted, degree, epsilon):
    values = {"gamma": GAMMA, "y": Y} | ({"z": Z} if measure == "pos" else {})
    keys = {"measure": measure, "weighted": weighted, "degree": degree, "epsilon": epsilon, "values": values}
    slacks = pair_slacks(load_claim(keys))
    assert len(slacks) == degree + 1
    for (power, slack), K, O in product(enumerate(slacks), range(7), range(7)):
        part = expected_part(measure, weighted, 1 + Fraction(epsilon), power, K, O)
        assert slack.poly(K, O) == part + GAMMA * O ** (power + 1) - K ** (power + 1)


def test_an_entry_sequence_has_a_multiplier_for_each_position():
    claim = load_claim(
        {"measure": "walk", "latency": "x^2", "epsilon": 1, "values": {"gamma": 7, "y": [2, 3, 5]}}
    )
    (term,) = walk_terms(claim, 3)
    assert term.slack("KBO") == 2 * 1 + (3 * 4 - 2 * 3 * 4) - 2 * 5 * 9 + 7 * 8 - 8
