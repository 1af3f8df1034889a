import _thread
import random
import threading
from fractions import Fraction
from itertools import islice, permutations, product
from math import comb

import pytest

from exactlp.errors import InputError
from exactlp.exact import sqrt
from exactlp.games import latency_tables, limits
from exactlp.games.encoding import encode
from exactlp.games.game import Game
from exactlp.language import read_number
from tests.games import brute_force
from tests.games.samples import links, no_equilibrium, paper_game, polynomial, random_game, unlike

HUGE = [str(n) for n in (0, 1, 2**63 - 1, 2**64 - 1, 2**64, 2**127, 2**192 - 1, 10**90, 10**90 + 1)]
KINDS = {
    "affine": (polynomial(1), ["1"]),
    "cubic": (polynomial(3), ["1"]),
    "weighted": (polynomial(2), ["1", "2", "3", "1/2", "7/3"]),
    "limb boundaries": (polynomial(1, HUGE), ["1", "2"]),
    "huge weights": (polynomial(2), ["1", *HUGE[2:], f"1/{10**30}"]),
    "near ties": (polynomial(1, ["1", f"1 + 1/{10**40}", f"1 - 1/{10**40}"]), ["1"]),
    "lists": (lambda rng: [rng.randint(0, 4) for _ in range(8)], ["1", "2"]),
    "sharing": (lambda rng: f"{rng.randint(1, 3)}/x", ["1", "3/2", "1000003", "999983/7", "10007"]),
    "mixed": (lambda rng: rng.choice(["2^x", "6/x", "(x - 2)^2", "x^2", "x/3", "4"]), ["1", "2", "5"]),
}


@pytest.fixture(params=["tables", "coefficients"])
def _both_forms(request, monkeypatch):
    if request.param == "coefficients":
        monkeypatch.setattr(latency_tables, "SMALL_TABLE", 0)


@pytest.mark.usefixtures("_both_forms")
@pytest.mark.parametrize("kind", KINDS)
def test_random_games_agree_with_brute_force(kind):
    rng = random.Random(kind)
    for _ in range(20):
        document = random_game(rng, *KINDS[kind], smallest=rng.choice([0, 1, 1]))
        epsilon, social = rng.choice([0, 0, Fraction(1, 2), 1]), rng.choice(["sum", "max"])
        result = Game.load(document).analyse(epsilon, social, listed=True)
        expected = brute_force.analyse(document, epsilon, social)
        assert {key: getattr(result, key) for key in expected} == expected, document
        assert list(result.listed) == brute_force.equilibria(document, epsilon)
        assert result.profiles["walk"] in brute_force.walks_in_order(document, result.walk_order, epsilon)
        first_optimum = min(
            brute_force.profiles(document), key=lambda p: brute_force.social_cost(document, p, social)
        )
        assert result.profiles["optimum"] == first_optimum


@pytest.mark.usefixtures("_both_forms")
@pytest.mark.parametrize(
    "numbers",
    [
        ["1", "sqrt(2)", "sqrt(2)/2", "sqrt(2) - 1", "665857/470832"],
        ["1", "(1 + sqrt(5))/2", "(sqrt(5) - 1)/2", "2"],
        ["1", "sqrt(2)", "sqrt(3)", "sqrt(6)"],
        ["1", "root(3*x^3 - 2, 1)", "root(3*x^3 - 2, 1)^2"],
    ],
)
def test_the_kernel_agrees_with_algebraic_arithmetic(numbers):
    rng = random.Random(numbers[1])
    for _ in range(8):
        latency = rng.choice([polynomial(1, ["0", *numbers]), lambda rng: f"({rng.choice(numbers)})/x"])
        game = Game.load(random_game(rng, latency, rng.choice([numbers, ["1"]]), players=3, smallest=1))
        epsilon, social = rng.choice(["0", "0", numbers[1]]), rng.choice(["sum", "max"])
        everything = list(product(*(range(len(player.strategies)) for player in game.players)))
        cost = {profile: game.social_cost(profile, social) for profile in everything}
        stable = [profile for profile in everything if game.is_equilibrium(profile, epsilon)]
        orders = list(permutations(range(len(game.players))))
        walks = [p for p in everything if any(game.is_walk(p, epsilon, order) for order in orders)]
        result = game.analyse(epsilon, social, listed=True)
        assert list(result.listed) == stable
        assert result.profiles["optimum"] == min(everything, key=cost.get)
        assert result.profiles.get("poa") == max(stable, key=cost.get, default=None)
        assert result.costs["walk"] == max(map(cost.get, walks))


