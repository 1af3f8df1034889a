"""The games that Bilò's paper constructs. Those with profiles have the bad one as K and the good one as O."""

from itertools import chain

from gmpy2 import mpq

from exactlp._support import limits as claim_limits
from exactlp.errors import InputError, at, quoted
from exactlp.exact import Number, Scalar, sqrt
from exactlp.files.documents import read_count
from exactlp.games import limits
from exactlp.games.game import Game
from exactlp.games.pos_family import PosFamily
from exactlp.games.reading import read_positive

__all__ = [
    "affine_poa_game",
    "pos_lower_game",
    "pos_lower_limit",
    "weighted_poa_family",
    "weighted_poa_game",
    "without_constants",
]


def without_constants(game: Game) -> Game:
    """Lemma 1: a game with latencies a*x that gives every player the same cost in every profile.

    Each latency of `game` must be a*x + b with a, b >= 0; any other is an InputError. The constant of a
    resource e moves to a resource "e/i" of player i's own, numbered from 1.

    >>> game = Game({"e": "2*x + 3"}, [{"weight": 2, "strategies": [["e"]]}])
    >>> without_constants(game).to_json()["resources"]
    {'e': '2*x', 'e/1': '3/2*x'}
    """
    resources, constants = {}, {}
    for name, latency in game.resources.items():
        if not latency.is_affine:
            raise InputError(f"resource {quoted(name)}: {quoted(str(latency))} is not a*x + b with a, b >= 0")
        constants[name] = latency(0)
        resources[name] = _times_x(latency(1) - latency(0))
    players = []
    for number, player in enumerate(game.players, 1):
        own = {}
        for name in dict.fromkeys(chain.from_iterable(player.strategies)):
            if not constants[name]:
                continue
            own[name] = f"{name}/{number}"
            while own[name] in resources:
                own[name] += "'"
            resources[own[name]] = _times_x(constants[name] / player.weight)
        strategies = [[*used, *(own[name] for name in used if name in own)] for used in player.strategies]
        players.append({"name": player.name, "weight": player.weight, "strategies": strategies})
    return Game(resources, players, game.profiles, title=game.title, epsilon=game.epsilon, social=game.social)


def affine_poa_game() -> Game:
    """The game of three players and three linear resources whose price of anarchy is 5/2, at K against O."""
    return Game(
        {"e1": "5*x", "e2": "2*x", "e3": "3*x"},
        [_player(1, ["e1", "e2"], ["e3"]), _player(1, ["e1"], ["e2", "e3"]), _player(1, ["e2"], ["e3"])],
        {"K": [0, 1, 1], "O": [1, 0, 0]},
    )


def weighted_poa_game() -> Game:
    """The game of three weighted players and linear latencies whose price of anarchy is (3 + sqrt(5))/2."""
    golden = (1 + sqrt(5)) / 2
    return Game(
        {"e1": "2*x", "e2": "(sqrt(5) - 1)*x", "e3": "(3 - sqrt(5))*x"},
        [
            _player(1, ["e1"], ["e2", "e3"]),
            _player(golden, ["e2"], ["e1", "e3"]),
            _player(golden, ["e3"], ["e2"]),
        ],
        {"K": [1, 1, 1], "O": [0, 0, 0]},
    )


def weighted_poa_family(t: int, y: int) -> Game:
    """The game with t + 2 players whose price of anarchy at its own epsilon is psi^2.

    t: a whole number from 1 to 500.
    y: a whole number from 1 to t + 1.

    Here psi = (t + sqrt(t^2 + 4*y))/2, and 1 + epsilon = psi^2/(psi + 1). Raises InputError for any
    other t or y.
    """
    with at("t"):
        t = read_count(t, 1, limits.FAMILY_SIZE)
    with at("y, which is at most t + 1"):
        y = read_count(y, 1, t + 1)
    psi = (t + sqrt(t * t + 4 * y)) / 2
    ring = t + 1
    plain = [f"e{j}" for j in range(1, ring + 1)]
    primed = [f"e'{j}" for j in range(1, ring + 1)]
    players = []
    for i in range(ring):
        next_plain = [plain[(i + step) % ring] for step in range(1, t + 1)]
        next_primed = [primed[(i + step) % ring] for step in range(1, y + 1)]
        players.append(_player(1, [plain[i]], next_plain + next_primed))
    return Game(
        dict.fromkeys(plain, "x") | dict.fromkeys(primed, _times_x(mpq(1, y))),
        [*players, _player(psi - t, primed, plain)],
        {"K": [1] * (t + 2), "O": [0] * (t + 2)},
        epsilon=psi**2 / (psi + 1) - 1,
    )


def pos_lower_game(degree: int, n1: int, n2: int, margin: object = "1/1000") -> Game:
    """The game with n1 + n2 players and latencies c*x^degree whose only equilibrium is K.

    degree: from 1 to 100. The paper has 2 and 3.
    n1: the players who have a choice, from 1 to 500.
    n2: the players who have none, from 0 on.
    margin: the paper's gamma, a positive number. Each of the n1 players gains at least that by taking K.

    Raises InputError for an argument outside its range.
    """
    with at("n1"):
        n1 = read_count(n1, 1, limits.FAMILY_SIZE)
    with at("n2"):
        n2 = read_count(n2, 0, limits.PLAYERS - n1)
    with at("margin"):
        gain = read_positive(margin)
    return PosFamily.of_degree(_read_degree(degree)).game(n1, n2, gain)


def pos_lower_limit(degree: int, proportion: object) -> Number:
    """The limit of K's cost over O's in `pos_lower_game`, as n2 grows with n1 = proportion * n2.

    The optimum costs no more than O, so this is a lower bound on the price of stability of that degree.
    `degree` is from 1 to 100, and `proportion` is a positive number; anything else is an InputError.

    >>> print(pos_lower_limit(1, "sqrt(3) + 1"))
    (3 + sqrt(3))/3
    """
    with at("proportion"):
        slope = read_positive(proportion)
    return PosFamily.of_degree(_read_degree(degree)).limit(slope)


def _player(weight: Scalar, *strategies: list[str]) -> dict[str, object]:
    return {"weight": weight, "strategies": strategies}


def _times_x(factor: Number) -> str:
    return f"({factor})*x" if " " in str(factor) else f"{factor}*x"


def _read_degree(value: object) -> int:
    with at("degree"):
        return read_count(value, 1, claim_limits.DEGREE)
