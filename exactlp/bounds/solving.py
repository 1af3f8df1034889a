"""From a claim with open unknowns to a problem for the cutting-plane method, and its optimum."""

from dataclasses import replace
from typing import NamedTuple

from exactlp.bounds.side_proofs import positive_divisors
from exactlp.cutting.charnes_cooper import optimise_ratio
from exactlp.cutting.cuts import Cut, Oracle
from exactlp.cutting.master import Optimum, Problem
from exactlp.cutting.optimise import optimise
from exactlp.cutting.oracles.finite import finite_oracle
from exactlp.cutting.oracles.polynomial import PolynomialOracle
from exactlp.cutting.rounding import in_decimals
from exactlp.errors import InputError
from exactlp.exact import Number
from exactlp.models import Claim, Model, Value, flat_names, objective_as_ratio, rows_of, shaped, slacks_of
from exactlp.prover.budget import BUDGET, Budget
from exactlp.prover.search import prove


class SearchOptions(NamedTuple):
    """How hard to search, and for what kind of proof."""

    budget: int | Budget = BUDGET
    """A number of steps for each search, or one `Budget` that all the searches share."""
    shortcuts: bool = True
    """Whether a proof of high degree may round, lift or scale its row: quicker to find, harder to read."""


class Answer(NamedTuple):
    """What a search has found, before the checker has seen it."""

    claim: Claim
    """The claim that was solved, which states any functions that were found."""
    problem: Problem
    optimum: Optimum
    digits: int | None
    """The decimals of the values, if they are rounded."""

    @property
    def found(self) -> dict[str, Value]:
        """The values of the claim's open unknowns."""
        return shaped(self.optimum.values, self.claim.open) if self.optimum.values else {}

    @property
    def completed(self) -> Claim:
        """The claim with those values."""
        return replace(self.claim, values={**self.claim.values, **self.found})

    @property
    def limit(self) -> Number | None:
        """The optimum's limit in the claim's own sense: an objective to maximise was given negated."""
        limit = self.optimum.limit
        return -limit if self.claim.is_maximised and limit is not None else limit


def problem_of(claim: Claim, options: SearchOptions) -> Problem:
    """The claim's oracle, unknowns and objective. If the objective is a quotient, this has its numerator."""
    oracle: Oracle = finite_oracle(claim) if claim.players else PolynomialOracle(rows_of(claim), *options)
    free_names = flat_names({name: length for name, length in claim.open.items() if name in claim.rows.free})
    objective = objective_as_ratio(claim).numerator
    return Problem(oracle, tuple(flat_names(claim.open)), frozenset(free_names), objective)


def solve_claim(claim: Claim, digits: int | None, options: SearchOptions) -> Answer:
    """The best values for a claim that has no unknown function, with so many decimals if that is given."""
    problem = problem_of(claim, options)
    objective, denominator = objective_as_ratio(claim)
    is_one_unknown = not (denominator or objective.constant) and list(objective.parts.values()) in ([1], [-1])
    if digits is not None and not is_one_unknown:
        raise InputError("digits: the objective must be a single unknown")
    divisors = positive_divisors(claim)
    if denominator is not None:
        optimum = optimise_ratio(problem, denominator)
    elif claim.model and claim.model.is_separable and not claim.values:
        optimum = _term_by_term(claim.model)
    else:
        optimum = optimise(problem)
    if digits is not None and optimum.status == "proved":
        optimum = in_decimals(problem, optimum, next(iter(objective.parts)), digits)
    answer = Answer(claim, problem, optimum, digits)
    return _with_divisors_as_checked(answer, options) if divisors and optimum.status == "proved" else answer


def _with_divisors_as_checked(answer: Answer, options: SearchOptions) -> Answer:
    """An unknown that comes out as 0 can take a divisor with it, which the checker then does not clear."""
    oracle = answer.problem.oracle
    assert isinstance(oracle, PolynomialOracle)
    slacks = slacks_of(answer.completed)
    proofs = []
    for row, slack, proof in zip(oracle.rows, slacks, answer.optimum.proofs, strict=True):
        is_same = row.fixed.cleared_by == slack.cleared_by
        proofs.append(proof if is_same else prove(slack, shortcuts=options.shortcuts).proof or proof)
    return answer._replace(optimum=replace(answer.optimum, proofs=tuple(proofs)))


def _term_by_term(model: Model) -> Optimum:
    """Terms that share only gamma are solved apart, which also gives each one its own best values."""
    parts: list[Optimum] = []
    for index in range(len(model.latencies)):
        parts.append(_one_term(model, index))
        if parts[-1].status != "proved":
            return parts[-1]
    values = {name: value for part in parts for name, value in part.values.items()}
    worst = max(parts, key=lambda part: part.values["gamma"])
    cuts = [cut for part in parts for cut in part.cuts]
    return replace(worst, values=values | {"gamma": worst.values["gamma"]}, cuts=cuts)


def _one_term(model: Model, index: int) -> Optimum:
    """The optimum of one term alone, with its rows and unknowns named as in the whole model."""
    alone = replace(model, latencies=(model.latencies[index],), degree=None)
    optimum = optimise(problem_of(Claim(alone, {}), SearchOptions()))
    own = {name: model.unknowns[name] for name in model.unknowns_of_term(index).values()}
    names = dict(zip(flat_names(alone.unknowns), flat_names({"gamma": None} | own), strict=True))
    moved = {cut: Cut(index, cut.place, cut.form.renamed(names)) for cut in optimum.cuts}
    return replace(
        optimum,
        values={names[name]: value for name, value in optimum.values.items()},
        support=tuple((moved[cut], weight) for cut, weight in optimum.support),
        cuts=list(moved.values()),
    )
