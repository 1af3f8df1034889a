"""Results are frozen all the way down, and still copy, compare and pickle as plain data."""

import copy
import dataclasses
import pickle

import pytest

import exactlp


@pytest.mark.parametrize(
    "table",
    [
        lambda: exactlp.bound("poa").values,
        lambda: exactlp.tolls(players=2).tolls,
        lambda: exactlp.verify("bilo/walk-cubic").claim.values,
        lambda: (
            exactlp.verify(
                {"measure": "poa", "players": 3, "values": {"gamma": 1, "y": 1}}
            ).counterexample.details
        ),
    ],
)
def test_a_table_of_a_result_cannot_be_changed(table):
    table = table()
    before, key = dict(table), next(iter(table))
    changes = [
        lambda: table.__setitem__(key, 0),
        lambda: table.pop(key),
        lambda: table.update(a=1),
        table.clear,
    ]
    for change in changes:
        with pytest.raises(TypeError, match="cannot be changed"):
            change()
    assert table == before == copy.deepcopy(table) == pickle.loads(pickle.dumps(table))
    assert (table | {key: 0})[key] == 0


def test_a_certificate_is_a_copy():
    result = exactlp.bound("poa")
    result.certificate["claim"]["values"]["gamma"] = "2"
    assert exactlp.check(result.certificate).verdict == "valid"
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.gamma = 2
