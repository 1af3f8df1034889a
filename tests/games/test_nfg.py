import random
from fractions import Fraction

import pytest

from exactlp.errors import InputError
from exactlp.games.constructions import weighted_poa_game
from exactlp.games.game import Game
from tests.games import brute_force
from tests.games.samples import links, paper_game, polynomial, random_game

AWKWARD = 'a" } \\ {\n é\\'


def documents():
    rng = random.Random(4)
    yield paper_game()
    players = [{"name": AWKWARD, "strategies": [[AWKWARD], [AWKWARD], ["b"]]}] * 2
    yield {"title": AWKWARD, "resources": {AWKWARD: f"x/{10**30}", "b": f"{10**30}"}, "players": players}
    for _ in range(20):
        yield random_game(rng, polynomial(2), ["1", "2", "1/3"])


def test_payoffs_are_minus_the_costs_with_the_first_player_fastest(tmp_path):
    for document in documents():
        Game.load(document).save_nfg(tmp_path / "game.nfg")
        header, payoffs = (tmp_path / "game.nfg").read_text(encoding="ascii").split("\n\n")
        players = range(len(document["players"]))
        profiles = sorted(brute_force.profiles(document), key=lambda profile: profile[::-1])
        expected = [-brute_force.cost(document, profile, i) for profile in profiles for i in players]
        assert list(map(Fraction, payoffs.split())) == expected
        labels = 2 + sum(1 + len(player["strategies"]) for player in document["players"])
        assert header.count('"') == 2 * labels and "\\" not in header


def test_gambit_finds_the_same_equilibria(tmp_path):
    gambit = pytest.importorskip("pygambit")
    for document in documents():
        game = Game.load(document)
        game.save_nfg(tmp_path / "game.nfg")
        theirs = gambit.read_nfg(str(tmp_path / "game.nfg"))
        found = [
            tuple([mixed[s] for s in player.strategies].index(1) for player in theirs.players)
            for mixed in gambit.nash.enumpure_solve(theirs).equilibria
        ]
        assert sorted(found) == list(game.equilibria())


def test_what_the_format_cannot_hold_is_refused(tmp_path):
    with pytest.raises(InputError, match="only rational payoffs"):
        weighted_poa_game().save_nfg(tmp_path / "game.nfg")
    with pytest.raises(InputError, match="payoffs are past the limit"):
        Game.load(links(["x", "x"], [1] * 30)).save_nfg(tmp_path / "game.nfg")
    assert not list(tmp_path.iterdir())
