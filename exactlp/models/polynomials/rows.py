"""What a claim asks of the prover and the optimiser: its rows for all loads, and its objective."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cache

from gmpy2 import mpq

from exactlp.errors import InputError, at, quoted
from exactlp.exact import Number, Poly, common_field, in_field
from exactlp.exact.field import Field
from exactlp.language import evaluate
from exactlp.models.builtin.compiled import compiled, model_row
from exactlp.models.builtin.model import Model, Term
from exactlp.models.builtin.parts import LoadRange
from exactlp.models.claim import Claim
from exactlp.models.functions import least_paid
from exactlp.models.own.slacks import OwnAlgebra
from exactlp.models.own.slips import check_pulls_both_ways
from exactlp.models.polynomials.linear import Linear, Ratio
from exactlp.models.polynomials.slack import Row, Slack
from exactlp.models.values import Value


def rows_of(claim: Claim, witnesses: list[Number] | None = None) -> list[Row]:
    """The rows, in the unknowns that the claim leaves open. `witnesses` is as for `evaluate`."""
    unknowns = list(claim.open)
    with at(claim.place):
        if claim.model:
            slacks = list(_model_slacks(claim.model, claim.values, unknowns))
        else:
            slacks = algebra_of(claim, witnesses).slacks()
        field = common_field(value for slack in slacks for value in slack.poly.terms.values())
        rows = [_split_by_unknown(slack, unknowns, field) for slack in slacks]
        for name in unknowns:
            if claim.own and name in claim.own.doubtful:
                check_pulls_both_ways(name, [row.parts[name] for row in rows])
        return rows


def algebra_of(claim: Claim, witnesses: list[Number] | None = None) -> OwnAlgebra:
    """What makes polynomials of a claim's own rows."""
    assert claim.own is not None
    return OwnAlgebra(claim.own, claim.values, list(claim.open), witnesses)


def _model_slacks(model: Model, values: Mapping[str, Value], unknowns: list[str]) -> Iterator[Slack]:
    """A slack for each of the model's `terms`. The unknowns are the variables after K and O."""
    if any(isinstance(value, tuple) for value in values.values()):
        raise InputError("a list of multipliers needs `players`")
    if model.chosen and model.seeks_functions:
        raise InputError(f"there are no rows until `{model.chosen.key}` is stated; bound finds one")
    K, O, *symbols = Poly.variables(2 + len(unknowns))
    shared = {"e": 1 + model.epsilon, **values, **dict(zip(unknowns, symbols, strict=True))}
    formula = compiled(model_row(model).difference)
    functions: dict[int, dict[str, Callable[..., object]]] = {}
    for term in model.terms:
        if term.position not in functions:
            functions[term.position] = _functions(model, term)
        own = {in_row: shared[name] for in_row, name in model.unknowns_of_term(term.position).items()}
        loads = {"K": K, "O": O} | {name: least for name, least, is_fixed in term.loads if is_fixed}
        poly = Poly.of(K.arity, formula(shared | own | loads | functions[term.position]))
        slack = Slack(term.label, poly, (), model.variables)
        yield _restricted(slack, term.loads) if term.loads else slack


def _functions(model: Model, term: Term) -> dict[str, Callable[..., object]]:
    """The functions in one term's row. They are cached, since its pieces ask for the same few values."""
    latency = term.latency.polynomial
    (x,) = Poly.variables(1)
    if not model.functions:
        perceived = model.perceived[term.position].polynomial if model.perceived else latency
        # S is slow to work out at a high degree, and some rows do not have it.
        total = cache(lambda: least_paid(latency, model.weighted))
        return {"l": latency, "f": perceived, "C": x * latency, "S": lambda load: total()(load)}
    f = model.functions[term.position]
    return {"l": cache(latency), "C": cache(x * latency), "f": cache(f.at), "F": cache(f.sum_at)}


def _restricted(slack: Slack, loads: tuple[LoadRange, ...]) -> Slack:
    """The slack with the conditions that leave only these loads."""
    variables = dict(zip("KO", Poly.variables(2), strict=True))
    corner = dict.fromkeys("KO", mpq(0))
    conditions = []
    for name, least, is_fixed in loads:
        corner[name] = mpq(least)
        conditions.append(variables[name] - least)
        if is_fixed:
            conditions.append(least - variables[name])
    return replace(slack, conditions=tuple(conditions), corner=tuple(corner.values()))


def _split_by_unknown(slack: Slack, unknowns: list[str], field: Field | None) -> Row:
    arity = len(slack.variables)
    # One part for each unknown, and a last one for the terms that have none.
    parts: list[dict[tuple[int, ...], Number]] = [{} for _ in range(len(unknowns) + 1)]
    for exponents, value in slack.poly.terms.items():
        of_variables, of_unknowns = exponents[:arity], exponents[arity:]
        owner = of_unknowns.index(1) if any(of_unknowns) else len(unknowns)
        parts[owner][of_variables] = in_field(value, field)
    fixed = replace(slack, poly=Poly(arity, parts.pop()))
    return Row(fixed, {name: Poly(arity, part) for name, part in zip(unknowns, parts, strict=True)})


def slacks_of(claim: Claim) -> list[Slack]:
    """The slacks of a claim that has all its values, in the claim's own scale."""
    claim.require_values()
    return [replace(row.fixed, poly=row.fixed.poly * claim.slack_scale) for row in rows_of(claim)]


def pair_slacks(claim: Claim) -> tuple[Slack, ...]:
    """The slacks of a claim whose rows are functions of K and O alone."""
    if claim.players:
        raise InputError(
            f"{claim.place}: with a number of players, a row is not a function of (K, O) alone; "
            "verify tests all of its finitely many rows"
        )
    if claim.own and claim.own.parameters:
        raise InputError(
            f"{claim.place}: its rows have parameters besides {' and '.join(claim.load_names)}; "
            "fix each with --set, or let verify cover all their values"
        )
    return tuple(slacks_of(claim))


def objective_as_ratio(claim: Claim, witnesses: list[Number] | None = None) -> Ratio:
    """What the optimiser makes least: gamma, or the user's objective, negated if it is to be greatest."""
    if isinstance(claim.rows, Model):
        parts = {"gamma": mpq(1)} if "gamma" in claim.open else {}
        ratio = Ratio(Linear(mpq(0), parts), None)
    else:
        with at(f"{claim.place}: {claim.rows.sense}"):
            ratio = algebra_of(claim, witnesses).objective()
    if not ratio.numerator.parts and ratio.denominator is None:
        name = quoted(str(claim.objective))
        raise InputError(f"{claim.place}: {name} has a value already; leave it open, or use verify")
    return ratio


def objective_of(claim: Claim) -> Linear:
    """What the optimiser makes least, for a caller that needs it to be linear."""
    ratio = objective_as_ratio(claim)
    if ratio.denominator is not None:
        raise InputError(
            f"{claim.place}: this needs an objective that is linear in the unknowns: "
            "divide the rows by its denominator, and name the quotients, as gamma = lambda/(1 - mu)"
        )
    return ratio.numerator


def stated_bound(claim: Claim, witnesses: list[Number] | None = None) -> Number | None:
    """The claim's objective at its own values, if that is a number."""
    if not set(claim.objective.names()) <= set(claim.numbers):
        return None
    return evaluate(claim.objective, claim.numbers, (), witnesses)
