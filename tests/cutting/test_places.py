"""A row restricted to a place, against limits that are worked out by hand."""

import pytest
from gmpy2 import mpq

from exactlp.cutting.places import AtPoint, AtSlope, OnLine, OnRay
from exactlp.exact import Poly


def row(K, O, p):
    return [K * K * (O - 2) * p + K * O * O, K * O * p + O * O * O]


def point(*loads):
    return tuple(map(mpq, loads))


@pytest.mark.parametrize(
    ("place", "expected"),
    [
        (AtPoint(point(1, 3)), [14, 42]),
        (AtSlope(mpq(2)), [22, 1]),
        (OnRay(point(0, 3), point(2, 0)), [20, 0]),
        (OnLine(point(7, 2), point(1, 0)), [4, 10]),
        (OnLine(point(0, 0), point(2, 1)), [22, 1]),
        (OnLine(point(0, 0), point(2, 1), near=True), [-40, 10]),
    ],
)
def test_a_further_variable_can_be_set_before_or_after(place, expected):
    before, after = row(*Poly.variables(2), 5), row(*Poly.variables(3))
    assert [poly(*place.loads) for poly in place.restricted(before)] == expected
    assert [poly(*place.loads, 5) for poly in place.restricted(after)] == expected
