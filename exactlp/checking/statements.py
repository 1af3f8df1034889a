"""Each kind of certificate has a function that confirms it, and gives the statement that it proves."""

import re
from decimal import Context
from functools import partial

from .claims import Claim, ModelClaim, OwnClaim, for_players, read_claim
from .evidence import forced_limit, read_items, symbolic_values
from .expressions import UNKNOWN, read
from .faults import Invalid, place, require
from .field import RATIONAL_FIELD, Field
from .models import Values
from .optimality import (
    Choice,
    attains,
    check_least,
    choice_in,
    no_choice,
    none_better,
    signs_in_words,
    to_minimize,
)
from .polynomials import Poly, Ring
from .reading import Record
from .sequences import check_sequences
from .steps import check_proofs
from .triples import check_triples
from .work import Work

HEADER = ["format", "version", "kind"]
OPTIMALITY_KEYS = ["limit", "attained", "rows", "players"]
SHOWN_DIGITS = 13
SHOWN_BITS = 64  # Well past those digits. No verdict rests on them.


def check_bound(claim: Claim, certificate: Record) -> str:
    """The rows hold with the claim's values, and perhaps with no better ones."""
    values = claim.read_values(claim.texts)
    check_proofs(claim.goals(values), certificate.get("proofs", list), claim.variables)
    if isinstance(claim, ModelClaim) and claim.games.players:
        if claim.model.row is None:
            check_sequences(claim.games, values)
        else:
            check_triples(claim.games, claim.model.row, values)

    statement = f"It holds that {in_words(claim, values)}."
    if "optimality" in certificate:
        stated = certificate.get("optimality", dict)
        with place("optimality"):
            statement += f" {check_optimality(claim, values, Record(stated, OPTIMALITY_KEYS))}"
    return statement


def check_optimality(claim: Claim, values: Values, stated: Record) -> str:
    """No values of the unknowns satisfy the rows with an objective past the stated limit."""
    rows = "the rows"
    if "players" in stated:
        # Tolls for any number of players serve n players too, so a limit for n is one for them.
        claim = for_players(claim, stated.get("players", int))
        rows += f" of local tolls for {claim.games.players} players"
    limit_text = stated.get("limit", str)
    with place("limit"):
        limit = read(claim.ring, limit_text)
    items = read_items(stated.get("rows", list), "rows")
    symbols = symbolic_values(claim, items)
    forced = partial(forced_limit, claim, symbols, items=items)
    choice = check_least(claim, values, symbols, limit, forced)
    is_attained = attains(claim, values, limit)
    require(stated.get("attained", bool) == is_attained, "`attained` is wrong")
    return none_better(claim, choice, "its value here" if is_attained else limit_text, rows)


def check_infeasible(claim: Claim, certificate: Record) -> str:
    """Values that satisfied the rows would force 0 to be positive."""
    items = read_items(certificate.get("rows", list), "rows")
    symbols = symbolic_values(claim, items)
    limit = forced_limit(claim, symbols, claim.ring.lift(0), items)
    require(limit > 0, "the weighted rows give no contradiction")
    choice = choice_in(claim)
    statement = f"{no_choice(choice)} satisfies the rows of the claim that {in_words(claim, symbols)}."
    return with_free(statement, choice)


