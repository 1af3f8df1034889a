import json
import random
from fractions import Fraction
from itertools import accumulate, product

import pytest

import exactlp
from exactlp import InputError, number
from exactlp.cutting.oracles.finite import sequences
from exactlp.cutting.oracles.finite.lines import Lines
from exactlp.kernels.shortest import least_sequences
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


@pytest.mark.parametrize(
    "keys", [{"degree": 3}, {"degree": 1, "epsilon": "1/2"}, {"latency": ["1/x", "2^x"]}]
)
def test_seeds_do_not_change_the_bound(monkeypatch, keys):
    plain = exactlp.bound("walk", players=12, **keys)
    monkeypatch.setattr(sequences, "_MOST_UNSEEDED", 0)
    seeded = exactlp.bound("walk", players=12, **keys)
    assert (seeded.gamma, seeded.is_least) == (plain.gamma, True)
    assert seeded.optimum.cuts[0].place.word == "O" + "-" * 11


@pytest.mark.parametrize("bits", [1, 29, 31, 62, 64, 200, 499, 600])
def test_shortest_paths_agree_with_trying_every_word(bits):
    chance, n = random.Random(bits), 4

    def table(length, low):
        return [chance.choice([low, 0, 1, chance.randint(low, 2**bits), 2**bits]) for _ in range(length)]

    def slack(word):
        total, k = 0, 0
        for multiplier, letter in zip(y, word, strict=True):
            total += multiplier * (gains[k] * (letter in "KB") - losses[k] * (letter in "OB"))
            k += letter in "KB"
        o = word.count("O") + word.count("B")
        return (total + k_end[k] + o_end[o] if o < len(o_end) else 1), k, o

    for _ in range(10):
        y, gains, losses = table(n, -(2**bits)), table(n, 0), table(n, 0)
        k_end, o_end = table(n + 1, -(4**bits)), table(chance.randint(1, n + 1), -(2**bits))
        least = {}
        for value, k, o in sorted(map(slack, map("".join, product("-KOB", repeat=n))), reverse=True):
            if value <= 0:
                least[k, o] = value
        found = least_sequences(y, gains, losses, k_end, o_end)
        assert {(k, o): value for value, k, o, _ in found} == least
        assert all(slack(word) == (value, k, o) for value, k, o, word in found)
        assert least_sequences(list(map(Fraction, y)), gains, losses, k_end, o_end) == found
    with pytest.raises(ValueError, match="do not fit"):
        least_sequences(y, gains[1:], losses, k_end, o_end)


@pytest.mark.parametrize("is_convex", [True, False])
def test_the_lowest_point_of_a_line_is_that_of_every_triple(is_convex):
    chance = random.Random(is_convex)
    for _ in range(60):
        n = chance.randint(0, 6)
        loads = range(chance.randint(0, n) + 1)
        both, only, rises = ([chance.randint(-2, 2) for _ in loads] for _ in range(3))
        ends = list(accumulate(sorted(rises) if is_convex else rises))
        for k in loads:
            users = [(x, b) for x in range(k + 1) for b in range(n - k + 1)]
            line = [min(x * both[k] + b * only[k] for x, b in users if x + b == o) + ends[o] for o in loads]
            least = min(line)
            lines = Lines(n, [-least] * len(loads), both, only, ends, 1)
            assert lines.lowest(k) == (line.index(least), 0)
            assert list(lines.zeros(k)) == [o for o in loads if line[o] == least]


@pytest.mark.parametrize("bits", [0, 70, 1500])
def test_doubles_rule_out_no_slack_that_is_zero_by_a_hair(bits):
    chance, n = random.Random(bits), 9
    for _ in range(40):
        y = [chance.randint(1, 9 << bits) for _ in range(n)]
        gains, losses = ([chance.randint(0, 30) for _ in range(n)] for _ in range(2))
        o_end = [chance.randint(0, 900 << bits) for _ in range(chance.randint(1, n + 1))]
        high = 10**5 << bits
        every = least_sequences(list(map(Fraction, y)), gains, losses, [-high] * (n + 1), o_end)
        k = chance.randint(0, n)
        slack, _, o, word = min(found for found in every if found[1] == k)
        k_end = [high] * (n + 1)
        k_end[k] = -high - int(slack)
        assert least_sequences(y, gains, losses, k_end, o_end)[0] == (0, k, o, word)
        k_end[k] += 1
        assert not least_sequences(y, gains, losses, k_end, o_end)
