"""From a claim with open unknowns to its least bound, proved and checked."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING, cast

from exactlp._support.result import EXIT_STATUS, BoundVerdict
from exactlp.bounds.certificate import Certificate, Certified, certificate_of, steps_of, weighted_rows
from exactlp.bounds.check import accepted
from exactlp.bounds.divisors import positive_divisors
from exactlp.cutting.cuts import Cut
from exactlp.cutting.master import MasterProgram, Problem
from exactlp.cutting.optimise import Optimum, optimise
from exactlp.cutting.oracles.polynomial import PolynomialOracle, short_slacks
from exactlp.errors import InputError
from exactlp.exact import Number
from exactlp.lp import Program
from exactlp.models import Claim, Model
from exactlp.models.linear import flat_names, shaped
from exactlp.models.piecewise import Piecewise
from exactlp.models.rows import objective_of, ratio_of, rows_of, slacks_of, stated_bound
from exactlp.models.values import Value, numbers_among
from exactlp.prover.budget import BUDGET, Budget
from exactlp.prover.search import prove
from exactlp.prover.tightness import TightPair, TightRay, tight_pairs, tight_rays
from exactlp.prover.tree import Case

if TYPE_CHECKING:
    from exactlp.cutting.oracles.finite import FiniteOracle


@dataclass(frozen=True)
class Bound(Certified):
    """The best bound that the rows give. `print` it for the report, or call `to_json()`."""

    view = "bound"

    verdict: BoundVerdict
    gamma: Number | None
    """The bound: the value of the objective. None unless it is proved."""
    values: Mapping[str, Value]
    """Every name of the rows, with its given or found value."""
    limit: Number | None
    """The rows give no bound beyond this. It equals `gamma` when that is the optimum."""
    tight_pairs: tuple[TightPair, ...] = ()
    tight_rays: tuple[TightRay, ...] = ()
    claim: Claim = field(kw_only=True, repr=False, compare=False)
    optimum: Optimum = field(kw_only=True, repr=False, compare=False)
    digits: int | None = field(default=None, kw_only=True, repr=False)

    @property
    def is_least(self) -> bool:
        """Whether no values of the unknowns give a better bound."""
        return self.gamma is not None and self.gamma == self.limit

    @property
    def limit_players(self) -> int | None:
        """For tolls for any number of players: the n for which `limit` is the exact value."""
        return _players_of_limit(self.claim, self.optimum)

    @property
    def potential(self) -> tuple[Piecewise, ...] | None:
        """For each term, the function f of a potential that was stated or searched for."""
        return self.claim.model.potential if self.claim.model else None

    @property
    def smoothness(self) -> tuple[Number, Number] | None:
        """A price of anarchy's certificate as (lambda, mu), with gamma = lambda/(1 - mu)."""
        model, y = self.claim.model, numbers_among(self.values).get("y")
        if not (model and model.smoothness_row and y) or self.gamma is None:
            return None
        return self.gamma / y, 1 - 1 / y

    @property
    def exit_status(self) -> int:
        return EXIT_STATUS[self.verdict]


def dual_program(bound: Bound) -> Program:
    """The finite dual that row generation built."""
    objective_of(bound.claim)  # Refuses a quotient.
    program = MasterProgram(_problem(bound.claim, BUDGET), bound.optimum.cuts).program
    if not program.is_rational():
        raise InputError("this dual has irrational coefficients, which no LP file can hold")
    return program


