"""From a claim with open unknowns to its least bound, proved and checked."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial

from exactlp._support.result import BoundVerdict
from exactlp.bounds.certificate import Certificate, Certified, certificate_of, steps_of, weighted_cuts
from exactlp.bounds.check import checker_accepts
from exactlp.bounds.solving import Answer, SearchOptions, problem_of, solve_claim
from exactlp.bounds.unknown_functions.search import with_best_functions
from exactlp.cutting.master import MasterProgram, Optimum
from exactlp.cutting.oracles.finite import FiniteOracle
from exactlp.cutting.oracles.polynomial import PolynomialOracle
from exactlp.cutting.oracles.scaling import short_slacks
from exactlp.cutting.places import AtPoint, Triple
from exactlp.errors import InputError
from exactlp.exact import Number
from exactlp.lp import Program
from exactlp.models import Claim, Piecewise, Value, numbers_among, objective_of, stated_bound
from exactlp.prover.budget import BUDGET, Budget
from exactlp.prover.tightness import TightPair, TightRay, tight_pairs, tight_rays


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


def dual_program(bound: Bound) -> Program:
    """The finite dual that row generation built."""
    objective_of(bound.claim)  # Refuses a quotient.
    program = MasterProgram(problem_of(bound.claim, SearchOptions()), bound.optimum.cuts).program
    if not program.is_rational():
        raise InputError("this dual has irrational coefficients, which no LP file can hold")
    return program


def find_bound(
    claim: Claim, digits: int | None = None, budget: int | Budget = BUDGET, shortcuts: bool = True
) -> Bound:
    """The best values for the unknowns that the claim leaves open, once the checker has accepted them."""
    answer = _answer(claim, digits, SearchOptions(budget, shortcuts))
    claim, _, optimum, digits = answer
    result = Bound("undecided", None, {}, answer.limit, claim=claim, optimum=optimum, digits=digits)
    if optimum.status == "undecided":
        return result
    certificate = _certificate(answer)
    if not checker_accepts(certificate):
        return replace(result, limit=None)
    completed = answer.completed
    values = {name: completed.values[name] for name in claim.shapes} if optimum.values else {}
    result = replace(result, verdict=optimum.status, values=values, accepted=certificate)
    if optimum.status != "proved":
        return result
    pairs, rays = _tight_places(answer, values)
    return replace(result, gamma=stated_bound(completed), tight_pairs=pairs, tight_rays=rays)


def find_certificate(claim: Claim, digits: int | None = None) -> Certificate | None:
    """The certificate of `find_bound`, for a caller who checks it. None if the search is undecided."""
    answer = _answer(claim, digits, SearchOptions())
    return None if answer.optimum.status == "undecided" else _certificate(answer)


def _answer(claim: Claim, digits: int | None, options: SearchOptions) -> Answer:
    solve = with_best_functions if claim.model and claim.model.seeks_functions else solve_claim
    return solve(claim, digits, options)


def _players_of_limit(claim: Claim, optimum: Optimum) -> int | None:
    """If the limit of a claim for any number of players is that of n players, the least such n."""
    counts = [sum(cut.place.users) for cut, _ in optimum.support if isinstance(cut.place, Triple)]
    return None if claim.players else max(counts, default=None)


def _certificate(answer: Answer) -> Certificate:
    claim, _, optimum, _ = answer
    write, rows = partial(certificate_of, claim, answer.found), weighted_cuts(optimum.support)
    if optimum.status == "infeasible":
        return write("infeasible", rows=rows)
    proofs = steps_of(optimum.proofs, claim.variables)
    if optimum.status == "unbounded":
        return write("unbounded", proofs=proofs, direction=optimum.direction)
    if answer.limit is None:
        return write(proofs=proofs)
    is_attained = stated_bound(answer.completed) == answer.limit
    optimality: dict[str, object] = {"limit": answer.limit, "attained": is_attained, "rows": rows}
    if players := _players_of_limit(claim, optimum):
        optimality["players"] = players
    return write(proofs=proofs, optimality=optimality)


def _tight_places(
    answer: Answer, values: Mapping[str, Value]
) -> tuple[tuple[TightPair, ...], tuple[TightRay, ...]]:
    oracle, optimum = answer.problem.oracle, answer.optimum
    if isinstance(oracle, FiniteOracle):
        return oracle.tight_pairs(values), ()
    assert isinstance(oracle, PolynomialOracle)
    pairs, rays = [], []
    slacks, _ = short_slacks(oracle.rows, optimum.values, oracle.shortcuts)
    for index, (slack, proof) in enumerate(zip(slacks, optimum.proofs, strict=True)):
        places = [cut.place for cut, _ in optimum.support if cut.row == index]
        pairs += tight_pairs(slack, proof, [place.point for place in places if isinstance(place, AtPoint)])
        rays += tight_rays(slack)
    return tuple(pairs), tuple(rays)
