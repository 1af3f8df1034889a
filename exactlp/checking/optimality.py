"""That no values satisfy the rows with an objective past the stated limit, for a bound or for a formula."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from .claims import Claim, ModelClaim, OwnClaim
from .consequences import put_all
from .evidence import unknown_variable
from .expressions import UNKNOWN, inverse, is_at_least, is_positive, is_scalar, is_zero, read
from .faults import place, require
from .models import Values
from .polynomials import Poly
from .syntax import free_names, parse

OVER_DENOMINATOR = f"{UNKNOWN}1/D"  # The variable that stands for the inverse of an objective's denominator.


class Choice(NamedTuple):
    """The values that a statement of optimality, infeasibility or unboundedness ranges over."""

    unknowns: tuple[str, ...]
    free: tuple[str, ...]  # The unknowns that may be negative. The others are at least 0.
    given: tuple[str, ...]  # The values that stay as they are.
    functions: str  # "potential" or "tolls", if the claim states those. They stay as they are too.
    is_quotient: bool = False  # If so, only values that make the objective's denominator positive count.


def choice_in(claim: Claim) -> Choice:
    """A given value that is written in terms of an unknown would move with it, and so is refused."""
    require(claim.unknowns, "there are no unknowns to choose")
    given = [name for name in claim.texts if name not in claim.unknowns]
    if isinstance(claim, OwnClaim):
        for name in given:
            moving = sorted(free_names(parse(str(claim.texts[name]))) & set(claim.unknowns))
            require(not moving, f"the value of {name} is given, but moves with {', '.join(moving)}")
    free = [name for name in claim.unknowns if name in claim.free]
    functions = claim.model.stated if isinstance(claim, ModelClaim) else ""
    return Choice(tuple(claim.unknowns), tuple(free), tuple(given), functions)


def to_minimize(claim: Claim, values: Values) -> tuple[Poly, Poly | None]:
    """The objective, or its negative if it is maximised, as a numerator and perhaps a denominator."""
    denominators: list[Poly] = []

    def invert(divisor: Poly) -> Poly:
        if is_scalar(divisor):
            return inverse(divisor)
        require(not denominators, "it has more than one denominator")
        for name in divisor.variables() - {"_t"}:
            require(name.startswith(UNKNOWN), "its denominator depends on a parameter or on a sum's index")
        denominators.append(divisor)
        return claim.ring.variable(OVER_DENOMINATOR)

    with place("the objective"):
        objective = read(claim.ring, claim.objective, values.numbers, claim.reals, invert)
        if isinstance(claim, OwnClaim):
            for part in [objective, *denominators]:
                require(part.variables().isdisjoint(claim.divisors.inverted), "it divides by a parameter")
        if claim.sense == "maximize":
            objective = -objective
        if not denominators:
            return objective, None
        require(len(objective.by_power(OVER_DENOMINATOR)) == 2, "it is not one quotient")
        return objective.put(OVER_DENOMINATOR, 1, denominators[0]), denominators[0]


def value_at(claim: Claim, values: Values) -> Poly:
    """What `to_minimize` comes to when each unknown has its value."""
    reached, left_over = to_minimize(claim, values)
    require(left_over is None, "the objective's denominator is not a number at the values")
    return reached


def attains(claim: Claim, values: Values, limit: Poly) -> bool:
    return is_zero(value_at(claim, values) - (limit if claim.sense == "minimize" else -limit))


def check_least(
    claim: Claim, values: Values, symbols: Values, limit: Poly, forced: Callable[[Poly], Poly]
) -> Choice:
    """Confirm that no choice of the unknowns satisfies the rows with an objective past the limit.

    `symbols` are the `values` with a variable for each unknown. For a polynomial in those, `forced` gives
    a scalar that the weighted rows do not let it go below.
    """
    choice = choice_in(claim)
    least = limit if claim.sense == "minimize" else -limit
    numerator, denominator = to_minimize(claim, symbols)
    if denominator is None:
        require(not is_zero(numerator - value_at(claim, values)), "the objective is not among the unknowns")
        require(is_zero(forced(numerator - least)), "the limit is misstated")
    else:
        # Where the denominator is positive, numerator/denominator >= least says that this difference is >= 0.
        require(is_at_least(forced(numerator - least * denominator), 0), "the limit is misstated")
        here = put_all(denominator, {unknown_variable(name): values.numbers[name] for name in claim.unknowns})
        require(
            is_scalar(here) and is_positive(here), "the objective's denominator is not positive at the values"
        )
    return choice._replace(is_quotient=denominator is not None)


def no_choice(choice: Choice) -> str:
    """The words that open a statement about all values of the unknowns."""
    ranges = ", ".join(name if name in choice.free else f"{name} >= 0" for name in choice.unknowns)
    if choice.functions:
        return f"No choice of {ranges}, with the {choice.functions} and all else as given,"
    if choice.given:
        return f"No choice of {ranges}, with the other values as given,"
    return f"No choice of {ranges}"


def none_better(claim: Claim, choice: Choice, edge: str, rows: str = "the rows") -> str:
    """The sentence for what `check_least` has confirmed. `edge` names the limit."""
    side = "below" if claim.sense == "minimize" else "above"
    proviso = " and its denominator positive" if choice.is_quotient else ""
    return f"{no_choice(choice)} satisfies {rows} with {claim.objective} {side} {edge}{proviso}."


def signs_in_words(unknowns: Sequence[str], free: Sequence[str]) -> str:
    signs = [f"{name} is free (it may be negative)" if name in free else f"{name} >= 0" for name in unknowns]
    return f"Here {' and '.join(signs)}."
