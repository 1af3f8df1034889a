import random
from fractions import Fraction

import pytest
from scipy.optimize import linprog

from exactlp.errors import InputError
from exactlp.exact import sqrt
from exactlp.games import limits
from exactlp.games.constructions import affine_poa_game, weighted_poa_game
from exactlp.games.game import Game
from tests.games import brute_force
from tests.games.samples import links, polynomial, random_game


def test_the_papers_games_are_the_worst_for_their_profiles():
    assert affine_poa_game().maximize("poa").gamma == Fraction(5, 2)
    worst = weighted_poa_game().maximize("poa")
    assert worst.gamma == worst.game.analyse().poa == (3 + sqrt(5)) / 2


def _columns(document, measure, degree, epsilon, social, all_deviations):
    """LP(K,O) by the definitions: one column for each game in which a single resource has latency x^k."""
    bad, good = (tuple(document["profiles"][name]) for name in "KO")
    players = range(len(bad))
    for name in document["resources"]:
        for power in range(degree + 1):
            game = document | {"resources": dict.fromkeys(document["resources"], "0") | {name: f"x^{power}"}}
            rows = []
            for i in players:
                rest = bad[i + 1 :] if measure == "poa" else (None,) * (len(bad) - i - 1)
                options = range(len(game["players"][i]["strategies"]))
                paid = [brute_force.cost(game, (*bad[:i], s, *rest), i) for s in options]
                rows += [
                    paid[bad[i]] - (1 + epsilon) * paid[s] for s in (options if all_deviations else [good[i]])
                ]
            if social == "sum":
                yield rows, *([brute_force.social_cost(game, p)] for p in (bad, good))
            else:
                yield rows, *([brute_force.cost(game, p, i) for i in players] for p in (bad, good))


@pytest.mark.parametrize("measure", ["poa", "walk"])
@pytest.mark.parametrize("social", ["sum", "max"])
@pytest.mark.parametrize("all_deviations", [False, True])
def test_random_programs_agree_with_an_independent_solver(measure, social, all_deviations):
    rng = random.Random(f"{measure}{social}")
    for _ in range(12):
        document = random_game(rng, polynomial(0), ["1", "1", "2", "1/2"], smallest=1)
        document["profiles"] = {
            n: [rng.randrange(len(p["strategies"])) for p in document["players"]] for n in "KO"
        }
        options = measure, rng.randint(0, 2), rng.choice([0, Fraction(1, 2)]), social
        worst = Game.load(document).maximize(*options, all_deviations=all_deviations)
        columns = list(_columns(document, *options, all_deviations))
        rows, bad, good = (list(zip(*part, strict=True)) for part in zip(*columns, strict=True))
        limit = [0] * len(rows) + [1] * len(good)
        expected = max(-linprog([-c for c in costs], rows + good, limit).fun for costs in bad)
        assert float(worst.gamma or 0) == pytest.approx(expected)
        if not worst.gamma:
            continue
        game, (k, o) = worst.game.to_json(), map(tuple, document["profiles"].values())
        assert brute_force.social_cost(game, k, social) == worst.gamma * brute_force.social_cost(
            game, o, social
        )
        walks = brute_force.walks_in_order(game, range(len(k)), options[2])
        assert worst.attained == (
            brute_force.is_equilibrium(game, k, options[2]) if measure == "poa" else k in walks
        )
        assert worst.attained or not all_deviations
        y = [v for own in worst.values["y"] for v in own] if all_deviations else worst.values["y"]
        z = worst.values.get("z", [worst.gamma])
        assert min(*y, *z) >= 0 and sum(z) == worst.gamma
        covered = [sum(m * c for m, c in zip([*y, *z], a + b, strict=True)) for a, _, b in columns]
        assert any(all(left >= c for left, c in zip(covered, costs, strict=True)) for costs in bad)


def test_a_third_strategy_is_left_out_unless_asked_for():
    document = links(["x"] * 3, [1, 1]) | {"profiles": {"K": [0, 0], "O": [0, 1]}}
    worst = Game.load(document).maximize("poa")
    assert not worst.attained and "--all-deviations" in str(worst)
    assert Game.load(document).maximize("poa", all_deviations=True).attained


def test_profiles_that_allow_no_ratio_are_stated():
    game = Game({"a": "x"}, [{"strategies": [["a"], []]}], {"K": [0], "O": [1]})
    worst = game.maximize("poa")
    assert worst.to_json()["gamma"] is None and str(worst).startswith("no ratio")
    assert game.maximize("poa", social="max").gamma == 0


def test_bad_requests_are_refused(monkeypatch):
    game = affine_poa_game()
    with pytest.raises(InputError, match="needs both profiles"):
        Game.load(links(["x"], [1])).maximize("poa")
    with pytest.raises(InputError, match="maximize: unknown value"):
        game.maximize("pos")
    with pytest.raises(InputError, match=r"degree: .* past the limit"):
        game.maximize("poa", 10**9)
    for limit in ("LP_ENTRIES", "LP_PLAYERS"):
        monkeypatch.setattr(limits, limit, 2)
        with pytest.raises(InputError, match="past the limit of 2"):
            game.maximize("poa")
