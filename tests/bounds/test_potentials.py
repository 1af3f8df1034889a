"""The price of stability with an epsilon: the blend, the search, and potentials that a claim states."""

import random
from fractions import Fraction
from functools import cache
from itertools import product

import pytest

import exactlp
from exactlp import InputError, number

PRINTED = {
    "measure": "pos",
    "epsilon": "1/4",
    "potential": ["4/5", {"table": ["4/5", "1.7513"], "tail": "x - 0.284"}],
}


@cache
def stability(degree, epsilon, potential=None, **options):
    return exactlp.bound("pos", degree, epsilon=epsilon, potential=potential, **options)


def fraction(value):
    return Fraction(str(value))


@pytest.mark.parametrize(
    ("degree", "epsilon", "expected"),
    [
        (2, "1/2", "root(653*x^3 - 2304*x^2 + 2244*x - 368, 1.7334)"),
        (2, "1", "root(316*x^3 - 948*x^2 + 831*x - 172, 1.3855)"),
        (3, "1", "root(28001*x^4 - 150336*x^3 + 273678*x^2 - 176992*x + 14673, 1.829191995235)"),
    ],
)
def test_the_blend_is_exact(degree, epsilon, expected):
    result = stability(degree, epsilon)
    assert result.gamma == number(expected) and result.is_least
    assert "potential" not in result.to_json()


@pytest.mark.parametrize("degree", range(1, 7))
def test_the_blend_runs_from_the_plain_bound_down_to_1(degree):
    plain = exactlp.bound("pos", degree).gamma
    assert stability(degree, 0, "blend").gamma == plain
    assert stability(degree, degree).gamma == stability(degree, f"{degree} + sqrt(2)").gamma == 1
    assert 1 < stability(degree, f"{degree} - 1/10").gamma < Fraction(10 * degree + 10, 10 * degree + 9)


def test_the_general_row_agrees_with_the_rows_that_need_no_function():
    assert exactlp.bound("pos", 2, potential=["1", "x", "x^2"]).gamma == exactlp.bound("pos", 2).gamma
    affine = exactlp.bound("pos", epsilon="1/4", potential=["4/5", "x - 1/5"])
    assert affine.gamma == number("(1 + sqrt(3))/(1/4 + sqrt(3))")
    assert stability(1, "1/4", "blend").certificate == stability(1, "1/4").certificate
    assert "potential" not in stability(1, "1/4").certificate["claim"]


@pytest.mark.parametrize(
    ("degree", "epsilon", "target"),
    [
        (1, "1/4", "1.3729"),
        (1, "1/2", "1.2223"),
        (2, "1/2", "1.71867"),
        (2, "1", "1.38245"),
        (3, "1", "1.81461"),
    ],
)
def test_the_search_beats_the_blend(degree, epsilon, target):
    result = stability(degree, epsilon, "best")
    assert result.gamma <= Fraction(target) < stability(degree, epsilon).gamma
    assert exactlp.check(result.certificate).verdict == "valid"
    assert not result.is_least and result.limit is None and "least" not in str(result)

    # The rows again on a grid, in Fractions, with every number of users that K and O can share.
    gamma, y, z = (fraction(result.values[name]) for name in ("gamma", "y", "z"))
    for power, function in enumerate(result.potential):
        f = [fraction(function(load)) for load in range(32)]
        for K, O in product(range(30), range(12)):
            for x in {0, min(K, O)}:
                part = y * (sum(f[: K + 1]) - sum(f[: O + 1])) + z * ((K - x) * f[K] - (O - x) * f[K + 1])
                assert part + gamma * O ** (power + 1) >= K ** (power + 1)


