"""The proofs that a certificate needs besides those of its rows.

What a claim divides by must be positive, so that clearing it keeps the sign of each row. A potential or a
toll must meet its conditions at the loads past its table.
"""

from dataclasses import replace
from typing import NamedTuple

from gmpy2 import mpq

from exactlp.errors import InputError, at, quoted
from exactlp.exact import Poly
from exactlp.models import Claim, Model, Slack
from exactlp.models.builtin.function_conditions import tail_conditions
from exactlp.models.polynomials.rows import algebra_of
from exactlp.prover.search import prove
from exactlp.prover.tree import Case

_MARGINS = [mpq(1, 2**bits) for bits in (0, 2, 8, 32, 128)]
"""The prover shows only >=, so a divisor is shown to be at least the first of these that it reaches."""
_STEPS = 2000
_ADVICE = "narrow the parameters in the `where` of the whole claim, or multiply the rows by it"


class PositiveDivisor(NamedTuple):
    """A divisor, with the proof that it is at least `least`."""

    poly: Poly
    least: mpq
    proof: Case


def positive_divisors(claim: Claim) -> list[PositiveDivisor]:
    """Raises InputError for a divisor that is not shown to be positive for all values of the parameters."""
    if not (claim.own and claim.own.parameters):
        return []
    with at(claim.place):
        return [_positive(slack) for slack in algebra_of(claim).divisors()]


def _positive(divisor: Slack) -> PositiveDivisor:
    for least in _MARGINS:
        outcome = prove(replace(divisor, poly=divisor.poly - least), _STEPS)
        if outcome.proof:
            return PositiveDivisor(divisor.poly, least, outcome.proof)
        if outcome.point and divisor.poly(*outcome.point) <= 0:
            named = list(zip(divisor.variables, outcome.point, strict=True))[2:]
            place = ", ".join(f"{name} = {value}" for name, value in named)
            raise InputError(
                f"it divides by {quoted(divisor.label)}, which is not positive at {place}: {_ADVICE}"
            )
    raise InputError(f"it divides by {quoted(divisor.label)}, which was not proved positive: {_ADVICE}")


def condition_proofs(model: Model) -> list[Case]:
    """The proofs for a model's functions. One that is not found is left out, and the checker says so."""
    outcomes = map(prove, tail_conditions(model))
    return [outcome.proof for outcome in outcomes if outcome.proof]
