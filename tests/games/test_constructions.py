import random
from fractions import Fraction

import pytest

from exactlp.errors import InputError
from exactlp.exact import sqrt
from exactlp.games import constructions
from exactlp.games.game import Game
from tests.games import brute_force
from tests.games.samples import links, paper_game, polynomial, random_game


def test_the_three_player_games():
    assert constructions.affine_poa_game() == Game.load(paper_game())
    assert constructions.affine_poa_game().analyse().poa == brute_force.analyse(paper_game())["poa"] == 2.5
    assert constructions.weighted_poa_game().analyse().poa == (3 + sqrt(5)) / 2


def test_removing_constants_keeps_every_cost():
    rng = random.Random(3)
    for _ in range(25):
        document = random_game(rng, polynomial(1), ["1", "2", "3/4"])
        document["resources"]["r0/1"] = "x + 1"  # The name that player 1's own resource would get.
        reduced = constructions.without_constants(Game.load(document)).to_json()
        assert all(brute_force.value(latency, 0) == 0 for latency in reduced["resources"].values())
        for profile in brute_force.profiles(document):
            for i in range(len(profile)):
                assert brute_force.cost(reduced, profile, i) == brute_force.cost(document, profile, i)


@pytest.mark.parametrize("t", range(1, 5))
def test_the_weighted_family_attains_the_bound(t):
    for y in range(1, t + 2):
        game = constructions.weighted_poa_family(t, y)
        psi = (1 + game.epsilon + sqrt(game.epsilon**2 + 6 * game.epsilon + 5)) / 2
        result = game.analyse()
        assert result.poa == result.stored_ratio == psi**2 == t * psi + y
    rational = game.to_json()  # At y = t + 1, psi is t + 1.
    assert brute_force.analyse(rational, rational["epsilon"], walk=False)["poa"] == (t + 1) ** 2


@pytest.mark.parametrize("degree", [1, 2, 3, 5])
@pytest.mark.parametrize(("n1", "n2"), [(1, 0), (2, 3), (4, 2)])
def test_k_is_the_only_equilibrium_of_the_stability_family(degree, n1, n2):
    game = constructions.pos_lower_game(degree, n1, n2, "1e-30")
    assert brute_force.equilibria(game.to_json()) == [game.profiles["K"]]


def test_the_stability_limits():
    limit = constructions.pos_lower_limit
    assert limit(2, "1.5595") == Fraction(291363126371, 133291704212)
    assert limit(3, "1.0988") == Fraction(223781366588035, 81203139142952)
    assert limit(1, 1 + sqrt(3)) == 1 + 1 / sqrt(3)
    games = [constructions.pos_lower_game(2, 3 * size, 2 * size) for size in (4, 40)]
    far, near = (limit(2, "3/2") - game.social_cost("K") / game.social_cost("O") for game in games)
    assert 0 < 8 * near < far


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("without_constants", [Game.load(links(["x^2"], [1]))], "resource 'r0'"),
        ("without_constants", [Game.load(links(["1/x"], [1]))], "resource 'r0'"),
        ("weighted_poa_family", [2, 4], r"at most t \+ 1"),
        ("weighted_poa_family", [0, 1], "t: expected a whole number"),
        ("pos_lower_game", [2, 10**6, 1], "n1: .* past the limit"),
        ("pos_lower_game", [2, 2, 2, 0], "margin: must be positive"),
        ("pos_lower_limit", [0, 1], "degree"),
    ],
)
def test_bad_parameters_are_refused(name, arguments, message):
    with pytest.raises(InputError, match=message):
        getattr(constructions, name)(*arguments)
