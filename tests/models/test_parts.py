"""The parts that a measure is put together from."""

from itertools import product

import pytest

from exactlp.errors import InputError
from exactlp.models import load_claim

TABLE = {"table": ["3/4", "3/2"], "tail": "x"}


@pytest.mark.parametrize(
    ("keys", "count"),
    [
        ({"measure": "pos", "epsilon": 1, "potential": [TABLE]}, 16),
        ({"measure": "tolls", "tolls": [TABLE]}, 4),
        ({"measure": "tolls", "tolls": ["x"]}, 1),
        ({"measure": "poa"}, 1),
    ],
)
def test_each_pair_of_loads_is_in_one_piece_of_a_row(keys, count):
    terms = load_claim(keys | {"latency": "x"}).model.terms
    assert len(terms) == count

    def has(term, pair):
        return all(pair[name] == least if fixed else pair[name] >= least for name, least, fixed in term.loads)

    for K, O in product(range(6), repeat=2):
        assert sum(has(term, {"K": K, "O": O}) for term in terms) == 1


@pytest.mark.parametrize(
    ("key", "owner"),
    [("perceived", "poa"), ("potential", "pos"), ("kind", "tolls"), ("tolls", "tolls"), ("rule", "welfare")],
)
def test_a_key_of_another_measure_is_refused(key, owner):
    with pytest.raises(InputError, match=f"{key}: it belongs to {owner}, not to walk"):
        load_claim({"measure": "walk", key: "x"})


@pytest.mark.parametrize(("measure", "loads"), [("poa", [3, 3, 3]), ("walk", [1, 2, 3])])
def test_what_the_users_of_a_resource_see(measure, loads):
    assert list(load_claim({"measure": measure}).model.outcome.loads_seen(3)) == loads