@pytest.mark.usefixtures("_both_forms")
def test_the_closest_fractions_to_a_root_are_told_from_it():
    p, q = 1, 1
    for step in range(1, 120):
        p, q = p + 2 * q, p + q  # p/q is above sqrt(2) at odd steps, by less than 1/q^2.
        game = Game.load(links([f"{q}*sqrt(2)*x", f"{p}*x"], ["1 + sqrt(2)"]))
        assert list(game.equilibria()) == [(0,) if step % 2 else (1,)]


@pytest.mark.usefixtures("_both_forms")
def test_an_irrational_tie_is_a_tie_though_its_sides_round_differently():
    resources = {"a": "sqrt(2)*x", "b": "sqrt(3)*x", "c": "x/3", "all": "(sqrt(2) + sqrt(3) + 1/3)*x"}
    game = Game(resources, [{"weight": "sqrt(2)", "strategies": [["a", "b", "c"], ["all"]]}])
    assert encode(game, 0).tolerance > 0
    assert game.analyse().equilibria == 2


def test_many_denominators_need_no_common_one():
    document = links(["1/x", "1/x"], [str(10**6 + 3**k) for k in range(7)])
    encoding = encode(Game.load(document), 0)
    assert encoding.tolerance > 0 and encoding.limbs <= 3
    assert list(Game.load(document).equilibria()) == [(0,) * 7, (1,) * 7]


@pytest.mark.parametrize(
    ("degree", "weights", "poa", "pos", "walk"),
    [
        (1, ["1"], "5/2", "1 + 1/sqrt(3)", "2 + sqrt(5)"),
        (2, ["1"], "115/12", "2.362", "37.5888"),
        (3, ["1"], "1163/28", "3.322", "17929/34"),
        (1, ["1", "2", "3/2", "5"], "(3 + sqrt(5))/2", "2", "4 + 2*sqrt(3)"),
    ],
)
def test_random_games_stay_within_the_bounds_of_their_class(degree, weights, poa, pos, walk):
    rng, worst = random.Random(degree), 1
    for _ in range(100):
        document = random_game(rng, polynomial(degree, "00012"), weights, players=6, smallest=1)
        result = Game.load(document).analyse()
        if result.optimum:
            assert 1 <= result.pos <= read_number(pos)
            assert result.pos <= result.poa <= read_number(poa)
            assert 1 <= result.walk <= read_number(walk)
            worst = max(worst, result.poa)
    assert worst > 1


def test_a_search_of_many_calls_counts_and_lists_every_equilibrium():
    game, seen = Game.load(links(["x", "x"], [1] * 20)), []
    result = game.analyse(progress=lambda done, total: seen.append((done, total)))
    assert (result.equilibria, result.optimum, result.poa, result.walk) == (comb(20, 10), 200, 1, 1)
    assert seen[0][0] < 2**20 and (2**20, 2**20) in seen
    assert Game.load(unlike(game.to_json())).analyse(walk=False).equilibria == comb(20, 10)
    for document in (links(["x", "x"], [1] * 16), unlike(links(["x", "x"], [1] * 16))):
        listed = list(Game.load(document).equilibria())
        assert listed == [profile for profile in product((0, 1), repeat=16) if sum(profile) == 8]


def test_equilibria_come_before_the_search_ends():
    stream = Game.load(unlike(links(["1", "1"], [1] * 30))).equilibria()
    assert list(islice(stream, 2)) == [(0,) * 30, (0,) * 29 + (1,)]


