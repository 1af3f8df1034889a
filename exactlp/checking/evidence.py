"""Why no better values exist. Here each unknown is a variable, so a row's slack is a polynomial in them.

The certificate lists consequences of the rows, each with a weight >= 0. Values that satisfy the rows make
their weighted sum >= 0. So if  objective - weighted sum = limit + terms that are never negative,  then the
objective of any such values is at least the limit.
"""

from .claims import Claim, ModelClaim
from .consequences import along_ray, at_slope, far_along_line, near_point
from .expressions import UNKNOWN, read
from .faults import place, require
from .games import Table
from .models import Values
from .polynomials import CONSTANT, Poly
from .reading import Record
from .sequences import sequence_slack
from .steps import Goals
from .triples import triple_slack
from .work import MAX_UNKNOWNS

ITEM_KEYS = ["row", "weight", "point", "direction", "near", "ray", "slope", "users", "word"]


def read_items(items: list[object], where: str) -> dict[str, Record]:
    """The weighted rows, each under the name of its place."""
    records = {}
    for index, item in enumerate(items):
        with place(f"{where}[{index}]"):
            record = Record(item, ITEM_KEYS)
            record.get("row", int)
        records[f"{where}[{index}]"] = record
    return records


def unknown_variable(name: str, index: int = 0) -> str:
    return f"{UNKNOWN}{name}.{index}"


def symbolic_values(claim: Claim, items: dict[str, Record]) -> Values:
    """The claim's values, with a variable in place of each unknown, or of each entry of an unknown list."""
    lengths = {}
    if isinstance(claim, ModelClaim):
        lengths = dict.fromkeys(claim.model.lists, claim.games.players)
    # A list F_j occurs in the row of term j alone. If no item cites that row, it needs no variables.
    cited = {f"F_{item.get('row', int) + 1}" for item in items.values()}
    uncited = {name for name in lengths if name.startswith("F_") and name not in cited}
    unknowns = [name for name in dict.fromkeys(claim.unknowns) if name not in uncited]
    size = sum(lengths.get(name, 1) for name in unknowns)
    require(size <= MAX_UNKNOWNS, f"there are too many unknowns: the limit is {MAX_UNKNOWNS}")

    symbols = Values(dict(claim.ring.varying.names) if claim.ring.varying else {}, {})
    for name in unknowns:
        variables = [claim.ring.variable(unknown_variable(name, i)) for i in range(lengths.get(name, 1))]
        if name in lengths:
            symbols.lists[name] = Table(variables)
        else:
            symbols.numbers[name] = variables[0]
    return claim.read_values(claim.texts, symbols)


def forced_limit(claim: Claim, symbols: Values, objective: Poly, items: dict[str, Record]) -> Poly:
    """The number below which the weighted rows do not let the objective go."""
    goals = claim.goals(symbols)
    weighted = []
    for where, item in items.items():
        with place(where):
            weight = read(claim.ring, item.get("weight", str))
            require(weight.no_negative(), "the weight is negative")
            weighted.append(weight * consequence(claim, symbols, goals, item))
    rest = objective - claim.ring.sum(weighted)

    # Unknowns are >= 0, so positive multiples of them can only add to the limit. Free ones must cancel.
    limit = Poly(claim.ring, rest.coefficients().get(CONSTANT, {}), rest.denominator)
    failure = "the weighted rows do not force a limit"
    for variable in sorted(rest.variables()):
        name = variable.removeprefix(UNKNOWN).partition(".")[0]
        require(name not in claim.free, f"{failure}: {name} may have either sign, and does not cancel")
    require((rest - limit).no_negative(), f"{failure}: an unknown is left with a negative coefficient")
    return limit


def consequence(claim: Claim, symbols: Values, goals: Goals, item: Record) -> Poly:
    """Something that is >= 0 for all values that satisfy the rows."""
    index = item.get("row", int)
    if isinstance(claim, ModelClaim) and claim.games.players:
        games, row = claim.games, claim.model.row
        require_row(index, len(games.terms))
        if row is None:
            word = with_only(item, "word").get("word", str)
            return sequence_slack(games, games.terms[index], symbols, word)
        users = with_only(item, "users").get("users", list)
        return triple_slack(games, row, games.terms[index], symbols, users)
    require_row(index, len(goals))
    if "slope" in item:
        return at_slope(claim, goals[index], with_only(item, "slope"))
    if "ray" in item:
        return along_ray(claim, goals[index], with_only(item, "point", "ray"))
    line = with_only(item, "point", "direction", "near")
    if line.get("near", bool, False):
        return near_point(claim, goals[index], line)
    return far_along_line(claim, goals[index], line)


def require_row(index: int, rows: int) -> None:
    require(0 <= index < rows, f"bad row number: the claim's rows are 0 to {rows - 1}")


def with_only(item: Record, *keys: str) -> Record:
    return Record(item.entries, ["row", "weight", *keys])
