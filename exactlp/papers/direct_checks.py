"""Statements of the paper that have no single dual row, and are checked directly, in exact arithmetic.

A claim file names one of `CHECKS`, and its [given] table holds every number of the statement.
"""

from collections.abc import Mapping
from itertools import product
from typing import Any

from exactlp._support import limits
from exactlp.bounds.verify import Verification, verify_claim
from exactlp.errors import InputError, at, quoted
from exactlp.exact import Number, Poly, Scalar
from exactlp.files.documents import all_of, keyed, optional, read_choice, read_count
from exactlp.games.constructions import weighted_poa_family, without_constants
from exactlp.games.game import Game
from exactlp.games.limits import size_text
from exactlp.games.pos_family import N1, N2, K, PosFamily
from exactlp.language import evaluate, parse, read_number
from exactlp.models import is_direct, read_claim
from exactlp.models.claim import LABEL_KEYS, read_labels

Given = Mapping[str, Any]
CheckResult = tuple[bool, str]
"""Whether the statement holds, and what was covered or what failed."""

COMPARED_PROFILES = 10_000
LARGEST_T = 16
LARGEST_DEGREE = 20
ENUMERATED_SIZE = 10
_SHOWN_CHARACTERS = 24
"""The audit's table shows no more of a number."""
_SIZES_TO_TRY = (*range(1, 13), 100, 10**4, 10**8)
"""The n1 and n2 that are searched for a second equilibrium: the small ones, and very uneven ones."""
_LONGEST_WORD = 10
"""All 4^n sequences are listed, so this keeps a check to seconds."""
_USES = ((0, 0), (1, 0), (0, 1), (1, 1))
"""Whether a player uses the resource in K, and in O."""


def decide_document(document: Mapping[str, Any], place: str) -> Verification:
    """The verdict on a claim file's keys, by its direct check or else by its rows. Errors name `place`."""
    if not is_direct(document):
        return verify_claim(read_claim(document, place))
    with at(place):
        keys = keyed(document, (*LABEL_KEYS, "check", "given"))
        labels = read_labels(keys)
        check = CHECKS[optional(keys, "check", lambda name: read_choice(name, CHECKS))]
        with at("[given]"):
            holds, covered = check(keys.get("given", {}))
    return Verification("proved" if holds else "refuted", covered, labels=labels)


def _count(table: Given, key: str, least: int, most: int) -> int:
    return optional(table, key, lambda value: read_count(value, least, most))


def _range(table: Given, name: str, most: int) -> range:
    """The numbers from the table's first_NAME to its last_NAME."""
    first = _count(table, f"first_{name}", 1, most)
    return range(first, _count(table, f"last_{name}", first, most) + 1)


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
    sizes = _range(table, "t", LARGEST_T)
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
    degree = _count(table, "degree", 1, LARGEST_DEGREE)
    family = PosFamily(degree, optional(table, "r", _coefficient), optional(table, "r_prime", _coefficient))
    proportion, limit, bound = (optional(table, key, read_number) for key in ("proportion", "limit", "bound"))
    size = _count(table, "enumerate_to", 1, ENUMERATED_SIZE)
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


def each_n(given: Given) -> CheckResult:
    """A claim for n players, whose values are expressions in n."""
    table = all_of(given, "first_n", "last_n", "claim", "values")
    players = _range(table, "n", limits.WALK_PLAYERS)
    if not (isinstance(table["claim"], Mapping) and isinstance(table["values"], Mapping)):
        raise InputError("`claim` and `values` must be tables")
    if {"players", "values"} & {str(key).strip().lower() for key in table["claim"]}:
        raise InputError("claim: its players and values come from the keys beside it")
    for n in players:
        with at("values"):
            values = {name: evaluate(parse(str(text)), {"n": n}) for name, text in table["values"].items()}
        result = verify_claim(read_claim({**table["claim"], "players": n, "values": values}, "claim"))
        if result.verdict == "undecided":
            raise InputError(f"n = {n}: {result.reason}")
        if result.verdict == "refuted":
            return False, f"a row fails for n = {n}"
    return True, f"n = {players[0]}..{players[-1]}, all rows"


def worst_order(given: Given) -> CheckResult:
    """With one multiplier for all positions, no entry sequence is worse than K-users first, then O-users."""
    table = all_of(given, "first_n", "last_n", "degree", "worst")
    players = _range(table, "n", _LONGEST_WORD)
    degree = _count(table, "degree", 0, 10)
    with at("worst"):
        worst = parse(str(table["worst"]))
    for power in range(degree + 1):
        sums = [(0, 0, 0)]  # K, O and the multiplier's part, over all sequences so far.
        for n in range(1, players[-1] + 1):
            sums = [
                (k + p, o + q, part + (p - q) * (k + 1) ** power) for k, o, part in sums for p, q in _USES
            ]
            if n not in players:
                continue
            for (k, o), part in _least_parts(sums).items():
                with at("worst"):
                    stated = evaluate(worst, {"K": k, "O": o, "d": power})
                # The stated order exists only when there are enough players for it.
                if part < stated or (part > stated and k + o <= n):
                    return False, f"it fails at ({k}, {o}) for n = {n}, x^{power}"
    return True, f"n = {players[0]}..{players[-1]}, all 4^n sequences, degree <= {degree}"


def _least_parts(sums: list[tuple[int, int, int]]) -> dict[tuple[int, int], int]:
    least: dict[tuple[int, int], int] = {}
    for k, o, part in sums:
        least[k, o] = min(part, least.get((k, o), part))
    return least


CHECKS = {
    "affine-reduction": affine_reduction,
    "poa-game": poa_game,
    "poa-family": poa_family,
    "pos-lower": pos_lower,
    "each-n": each_n,
    "worst-order": worst_order,
}