def test_an_interrupt_stops_a_long_search():
    game, seen = Game.load(unlike(links(["x", "x"], [1] * 30))), []

    def progress(done, total):
        if not seen:
            threading.Thread(target=_thread.interrupt_main).start()
        seen.append(done)

    with pytest.raises(KeyboardInterrupt):
        game.analyse(progress=progress)
    assert seen == [] or seen[-1] < 2**29


def test_players_without_a_choice_still_take_their_turn_in_a_walk():
    players = [{"strategies": [["a"], ["b"]]}] + [{"strategies": [["a"]]}] * 5000
    result = Game({"a": "x", "b": "2"}, players).analyse()
    assert (result.costs["walk"], result.optimum) == (5001**2, 5000**2 + 2)
    assert result.walk_order.index(0) <= 1


def test_no_equilibrium_is_stated():
    result = Game.load(no_equilibrium()).analyse()
    assert brute_force.equilibria(no_equilibrium()) == []
    assert (result.equilibria, result.poa, result.pos, result.exit_status) == (0, None, None, 0)
    assert "no pure equilibrium" in str(result)
    assert result.walk == brute_force.analyse(no_equilibrium())["walk"]


@pytest.mark.parametrize("resources", [{}, {"a": "0"}])
def test_a_zero_optimum_is_stated(resources):
    result = Game(resources, [{"strategies": [[], list(resources)]}]).analyse()
    assert (result.optimum, result.equilibria, result.poa, result.walk) == (0, 2, None, None)
    assert "the optimum costs nothing" in str(result)


def test_one_figure_at_a_time():
    game, expected = Game.load(paper_game()), brute_force.analyse(paper_game(), 1, "max")
    assert game.optimum("max") == expected["optimum"]
    assert all(getattr(game, name)(1, "max") == expected[name] for name in ("poa", "pos", "walk"))


def test_a_declined_walk_leaves_the_rest():
    game = Game.load(links(["x", "2*x"], range(1, 19)))
    with pytest.raises(InputError, match="states are past the limit"):
        game.walk()
    result = game.analyse()
    assert result.declined == {"walk": f"{3**18} states are past the limit of {2**28}"}
    assert (result.walk, result.pos, result.exit_status) == (None, 1, 0)


def test_a_declined_enumeration_still_replays_the_stored_profiles():
    profiles = {"K": [0] * 2000, "O": [0, 1] * 1000}
    game = Game.load(unlike(links(["x", "x"], [1] * 2000)) | {"profiles": profiles})
    result = game.analyse()
    assert "2^2000 profiles" in result.declined["profiles"]
    assert (result.optimum, result.equilibria, result.stored_ratio, result.exit_status) == (None, None, 2, 3)
    assert result.stored["O"].is_walk and not result.stored["K"].is_equilibrium
    with pytest.raises(InputError, match="past the limit"):
        game.equilibria()


def test_tables_past_their_limits_are_declined(monkeypatch):
    result = Game.load(links(["1/x", "x"], [3**k for k in range(20)])).analyse()
    assert "1048576 loads" in result.declined["profiles"]
    monkeypatch.setattr(limits, "TABLE_BYTES", 1000)
    assert "MiB" in Game.load(links(["10^1000*x", "x"], [1, 1])).analyse().declined["profiles"]


def test_a_long_list_of_equilibria_is_cut(monkeypatch):
    monkeypatch.setattr(limits, "LISTED_EQUILIBRIA", 3)
    result = Game.load(links(["1", "1"], [1] * 14)).analyse(listed=True, walk=False)
    assert len(result.listed) == 3
    assert "and 16381 more" in str(result)


def test_a_latency_is_needed_only_at_loads_that_can_arise():
    assert Game.load(links(["1/(x - 4)^2", "x"], [2, 3, 3, 3])).analyse().optimum > 0
    with pytest.raises(InputError, match="resource 'r0': at load 5: division by zero"):
        Game.load(links(["1/(x - 5)^2", "x"], [2, 3, 3])).analyse()


def test_latencies_may_be_irrational_at_each_load():
    assert Game.load(links(["sqrt(x)", "sqrt(x)"], [1] * 5)).analyse().optimum == 2 * sqrt(2) + 3 * sqrt(3)
