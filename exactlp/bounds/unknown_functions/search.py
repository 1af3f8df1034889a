"""A bound whose rows hold an unknown function for each term: a potential, or a toll.

A search proposes the functions, each as a table and then a polynomial. The claim then states them, and its
rows are solved and proved for all loads like any others.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from gmpy2 import mpq

from exactlp.bounds.solving import Answer, SearchOptions, solve_claim
from exactlp.bounds.unknown_functions.newton import best_tables
from exactlp.cutting.cuts import Values
from exactlp.cutting.master import Optimum
from exactlp.exact import Number
from exactlp.models import Claim, Model, Piecewise

_Found = tuple[tuple[Piecewise, ...], Optimum]
"""The functions, and the optimum of the relaxed model if there is one. No functions beat its limit."""


def with_best_functions(claim: Claim, digits: int | None, options: SearchOptions) -> Answer:
    """The claim with the best functions that were found, and its values.

    Other functions may be better. So the optimum has a limit only if the measure has a relaxed model, and
    that model's is then the limit. If that model is infeasible, the answer is about it.
    """
    model = claim.model
    assert model is not None
    search = model.search
    claim = replace(claim, values={**search.fixed, **claim.values})

    answers = []
    start: dict[str, Number] = dict.fromkeys(claim.open, mpq(1))
    if search.rival:
        answers.append(solve_claim(_stating(claim, search.rival), digits, options))
        start |= answers[0].optimum.values

    places = max(search.places, digits or 0)
    seek = partial(_seek, places=places, start=start, fixed=claim.numbers, options=options)
    # The tails of a rival may depend on all the terms together, so those are never searched apart.
    is_apart = list(start) == ["gamma"] and not search.rival
    functions, below = _seek_by_term(model, seek) if is_apart else seek(model)
    if search.relaxed and below.status == "infeasible":
        relaxed = Claim(search.relaxed(search.lengths[-1]), {})
        return solve_claim(relaxed, None, options)._replace(digits=digits)
    decimals = search.places if digits is None else digits
    answers.append(solve_claim(_stating(claim, functions), decimals, options))

    proved = [answer for answer in answers if answer.optimum.status == "proved"]
    undecided = answers[-1]._replace(optimum=Optimum("undecided"))
    best = min(proved, key=lambda answer: answer.optimum.values["gamma"], default=undecided)
    # What is least for these functions need not be least for others.
    optimum = replace(best.optimum, limit=below.limit, support=below.support, is_least_decimal=False)
    return best._replace(optimum=optimum)


def _stating(claim: Claim, functions: tuple[Piecewise, ...]) -> Claim:
    assert claim.model is not None
    return replace(claim, rows=claim.model.with_found(functions))


def _seek(model: Model, places: int, start: Values, fixed: Values, options: SearchOptions) -> _Found:
    """Try longer and longer tables, until the relaxed model shows that they are good to so many decimals."""
    search = model.search
    functions = tuple(Piecewise((), tail) for tail in search.tails)
    below = Optimum("undecided")
    for length in search.lengths:
        if search.relaxed:
            below = solve_claim(Claim(search.relaxed(length), {}), None, options).optimum
        if below.status == "infeasible":
            break
        # One more decimal in a table keeps its rounding out of the last decimal of the bound.
        tables = best_tables(model, search.tails, length, places + 1, start, fixed)
        if tables is None:
            continue
        functions = tables.functions
        if below.limit is not None and tables.estimate - below.limit <= mpq(1, 10**places):
            break
    return functions, below


def _seek_by_term(model: Model, seek: Callable[[Model], _Found]) -> _Found:
    """Terms that share only gamma are searched apart, which also gives each one its own best function."""
    functions: list[Piecewise] = []
    worst = Optimum("undecided")
    for index, latency in enumerate(model.latencies):
        function, below = seek(replace(model, latencies=(latency,), degree=None))
        if below.status == "infeasible":
            return (), below
        functions += function
        if below.limit is not None and (worst.limit is None or below.limit > worst.limit):
            support = tuple((replace(cut, row=index), weight) for cut, weight in below.support)
            worst = replace(below, support=support)
    return tuple(functions), worst
