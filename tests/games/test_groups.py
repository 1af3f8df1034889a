"""Identical players are searched as a group, with the answers of a search of every profile."""

import json
import random
from fractions import Fraction
from itertools import islice
from math import comb, factorial

import pytest
from gmpy2 import mpz

from exactlp.games import latency_tables, limits
from exactlp.games.game import Game
from tests.games import brute_force
from tests.games.samples import links, polynomial, random_game


def game_with_groups(rng, weights):
    """Up to three kinds of player, with their copies shuffled through the list."""
    document = random_game(rng, polynomial(1, ["0", "0", "1", "1", "2"]), weights, players=3)
    document["players"] = [rng.choice(document["players"]) for _ in range(rng.randint(3, 6))]
    return document


@pytest.mark.parametrize("small_table", [latency_tables.SMALL_TABLE, 0])
@pytest.mark.parametrize("weights", [["1"], ["1", "3/2", str(2**64 - 1)]])
def test_interleaved_groups_agree_with_brute_force(monkeypatch, small_table, weights):
    monkeypatch.setattr(latency_tables, "SMALL_TABLE", small_table)
    rng = random.Random(small_table + len(weights))
    for _ in range(12):
        document = game_with_groups(rng, weights)
        epsilon, social = rng.choice([0, Fraction(1, 2), 3]), rng.choice(["sum", "max"])
        cost = {p: brute_force.social_cost(document, p, social) for p in brute_force.profiles(document)}
        stable = brute_force.equilibria(document, epsilon)
        game = Game.load(document)
        result = game.analyse(epsilon, social, walk=False, listed=True)
        assert list(result.listed) == list(game.equilibria(epsilon)) == stable, document
        assert result.equilibria == game.analyse(epsilon, social, walk=False).equilibria == len(stable)
        assert result.profiles["optimum"] == min(cost, key=cost.get)
        assert result.profiles.get("pos") == min(stable, key=cost.get, default=None)
        assert result.profiles.get("poa") == max(stable, key=cost.get, default=None)


@pytest.mark.parametrize(("social", "optimum"), [("sum", 334**2 + 2 * 333**2), ("max", 334)])
def test_a_thousand_players_on_three_links(social, optimum):
    result = Game.load(links(["x", "x", "x"], [1] * 1000)).analyse(social=social, walk=False)
    assert result.equilibria == 3 * factorial(1000) // (factorial(334) * factorial(333) ** 2)
    assert (result.optimum, result.poa) == (optimum, 1)
    assert result.profiles["poa"] == (0,) * 334 + (1,) * 333 + (2,) * 333


@pytest.mark.parametrize("players", [30, 34, 35, 70])
def test_counts_add_up_on_both_sides_of_a_machine_word(players):
    """With constant latencies, every profile is an equilibrium."""
    game = Game.load(links(["1", "1", "1"], [1] * players + [2] * 3))
    assert game.analyse(walk=False).equilibria == 3 ** (players + 3)


def test_the_order_of_a_strategys_resources_and_a_players_name_do_not_matter():
    players = [{"strategies": [["a", "b"], ["c"]]}, {"name": "twin", "strategies": [["b", "a"], ["c"]]}] * 20
    assert Game({"a": "x", "b": "x", "c": "2*x"}, players).analyse(walk=False).equilibria == comb(40, 20)


def test_the_equilibria_of_a_large_group_come_in_order():
    stream = Game.load(links(["x", "x"], [1] * 40)).equilibria()
    start = (0,) * 19
    assert list(islice(stream, 2)) == [(*start, 0, 1) + (1,) * 19, (*start, 1, 0) + (1,) * 19]


def test_a_list_of_long_profiles_is_shorter(monkeypatch):
    monkeypatch.setattr(limits, "LISTED_CHOICES", 200)
    result = Game.load(links(["x", "x"], [1] * 40)).analyse(walk=False, listed=True)
    assert len(result.listed) == 5
    assert f"and {comb(40, 20) - 5} more" in str(result)


def test_a_count_too_long_for_a_json_number_is_written_as_text():
    result = Game.load(links(["x", "x"], [1] * 14_400)).analyse(walk=False)
    digits = str(mpz(comb(14_400, 7200)))
    assert json.loads(json.dumps(result.to_json()))["equilibria"] == digits
    assert digits in str(result)


def test_too_many_splits_are_declined():
    result = Game.load(links(["x"] * 10, [1] * 100)).analyse(walk=False)
    assert f"even as {comb(109, 9)} splits" in result.declined["profiles"]
