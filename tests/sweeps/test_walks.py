"""`walks`, against the published counts and the row written out word by word."""

from fractions import Fraction
from itertools import product

import pytest

from exactlp.errors import InputError
from exactlp.language import read_number
from exactlp.sweeps import sequences
from exactlp.sweeps.api import walks


def cubic(gamma="17929/34"):
    return {"measure": "walk", "latency": ["x^3"], "values": {"gamma": gamma, "y": "369/34"}}


def brute_force(degree, gamma, multipliers, e=1):
    """Each (word, power, slack), in the order that decides the first violation."""
    for word in product("-KOB", repeat=len(multipliers)):
        for power in range(degree + 1):
            k = o = slack = 0
            for letter, y in zip(word, multipliers, strict=True):
                slack += y * (k + 1) ** power * ((letter in "KB") - e * (letter in "OB"))
                k, o = k + (letter in "KB"), o + (letter in "OB")
            yield "".join(word), power, slack + gamma * o ** (power + 1) - k ** (power + 1)


@pytest.mark.parametrize(
    ("gamma", "players", "violations", "tight"),
    [("17929/34", 8, 0, 85), ("17929/34", 12, 0, 1717), ("17929/34", 15, 0, 8009), (527, 10, 462, 1)],
)
def test_published_counts(each_isa, gamma, players, violations, tight):
    result = walks(cubic(gamma), players)
    assert (result.sequences, result.violations, result.tight) == (4**players, violations, tight)


@pytest.mark.parametrize(
    ("degree", "gamma", "multipliers", "epsilon"),
    [
        (1, "2", ["2"], "0"),
        (2, "6", ["7/2", "3", "5/2", "2", "1"], "0"),
        (2, "9", ["4", "0", "1/3", "2"], "1/2"),
        (1, "2 + sqrt(5)", ["1 + sqrt(5)"] * 4, "0"),
        (1, "2 + sqrt(5) - 1e-90", ["1 + sqrt(5)"] * 4, "0"),
        (1, "1 + sqrt(2)", ["sqrt(3)", "sqrt(2)", "1", "sqrt(2)"], "0"),
        (20, "10^9", ["10^6 + 1/7", "10^4", "100", "1"], "0"),
    ],
)
def test_a_multiplier_for_each_position(degree, gamma, multipliers, epsilon):
    claim = {"measure": "walk", "degree": degree, "epsilon": epsilon, "players": len(multipliers)}
    result = walks(claim | {"values": {"gamma": gamma, "y": multipliers}})
    rows = list(
        brute_force(degree, read_number(gamma), [*map(read_number, multipliers)], 1 + read_number(epsilon))
    )
    violated = [row for row in rows if row[2] < 0]
    assert result.sequences == len(rows)
    assert (result.violations, result.tight) == (len(violated), sum(row[2] == 0 for row in rows))
    first = result.first_violation
    labels = [term.latency for term in result.terms]
    assert (first and (first.sequence, labels.index(first.latency), first.slack)) == next(
        iter(violated), None
    )


@pytest.mark.parametrize("players", [1, 2, 13, 20, 22, 24, 30])
@pytest.mark.parametrize("width", [1, 5000, 10**6])
def test_the_tiles_cover_every_word(players, width):
    tiles = dict(sequences._tiles(players, width))
    assert sum(tiles.values()) == 4**players


def test_tiles_with_a_head_give_the_same_result(monkeypatch):
    whole = walks(cubic(500), 11)
    monkeypatch.setattr(sequences, "HEADLESS_PLAYERS", 5)
    assert walks(cubic(500), 11) == whole


def test_the_command(cli, tmp_path):
    path = tmp_path / "claim.toml"
    path.write_text(
        'measure = "walk"\nlatency = ["x^3"]\nplayers = 10\n[values]\ngamma = 527\ny = "369/34"\n'
    )
    outcome = cli("walks", path, "--json")
    assert outcome.status == 1
    assert outcome.json["first_violation"] == {
        "sequence": "-----KKKKO",
        "K": 4,
        "O": 1,
        "slack": str(527 - Fraction(17929, 34)),
        "latency": "x^3",
    }
    assert cli("walks", path, "--json", "--threads", 7).out == outcome.out
    assert cli("walks", path).out.startswith("violated: 462 violations")
    clean = cli("walks", path, "--players", 3)
    assert clean.status == 0
    assert "no proof" in clean.out


@pytest.mark.parametrize(
    ("claim", "players", "message"),
    [
        (cubic(), None, "--players"),
        (cubic(), 0, "players: expected a whole number"),
        (cubic(), 31, "limit of 30"),
        (cubic(), "2.5", "whole number"),
        ("bilo/poa-affine", 3, "walk"),
        ("bilo/walk-weighted", 3, "unweighted"),
        ({"measure": "walk", "players": 2, "values": {"gamma": 2, "y": [1, 2]}}, 3, "2 multipliers"),
    ],
)
def test_bad_input(claim, players, message):
    with pytest.raises(InputError, match=message):
        walks(claim, players)
