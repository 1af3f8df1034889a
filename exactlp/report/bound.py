"""The report of `bound` and `welfare`."""

from collections.abc import Iterable
from typing import Any

from exactlp.bounds.bound import Bound
from exactlp.cutting.cuts import Cut
from exactlp.cutting.places import AtSlope, EntrySequence, OnLine, OnRay, Triple
from exactlp.exact import Scalar
from exactlp.games.tightness import is_tight_in_the_limit, obstacle_of
from exactlp.models import Model
from exactlp.report.as_read import claim_lines, smoothness_text
from exactlp.report.headline import among, covered, searched_lines
from exactlp.report.numbers import counted, decimal_text, number_json, number_text
from exactlp.report.phrases import (
    CHECKED,
    LabelledLine,
    aligned,
    brief,
    labelled,
    load_json,
    subject,
    tightness_json,
    tightness_lines,
    value_text,
    values_json,
)
from exactlp.report.piecewise import functions_json

_MOST_ROWS_SHOWN = 5
_LIMIT_PLACES = 15
"""A limit gets more decimals than a bound, so that a limit just below it looks different."""
_WITHOUT_BOUND = {
    "infeasible": "infeasible: no values satisfy all the rows{among}, so they give no bound",
    "unbounded": "unbounded: the rows set no limit to {name}{among}",
    "undecided": "undecided: no values were proved within the budget",
}


def as_json(bound: Bound) -> dict[str, Any]:
    data = {
        "verdict": bound.verdict,
        "gamma": number_json(bound.gamma),
        "least": bound.is_least,
        "limit": number_json(bound.limit),
        "values": values_json(bound.values),
        **tightness_json(bound),
        "evidence": _evidence_json(bound),
    }
    data |= functions_json(bound.claim)
    if bound.limit_players:
        data["limit_players"] = bound.limit_players
    if bound.smoothness:
        lam, mu = bound.smoothness
        data["smoothness"] = {"lambda": number_json(lam), "mu": number_json(mu)}
    if bound.digits is not None:
        scalars = {name: value for name, value in bound.values.items() if not isinstance(value, tuple)}
        data["decimals"] = {name: value_text(value, True) for name, value in scalars.items()}
    if bound.verdict == "unbounded":
        data["direction"] = values_json(bound.optimum.direction)
    return data


def _label(bound: Bound, cut: Cut) -> str:
    """The label of the latency term, or of the user's row, that the cut comes from."""
    rows = bound.claim.rows
    return (rows.terms if isinstance(rows, Model) else rows.inequalities)[cut.row].label


def _evidence_json(bound: Bound) -> list[dict[str, Any]]:
    if not bound.accepted:
        return []
    rows = []
    for cut, weight in bound.optimum.support:
        row = {"latency": _label(bound, cut), "weight": number_json(weight)}
        for key, value in cut.place.as_keys().items():
            if isinstance(value, tuple):
                row[key] = list(map(load_json, value))
            elif isinstance(value, str | bool):
                row[key] = value
            else:
                row[key] = number_json(value)
        rows.append(row)
    return rows


def cut_text(bound: Bound, cut: Cut, compact: bool = False) -> str:
    """Where a weighted row comes from. A point of more than two variables says which they are."""
    claim = bound.claim
    variables = [*claim.load_names, *claim.variables[2:]]
    named = f"({','.join(variables)}) = " if len(variables) > 2 and not compact else ""

    def listed(numbers: Iterable[Scalar]) -> str:
        return f"({','.join(map(brief, numbers))})"

    match cut.place:
        case OnLine(point, direction, near):
            where = f"{'next to' if near else 'from'} {named}{listed(point)} towards {listed(direction)}"
        case OnRay(point, ray):
            where = f"from {named}{listed(point)} along the ray {listed(ray)}"
        case AtSlope(slope):
            where = f"along {'/'.join(claim.load_names)} = {brief(slope)}"
        case Triple(users):
            where = f"at ({','.join('axbpq'[: len(users)])}) = {listed(users)}"
        case EntrySequence(word):
            where = f"at {word}"
        case place:
            where = f"at {named}{listed(place.loads)}"
    return f"{claim.row_name(_label(bound, cut))} {where}"


def _weighted_rows(bound: Bound, compact: bool = False) -> list[str]:
    support = bound.optimum.support
    if not support:
        return ["the signs of the unknowns"]
    if len(support) > _MOST_ROWS_SHOWN:
        return [f"a weighted sum of {len(support)} rows, which --json and the certificate list"]
    lines: list[str] = []
    for cut, weight in support:
        sign = "+" if lines else " "
        lines.append(f"{sign} {brief(weight)} * [{cut_text(bound, cut, compact)}]")
    return lines


