"""`pos_term` for one latency term l and the function f of its potential: a table, and then a polynomial."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, islice, product
from typing import NamedTuple

from gmpy2 import mpq

from exactlp.coq.measures.games import Games, applied
from exactlp.coq.scope import LoadFunction, Scope
from exactlp.coq.script import Script, comparison
from exactlp.coq.steps import DONE, Steps
from exactlp.coq.syntax import conjunction
from exactlp.exact import Number, Poly, partial_sum

# The parts of `pos_term`, in its order.
_SUMS = ("F({K} + 1) >= F({K}) + f({K} + 1)", "F({K}) + f({K} + 1) >= F({K} + 1)")
_CONDITIONS = (
    "(1 + epsilon)*f({K} + 1) >= l({K} + 1)",
    "l({K} + 1) >= f({K} + 1)",
    "f({K} + 1 + 1) >= f({K} + 1)",
)
_ROW = "y*(F({K}) - F({O})) + z*({K}*f({K}) - {O}*f({K} + 1)) + gamma*({O}*l({O})) >= {K}*l({K})"


@dataclass(frozen=True)
class Potential:
    """The function f for one latency term, with the proofs that the certificate has for it."""

    table: Sequence[Number]
    """The values of f at 1, ..., m."""
    tail: Poly
    pieces: Sequence[Steps]
    """The proofs of the row, by K and then O, where each is 0, ..., m or past m. With no table, just one."""
    conditions: Sequence[Steps] = (DONE,) * len(_CONDITIONS)
    """The proofs of the conditions on f past its table."""


def stated_potentials(games: Games, proofs: Sequence[Steps]) -> list[Potential]:
    """A certificate's potentials. Its proofs are of the last pieces, the others, and then the conditions."""
    stated, scope = games.claim["potential"], games.scope("x")
    remaining = iter(proofs)
    last_pieces = list(islice(remaining, len(stated)))
    other_pieces = [list(islice(remaining, len(_cases("K", len(f["table"]))) ** 2 - 1)) for f in stated]
    potentials = []
    for f, others, last in zip(stated, other_pieces, last_pieces, strict=True):
        table = [scope.number(text) for text in f["table"]]
        conditions = list(islice(remaining, len(_CONDITIONS)))
        potentials.append(Potential(table, scope.read(f["tail"]).value, [*others, last], conditions))
    return potentials


def potential_lemma(games: Games, l: LoadFunction, potential: Potential) -> str:
    """Add the lemma and its facts to the script, and return its name."""
    script, length = games.script, len(potential.table)
    values = [mpq(0), *potential.table] if length else []
    tail_sum = partial_sum(potential.tail, 0, 1, Poly.variables(1)[0])
    f = games.companion(potential.tail, values)
    F = games.companion(tail_sum - tail_sum(length) + sum(values, mpq(0)), list(accumulate(values)))
    scope = games.scope("K", l=l, f=f, F=F)
    parts = [_for_each_load(script, scope, text, len(values), DONE) for text in _SUMS]
    for text, steps in zip(_CONDITIONS, potential.conditions, strict=True):
        parts.append(_for_each_load(script, scope, text, length, steps))
    parts.append(_for_each_piece(script, games.scope("KO", l=l, f=f, F=F), potential))
    statement = applied(f"pos_term {games.reals('epsilon', 'gamma', 'y', 'z')}", [l, f, F])
    opening = f"refine {conjunction(['_'] * len(parts))}."
    return script.lemma("rows", statement, [opening, *(f"- {part}" for part in parts)])


def _for_each_load(script: Script, scope: Scope, text: str, count: int, steps: Steps) -> str:
    """Tactics for the first `count` values of K one by one, and for the others by these steps."""
    tactics = ["apply from_zero."]
    for load in range(count):
        fact = script.inequality(scope.over({}), text.format(K=load))
        tactics.append(f"apply from_next; [exact {fact} |].")
    rest = script.inequality(scope, text.format(K=f"(K + {count})"), steps)
    return " ".join([*tactics, f"exact {rest}."])


class _LoadCase(NamedTuple):
    load: str
    """A number, or the variable."""
    conditions: dict[str, str]
    """The bounds on the load, by the names that they get as hypotheses."""
    tactic: str = ""
    """The tactic that puts the number in place of the variable."""


def _cases(name: str, length: int) -> list[_LoadCase]:
    """The cases of `one_of` for a load, where the table has this length."""
    if not length:
        return [_LoadCase(name, {})]
    low, high = f"{name}_low", f"{name}_high"
    cases = []
    for load in range(length + 1):
        conditions = {low: f"{name} >= {load}", high: f"{load} >= {name}"}
        cases.append(_LoadCase(str(load), conditions, f"rewrite (Rge_antisym _ _ {low} {high}); "))
    return [*cases, _LoadCase(name, {low: f"{name} >= {length + 1}"})]


def _for_each_piece(script: Script, scope: Scope, potential: Potential) -> str:
    """Tactics for the row, with one fact for each case of K and of O."""
    length = len(potential.table)
    branches = []
    for (K, O), steps in zip(
        product(_cases("K", length), _cases("O", length)), potential.pieces, strict=True
    ):
        conditions = K.conditions | O.conditions
        given = [comparison(scope, condition) for condition in conditions.values()]
        fact = script.fact(scope, comparison(scope, _ROW.format(K=K.load, O=O.load)), steps, given)
        branches.append(f"{K.tactic}{O.tactic}exact ({' '.join([fact, 'K RK O RO', *conditions])})")
    tactics = ["intros K RK O RO"]
    if length:
        tactics += [_destruct("K", "RK", length), _destruct("O", "RO", length)]
    return f"{'; '.join(tactics)}; [{' | '.join(branches)}]."


def _destruct(name: str, in_range: str, length: int) -> str:
    pattern = f"{name}_low"
    for _ in range(length + 1):
        pattern = f"[[{name}_low {name}_high] | {pattern}]"
    return f"destruct (whole_cases {length + 1} _ {in_range}) as {pattern}"