@pytest.mark.parametrize(
    "options",
    [
        {"degree": 2, "epsilon": 0},
        {"degree": 2, "epsilon": 3},
        {"degree": 1, "epsilon": "sqrt(2)/2"},
        {"latency": ["(x - 1)^2", "x"], "epsilon": "1/3"},
        {"degree": 2, "epsilon": "1/2", "players": 3},
        {"degree": 1, "epsilon": "1/2", "digits": 2},
    ],
    ids=str,
)
def test_the_search_is_never_worse_than_the_blend(options):
    best = exactlp.bound("pos", potential="best", **options)
    assert best.gamma <= exactlp.bound("pos", **options).gamma
    assert not best.is_least


def test_the_json_of_a_search_is_a_claim():
    data = stability(1, "1/4", "best").to_json()
    claim = {"measure": "pos", "epsilon": "1/4", "potential": data["potential"], "values": data["values"]}
    assert data["least"] is False
    assert exactlp.verify(claim).verdict == "proved"


def test_more_players_allow_a_worse_bound():
    few, many = (stability(2, "1/2", players=players).gamma for players in (3, 12))
    assert 1 < few < many < stability(2, "1/2").gamma


def test_a_stated_potential_and_its_near_miss():
    least = exactlp.bound(claim=PRINTED)
    assert Fraction("1.3728") < least.gamma < Fraction("1.3729")
    assert {(0, 1, "x"), (1, 1, "x")} <= {(pair.K, pair.O, pair.latency) for pair in least.tight_pairs}
    assert exactlp.verify(PRINTED | {"values": dict(least.values)}).verdict == "proved"
    below = dict(least.values, gamma=least.gamma - Fraction(1, 10**20))
    assert exactlp.verify(PRINTED | {"values": below}).verdict == "refuted"


def test_a_failed_search_refutes_nothing():
    claim = {"measure": "pos", "epsilon": "1/2", "potential": "best"}
    assert exactlp.verify(claim | {"values": {"gamma": "1.2223"}}).verdict == "proved"
    assert exactlp.verify(claim | {"values": {"gamma": "1.2"}}).verdict == "undecided"


def test_explain_shows_the_potential_and_its_conditions():
    text = exactlp.explain(PRINTED).text
    assert "f(2) = 17513/10000" in text and "The term x, K = 2, O >= 3" in text
    assert "For x, l(k) >= f(k): P = 71/250" in text
    assert r"\subsection*{The potential}" in exactlp.explain(PRINTED, "latex").text


