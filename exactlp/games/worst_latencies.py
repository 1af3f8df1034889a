"""LP(K,O): the polynomial latencies that make the profile K costliest against the profile O."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import ClassVar, Generic, NamedTuple, TypeAlias

from gmpy2 import mpq

from exactlp._support.result import Result
from exactlp.errors import InputError
from exactlp.exact import Number, Scalar, sum_text
from exactlp.games import limits
from exactlp.games.playing import AnyGame, PlayableGame
from exactlp.lp import Program, Simplex, Solution
from exactlp.models.builtin.parts import ONE_ROUND_WALK, WORST_EQUILIBRIUM, SolutionConcept

OUTCOMES: Mapping[str, SolutionConcept] = {"poa": WORST_EQUILIBRIUM, "walk": ONE_ROUND_WALK}
"""The measures whose bad profile is described by linear rows, and what that profile must be."""

Multipliers: TypeAlias = "Number | tuple[Multipliers, ...]"


class _Term(NamedTuple):
    """factor * l(load), where l is the latency of the resource."""

    resource: str
    load: Number
    factor: Scalar


_Form = list[_Term]
"""A linear form in the latencies."""


@dataclass(frozen=True)
class WorstLatencies(Result, Generic[AnyGame]):
    """What `Game.maximize` found: the optimum of LP(K,O) and of its dual.

    measure, degree, epsilon, social: what was asked.
    gamma: the largest cost of K over that of O. None if the rows force O to cost nothing; then so are
        the next three.
    latencies: each resource's polynomial, as text.
    values: the dual solution. It has "gamma"; "y", with one multiplier for each player, or with
        `all_deviations` a tuple of one for each strategy; and under the social cost max also "z".
    game: the given game, with these latencies.
    attained: whether K is then an equilibrium, or a walk, against every strategy and not only those of O.
    """

    view: ClassVar[str] = "game_latencies"

    measure: str
    degree: int
    epsilon: Number
    social: str
    gamma: Number | None = None
    latencies: Mapping[str, str] | None = None
    values: Mapping[str, Multipliers] | None = None
    game: AnyGame | None = None
    attained: bool = False


class _Columns:
    """One column for each coefficient of each resource that the forms use."""

    def __init__(self, forms: Iterable[_Form], degree: int) -> None:
        self.powers = range(degree + 1)
        self.first: dict[str, int] = {}
        for term in chain.from_iterable(forms):
            self.first.setdefault(term.resource, len(self.first) * len(self.powers))
        self.count = len(self.first) * len(self.powers)

    def entries(self, form: _Form) -> dict[int, Number]:
        entries: dict[int, Number] = defaultdict(mpq)
        for resource, load, factor in form:
            for power in self.powers:
                entries[self.first[resource] + power] += load**power * factor
        return entries

    def latencies(self, primal: Sequence[Number]) -> dict[str, str]:
        width = len(self.powers)
        return {name: _latency_text(primal[first : first + width]) for name, first in self.first.items()}


def maximize(
    game: AnyGame, measure: str, degree: int, epsilon: Number, social: str, all_deviations: bool
) -> WorstLatencies[AnyGame]:
    """See `Game.maximize`."""
    if len(game.profiles) < 2:
        raise InputError('LP(K,O) needs both profiles: add "profiles": {"K": [...], "O": [...]} to the game')
    if len(game.players) > limits.LP_PLAYERS:
        raise InputError(f"{len(game.players)} players are past the limit of {limits.LP_PLAYERS} for LP(K,O)")
    outcome = OUTCOMES[measure]
    by_player = list(_incentives(game, outcome, 1 + epsilon, all_deviations))
    incentives = list(chain.from_iterable(by_player))
    bad, good = _social_forms(game, "K", social), _social_forms(game, "O", social)
    columns = _Columns([*incentives, *bad, *good], degree)
    size = (len(incentives) + len(good)) * columns.count
    if size > limits.LP_ENTRIES:
        raise InputError(f"LP(K,O) has {size} entries, which is past the limit of {limits.LP_ENTRIES}")

    best = _best_solution(columns, incentives, bad, good, social)
    if best is None or best.objective is None:
        return WorstLatencies(measure, degree, epsilon, social)
    latencies = dict.fromkeys(game.resources, "0") | columns.latencies(best.primal)
    worst = type(game)(
        latencies, game.players, game.profiles, title=game.title, epsilon=epsilon, social=social
    )
    gamma = best.objective
    values = {"gamma": gamma, **_multipliers(best, by_player, all_deviations, social)}
    attained = is_outcome(worst, "K", outcome)
    return WorstLatencies(measure, degree, epsilon, social, gamma, latencies, values, worst, attained)


def is_outcome(game: PlayableGame, profile: str, outcome: SolutionConcept) -> bool:
    """Whether the stored profile is an equilibrium, or a walk in the listed order."""
    return game.is_walk(profile) if outcome.is_sequential else game.is_equilibrium(profile)


def _incentives(
    game: PlayableGame, outcome: SolutionConcept, factor: Number, all_deviations: bool
) -> Iterator[list[_Form]]:
    """For each player, the cost in K minus `factor` times the cost of each strategy compared with it."""
    loads: dict[str, Number] = defaultdict(mpq) if outcome.is_sequential else game.loads("K")
    for player, k, o in zip(game.players, game.profiles["K"], game.profiles["O"], strict=True):
        chosen = set(player.strategies[k])
        if outcome.is_sequential:
            for name in chosen:
                loads[name] += player.weight
        paid = [_Term(name, loads[name], 1) for name in player.strategies[k]]
        forms = []
        for other in player.strategies if all_deviations else [player.strategies[o]]:
            offered = []
            for name in other:
                load = loads[name] if name in chosen else loads[name] + player.weight
                offered.append(_Term(name, load, -factor))
            forms.append(paid + offered)
        yield forms


def _social_forms(game: PlayableGame, profile: str, social: str) -> list[_Form]:
    """The forms whose largest is the profile's social cost."""
    loads = game.loads(profile)
    if social == "sum":
        return [[_Term(name, load, load) for name, load in loads.items() if load]]
    choices = zip(game.players, game.profiles[profile], strict=True)
    return [[_Term(name, loads[name], 1) for name in player.strategies[choice]] for player, choice in choices]