def find_bound(claim: Claim, digits: int | None = None, budget: int | Budget = BUDGET) -> Bound:
    """The best values for the unknowns that the claim leaves open, once the checker has accepted them."""
    claim, problem, optimum, digits = _answer(claim, digits, budget)
    limit = _in_own_sense(claim, optimum.limit)
    undecided = Bound("undecided", None, {}, limit, claim=claim, optimum=optimum, digits=digits)
    if optimum.status == "undecided":
        return undecided
    certificate = _certificate(claim, optimum)
    if not accepted(certificate):
        return replace(undecided, limit=None)
    known = {**claim.values, **_found(claim, optimum)}
    values = {name: known[name] for name in claim.shapes} if optimum.values else {}
    decided = replace(undecided, verdict=optimum.status, values=values, accepted=certificate)
    if optimum.status != "proved":
        return decided
    pairs, rays = _tightness(problem or _problem(claim, budget), optimum, values)
    gamma = stated_bound(_completed(claim, optimum))
    return replace(decided, gamma=gamma, tight_pairs=pairs, tight_rays=rays)


def find_certificate(claim: Claim, digits: int | None = None) -> Certificate | None:
    """The certificate of `find_bound`, for a caller who checks it. None if the search is undecided."""
    claim, _, optimum, _ = _answer(claim, digits, BUDGET)
    return None if optimum.status == "undecided" else _certificate(claim, optimum)


def _answer(
    claim: Claim, digits: int | None, budget: int | Budget
) -> tuple[Claim, Problem | None, Optimum, int | None]:
    """The claim that was solved, with any functions that were found; its rows, if they are at hand; its
    optimum; and its decimals.
    """
    if claim.model and claim.model.seeks_functions:
        from exactlp.bounds.unknown_functions.search import with_best_functions

        claim, optimum, digits = with_best_functions(claim, digits, partial(_search, budget=budget))
        return claim, None, optimum, digits
    problem = _problem(claim, budget)
    return claim, problem, _search(claim, digits, budget, problem), digits


def _search(
    claim: Claim, digits: int | None, budget: int | Budget, problem: Problem | None = None
) -> Optimum:
    problem = problem or _problem(claim, budget)
    objective, denominator = ratio_of(claim)
    is_one_unknown = not (denominator or objective.constant) and list(objective.parts.values()) in ([1], [-1])
    if digits is not None and not is_one_unknown:
        raise InputError("digits: the objective must be a single unknown")
    divisors = positive_divisors(claim)
    if denominator is not None:
        from exactlp.cutting.charnes_cooper import optimise_ratio

        optimum = optimise_ratio(problem, denominator, budget)
    elif claim.model and claim.model.is_separable and not claim.values:
        optimum = _by_terms(claim.model)
    else:
        optimum = optimise(problem)
    if digits is not None and optimum.status == "proved":
        from exactlp.cutting.rounding import in_decimals

        optimum = in_decimals(problem, optimum, next(iter(objective.parts)), digits)
    if divisors and optimum.status == "proved":
        return replace(optimum, proofs=_proofs_as_checked(claim, problem, optimum))
    return optimum


def _players_of_limit(claim: Claim, optimum: Optimum) -> int | None:
    """If the limit of a claim for any number of players is that of n players, the least such n."""
    if claim.players:
        return None
    return max((sum(cut.place["users"]) for cut, _ in optimum.support if "users" in cut.place), default=None)


def _in_own_sense(claim: Claim, value: Number | None) -> Number | None:
    """The optimiser only minimises, so it was given the negative of an objective that is to be greatest."""
    return -value if claim.is_maximised and value is not None else value


def _found(claim: Claim, optimum: Optimum) -> dict[str, Value]:
    return shaped(optimum.values, claim.open) if optimum.values else {}


def _completed(claim: Claim, optimum: Optimum) -> Claim:
    return replace(claim, values={**claim.values, **_found(claim, optimum)})


def _proofs_as_checked(claim: Claim, problem: Problem, optimum: Optimum) -> tuple[Case, ...]:
    """An unknown that comes out as 0 can take a divisor with it, which the checker then does not clear."""
    assert isinstance(problem.oracle, PolynomialOracle)
    proofs = []
    slacks = slacks_of(_completed(claim, optimum))
    for row, slack, proof in zip(problem.oracle.rows, slacks, optimum.proofs, strict=True):
        is_same = row.fixed.cleared_by == slack.cleared_by
        proofs.append(proof if is_same else prove(slack).proof or proof)
    return tuple(proofs)


