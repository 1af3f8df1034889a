"""Proofs that what a claim divides by is positive, so that clearing it keeps the sign of each row."""

from dataclasses import replace
from typing import NamedTuple

from gmpy2 import mpq

from exactlp.errors import InputError, at, quoted
from exactlp.exact import Poly
from exactlp.models import Claim
from exactlp.models.rows import algebra_of
from exactlp.models.slack import Slack
from exactlp.prover.search import prove
from exactlp.prover.tree import Case

_MARGINS = [mpq(1, 2**bits) for bits in (0, 2, 8, 32, 128)]
"""The prover shows only >=, so a divisor is shown to be at least the first of these that it reaches."""
_STEPS = 2000


class Positive(NamedTuple):
    poly: Poly
    least: mpq
    proof: Case


def positive_divisors(claim: Claim) -> list[Positive]:
    """Raises InputError for a divisor that is not shown to be positive for all values of the parameters."""
    if not (claim.own and claim.own.parameters):
        return []
    with at(claim.place):
        return [_positive(slack) for slack in algebra_of(claim).divisors()]


def _positive(divisor: Slack) -> Positive:
    for least in _MARGINS:
        outcome = prove(replace(divisor, poly=divisor.poly - least), _STEPS)
        if outcome.proof:
            return Positive(divisor.poly, least, outcome.proof)
        if outcome.point and divisor.poly(*outcome.point) <= 0:
            named = list(zip(divisor.variables, outcome.point, strict=True))[2:]
            place = ", ".join(f"{name} = {value}" for name, value in named)
            raise InputError(
                f"it divides by {quoted(divisor.label)}, which is not positive at {place}: {_ADVICE}"
            )
    raise InputError(f"it divides by {quoted(divisor.label)}, which was not proved positive: {_ADVICE}")


_ADVICE = "narrow the parameters in the `where` of the whole claim, or multiply the rows by it"
