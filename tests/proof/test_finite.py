import json
import random
from fractions import Fraction
from itertools import product

import pytest

import exactlp
from exactlp import InputError, number
from tests.games import brute_force

PLAYERS = (2, 3, 4, 5, 6, 10)
TABLE = [
    ({"measure": "poa"}, "2 5/2 5/2 5/2 5/2 5/2"),
    ({"measure": "poa", "degree": 3}, "8 27 1163/28 1163/28 1163/28 1163/28"),
    ({"measure": "poa", "social": "max"}, "2 3 17/5 15/4 4 14/3"),
    ({"measure": "walk"}, "2 5/2 11/4 3 177/56 409/116"),
    (
        {"measure": "walk", "degree": 3},
        "8 41/2 18611/526 30491/526 57513263/732382 3614342671417/20810010782",
    ),
]


@pytest.mark.parametrize(("keys", "row"), TABLE)
def test_known_values_and_their_near_misses(keys, row):
    for players, expected in zip(PLAYERS, row.split(), strict=True):
        result = exactlp.bound(players=players, **keys)
        assert (result.gamma, result.is_least) == (Fraction(expected), True)
        assert exactlp.check(result.certificate).verdict == "valid"
        values = dict(result.values)
        assert exactlp.verify(keys | {"players": players, "values": values}).verdict == "proved"
        values["gamma"] -= Fraction(1, 10**30)
        assert exactlp.verify(keys | {"players": players, "values": values}).verdict == "refuted"


@pytest.mark.parametrize("players", [1, 2, 7, 40])
def test_fair_sharing(players):
    assert exactlp.bound("poa", latency="1/x", players=players).gamma == players
    harmonic = sum(Fraction(1, k) for k in range(1, players + 1))
    assert exactlp.bound("pos", latency="1/x", players=players).gamma == harmonic


def test_a_list_of_values_is_the_same_as_its_formula():
    gammas = {
        exactlp.bound("poa", latency=latency, players=4).gamma
        for latency in ("2^x", "2,4,8,16", [2, 4, 8, 16])
    }
    assert len(gammas) == 1


@pytest.mark.parametrize("seed", range(25))
def test_triples_agree_with_writing_every_row_out(seed):
    chance = random.Random(seed)
    n, e = chance.randint(1, 6), chance.choice([1, Fraction(3, 2)])
    l = [0, *(chance.randint(1, 9) for _ in range(n)), 0]
    gamma, y = Fraction(chance.randint(2, 120), 2), Fraction(chance.randint(2, 6), 2)
    slacks = [
        (
            b + x,
            a + x,
            y * ((a + x) * l[a + x] - e * (x * l[a + x] + b * l[a + x + 1]))
            + gamma * (b + x) * l[b + x]
            - (a + x) * l[a + x],
        )
        for a, x, b in product(range(n + 1), repeat=3)
        if a + x + b <= n
    ]
    claim = {
        "measure": "poa",
        "latency": [l[1:-1]],
        "players": n,
        "epsilon": e - 1,
        "values": {"gamma": gamma, "y": y},
    }
    found = exactlp.verify(claim).counterexample
    assert (found and (found.O, found.K, found.slack)) == min(
        (row for row in slacks if row[2] < 0), default=None
    )


@pytest.mark.parametrize("seed", range(25))
def test_shortest_paths_agree_with_the_enumerating_kernel(seed):
    chance = random.Random(seed)
    keys = {
        "measure": "walk",
        "degree": chance.randint(1, 3),
        "players": chance.randint(1, 7),
        "epsilon": chance.choice(["0", "1/3"]),
    }
    values = dict(exactlp.bound(**keys).values)
    counts = exactlp.walks(keys | {"values": values})
    assert counts.violations == 0 < counts.tight
    values["y"] = [y * Fraction(chance.randint(18, 22), 20) for y in values["y"]]
    values["gamma"] *= Fraction(chance.randint(20, 30), 20)
    claim = keys | {"values": values}
    assert (exactlp.verify(claim).verdict == "refuted") == (exactlp.walks(claim).violations > 0)


@pytest.mark.parametrize(
    "keys",
    [
        *({**keys, "players": players} for keys, _ in TABLE for players in (1, 2, 3, 5)),
        {"measure": "poa", "players": 4, "latency": "1/x"},
        {"measure": "poa", "players": 4, "latency": "3,1,4,1", "epsilon": "1/2"},
        {"measure": "poa", "players": 4, "social": "max", "degree": 2, "epsilon": "1/4"},
        {"measure": "walk", "players": 4, "latency": ["2^x", "1 + 0.15*x^4"]},
        *({"measure": "poa", "degree": degree} for degree in (0, 1, 2, 3, 5)),
        {"measure": "poa", "epsilon": "1/3"},
    ],
    ids=str,
)
def test_written_games_attain_the_bound_by_brute_force(tmp_path, keys):
    path = tmp_path / "game.json"
    result = exactlp.bound(game=path, **keys)
    game = json.loads(path.read_text())
    assert len(game["players"]) == keys.get("players", len(game["players"]))
    is_walk = keys["measure"] == "walk"
    found = brute_force.analyse(game, keys.get("epsilon", 0), keys.get("social", "sum"), is_walk)
    assert found[keys["measure"]] == result.gamma


def test_an_irrational_game_is_written_exactly(tmp_path):
    result = exactlp.bound("poa", latency="sqrt(x)", players=3, game=tmp_path / "game.json")
    assert exactlp.Game.load(tmp_path / "game.json").analyse().poa == result.gamma


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"measure": "pos", "players": 3}, "only an upper bound"),
        ({"measure": "walk", "degree": 3}, "in the limit"),
        ({"measure": "poa", "weighted": True}, "upper bound"),
        ({"measure": "poa", "degree": 2, "digits": 2}, "not the least"),
    ],
)
def test_no_game_is_claimed_where_none_is_known(tmp_path, keys, reason):
    with pytest.raises(InputError, match=reason):
        exactlp.bound(game=tmp_path / "game.json", out=tmp_path / "proof.json", **keys)
    assert not list(tmp_path.iterdir())


def test_altruistic_players():
    for a, expected in (("1/4", "8/3"), ("1/2", "14/5"), ("1", "3")):
        perceived = f"(1 - {a})*x + ({a})*(2*x - 1)"
        assert exactlp.bound("poa", latency="x", perceived=perceived, players=12).gamma == number(expected)
