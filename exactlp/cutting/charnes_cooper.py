"""An objective N/D, such as lambda/(1 - mu), made linear by the substitution of Charnes and Cooper.

With t = 1/D, and each unknown multiplied by t, the rows stay linear, D becomes 1, and N is the objective.
At t = 1, the evidence for its limit L shows that N - L*D is never negative, which is what the checker asks.
"""

from dataclasses import replace
from functools import partial

from gmpy2 import mpq

from exactlp.cutting.master import Optimum, Problem
from exactlp.cutting.optimise import optimise
from exactlp.cutting.oracles.polynomial import PolynomialOracle
from exactlp.exact import Poly
from exactlp.models import Linear, Row, Slack

_SCALE = "1/D"
"""The unknown t. No claim can spell this name."""


def optimise_ratio(problem: Problem, denominator: Linear) -> Optimum:
    """The least `problem.objective / denominator`, over the values at which the denominator is positive."""
    assert isinstance(problem.oracle, PolynomialOracle)
    rows = problem.oracle.rows
    unknowns = (*problem.unknowns, _SCALE)
    at_one = _homogeneous(denominator) - 1
    pinned = [_constant_row(form, rows[0].fixed, unknowns) for form in (at_one, at_one * -1)]
    oracle = PolynomialOracle.like(problem.oracle, [*map(_homogeneous_row, rows), *pinned])
    scaled = optimise(Problem(oracle, unknowns, problem.free, _homogeneous(problem.objective)))
    if scaled.status == "infeasible":
        plain = optimise(replace(problem, objective=Linear.of(0)))
        return plain if plain.status == "infeasible" else Optimum("undecided")
    if scaled.status != "proved" or not scaled.values[_SCALE]:
        return Optimum("undecided", limit=scaled.limit)
    values = {name: scaled.values[name] / scaled.values[_SCALE] for name in problem.unknowns}
    found = oracle.budget.attempt(partial(problem.oracle.separate, values))
    if found is None or found.proofs is None:
        return Optimum("undecided", limit=scaled.limit)
    own = {cut: replace(cut, form=_at_scale_one(cut.form)) for cut in scaled.cuts if cut.row < len(rows)}
    support = tuple((own.get(cut, cut), weight) for cut, weight in scaled.support if cut.row < len(rows))
    return replace(scaled, values=values, proofs=found.proofs, support=support, cuts=list(own.values()))


def _homogeneous(form: Linear) -> Linear:
    return Linear(mpq(0), {**form.parts, _SCALE: form.constant})


def _at_scale_one(form: Linear) -> Linear:
    parts = dict(form.parts)
    return Linear(parts.pop(_SCALE, mpq(0)), parts)


def _homogeneous_row(row: Row) -> Row:
    return Row(replace(row.fixed, poly=row.fixed.poly * 0), {**row.parts, _SCALE: row.fixed.poly})


def _constant_row(form: Linear, like: Slack, unknowns: tuple[str, ...]) -> Row:
    """A row that says `form >= 0` at all loads."""
    arity = len(like.variables)
    parts = {name: Poly.of(arity, form.parts.get(name, 0)) for name in unknowns}
    return Row(Slack("", Poly.of(arity, form.constant), (), like.variables), parts)
