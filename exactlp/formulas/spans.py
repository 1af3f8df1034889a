"""From one value of the parameter to a span around it, proved and checked."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from gmpy2 import mpq

from exactlp.bounds.bound import Bound, find_bound
from exactlp.bounds.certificate import Certificate
from exactlp.bounds.check import accepted, check
from exactlp.cutting.optimise import Optimum
from exactlp.errors import InputError
from exactlp.exact import Algebraic, Number, sqrt
from exactlp.exact.roots import real_roots
from exactlp.formulas.certificate import (
    Argument,
    Statement,
    formula_certificate,
    written_expressions,
    written_span,
)
from exactlp.formulas.choices import widest_extent
from exactlp.formulas.contacts import Undecided
from exactlp.formulas.extent import ClosedInterval, RowProof, factored_row
from exactlp.formulas.family import ProgramFamily, Subject, family_at, sample_between
from exactlp.formulas.naming import expression, number_expression
from exactlp.formulas.paths import Conic
from exactlp.formulas.rational_function import RationalFunction
from exactlp.formulas.slices import NoProof, Violated, prove_span
from exactlp.formulas.vertex import VaryingVertex, WeightedRow
from exactlp.language import evaluate, parse
from exactlp.prover.budget import Budget

_SHARE_OF_AN_END = 4
"""The bound at an end only suggests values, and gets one in this many of the steps."""
NO_PROOF = "no proof for all values was found within the budget"
NOT_CONFIRMED = "the checker did not confirm it"


@dataclass(frozen=True)
class Span:
    statement: Statement
    written: Certificate
    """Its part of a certificate, which the checker has accepted."""


@dataclass(frozen=True)
class Stretch:
    """Values of the parameter, for all of which a further try would fail for the same reason."""

    start: Number
    end: Number
    reason: str


def span_around(
    bound: Bound, budget: Budget, subject: Subject, family: ProgramFamily, sample: mpq, within: ClosedInterval
) -> Span | Stretch:
    """`bound` is the least one at the sample, and `within` holds the values of the parameter that are wanted.

    Raises Undecided if it learns nothing of any other value.
    """
    name = subject.name
    vertex = VaryingVertex(family, bound.optimum, sample)
    extent = widest_extent(vertex, within, partial(_optimum_at, subject, budget), budget)
    path, interval = vertex.path, extent.interval
    start, end = (_in_own_field(path.parameter(each)) for each in (interval.low, interval.high))
    if extent.proofs is None:
        return Stretch(start, end, NO_PROOF)

    signs = [*vertex.signs_with(extent.values), *[proof.factor for proof in extent.proofs]]
    ends = {"from": interval.low, "to": interval.high}
    excluded = tuple(key for key in ends if any(sign.has_pole(ends[key]) for sign in signs))
    limit = vertex.limit * (-1 if bound.claim.is_maximised else 1)
    try:
        limit_text, *texts = [expression(each, path, interval, name) for each in (limit, *extent.values)]
    except Undecided as reason:
        return Stretch(start, end, str(reason))
    statement = Statement(start, end, excluded, limit_text, dict(zip(family.unknowns, texts, strict=True)))
    roots = [path.root] if isinstance(path, Conic) else []
    argument = Argument(interval, path.parameter, roots, extent.proofs, vertex.evidence)
    try:
        return _checked(bound, subject, statement, argument)
    except Undecided as reason:
        return Stretch(start, end, str(reason))


def _optimum_at(subject: Subject, budget: Budget, value: Number) -> Optimum | None:
    try:
        bound = find_bound(subject.claim_at(value), None, max(budget.left // _SHARE_OF_AN_END, 1))
    except InputError:  # The rows divide by 0 there.
        return None
    return bound.optimum if bound.is_least else None


def _in_own_field(value: Number) -> Number:
    """The next span should not inherit the field of this one."""
    if not isinstance(value, Algebraic):
        return value
    return next(root for root in real_roots(value.minpoly) if root == value)


def span_at(bound: Bound, budget: Budget, subject: Subject, value: Number, like: Statement | None) -> Span:
    """The span of the one value at which this is the least bound; if `like` is given, in its expressions."""
    assert bound.gamma is not None
    name, family = subject.name, family_at(bound.claim)
    numbers = dict(bound.optimum.values)
    roots: list[Number] = []
    if like is None:
        texts = {key: number_expression(numbers[key]) for key in family.unknowns}
        statement = Statement(value, value, (), number_expression(bound.gamma), texts)
    else:
        statement = Statement(value, value, (), like.limit, like.values)
        try:
            numbers = {key: text.value_at(name, value) for key, text in like.values.items()}
            is_continuous = like.limit.value_at(name, value) == bound.gamma
        except InputError:  # It divides by 0.
            is_continuous = False
        if not is_continuous:
            raise Undecided("the bound jumps")
        roots = _square_roots([like.limit, *like.values.values()], name, value)

    parameter = RationalFunction.of(value)
    values = [RationalFunction.of(numbers[key]) for key in family.unknowns]
    proofs = []
    for row in family.rows:
        plain = factored_row(row, parameter, values, mpq(0))
        try:
            steps = budget.attempt(partial(prove_span, row.region, plain.slack, None, budget))
        except (NoProof, Violated):
            steps = None
        if steps is None:
            raise Undecided(NO_PROOF)
        proofs.append(RowProof(plain.factor, plain.slack, steps))
    evidence = [
        WeightedRow(cut.row, RationalFunction.of(weight), cut.place.as_keys())
        for cut, weight in bound.optimum.support
    ]
    argument = Argument(
        ClosedInterval(mpq(0), mpq(1)), parameter, list(map(RationalFunction.of, roots)), proofs, evidence
    )
    return _checked(bound, subject, statement, argument)


def _square_roots(texts: Sequence[str], name: str, value: Number) -> list[Number]:
    calls = {node for text in texts for node in parse(text).walk() if node.kind == "call"}
    return sorted({sqrt(evaluate(call.children[0], {name: value})) for call in calls})


def respelt(span: Span, like: Statement, subject: Subject) -> Span:
    """In a neighbour's expressions, if they are other forms of its own, and hold on it too. Else as it is."""
    own = span.statement
    if own.start == own.end or (own.limit, own.values) == (like.limit, like.values):
        return span
    sample = sample_between(own.start, own.end, mpq(1, 2))
    try:
        if like.limit.value_at(subject.name, sample) != own.limit.value_at(subject.name, sample):
            return span
    except InputError:  # It has no real value there.
        return span
    statement = replace(own, limit=like.limit, values=like.values)
    written = span.written | written_expressions(statement)
    is_valid = check(formula_certificate(subject, [written])).verdict == "valid"
    return Span(statement, written) if is_valid else span


def _checked(bound: Bound, subject: Subject, statement: Statement, argument: Argument) -> Span:
    written = written_span(bound.claim, subject.name, statement, argument)
    if not accepted(formula_certificate(subject, [written])):
        raise Undecided(NOT_CONFIRMED)
    return Span(statement, written)
