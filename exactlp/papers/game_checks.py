"""The direct checks of claims about concrete games. docs/games.md lists their keys."""

from collections.abc import Mapping
from itertools import product

from exactlp.errors import InputError, at, quoted
from exactlp.exact import Number, Poly, Scalar
from exactlp.files.documents import all_of, optional
from exactlp.games.constructions import weighted_poa_family, without_constants
from exactlp.games.game import Game
from exactlp.games.limits import size_text
from exactlp.games.pos_family import N1, N2, K, PosFamily
from exactlp.language import evaluate, parse, read_number
from exactlp.papers.range_checks import CheckResult, Given, given_count, given_range

COMPARED_PROFILES = 10_000
LARGEST_T = 16
LARGEST_DEGREE = 20
ENUMERATED_SIZE = 10
_SHOWN_CHARACTERS = 24
"""The audit's table shows no more of a number."""
_SIZES_TO_TRY = (*range(1, 13), 100, 10**4, 10**8)
"""The n1 and n2 that are searched for a second equilibrium: the small ones, and very uneven ones."""


def _formula(table: Given, key: str, **names: Scalar) -> Number:
    """A number, or an expression in the names."""
    value = table[key]
    with at(key):
        return evaluate(parse(value), names) if isinstance(value, str) else read_number(value)


def _inline_game(value: object) -> Game:
    """A claim holds its game itself: text here must not be opened as a path."""
    if not isinstance(value, Mapping):
        raise InputError(f"expected the keys of a game file, not {quoted(value)}")
    return Game.load(value)


def _short(value: Number | None) -> str:
    text = "undefined" if value is None else str(value)
    if len(text) <= _SHOWN_CHARACTERS:
        return text
    return text[: _SHOWN_CHARACTERS - len("...")] + "..."


def affine_reduction(given: Given) -> CheckResult:
    """Lemma 1 on one game: its reduction, with the stated linear latencies, has the same costs."""
    table = all_of(given, "game", "reduced")
    game = optional(table, "game", _inline_game)
    if game.profile_count > COMPARED_PROFILES:
        count = size_text(game.profile_count)
        raise InputError(f"game: {count} profiles are past the limit of {COMPARED_PROFILES}")
    with at("game"):
        built = without_constants(game)
    with at("reduced"):
        stated = Game(table["reduced"], built.players)
    for reduced in (built, stated):
        for latency in reduced.resources.values():
            if not latency.is_affine or latency(0):
                return False, "a reduced latency is not a*x"
    for profile in product(*(range(len(player.strategies)) for player in game.players)):
        if not game.costs(profile) == built.costs(profile) == stated.costs(profile):
            return False, f"the costs differ in {list(profile)}"
    return True, f"one game, all {game.profile_count} profiles"


def _fault_of_ratio(game: Game, epsilon: Number, ratio: Number) -> str | None:
    """Why the price of anarchy is not `ratio`, attained by K against O; None if it is."""
    result = game.analyse(epsilon, walk=False)
    if result.declined:
        raise InputError(result.declined["profiles"])
    if not result.stored["K"].is_equilibrium:
        return "K is not an equilibrium"
    if result.stored_ratio != ratio:
        return f"K over O is {_short(result.stored_ratio)}"
    return None if result.poa == ratio else f"the ratio is {_short(result.poa)}"


def poa_game(given: Given) -> CheckResult:
    """The game's price of anarchy is `ratio`, and its profiles K and O attain it."""
    table = all_of(given, "game", "ratio")
    game, ratio = optional(table, "game", _inline_game), optional(table, "ratio", read_number)
    with at("game"):
        all_of(game.profiles, "K", "O")
        fault = _fault_of_ratio(game, game.epsilon, ratio)
    return fault is None, fault or f"all {game.profile_count} profiles"


