"""Games that come near a bound, replayed by code that shares nothing with the product."""

import json
import random
from fractions import Fraction
from itertools import chain

import pytest
from gmpy2 import mpz

import exactlp
from exactlp.errors import InputError
from exactlp.games import approach as approach_module
from exactlp.games import limits
from exactlp.games.approach import approach
from exactlp.games.game import Game
from exactlp.games.layered import search
from exactlp.games.layered.shared_resources import expected_resources, share_out
from exactlp.games.tightness import is_tight_in_the_limit
from tests.games import brute_force
from tests.games.replay import Replay


def near(measure, share, **model):
    """The bound, with a game within this share of it."""
    bound = exactlp.bound(measure, **model)
    return approach(bound, exactlp.number(share) * bound.gamma)


def check_by_replay(result, measure):
    replay = Replay(result.game.to_json())
    assert replay.is_outcome(measure)
    assert replay.ratio() == result.lower
    assert result.is_reached and result.gamma - result.within <= result.lower <= result.gamma


def test_the_cubic_walk_within_a_millionth(tmp_path):
    result = approach(exactlp.bound("walk", degree=3), "1e-6")
    result.game.save(tmp_path / "game.json")
    replay = Replay(json.loads((tmp_path / "game.json").read_text()))
    assert replay.is_outcome("walk")
    assert 0 < Fraction(17929, 34) - replay.ratio() <= Fraction(1, 10**6)
    assert result.lower_players < 3400 and (tmp_path / "game.json").stat().st_size < 500_000
    longest = sorted(result.layers, key=lambda layers: layers.count)[-2:]
    assert {(layers.K, layers.O) for layers in longest} == {(4, 1), (5, 1)}


@pytest.mark.parametrize(("degree", "epsilon"), [(2, 0), (2, "1/2"), (4, "1/2"), (6, 0)])
def test_walks_within_a_thousandth(degree, epsilon):
    check_by_replay(near("walk", "1/1000", degree=degree, epsilon=epsilon), "walk")


def test_the_affine_walk_needs_pairs_beside_its_ray():
    result = approach(exactlp.bound("walk"), "0.046")
    check_by_replay(result, "walk")
    assert result.lower > Fraction("4.19") and max(layers.O for layers in result.layers) > 1


def test_the_weighted_affine_walk_passes_the_papers_lower_bound():
    result = approach(exactlp.bound("walk", weighted=True), "0.6")
    check_by_replay(result, "walk")
    assert result.lower > exactlp.number("3 + 2*sqrt(2)") + 1


@pytest.mark.parametrize(
    ("degree", "epsilon"), [(1, 0), (2, 0), (3, 0), (4, 0), (1, "1/7"), (1, 3), (3, "2/5")]
)
def test_the_weighted_poa_within_a_thousandth(degree, epsilon):
    check_by_replay(near("poa", "1/1000", degree=degree, epsilon=epsilon, weighted=True), "poa")


@pytest.mark.parametrize(
    ("measure", "model"),
    [
        ("poa", {"latency": "x + 10"}),  # A tangent ray: no game attains 4/3.
        ("poa", {"latency": "x^2 + x/3 + 50", "weighted": True}),
        ("walk", {"latency": "x^2 + 40", "weighted": True}),
        ("walk", {"latency": "1 + (x - 1)^3"}),
        ("walk", {"latency": ["1 + 20*(x - 1)", "x^2 + 30"]}),
        ("walk", {"degree": 2, "digits": 1}),
    ],
)
def test_other_terms_and_short_decimals(measure, model):
    check_by_replay(near(measure, "1/25" if measure == "poa" else "1/4", **model), measure)


def test_an_irrational_epsilon_leaves_the_game_rational():
    result = near("walk", "1/20", degree=2, epsilon="sqrt(2) - 1")
    document = result.game.to_json() | {"epsilon": "0.41421356237309504881"}  # Just above.
    assert Replay(document).is_outcome("walk") and Replay(document).ratio() == result.lower


@pytest.mark.parametrize(
    ("measure", "model"),
    [
        ("poa", {"degree": 3}),
        ("poa", {"weighted": True, "epsilon": "1/3"}),
        ("walk", {"degree": 2, "players": 4}),
        ("walk", {"degree": 0, "epsilon": "2/7"}),
    ],
)
def test_a_game_that_attains_gamma_is_preferred(measure, model):
    result = near(measure, "1/2", **model)
    check_by_replay(result, measure)
    assert result.lower == result.gamma


FAMILIES = [("walk", False), ("walk", True), ("poa", True)]


@pytest.mark.parametrize(("measure", "weighted"), FAMILIES)
def test_a_game_with_one_coefficient_lowered_is_refused(measure, weighted):
    result = near(measure, "1/5", weighted=weighted)
    document, rng = result.game.to_json(), random.Random(1)
    for player in rng.sample(document["players"], 3):
        name = player["strategies"][1][0]
        lowered = document["resources"] | {name: f"99/100*{document['resources'][name]}"}
        changed = document | {"resources": lowered}
        assert not Replay(changed).is_outcome(measure)
        assert approach_module.played_ratio(Game.load(changed), result.claim.model) is None


