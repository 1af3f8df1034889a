"""A result cannot be changed, and is still made of the dicts and lists that users expect."""

import copy
import json
import pickle
from dataclasses import FrozenInstanceError, replace

import pytest

from exactlp.lp import Simplex
from exactlp.lp.api import linprog, solve
from exactlp.lp.formats import read_program

MODEL = "max\n x + y\nst\n a: 3 x + y <= 1\n b: x + 2 y <= 1\nend"
CHANGES = [
    lambda result: result.primal.update(x=0),
    lambda result: result.dual.clear(),
    lambda result: result.reduced_costs.pop("x"),
    lambda result: setattr(result, "objective", 0),
    lambda result: setattr(result.program, "maximize", False),
    lambda result: setattr(result.program.columns[0], "cost", 7),
    lambda result: delattr(result.program.rows[0], "upper"),
    lambda result: result.program.rows[0].entries.clear(),
    lambda result: result.program.add_row("c", {0: 1}, 5),
    lambda result: result.program.columns.reverse(),
]


@pytest.mark.parametrize("change", CHANGES)
def test_every_change_is_refused_also_in_copies(saved, change):
    result = solve(saved(MODEL))
    for version in (result, copy.deepcopy(result), pickle.loads(pickle.dumps(result))):
        with pytest.raises((TypeError, FrozenInstanceError)):
            change(version)
        assert version == solve(saved(MODEL))


def test_a_frozen_result_works_as_a_plain_one(saved):
    result, program = solve(saved(MODEL)), read_program(saved(MODEL))
    assert result.program == program and program == result.program
    program.rows[1].upper = 2
    assert result.program != program and program != result.program
    assert replace(result.program.rows[1], upper=2) == program.rows[1]
    assert Simplex(result.program).solve() == result.solution
    assert json.dumps(result.primal, default=str) == '{"x": "1/5", "y": "2/5"}'
    assert pickle.loads(pickle.dumps(linprog([1], bounds=(2, 3)))).primal == {"x0": 2}
