"""Gaussian elimination against FLINT's, and by substitution in fields that FLINT's matrices lack."""

import random
from copy import copy

import pytest
from flint import fmpq_mat
from gmpy2 import mpq

from exactlp.exact import sqrt
from exactlp.exact.gaussian import LinearSystem, relations
from exactlp.exact.rational import from_fmpq, to_fmpq
from exactlp.formulas.rational_function import RationalFunction


def random_rows(seed):
    """Small and sparse, so that many are dependent."""
    rng = random.Random(seed)
    height, width = rng.randint(1, 5), rng.randint(2, 5)
    return [[mpq(rng.choice([0, 0, 0, 1, -1, 2])) for _ in range(width)] for _ in range(height)]


def echelon_form(rows):
    """FLINT's rows, each by the column of its pivot."""
    matrix, rank = fmpq_mat([list(map(to_fmpq, row)) for row in rows]).rref()
    return {row.index(1): list(map(from_fmpq, row)) for row in matrix.tolist()[:rank]}


@pytest.mark.parametrize("seed", range(60))
def test_the_echelon_form_is_flints(seed):
    rows = random_rows(seed)
    count = len(rows[0]) - 1
    system = LinearSystem(count, rows)
    expected = echelon_form([[*row[1:], row[0]] for row in rows])
    assert system.is_consistent == (count not in expected)
    if system.is_consistent:
        assert system.rows == {pivot + 1: [row[-1], *row[:-1]] for pivot, row in expected.items()}


@pytest.mark.parametrize("seed", range(60))
def test_there_is_one_relation_for_each_column_without_a_pivot(seed):
    vectors = random_rows(seed)
    echelon = echelon_form(list(zip(*vectors, strict=True)))
    dependent = [index for index in range(len(vectors)) if index not in echelon]
    expected = [[-echelon[k][index] if k in echelon else 0 for k in range(index)] for index in dependent]
    assert list(relations(vectors)) == [[*multiples, 1] for multiples in expected]


@pytest.mark.parametrize("t", [sqrt(2), RationalFunction.variable()])
def test_a_system_is_solved_in_other_fields(t):
    one = t / t
    x, y = LinearSystem(2, [[one, t, one], [t, one, t * t * t]]).solution()
    assert not one + t * x + y
    assert not t + x + t * t * t * y


def test_a_preference_that_does_not_fit_is_passed_over_and_changes_nothing():
    sum_is_3, sum_is_4, y_is_1, y_is_2 = (
        [mpq(c), mpq(a), mpq(1)] for c, a in [(-3, 1), (-4, 1), (-1, 0), (-2, 0)]
    )
    system = LinearSystem(2, [sum_is_3])
    assert system.solution([sum_is_4, y_is_1, y_is_2]) == [2, 1]
    assert copy(system).add(y_is_2)
    assert not system.add(sum_is_4)
    assert system.rows == {1: sum_is_3}