def test_tables():
    blend = exactlp.table("pos", 2, epsilon=["1/2", "sqrt(2)"], threads=1)
    assert [cell.gamma for cell in blend.rows] == [stability(2, "1/2").gamma, stability(2, "sqrt(2)").gamma]
    best = exactlp.table("pos", epsilon="1/2", potential="best", threads=1)
    assert best.rows[0].gamma == stability(1, "1/2", "best").gamma
    assert not best.rows[0].is_least and "least" not in str(best)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"potential": "bets"}, "did you mean 'best'"),
        ({"potential": ["1"]}, "one for each of the 2 terms"),
        ({"potential": ["1", {"table": [1]}]}, "needs a `tail`"),
        ({"potential": ["1", [1, 2]]}, "first values go in"),
        ({"potential": ["1", "2^x"]}, "not a polynomial"),
        ({"potential": ["1", {"table": [1] * 31, "tail": "x"}]}, "past the limit"),
        ({"potential": ["1", {"table": [1, "2.01"], "tail": "x"}]}, r"l\(k\) >= f\(k\) fails at k = 2"),
        ({"potential": ["0.79", "x"]}, r"e\*f\(k\) >= l\(k\) fails at k = 1"),
        ({"potential": [{"table": [1], "tail": "0.9"}, "x"]}, r"f\(k\+1\) >= f\(k\) fails at k = 1"),
        ({"potential": ["1", "1.00001*x - 0.1"]}, "fails at k = 10001"),
        ({"potential": "best", "weighted": True}, "weighted players"),
        ({"potential": "best", "measure": "poa"}, "belongs to pos"),
        ({"latency": [[1, 4, 9]], "players": 3}, "only for polynomials"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(InputError, match=message):
        exactlp.bound(claim={"measure": "pos", "epsilon": "1/4"} | keys)


class SmallGame:
    """Each player has two strategies, and each resource a coefficient for every power of its load."""

    def __init__(self, coefficients, strategies):
        self.coefficients = coefficients
        self.strategies = strategies
        self.loads = {}
        for profile in product((0, 1), repeat=len(strategies)):
            chosen = [strategies[player][choice] for player, choice in enumerate(profile)]
            self.loads[profile] = [sum(r in used for used in chosen) for r in range(len(coefficients))]

    def total(self, profile, of_term):
        """The sum over resources and terms of coefficient * of_term(power, load)."""
        pairs = zip(self.coefficients, self.loads[profile], strict=True)
        return sum(c * of_term(power, load) for row, load in pairs for power, c in enumerate(row) if c)

    def social_cost(self, profile):
        return self.total(profile, lambda power, load: load ** (power + 1))

    def cost(self, profile, player):
        loads = self.loads[profile]
        used = self.strategies[player][profile[player]]
        return sum(c * loads[r] ** power for r in used for power, c in enumerate(self.coefficients[r]))

    def is_stable(self, profile, e):
        for player, choice in enumerate(profile):
            moved = (*profile[:player], 1 - choice, *profile[player + 1 :])
            if self.cost(profile, player) > e * self.cost(moved, player):
                return False
        return True

    def mutated(self, chance):
        coefficients = [list(row) for row in self.coefficients]
        strategies = [list(pair) for pair in self.strategies]
        row = chance.choice(coefficients)
        power = chance.randrange(len(row))
        if chance.random() < 0.7:
            row[power] = chance.choice([0, row[power] + 1, 2 * row[power], 3 * row[power] // 4])
        else:
            chance.choice(strategies)[chance.randrange(2)] = some_resources(chance, len(coefficients))
        return SmallGame(coefficients, strategies)


def some_resources(chance, count):
    return set(chance.sample(range(count), chance.choice([1, 1, 2])))


@pytest.mark.parametrize(("degree", "epsilon"), [(1, "1/4"), (2, "1/2"), (3, "1")])
@pytest.mark.parametrize("potential", ["blend", "best"])
def test_no_small_game_is_worse(degree, epsilon, potential):
    """A climb towards games whose best epsilon-equilibrium is costly, from seeded starts."""
    e = 1 + Fraction(epsilon)
    result = stability(degree, epsilon, "best" if potential == "best" else None)

    def f(power, load):
        if potential == "best":
            return fraction(result.potential[power](load))
        share = (e - 1) * (degree + 1) / (degree * e)
        marginal = load ** (power + 1) - (load - 1) ** (power + 1)
        return (1 - share) * load**power + share * marginal / (degree + 1)

    F = cache(lambda power, load: sum(f(power, k) for k in range(1, load + 1)))

    def badness(game):
        costs = {profile: game.social_cost(profile) for profile in game.loads}
        optimum = min(costs.values())
        if not optimum:
            return (0, 0)
        minimiser = min(costs, key=lambda profile: game.total(profile, F))
        assert game.is_stable(minimiser, e)
        assert Fraction(costs[minimiser], optimum) <= result.gamma
        cheapest = next(p for p in sorted(costs, key=costs.get) if game.is_stable(p, e))
        return Fraction(costs[cheapest], optimum), Fraction(costs[minimiser], optimum)

    chance = random.Random(f"{degree} {potential}")
    reached = []
    for players in (2, 2, 3, 3, 4):
        coefficients = [[chance.randrange(9) for _ in range(degree + 1)] for _ in range(4)]
        game = SmallGame(coefficients, [[some_resources(chance, 4) for _ in "KO"] for _ in range(players)])
        score = badness(game)
        for _ in range(200):
            trial = game.mutated(chance)
            trial_score = badness(trial)
            if trial_score >= score:
                game, score = trial, trial_score
        reached.append(score)
    assert max(pos for pos, _ in reached) <= result.gamma
    assert max(of_minimiser for _, of_minimiser in reached) > 1, "the climb met only trivial games"