def first_line(bound: Bound) -> str:
    name = bound.claim.objective
    if bound.verdict == "undecided" and bound.digits is not None and bound.limit is not None:
        return "undecided: no decimals were found that satisfy the rows"
    if bound.gamma is None:
        return _WITHOUT_BOUND[bound.verdict].format(name=name, among=among(bound))
    value = number_text(bound.gamma) if bound.digits is None else value_text(bound.gamma, decimals=True)
    return f"proved for {covered(bound)}: {name} = {value}"


def optimality_lines(bound: Bound) -> list[LabelledLine]:
    """Why no better bound satisfies the rows, or how much better one might be."""
    name, model = bound.claim.objective, bound.claim.model
    label, better, beyond = "least", "smaller", "below"
    if bound.claim.is_maximised:
        label, better, beyond = "greatest", "larger", "above"
    rows = "the rows"
    if bound.limit_players:
        rows += f" of {bound.limit_players} players, whatever the tolls"
    elif model and model.chosen and model.functions:
        rows += f" of the {model.chosen.key} above"
    rows += among(bound)
    if bound.is_least:
        opening = f"no {better} {name} satisfies {rows}, as this shows:"
        return labelled(label, [opening, *_weighted_rows(bound)])
    if bound.limit is not None:
        limit = decimal_text(bound.limit, _LIMIT_PLACES)
        edge = f"no {name} {beyond} {limit} satisfies {rows}"
        if not bound.accepted:
            edge = f"the search, which is unchecked, rules out {name} {beyond} {limit}"
        if bound.limit_players:
            return [("limit", edge)]
        if bound.digits is None:
            return [("limit", f"the optimum itself was not found; {edge}")]
        return [*_decimals_lines(bound, label, better), ("limit", edge)]
    if model and model.chosen and model.chosen.asks_for == "best" and bound.gamma is not None:
        return [("search", f"this is an upper bound: another {model.chosen.key} may give a smaller one")]
    return []


def _decimals_lines(bound: Bound, best: str, better: str) -> list[LabelledLine]:
    if bound.gamma is None:
        return []
    value = f"{bound.claim.objective} with {counted(bound.digits or 0, 'decimal')}"
    if bound.optimum.is_least_decimal:
        return [("decimals", f"this is the {best} {value} that decimal multipliers prove{among(bound)}")]
    return [("decimals", f"a {better} {value} was not found, but is not ruled out")]


def _game_lines(bound: Bound) -> list[LabelledLine]:
    model = bound.claim.model
    if bound.verdict != "proved" or model is None or not model.fits_a_game_file:
        return []
    reason = obstacle_of(bound)
    if reason is None:
        return [("games", "--game FILE builds one that attains this bound")]
    if is_tight_in_the_limit(bound):
        reason = "tight in the limit: --within D builds and plays a game that comes within D of gamma"
    return [("games", reason)]


def as_text(bound: Bound, compact: bool = False, games: list[LabelledLine] | None = None) -> str:
    """The report. `compact` is for a text that has already shown the rows and their variables.

    `games` replaces what is said of games that reach the bound.
    """
    claim = bound.claim
    lines = [("bound on", subject(claim))] if compact else claim_lines(claim, "bound on")
    lines += _value_lines(bound)
    lines += labelled("tight", tightness_lines(bound, claim.load_names))
    if bound.verdict == "infeasible":
        lines += labelled("because", ["this is negative for all values:", *_weighted_rows(bound, compact)])
    if bound.verdict == "unbounded":
        lines += _unbounded_lines(bound)
    if bound.verdict == "undecided":
        lines += searched_lines(claim)
    lines += optimality_lines(bound)
    lines += games or _game_lines(bound)
    if bound.accepted:
        lines.append(CHECKED)
    return f"{first_line(bound)}\n{aligned(lines)}"


def _value_lines(bound: Bound) -> list[LabelledLine]:
    """The values of the unknowns, but for the objective, which the headline has."""
    lines = []
    for name, value in bound.values.items():
        if name != str(bound.claim.objective):
            lines.append(("values", f"{name} = {value_text(value, decimals=bound.digits is not None)}"))
    if bound.smoothness:
        lam, mu = bound.smoothness
        lines.append(("smooth", f"(lambda, mu) = ({brief(lam)}, {brief(mu)})"))
        if bound.claim.players:
            lines.append(("smooth", f"in {smoothness_text(bound.claim)}"))
    return lines


def _unbounded_lines(bound: Bound) -> list[LabelledLine]:
    lines = []
    objective = str(bound.claim.objective)
    if objective in bound.values:
        lines.append(("values", f"{objective} = {value_text(bound.values[objective])}"))
    steps = [f"{name} + t*({brief(step)})" for name, step in bound.optimum.direction.items()]
    lines.append(("because", f"the rows hold at {', '.join(steps)} for every t >= 0"))
    return lines