@pytest.mark.parametrize(
    ("measure", "weighted", "share"), [("walk", False, 0.5), ("walk", True, 0.66), ("poa", True, 0.2)]
)
def test_small_members_by_brute_force(measure, weighted, share):
    result = near(measure, str(share), weighted=weighted)
    document = result.game.to_json()
    assert 3 <= result.lower_players <= 8
    if measure == "walk":
        outcomes = brute_force.walks_in_order(document, range(result.lower_players))
    else:
        outcomes = brute_force.equilibria(document)
    assert result.game.profiles["K"] in outcomes
    cost = {profile: brute_force.social_cost(document, profile) for profile in brute_force.profiles(document)}
    assert result.lower <= max(map(cost.get, outcomes)) / min(cost.values()) <= result.gamma


def test_lower_comes_from_playing_and_not_from_the_plan(monkeypatch):
    def cheapened(*arguments):
        document = build(*arguments).to_json()
        document["resources"]["e1"] = "0"
        return Game.load(document)

    build = search.build
    monkeypatch.setattr(search, "build", cheapened)
    with pytest.raises(ArithmeticError, match="would rather move"):
        near("walk", "1/5")


@pytest.mark.parametrize(
    ("limit", "size"), [("PLAYERS", 300), ("LAYERED_BYTES", 40_000), ("LAYERED_DIGITS", 1)]
)
@pytest.mark.parametrize(("measure", "weighted"), FAMILIES)
def test_a_limit_stops_it_short_with_the_best_distance_that_fits(monkeypatch, measure, weighted, limit, size):
    monkeypatch.setattr(limits, limit, size)
    monkeypatch.setattr(limits, "QUICK_LAYERED_BYTES", 5000)
    bound = exactlp.bound(measure, weighted=weighted)
    short = approach(bound, "1e-20")
    assert (short.is_reached, short.exit_status, short.verdict) == (False, 3, "proved")
    assert Replay(short.game.to_json()).ratio() == short.lower
    best = approach(bound, short.best_within)
    assert best.is_reached and best.lower >= short.lower
    assert best.lower_players <= limits.PLAYERS
    assert len(json.dumps(best.game.to_json())) < 1.5 * limits.LAYERED_BYTES


def test_resources_pay_each_share_with_little_waste():
    rng = random.Random(3)
    for _ in range(60):
        shares = [mpz(rng.choice([10**6, rng.randint(1, 10**6)])) for _ in range(rng.randint(1, 120))]
        sharers, teams = rng.randint(1, sum(shares) // max(shares)), rng.randint(1, 3)
        parts = share_out(shares, sharers, teams)
        [units] = {sum(resource.units for resource in part) for part in parts}
        assert len(parts) == teams and units * teams <= sum(shares) // sharers + teams
        paid = [0] * len(shares)
        for resource in chain.from_iterable(parts):
            assert len(set(resource.users)) == len(resource.users) <= sharers
            for user in resource.users:
                paid[user] += resource.units
        assert all(got >= share for got, share in zip(paid, shares, strict=True))
        assert sum(map(len, parts)) <= 2 * expected_resources(len(shares), sharers, 6) + teams


@pytest.mark.parametrize(
    ("arguments", "within", "message"),
    [
        ({"measure": "pos"}, 1, "pos_lower_game"),
        ({"measure": "poa", "latency": "x", "perceived": "2*x - 1"}, 1, "perceived"),
        ({"claim": {"inequality": "gamma*K >= K"}}, 1, "own rows"),
        ({"claim": {"measure": "walk", "values": {"y": 4}}}, 1, "fixes a multiplier"),
        ({"measure": "walk"}, 0, "must be positive"),
        ({"measure": "walk"}, 0.001, "not exact"),
    ],
)
def test_refusals_give_their_reason(arguments, within, message):
    with pytest.raises(InputError, match=f"within: .*{message}"):
        approach(exactlp.bound(**arguments), within)


def test_only_a_least_bound_of_tight_rows_is_called_tight():
    assert is_tight_in_the_limit(exactlp.bound("walk", weighted=True, latency="1 + x^2"))
    assert is_tight_in_the_limit(exactlp.bound("poa", latency="x + 10"))
    for arguments in (
        {"measure": "pos"},
        {"measure": "walk", "digits": 3},
        {"measure": "walk", "players": 3},
        {"measure": "poa", "latency": "x", "perceived": "2*x - 1"},
        {"claim": {"measure": "walk", "values": {"y": 4}}},
    ):
        assert not is_tight_in_the_limit(exactlp.bound(**arguments)), arguments