def poa_family(given: Given) -> CheckResult:
    """Each (t, y) game has the stated `ratio` at the stated `epsilon`, which meets the upper `bound`."""
    table = all_of(given, "first_t", "last_t", "epsilon", "ratio", "bound")
    sizes = given_range(table, "t", LARGEST_T)
    for t in sizes:
        for y in range(1, t + 2):
            if fault := _fault_of_member(table, t, y):
                return False, f"t = {t}, y = {y}: {fault}"
    return True, f"t = {sizes[0]}..{sizes[-1]}, every y"


def _fault_of_member(table: Given, t: int, y: int) -> str | None:
    epsilon = _formula(table, "epsilon", t=t, y=y)
    ratio = _formula(table, "ratio", t=t, y=y)
    if epsilon < 0:
        return "epsilon is negative"
    fault = _fault_of_ratio(weighted_poa_family(t, y), epsilon, ratio)
    if fault is None and ratio != _formula(table, "bound", epsilon=epsilon):
        return "the bound is not attained"
    return fault


def _coefficient(value: object) -> Poly:
    given = evaluate(parse(value), {"n1": N1, "n2": N2}) if isinstance(value, str) else read_number(value)
    poly = Poly.of(3, given)
    if not poly.has_no_negative:
        raise InputError("expected a polynomial in n1 and n2 with no negative coefficient")
    return poly


def pos_lower(given: Given) -> CheckResult:
    """K is the only equilibrium at every size and margin, and its cost over O's tends to `limit` >= `bound`.

    The optimum costs no more than O, so the price of stability is at least that ratio.
    """
    table = all_of(given, "degree", "r", "r_prime", "proportion", "limit", "bound", "enumerate_to")
    degree = given_count(table, "degree", 1, LARGEST_DEGREE)
    family = PosFamily(degree, optional(table, "r", _coefficient), optional(table, "r_prime", _coefficient))
    proportion, limit, bound = (optional(table, key, read_number) for key in ("proportion", "limit", "bound"))
    size = given_count(table, "enumerate_to", 1, ENUMERATED_SIZE)
    if proportion <= 0:
        raise InputError("proportion: must be positive")
    if max(family.r.degree(), family.s.degree()) > degree:
        raise InputError("r and r_prime must not be of higher degree than the latencies")

    found = family.limit(proportion)
    if found != limit:
        return False, f"the limit is {_short(found)}"
    if limit < bound:
        return False, "the limit is below the bound"
    # As these three variables range over the naturals, k = 1 + K and n1 = k + N1 cover 1 <= k <= n1.
    gain = family.gain
    if not gain(1 + K + N1, N2, 1 + K).has_no_negative:
        return _second_equilibrium(gain)
    for n1, n2 in product(range(1, size + 1), repeat=2):
        _compare_with_enumeration(family, n1, n2)
    return True, "K unique for every n1, n2; exact limit"


def _second_equilibrium(gain: Poly) -> CheckResult:
    """If the k-th player loses by moving to K, the potential has a local minimum with fewer than k there."""
    for n1, n2 in product(_SIZES_TO_TRY, repeat=2):
        if any(gain(n1, n2, k) < 0 for k in (1, (n1 + 1) // 2, n1)):
            return False, f"n1 = {n1}, n2 = {n2}: K is not unique"
    raise InputError("cannot decide whether K is the only equilibrium for these r and r_prime")


def _compare_with_enumeration(family: PosFamily, n1: int, n2: int) -> None:
    """The polynomials must describe the game that is built."""
    game = family.game(n1, n2, margin=1)
    result = game.analyse(walk=False, listed=True)
    bad, good = (cost(n1, n2, 0) for cost in family.social_costs())
    costs = result.stored["K"].cost, result.stored["O"].cost
    if result.listed != (game.profiles["K"],) or costs != (bad, good + n1):
        raise ArithmeticError("the family's formulas differ from its game; this is a bug")


CHECKS = {
    "affine-reduction": affine_reduction,
    "poa-game": poa_game,
    "poa-family": poa_family,
    "pos-lower": pos_lower,
}
