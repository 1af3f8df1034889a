"""LP(K,O): the polynomial latencies that make the profile K costliest against the profile O."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from gmpy2 import mpq

from exactlp.errors import InputError
from exactlp.exact import Algebraic, Number
from exactlp.games import limits
from exactlp.lp import Program, Simplex, Solution
from exactlp.result import Result

if TYPE_CHECKING:
    from exactlp.games.game import Game

Terms = list[tuple[str, Number, Number]]
"""A linear form in the latencies: each (resource, load, factor) adds factor * l(load)."""
Constraint = tuple[dict[int, Number], int | None, int]
"""Entries by column, a lower bound and an upper bound."""


@dataclass(frozen=True)
class WorstLatencies(Result):
    """The optimum of LP(K,O) and of its dual. `gamma` is None if the rows force O to cost nothing."""

    view: ClassVar[str] = "game_latencies"

    measure: str
    degree: int
    epsilon: Number
    social: str
    gamma: Number | None = None
    latencies: Mapping[str, str] | None = None
    values: Mapping[str, Number] | None = None
    """The dual: gamma, and y with one multiplier a player; under the social cost max also z."""
    game: "Game | None" = None
    """The given game with these latencies."""
    attained: bool = False
    """Whether K is then an equilibrium, or a walk, against every strategy and not only those of O."""


def maximize(
    game: "Game", measure: str, degree: int, epsilon: Number, social: str, all_deviations: bool
) -> WorstLatencies:
    if len(game.profiles) < 2:
        raise InputError('LP(K,O) needs both profiles: add "profiles": {"K": [...], "O": [...]} to the game')
    if len(game.players) > limits.LP_PLAYERS:
        raise InputError(f"{len(game.players)} players are past the limit of {limits.LP_PLAYERS} for LP(K,O)")
    rows = list(_incentives(game, measure, 1 + epsilon, all_deviations))
    incentives = [terms for own in rows for terms in own]
    bad, good = _social_forms(game, "K", social), _social_forms(game, "O", social)
    used = dict.fromkeys(name for terms in (*incentives, *bad, *good) for name, _, _ in terms)
    if (size := (len(incentives) + len(good)) * len(used) * (degree + 1)) > limits.LP_ENTRIES:
        raise InputError(f"LP(K,O) has {size} entries, which is past the limit of {limits.LP_ENTRIES}")
    columns = {name: index * (degree + 1) for index, name in enumerate(used)}

    def linear(terms: Terms) -> dict[int, Number]:
        entries: dict[int, Number] = defaultdict(mpq)
        for name, load, factor in terms:
            for power in range(degree + 1):
                entries[columns[name] + power] += factor * load**power
        return entries

    constraints: list[Constraint] = [(linear(terms), None, 0) for terms in incentives]
    constraints += [(linear(terms), 1 if social == "sum" else None, 1) for terms in good]
    # Under the social cost max, any player may be the costliest: one program for each.
    solutions = [_solve(len(used) * (degree + 1), linear(terms), constraints) for terms in bad]
    solved = [solution for solution in solutions if solution.status == "optimal"]
    if not solved:
        return WorstLatencies(measure, degree, epsilon, social)
    best = max(solved, key=lambda solution: solution.objective)
    latencies = dict.fromkeys(game.resources, "0")
    latencies |= {name: _polynomial(best.primal[j : j + degree + 1]) for name, j in columns.items()}
    worst = type(game)(
        latencies, game.players, game.profiles, title=game.title, epsilon=epsilon, social=social
    )
    dual = iter(best.dual)
    by_player = [tuple(next(dual) for _ in own) for own in rows]
    values = {"gamma": best.objective, "y": tuple(y if all_deviations else y[0] for y in by_player)}
    if social == "max":
        values["z"] = tuple(dual)
    attained = worst.is_equilibrium("K") if measure == "poa" else worst.is_walk("K")
    return WorstLatencies(
        measure, degree, epsilon, social, best.objective, latencies, values, worst, attained
    )


def _incentives(game: "Game", measure: str, factor: Number, all_deviations: bool) -> Iterator[list[Terms]]:
    """For each player, the cost in K minus `factor` times the cost of each strategy compared with it."""
    loads = game.loads("K") if measure == "poa" else dict.fromkeys(game.resources, mpq(0))
    for player, k, o in zip(game.players, game.profiles["K"], game.profiles["O"], strict=True):
        chosen = set(player.strategies[k])
        for name in chosen if measure == "walk" else ():
            loads[name] += player.weight
        yield [
            [(name, loads[name], 1) for name in player.strategies[k]]
            + [(name, loads[name] + (0 if name in chosen else player.weight), -factor) for name in other]
            for other in (player.strategies if all_deviations else [player.strategies[o]])
        ]


def _social_forms(game: "Game", profile: str, social: str) -> list[Terms]:
    """The forms whose largest is the profile's social cost."""
    loads = game.loads(profile)
    if social == "sum":
        return [[(name, load, load) for name, load in loads.items() if load]]
    chosen = zip(game.players, game.profiles[profile], strict=True)
    return [[(name, loads[name], 1) for name in player.strategies[choice]] for player, choice in chosen]


def _solve(width: int, costs: Mapping[int, Number], constraints: list[Constraint]) -> Solution:
    program = Program(maximize=True)
    for j in range(width):
        program.add_column(f"alpha{j}", costs.get(j, 0))
    for i, (entries, lower, upper) in enumerate(constraints):
        program.add_row(f"row{i}", entries, lower, upper)
    solution = Simplex(program).solve()
    if solution.status == "unbounded":
        # O's cost bounds the coefficients of its resources, and through the incentives those of K.
        raise ArithmeticError("LP(K,O) is unbounded; this is a bug")
    return solution


def _polynomial(coefficients: tuple[Number, ...]) -> str:
    """
    >>> _polynomial((mpq(1, 2), mpq(1), mpq(0), mpq(3, 4)))
    '1/2 + x + 3/4*x^3'
    """
    terms = []
    for power, c in enumerate(coefficients):
        text, x = f"({c})" if isinstance(c, Algebraic) else str(c), "x" if power == 1 else f"x^{power}"
        if c:
            terms.append(text if not power else x if c == 1 else f"{text}*{x}")
    return " + ".join(terms) or "0"
