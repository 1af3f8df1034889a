"""Testing the places that a proved claim says are tight."""

from typing import NamedTuple

from exactlp._support.result import Verdict
from exactlp.cutting.oracles.finite import finite_oracle
from exactlp.cutting.places import AtSlope
from exactlp.errors import at
from exactlp.exact import Number, Poly, is_whole
from exactlp.language import Node, evaluate
from exactlp.models import Claim, Slack, slacks_of


class Fault(NamedTuple):
    verdict: Verdict
    reason: str


def tightness_fault(claim: Claim) -> Fault | None:
    """The fault of the first stated place that is not shown to be tight in any row, if there is one."""
    if not (claim.tight_pairs or claim.tight_slopes):
        return None
    slacks = [] if claim.players else slacks_of(claim)
    for slope in claim.tight_slopes:
        if slope < 0 or not any(_is_tight_along(slack, slope) for slack in slacks):
            return Fault("refuted", f"no row is tight along the slope {slope}")
    for pair in claim.tight_pairs:
        if fault := _fault_at(claim, slacks, pair):
            return fault
    return None


def _fault_at(claim: Claim, slacks: list[Slack], pair: tuple[Node, Node]) -> Fault | None:
    arity = len(claim.variables)
    parameters = Poly.variables(arity)[2:]
    with at(f"{claim.place}: tight_pairs"):
        names = dict(zip(claim.variables[2:], parameters, strict=True))
        loads = [evaluate(node, names) for node in pair]
    point = [Poly.of(arity, load) for load in loads] + parameters
    vanishing = [slack for slack in slacks if not slack.poly(*point)]
    if any(_admits(slack, point) for slack in vanishing):
        return None
    if claim.players and _is_tight_for_players(claim, *loads):
        return None
    place = f"({pair[0]}, {pair[1]})"
    if vanishing and any(isinstance(load, Poly) for load in loads):
        return Fault("undecided", f"{place} may not be a pair of loads for every parameter")
    return Fault("refuted", f"no row is tight at {place}")


def _leading_in_loads(poly: Poly, slope: Number) -> Poly:
    (leading,) = AtSlope(slope).restricted([poly])
    return leading.substitute(0, slope).substitute(1, 1)


def _is_tight_along(slack: Slack, slope: Number) -> bool:
    on_loads = [condition for condition in slack.conditions if min(condition.present) < 2]
    is_inside = all(_leading_in_loads(condition, slope).has_no_negative for condition in on_loads)
    return is_inside and not _leading_in_loads(slack.poly, slope)


def _admits(slack: Slack, point: list[Poly]) -> bool:
    """Whether the point is shown to meet the row's conditions, for all parameters that meet their own."""
    kinds = list(slack.variables.values())
    for load, kind in zip(point[:2], kinds, strict=False):
        has_whole_coefficients = all(map(is_whole, load.terms.values()))
        has_whole_variables = all(kinds[index] == "integer" for index in load.present)
        if kind == "integer" and not (has_whole_coefficients and has_whole_variables):
            return False
    given = [condition for condition in slack.conditions if min(condition.present) >= 2]
    needed = [*point[:2], *(condition(*point) for condition in slack.conditions)]
    return all(_follows(poly, given) for poly in needed)


def _follows(poly: Poly, given: list[Poly]) -> bool:
    return poly.has_no_negative or any((poly - known).has_no_negative for known in given)


def _is_tight_for_players(claim: Claim, K: Number, O: Number) -> bool:
    rows = finite_oracle(claim)
    if not (is_whole(K) and is_whole(O)):
        return False
    pair = int(K), int(O)
    if min(pair) < 0 or max(pair) > rows.players:
        return False
    terms = range(len(rows.model.latencies))
    return any(rows.least_slacks(claim.values, term, max(pair)).get(pair) == 0 for term in terms)