def _problem(claim: Claim, budget: int | Budget) -> Problem:
    rows = _finite_rows(claim) if claim.players else PolynomialOracle(rows_of(claim), budget)
    free_names = flat_names({name: length for name, length in claim.open.items() if name in claim.rows.free})
    return Problem(rows, tuple(flat_names(claim.open)), frozenset(free_names), ratio_of(claim).numerator)


def _finite_rows(claim: Claim) -> "FiniteOracle":
    from exactlp.cutting.oracles.finite import finite_oracle

    return finite_oracle(claim)


def _by_terms(model: Model) -> Optimum:
    """Terms that share only gamma are solved apart, which also gives each one its own best values."""
    values: dict[str, Number] = {}
    parts: list[Optimum] = []
    cuts: list[Cut] = []
    for index in range(len(model.latencies)):
        part = _one_term(model, index)
        if part.status != "proved":
            return part
        values |= part.values
        parts.append(part)
        cuts += part.cuts
    worst = max(parts, key=lambda part: part.values["gamma"])
    return replace(worst, values=values | {"gamma": worst.values["gamma"]}, cuts=cuts)


def _one_term(model: Model, index: int) -> Optimum:
    """The optimum of one term alone, with its rows and unknowns named as in the whole model."""
    alone = replace(model, latencies=(model.latencies[index],), degree=None)
    optimum = optimise(_problem(Claim(alone, {}), BUDGET))
    in_whole = {"gamma": None} | {
        name: model.unknowns[name] for name in model.unknowns_of_term(index).values()
    }
    names = dict(zip(flat_names(alone.unknowns), flat_names(in_whole), strict=True))
    moved = {cut: Cut(index, cut.place, cut.form.renamed(names)) for cut in optimum.cuts}
    return replace(
        optimum,
        values={names[name]: value for name, value in optimum.values.items()},
        support=tuple((moved[cut], weight) for cut, weight in optimum.support),
        cuts=list(moved.values()),
    )


def _certificate(claim: Claim, optimum: Optimum) -> Certificate:
    found, rows = _found(claim, optimum), weighted_rows(optimum.support)
    if optimum.status == "infeasible":
        return certificate_of(claim, found, "infeasible", rows=rows)
    proofs = steps_of(optimum.proofs, claim.variables)
    if optimum.status == "unbounded":
        return certificate_of(claim, found, "unbounded", proofs=proofs, direction=optimum.direction)
    limit = _in_own_sense(claim, optimum.limit)
    if limit is None:
        return certificate_of(claim, found, proofs=proofs)
    is_attained = stated_bound(_completed(claim, optimum)) == limit
    optimality: dict[str, object] = {"limit": limit, "attained": is_attained, "rows": rows}
    if players := _players_of_limit(claim, optimum):
        optimality["players"] = players
    return certificate_of(claim, found, proofs=proofs, optimality=optimality)


def _tightness(
    problem: Problem, optimum: Optimum, values: Mapping[str, Value]
) -> tuple[tuple[TightPair, ...], tuple[TightRay, ...]]:
    if not isinstance(problem.oracle, PolynomialOracle):
        return cast("FiniteOracle", problem.oracle).tight_pairs(values), ()
    pairs, rays = [], []
    slacks, _ = short_slacks(problem.oracle.rows, optimum.values)
    for index, (slack, proof) in enumerate(zip(slacks, optimum.proofs, strict=True)):
        places = [cut.place for cut, _ in optimum.support if cut.row == index]
        suspects = [place["point"] for place in places if list(place) == ["point"]]
        pairs += tight_pairs(slack, proof, suspects)
        rays += tight_rays(slack)
    return tuple(pairs), tuple(rays)
