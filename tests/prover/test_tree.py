from itertools import product

import pytest
from gmpy2 import mpq

from exactlp.exact import Poly, sqrt
from exactlp.prover.tree import Case

K, O = Poly.variables(2)
POLY = K**3 - 5 * K * O**2 + 2 * O - 7


@pytest.mark.parametrize("reals", [frozenset(), frozenset([0, 1])])
@pytest.mark.parametrize(
    "step", [("zero", 0), ("peel", 1), ("split", 0, 1), ("cut", 0, mpq(5, 2)), ("cut", 0, sqrt(2))]
)
def test_a_child_is_its_parent_at_the_point_that_it_stands_for(step, reals):
    for branch, child in enumerate(Case(POLY, (), reals).take(step)):
        for k, o in product(map(mpq, range(4)), repeat=2):
            cleared_by = (1 + k) ** 3 if (step[0], branch) == ("cut", 0) else 1
            assert child.poly(k, o) == POLY(*child.in_root((k, o))) * cleared_by


@pytest.mark.parametrize("step", [("peel", 1), ("split", 0, 1)])
def test_the_children_cover_each_pair_of_integers_once(step):
    grid = list(product(map(mpq, range(6)), repeat=2))
    first, second = (set(map(child.in_root, grid)) for child in Case(POLY, (), frozenset()).take(step))
    assert first | second >= set(grid)
    assert not first & second
