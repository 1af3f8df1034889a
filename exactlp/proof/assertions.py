"""Testing the places that a proved claim says are tight."""

from exactlp.errors import at
from exactlp.exact import Number, Poly, evaluate
from exactlp.models import Claim
from exactlp.models.rows import Slack, slacks_of
from exactlp.proof.finite import finite_rows


def tightness_fault(claim: Claim) -> tuple[str, str] | None:
    """A verdict and its reason, for the first stated place that is not shown to be tight in some row."""
    is_finite = bool(claim.players)
    slacks = slacks_of(claim) if (claim.tight_pairs or claim.tight_slopes) and not is_finite else []
    for slope in claim.tight_slopes:
        if slope < 0 or not any(_is_tight_along(slack, slope) for slack in slacks):
            return "refuted", f"no row is tight along the slope {slope}"
    arity = len(claim.variables)
    parameters = Poly.variables(arity)[2:]
    for pair in claim.tight_pairs:
        with at(f"{claim.place}: tight_pairs"):
            loads = [evaluate(node, dict(zip(claim.variables[2:], parameters, strict=True))) for node in pair]
        point = [Poly.of(arity, load) for load in loads] + parameters
        zero = [slack for slack in slacks if not slack.poly(*point)]
        if _is_tight_for_players(claim, *loads) if is_finite else any(_admits(s, point) for s in zero):
            continue
        if zero and any(isinstance(load, Poly) for load in loads):
            return "undecided", f"({pair[0]}, {pair[1]}) may not be a pair of loads for every parameter"
        return "refuted", f"no row is tight at ({pair[0]}, {pair[1]})"
    return None


def _leading_in_loads(poly: Poly, slope: Number) -> Poly:
    degree = max((k + o for k, o, *_ in poly.terms), default=0)
    top = Poly(poly.arity, {e: value for e, value in poly.terms.items() if e[0] + e[1] == degree})
    return top.substitute(0, slope).substitute(1, 1)


def _is_tight_along(slack: Slack, slope: Number) -> bool:
    on_loads = [condition for condition in slack.conditions if min(condition.present) < 2]
    is_inside = all(_leading_in_loads(condition, slope).has_no_negative for condition in on_loads)
    return is_inside and not _leading_in_loads(slack.poly, slope)


def _admits(slack: Slack, point: list[Poly]) -> bool:
    """For every value of the parameters that meets their own conditions."""
    kinds = list(slack.variables.values())
    for load, kind in zip(point[:2], kinds, strict=False):
        is_whole = all(getattr(value, "denominator", None) == 1 for value in load.terms.values())
        if kind == "integer" and not (is_whole and all(kinds[index] == "integer" for index in load.present)):
            return False
    given = [condition for condition in slack.conditions if min(condition.present) >= 2]
    needed = [*point[:2], *(condition(*point) for condition in slack.conditions)]
    return all(any((poly - known).has_no_negative for known in (0, *given)) for poly in needed)


def _is_tight_for_players(claim: Claim, k: Number, o: Number) -> bool:
    rows = finite_rows(claim)
    if not all(load in range(rows.players + 1) for load in (k, o)):
        return False
    terms = range(len(rows.model.latencies))
    return any(rows.least_slacks(claim.values, term, int(max(k, o))).get((k, o)) == 0 for term in terms)
