"""From one value of the parameter to a *span*: a range around it, with one proof and one set of formulas."""

from dataclasses import dataclass, replace
from functools import partial

from gmpy2 import mpq

from exactlp.bounds.bound import Bound, find_bound
from exactlp.bounds.certificate import Certificate, weighted_cuts
from exactlp.bounds.check import check, checker_accepts
from exactlp.cutting.master import Optimum
from exactlp.errors import InputError
from exactlp.exact import Algebraic, Number, real_roots, sqrt
from exactlp.formulas.certificate import (
    Argument,
    formula_certificate,
    square_roots_in,
    written_expressions,
    written_span,
)
from exactlp.formulas.choices import widest_extent
from exactlp.formulas.contacts import Undecided
from exactlp.formulas.expression import expression, number_expression
from exactlp.formulas.extent import ClosedInterval, factored_row
from exactlp.formulas.family import ProgramFamily, Subject, family_through, sample_between
from exactlp.formulas.rational_function import RationalFunction
from exactlp.formulas.result import Piece, undecided_piece
from exactlp.formulas.slices import Violated, prove_span
from exactlp.formulas.vertex import VaryingVertex
from exactlp.language import evaluate
from exactlp.prover.budget import Budget

_SHARE_OF_AN_END = 4
"""The bound at an end only suggests values, and gets one in this many of the steps."""
NO_PROOF = "no proof for all values was found within the budget"
NOT_CONFIRMED = "the checker did not confirm it"


@dataclass(frozen=True)
class Span:
    """A proved piece, before it is united with its neighbours."""

    piece: Piece
    written: Certificate
    """Its part of a certificate, which the checker has accepted."""


def span_around(
    bound: Bound, budget: Budget, subject: Subject, family: ProgramFamily, sample: mpq, within: ClosedInterval
) -> Span | Piece:
    """The span around a sample with this least bound, `within` some values of the parameter.

    An undecided piece comes back if all its values would fail for one reason. Undecided is raised if nothing
    is learnt of any value but the sample.
    """
    vertex = VaryingVertex(family, bound.optimum, sample)
    extent = widest_extent(vertex, within, partial(_optimum_at, subject, budget), budget)
    path, interval = vertex.path, extent.interval
    start, end = (_in_own_field(path.parameter(each)) for each in (interval.low, interval.high))
    if extent.proofs is None:
        return undecided_piece(start, end, NO_PROOF)

    signs = [*vertex.signs_with(extent.values), *[proof.factor for proof in extent.proofs]]
    ends = {"from": interval.low, "to": interval.high}
    excluded = tuple(key for key in ends if any(sign.has_pole(ends[key]) for sign in signs))
    limit = vertex.limit * (-1 if bound.claim.is_maximised else 1)
    argument = Argument(interval, path.parameter, path.roots, extent.proofs, vertex.evidence)
    try:
        gamma, *texts = [expression(each, path, interval, subject.name) for each in (limit, *extent.values)]
        piece = Piece(start, end, "proved", gamma, dict(zip(family.unknowns, texts, strict=True)), excluded)
        return _checked(bound, subject, piece, argument)
    except Undecided as reason:
        return undecided_piece(start, end, str(reason))


def _optimum_at(subject: Subject, budget: Budget, value: Number) -> Optimum | None:
    try:
        bound = find_bound(subject.claim_at(value), None, max(budget.left // _SHARE_OF_AN_END, 1))
    except InputError:  # The rows divide by 0 there.
        return None
    return bound.optimum if bound.is_least else None


def _in_own_field(value: Number) -> Number:
    """The same number in the least field that has it, so that the next span inherits no larger one."""
    if not isinstance(value, Algebraic):
        return value
    return next(root for root in real_roots(value.minpoly) if root == value)


def span_at(bound: Bound, budget: Budget, subject: Subject, value: Number, like: Piece | None) -> Span:
    """The span of the one value at which this is the least bound; if `like` is given, in its expressions."""
    assert bound.gamma is not None
    name, family = subject.name, family_through([mpq(0)], [bound.claim])
    numbers = dict(bound.optimum.values)
    roots: set[Number] = set()
    if like is None:
        texts = {key: number_expression(numbers[key]) for key in family.unknowns}
        piece = Piece(value, value, "proved", number_expression(bound.gamma), texts)
    else:
        piece = replace(like, start=value, end=value, excluded=())
        try:
            numbers = {key: text.value_at(name, value) for key, text in like.values.items()}
            is_continuous = _gamma_at(like, name, value) == bound.gamma
        except InputError:  # It divides by 0.
            is_continuous = False
        if not is_continuous:
            raise Undecided("the bound jumps")
        roots = {sqrt(evaluate(call.children[0], {name: value})) for call in square_roots_in(like)}

    parameter = RationalFunction.of(value)
    values = [RationalFunction.of(numbers[key]) for key in family.unknowns]
    proofs = []
    for row in family.rows:
        factored = factored_row(row, parameter, values, mpq(0))
        try:
            steps = budget.attempt(partial(prove_span, row.region, factored.slack, None, budget))
        except Violated:
            steps = None
        if steps is None:
            raise Undecided(NO_PROOF)
        proofs.append(replace(factored, steps=steps))
    evidence = weighted_cuts(bound.optimum.support)
    argument = Argument(ClosedInterval(mpq(0), mpq(1)), parameter, sorted(roots), proofs, evidence)
    return _checked(bound, subject, piece, argument)


def _gamma_at(piece: Piece, name: str, value: Number) -> Number | None:
    return piece.gamma.value_at(name, value) if piece.gamma else None


def respelt(span: Span, like: Piece, subject: Subject) -> Span:
    """The span in a neighbour's expressions, if they are other forms of its own and hold on it too."""
    own = span.piece
    if own.start == own.end or (own.gamma, own.values) == (like.gamma, like.values):
        return span
    sample = sample_between(own.start, own.end, mpq(1, 2))
    try:
        if _gamma_at(like, subject.name, sample) != _gamma_at(own, subject.name, sample):
            return span
    except InputError:  # It has no real value there.
        return span
    piece = replace(own, gamma=like.gamma, values=like.values)
    written = span.written | written_expressions(piece)
    is_valid = check(formula_certificate(subject, [written])).verdict == "valid"
    return Span(piece, written) if is_valid else span


def _checked(bound: Bound, subject: Subject, piece: Piece, argument: Argument) -> Span:
    written = written_span(bound.claim, subject.name, piece, argument)
    if not checker_accepts(formula_certificate(subject, [written])):
        raise Undecided(NOT_CONFIRMED)
    return Span(piece, written)
