"""Covering a range with spans. The widest gap is tried first, so a search that gives up leaves little."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby, pairwise

from gmpy2 import mpq

from exactlp._support import Progress
from exactlp.bounds.bound import Bound, find_bound
from exactlp.bounds.check import checker_accepts
from exactlp.errors import InputError
from exactlp.exact import Number, approximate, is_whole
from exactlp.formulas.certificate import check_statable, formula_certificate, stated_claim
from exactlp.formulas.contacts import Undecided
from exactlp.formulas.extent import ClosedInterval
from exactlp.formulas.family import Subject, family_between, sample_between
from exactlp.formulas.gaps import Failure, Gap, seems_endless
from exactlp.formulas.result import GAVE_UP, Formula, Piece, pieces_of, undecided_piece
from exactlp.formulas.spans import NO_PROOF, NOT_CONFIRMED, Span, respelt, span_around, span_at
from exactlp.prover.budget import Budget

MOST_TRIES = 500
_MANY_SPANS = 8
"""Before so many are found, no gap is taken to be endless."""
_MOST_FAILURES = 40
_SAMPLE_SHARE = 4
"""Finding one sample's bound may take one in this many of the steps left, and proving its span twice that."""
_LEAST_SHARE = 50
"""But the bound gets at least one in this many of the whole budget, so that failures cost no easy piece."""
_PROGRESS_UNITS = 1000
_ROUGH_BITS = 20
_WITHOUT_A_LEAST = {
    "proved": "the optimum itself was not found",
    "undecided": "no values were proved within the budget",
    "infeasible": "no values satisfy the rows",
    "unbounded": "the rows set no limit to the objective",
}


def find_formula(subject: Subject, ends: Sequence[Number], steps: int, progress: Progress | None) -> Formula:
    """The formula from the first of `ends` to the last. At the others, the rows take another form."""
    low, high = ends[0], ends[-1]
    segments = [(start, end) for start, end in pairwise(ends) if start < end]
    samples = [sample_between(*segment, share) for segment in segments for share in (mpq(1, 3), mpq(2, 3))]
    claims = [subject.claim_at(value) for value in samples] or [subject.claim_at(low)]
    check_statable(claims, subject.name)
    subject = replace(subject, stated=stated_claim(claims[0], subject.name))

    search = _Search(subject, steps)
    gaps = [Gap(family_between(subject, start, end), start, end) for start, end in segments]
    search.cover(list(gaps), high - low, progress)
    search.respell()
    for gap in gaps:
        search.unite(gap)
    for value in search.loose_ends() if segments else [low]:
        search.close_at(value)

    spans = search.in_order()
    certificate = formula_certificate(subject, [span.written for span in spans]) if spans else None
    # Each span has been accepted alone. Together they also share one limit on the checker's work.
    if certificate and not checker_accepts(certificate):
        spans, certificate = [], None
        search.failures.insert(0, undecided_piece(low, high, NOT_CONFIRMED))
    pieces = pieces_of([span.piece for span in spans], search.failures, low, high)
    return Formula(subject.name, tuple(pieces), claim=claims[0], accepted=certificate)