def check_unbounded(claim: Claim, certificate: Record) -> str:
    """Along values + t*direction, each row is P + t*Q. Both P and Q are proved, and the objective falls."""
    direction = certificate.get("direction", dict)
    require(isinstance(claim, OwnClaim), "only a user's own rows can be unbounded")
    require(set(direction) == set(claim.unknowns), "the direction needs one value for each unknown")
    values = claim.read_values(claim.texts)
    choice = choice_in(claim)
    with place("direction"):
        rates = claim.read_values(direction)
    t = f"{UNKNOWN}t"
    moving = Values({}, {})
    for name, rate in rates.numbers.items():
        moving.numbers[name] = values.numbers[name] + claim.ring.variable(t) * rate
    moved = claim.read_values(claim.texts, moving)

    goals = []
    for index, goal in enumerate(claim.goals(moved)):
        start, rate = start_and_rate(goal.poly, t, f"claim: inequalities[{index}]: a row")
        goals += [goal._replace(poly=start), goal._replace(poly=rate)]
    check_proofs(goals, certificate.get("proofs", list), claim.variables)
    objective, denominator = to_minimize(claim, moved)
    require(denominator is None, "a quotient cannot be shown unbounded")
    _, rate = start_and_rate(objective, t, "the objective")
    require(rate.is_number() and rate < 0, "the direction does not improve the objective")

    task = f"{claim.sense} {claim.objective} over {', '.join(claim.unknowns)}"
    return with_free(f"It holds that {in_words(claim, values)}. The task to {task} is unbounded.", choice)


def start_and_rate(poly: Poly, t: str, what: str) -> tuple[Poly, Poly]:
    """P and Q, where poly = P + t*Q."""
    start, *higher = poly.by_power(t)
    require(len(higher) <= 1, f"{what} is not linear in the unknowns")
    return start, poly.ring.sum(higher)


def in_words(claim: Claim, values: Values) -> str:
    given = []
    for name, text in claim.texts.items():
        if isinstance(text, list):
            given.append(f"{name} = the certificate's list of {len(text)} numbers")
        elif str(text).isdigit() or not values.numbers[name].is_number():
            given.append(f"{name} = {text}")
        else:
            given.append(f"{name} = {text} (about {in_decimals(values.numbers[name])})")
    if not given:
        return claim.subject()
    return f"{claim.subject()}, with {' and '.join(given)}"


def in_decimals(number: Poly) -> str:
    field = number.ring.field
    scaled = field.enclose(number.terms, SHOWN_BITS)
    return str(Context(prec=SHOWN_DIGITS).divide(scaled, number.denominator << field.precision))


def with_free(statement: str, choice: Choice) -> str:
    return f"{statement} {signs_in_words(choice.unknowns, choice.free)}" if choice.free else statement


# For each kind, its function and its own keys.
KINDS = {
    "bound": (check_bound, ["proofs", "optimality"]),
    "infeasible": (check_infeasible, ["rows"]),
    "unbounded": (check_unbounded, ["proofs", "direction"]),
}


def check_claim(stated: object, kind: str) -> str:
    check_kind, keys = KINDS[kind]
    certificate = Record(stated, [*HEADER, "claim", "field", "witnesses", "divisors", *keys])
    claim = claim_in(certificate, kind)
    return with_field(check_kind(claim, certificate), claim.ring)


def claim_in(certificate: Record, kind: str) -> Claim:
    ring = read_ring(certificate, Work())
    stated_claim = certificate.get("claim", dict)
    with place("claim"):
        claim = read_claim(ring, stated_claim, unknowns_have_values=kind != "infeasible")
    if "divisors" in certificate:
        if not isinstance(claim, OwnClaim):
            raise Invalid("only a user's own rows can have divisors")
        claim.add_divisors(certificate.get("divisors", list))
    return claim


def mentions_root(statement: str) -> bool:
    return re.search(r"\b_t\b", statement) is not None


def with_field(statement: str, ring: Ring) -> str:
    if mentions_root(statement):
        minpoly = " + ".join(f"{c}*t^{k}" for k, c in enumerate(ring.field.stated_minpoly))
        low, high = ring.field.stated_interval
        statement += f" Here _t is the root of {minpoly} between {low} and {high}."
    return statement


def read_ring(certificate: Record, work: Work) -> Ring:
    stated_field = certificate.get("field", dict, RATIONAL_FIELD)
    with place("field"):
        ring = Ring(Field(stated_field, work))
    witnesses = []
    for index, text in enumerate(certificate.get("witnesses", list, [])):
        with place(f"witnesses[{index}]"):
            witnesses.append(read(ring, text))
    ring.witnesses = witnesses
    return ring