def _best_solution(
    columns: _Columns, incentives: list[_Form], bad: list[_Form], good: list[_Form], social: str
) -> Solution | None:
    """The optimum, if any. Under the social cost max, one program is solved for each costliest player."""
    rows: list[tuple[dict[int, Number], int | None, int]] = []
    rows += [(columns.entries(form), None, 0) for form in incentives]
    rows += [(columns.entries(form), 1 if social == "sum" else None, 1) for form in good]
    best, gamma = None, None
    for objective in bad:
        program = Program(maximize=True)
        costs = columns.entries(objective)
        for column in range(columns.count):
            program.add_column(f"alpha{column}", costs.get(column, 0))
        for index, (entries, lower, upper) in enumerate(rows):
            program.add_row(f"row{index}", entries, lower, upper)
        solution = Simplex(program).solve()
        if solution.status == "unbounded":
            # O's cost bounds the coefficients of its resources, and through the incentives those of K.
            raise ArithmeticError("LP(K,O) is unbounded; this is a bug")
        if solution.objective is not None and (gamma is None or solution.objective > gamma):
            best, gamma = solution, solution.objective
    return best


def _multipliers(
    solution: Solution, by_player: list[list[_Form]], all_deviations: bool, social: str
) -> dict[str, Multipliers]:
    """The dual solution: y for the players' incentives, and under the social cost max, z for O's costs."""
    dual = iter(solution.dual)
    y = tuple(tuple(islice(dual, len(forms))) if all_deviations else next(dual) for forms in by_player)
    return {"y": y, "z": tuple(dual)} if social == "max" else {"y": y}


def _latency_text(coefficients: Sequence[Number]) -> str:
    """The polynomial with these coefficients, constant term first.

    >>> _latency_text((mpq(1, 2), mpq(1), mpq(0), mpq(3, 4)))
    '1/2 + x + 3/4*x^3'
    """
    return sum_text((coefficient, [("x", power)]) for power, coefficient in enumerate(coefficients))