class _Search:
    """The spans found so far, and the undecided pieces that the other tries have left."""

    def __init__(self, subject: Subject, steps: int) -> None:
        self.subject = subject
        self.steps = steps
        self.left = steps
        """The steps that are left. Only tries that fail use them up."""
        self.spans: list[Span] = []
        self.failures: list[Piece] = []

    def in_order(self) -> list[Span]:
        return sorted(self.spans, key=lambda span: (span.piece.start, span.piece.end))

    def cover(self, gaps: list[Gap], whole: Number, progress: Progress | None) -> None:
        for _ in range(MOST_TRIES):
            tries = [each for gap in gaps for each in gap.tries(whole)]
            if len(self.spans) >= _MANY_SPANS:
                tries = [each for each in tries if not seems_endless(each, whole)]
            if not tries or len(self.failures) >= _MOST_FAILURES:
                break
            if progress:
                doubt = sum(approximate(each.doubt / whole, _ROUGH_BITS) for each in tries)
                progress(int(_PROGRESS_UNITS * max(1 - doubt, mpq(0))), _PROGRESS_UNITS)
            _, sample, gap = max(tries, key=lambda each: each.doubt)
            found, kind = self._around(sample, gap)
            self._keep(found)
            covered = found.piece if isinstance(found, Span) else found
            gaps.remove(gap)
            if covered.start == covered.end:
                gaps.append(gap.with_failure(Failure(sample, kind)))
            else:
                gaps += gap.without(covered.start, covered.end)
            if isinstance(found, Piece) and found.reason == NO_PROOF and found.start < found.end:
                gaps += gap.trimmed(found.start, found.end)
        untried = [each.sample for gap in gaps for each in gap.tries(whole)]
        self.failures += [undecided_piece(sample, sample, GAVE_UP) for sample in untried]

    def respell(self) -> None:
        """One function can have several forms. Each span takes its neighbour's, if that holds on it."""
        spans = self.in_order()
        for _ in ("from the left", "from the right"):
            for index in range(1, len(spans)):
                spans[index] = respelt(spans[index], spans[index - 1].piece, self.subject)
            spans.reverse()
        self.spans = spans

    def unite(self, segment: Gap) -> None:
        """Where neighbours differ in their multipliers alone, seek one choice that serves them all."""
        inside = [span for span in self.in_order() if segment.low <= span.piece.start < segment.high]
        for _, group in groupby(inside, key=lambda span: span.piece.gamma):
            run = list(group)
            if all(span.piece.values == run[0].piece.values for span in run):
                continue
            start, end = run[0].piece.start, run[-1].piece.end
            found, _ = self._around(sample_between(start, end, mpq(1, 2)), Gap(segment.family, start, end))
            if isinstance(found, Span) and (found.piece.start, found.piece.end) == (start, end):
                self.spans = [found, *[span for span in self.spans if span not in run]]

    def loose_ends(self) -> list[Number]:
        """The values that a span leaves out, since its evidence or its values grow without limit there."""
        pieces = [span.piece for span in self.spans]
        loose = [end for piece in pieces for end in (piece.start, piece.end) if not piece.holds(end)]
        return list(dict.fromkeys(loose))

    def close_at(self, value: Number) -> None:
        """Extend the neighbours to this value where they hold there, and else give it a span of its own."""
        touching = [span.piece for span in self.spans if value in (span.piece.start, span.piece.end)]
        leaving = [piece for piece in touching if not piece.holds(value)]
        is_covered = len(leaving) < len(touching)
        at_value = partial(span_at, subject=self.subject, value=value)
        for like in leaving:
            found, _ = self._try(value, partial(at_value, like=like))
            if isinstance(found, Span):
                self._keep(found)
                is_covered = True
        if not is_covered:
            self._keep(self._try(value, partial(at_value, like=None))[0])

    def _keep(self, found: Span | Piece) -> None:
        if isinstance(found, Span):
            self.spans.append(found)
        else:
            self.failures.append(found)

    def _around(self, sample: mpq, gap: Gap) -> tuple[Span | Piece, Hashable]:
        within = ClosedInterval(gap.low, gap.high)
        extend = partial(span_around, subject=self.subject, family=gap.family, sample=sample, within=within)
        return self._try(sample, extend)

    def _try(
        self, value: Number, extend: Callable[[Bound, Budget], Span | Piece]
    ) -> tuple[Span | Piece, Hashable]:
        """What the bound at this value leads to, and what kind of optimum it is."""
        steps = max(self.left // _SAMPLE_SHARE, self.steps // _LEAST_SHARE, 1)
        finding, proving = Budget(steps), Budget(2 * steps)
        kind: Hashable = None
        try:
            bound = find_bound(self.subject.claim_at(value), None, finding)
            kind = _kind_of(bound)
            if not bound.is_least:
                raise Undecided(f"at {self.subject.name} = {value}, {_WITHOUT_A_LEAST[bound.verdict]}")
            found = extend(bound, proving)
        except (Undecided, InputError) as reason:  # A value may divide by 0, or need too large a field.
            found = undecided_piece(value, value, str(reason))
        if isinstance(found, Piece):
            self.left -= min(finding.spent, finding.steps) + min(proving.spent, proving.steps)
        return found, kind


def _kind_of(bound: Bound) -> Hashable:
    """The bound's verdict, its tight rows, and those of their places that nearby values share."""
    places = []
    for cut, _ in bound.optimum.support if bound.is_least else ():
        point = cut.place.start
        places.append((cut.row, tuple(cut.place.as_keys()), point if all(map(is_whole, point)) else ()))
    return bound.verdict, frozenset(places)
