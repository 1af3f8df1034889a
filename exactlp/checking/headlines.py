"""A report that says "proved" or "least" takes from here what was covered, and what the bound is least among.

Each function is for a certificate that `check` has accepted, and reads its claim just as `check` did.
No verdict rests on this part.
"""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from .claims import Claim, ModelClaim, OwnClaim, condition_texts, for_players
from .evidence import symbolic_values
from .formulas import read_spans
from .optimality import Choice, choice_in, signs_in_words, to_minimize
from .polynomials import CONSTANT
from .reading import Record
from .statements import claim_in


class Parameter(NamedTuple):
    name: str
    is_whole: bool
    lower: Fraction  # No value below this is covered. It is never negative.


class Coverage(NamedTuple):
    """The rows hold for the loads from 0 on and the parameters from their lower ends, under conditions."""

    has_real_loads: bool
    players: int = 0  # The most players, or 0 for any number.
    parameters: tuple[Parameter, ...] = ()
    conditions: tuple[str, ...] = ()  # Those that all rows share, unless the lower ends say as much.
    has_own_conditions: bool = False  # Whether some row has more.


class Headline(NamedTuple):
    coverage: Coverage
    choice: Choice | None  # None if the certificate says nothing about other values.


def headline_of(certificate: Mapping[str, Any]) -> Headline:
    """For any kind but a linear program."""
    record, kind = Record(certificate, allowed=certificate), certificate["kind"]
    if kind == "formula":
        claims = [claim for _, _, claim, _ in read_spans(record, certificate["parameter"])]
    else:
        claims = [claim_in(record, kind)]
    claim = claims[0]
    coverage = coverage_of(claim)
    if kind == "bound" and "optimality" not in certificate:
        return Headline(coverage, None)
    if players := certificate.get("optimality", {}).get("players"):
        claim = for_players(claim, players)
    is_quotient = kind in ("bound", "formula") and any(map(has_denominator, claims))
    return Headline(coverage, choice_in(claim)._replace(is_quotient=is_quotient))


def has_denominator(claim: Claim) -> bool:
    return isinstance(claim, OwnClaim) and to_minimize(claim, symbolic_values(claim, {}))[1] is not None


def coverage_of(claim: Claim) -> Coverage:
    has_real_loads = "K" in claim.reals
    if isinstance(claim, ModelClaim):
        return Coverage(has_real_loads, claim.games.players)
    assert isinstance(claim, OwnClaim)
    shared = claim.shared_conditions()
    lower_ends = dict.fromkeys(claim.parameters, Fraction(0))
    others = []
    for text in shared:
        condition = claim.condition(text)
        for name, variable in claim.parameters.items():
            end = variable - condition
            if end.is_rational():
                lower_ends[name] = max(
                    lower_ends[name], Fraction(end.terms.get(CONSTANT, 0), end.denominator)
                )
                break
        else:
            if not condition.no_negative():
                others.append(text)
    parameters = tuple(Parameter(name, name not in claim.reals, end) for name, end in lower_ends.items())
    has_own_conditions = any(set(condition_texts(row)) != set(shared) for row in claim.inequalities)
    return Coverage(has_real_loads, 0, parameters, tuple(others), has_own_conditions)


def remark_on(certificate: Mapping[str, Any]) -> str:
    """For a person: the signs of the unknowns, where the statement holds without them and leaves them out."""
    claim = certificate.get("claim", {})
    unknowns = claim.get("unknowns", [])
    free = [name for name in claim.get("free", []) if name in unknowns]
    is_least = certificate["kind"] == "formula" or "optimality" in certificate
    is_left_out = is_least if free else certificate["kind"] == "unbounded"
    return f" {signs_in_words(unknowns, free)}" if is_left_out else ""
