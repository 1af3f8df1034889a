"""A formula states, for each value of a parameter in some spans, a bound and that no better one exists.

The arguments are those of `steps` and `evidence`, made for all of a span at once. Its `path` gives the
parameter as a continuous function of _u, which starts at `from` and ends at `to`, and so takes every value
between them. Everything else is then confirmed for every _u.
"""

from collections.abc import Iterator

from .claims import Claim, read_claim
from .consequences import highest_terms, put_all
from .evidence import ITEM_KEYS, consequence, require_row, symbolic_values, unknown_variable, with_only
from .expressions import read
from .faults import place, require
from .models import Values
from .optimality import Choice, attains, check_least, none_better
from .polynomials import Poly, Ring
from .reading import Record, checked_name
from .spans import POSITION, Quotient, Span
from .statements import HEADER, in_decimals, mentions_root, read_ring, with_field
from .steps import Goal, Goals, check_proof
from .work import WORK_PER_SPAN, Work

ENDS = {"from": 0, "to": 1}  # And the value of _u at each.
SPAN_KEYS = [*ENDS, "excluded", "limit", "values", "field", "witnesses", "path", "roots", "rows", "evidence"]
VARYING_MODEL_KEYS = ["measure", "degree", "latency", "perceived", "weighted", "epsilon", "social"]


def check_formula(stated: object) -> str:
    certificate = Record(stated, [*HEADER, "claim", "parameter", "spans"])
    name = checked_name(certificate.get("parameter", str), "the parameter")
    sentences, choices = [], []
    for where, span, claim, record in read_spans(certificate, name):
        with place(where):
            choices.append(check_span(span, claim, record))
            sentences.append(with_field(span_in_words(claim, record, name), span.ring))
    # A denominator may lose its unknowns at one value of the parameter, so one span's proviso is enough.
    heading = formula_in_words(claim, name, max(choices, key=lambda choice: choice.is_quotient))
    require(not mentions_root(heading), "the claim uses _t, which is another number in each span")
    return " ".join([heading, *sentences])


def read_spans(certificate: Record, name: str) -> Iterator[tuple[str, Span, Claim, Record]]:
    """For each span: its place, its range, the claim on that range, and all its keys."""
    spans = certificate.get("spans", list)
    require(spans, "it has no span")
    work = Work()
    for index, item in enumerate(spans):
        work.allow(WORK_PER_SPAN)
        where = f"spans[{index}]"
        with place(where):
            record = Record(item, SPAN_KEYS)
            span = read_span(read_ring(record, work), record, name)
            with place("claim"):
                claim = read_varying_claim(span, certificate.get("claim", dict), name)
        yield where, span, claim, record


def read_span(ring: Ring, stated: Record, name: str) -> Span:
    """The path is read with both ends included, so that it divides by 0 at neither."""
    span = Span(ring, list(ENDS.values()))
    ring.varying = span
    with place("path"):
        path = span.quotient(span.read(stated.get("path", str)))
    for key, u in ENDS.items():
        with place(key):
            miss = path.top - path.bottom * read(ring, stated.get(key, str))
            require(miss.put(POSITION, u).is_zero(), "the path has another end")
    span.names[name] = span.variable_for(path)

    excluded = stated.names("excluded")
    require(set(excluded) <= set(ENDS), "only `from` and `to` can be excluded")
    start, end = [read(ring, stated.get(key, str)) for key in ENDS]
    require(start < end or ((end - start).is_zero() and not excluded), "the span is empty")
    span.ends = [ENDS[key] for key in ENDS if key not in excluded]
    with place("roots"):
        span.roots = [span.read(text) for text in stated.get("roots", list, [])]
    return span


def read_varying_claim(span: Span, stated: dict[str, object], name: str) -> Claim:
    if "measure" in stated:
        model = Record(stated, [*VARYING_MODEL_KEYS, "values", "unknowns"])
        require(name == model.get("epsilon", str) == "epsilon", "only epsilon can vary in a model")
    claim = read_claim(span.ring, stated, unknowns_have_values=False)
    require(name not in [*claim.names, *claim.variables], f"the parameter {name} has another meaning too")
    return claim


def check_span(span: Span, claim: Claim, stated: Record) -> Choice:
    """The values satisfy the rows, their objective is the stated limit, and the evidence forces that."""
    ring = span.ring
    texts = Record(stated.get("values", dict), claim.unknowns)
    found = {}
    for name in claim.unknowns:
        with place(f"the value of {name}"):
            found[name] = read(ring, texts.get(name, str), span.names)
            require(name in claim.free or span.is_never_negative(found[name]), "it may be negative")
    values = claim.read_values(claim.texts, Values(span.names | found, {}))
    check_rows(span, claim, claim.goals(values), stated.get("rows", list))

    with place("limit"):
        limit = read(ring, stated.get("limit", str), span.names)
    require(attains(claim, values, limit), "the limit is not reached by the values")
    symbols = symbolic_values(claim, {})

    def forced(excess: Poly) -> Poly:
        weighted = weighted_rows(span, claim, symbols, stated.get("evidence", list))
        check_forced(span, claim, excess - weighted)
        return ring.lift(0)

    return check_least(claim, values, symbols, limit, forced)


def check_rows(span: Span, claim: Claim, goals: Goals, rows: list[object]) -> None:
    """Each row is a factor that is never negative, times a polynomial, which is proved for _u = t/(1 + t).

    That covers 0 <= _u < 1, and a polynomial that is >= 0 there is so at 1 too. No condition depends on _u.
    """
    require(len(rows) == len(goals), f"the claim has {len(goals)} rows, and `rows` has {len(rows)}")
    u = span.position
    variables = claim.variables | {POSITION: u}
    for index, goal in enumerate(goals):
        with place(f"rows[{index}]"):
            row = Record(rows[index], ["factor", "slack", "proof"])
            reals = goal.reals | {POSITION}
            factor = span.read(row.get("factor", str))
            slack = read(span.ring, row.get("slack", str), variables, reals)
            require(span.is_never_negative(factor), "the factor may be negative")
            require(span.is_zero(goal.poly - factor * slack), "the row is not the factor times the slack")
            for poly in [slack, *goal.conditions]:
                require(
                    not poly.variables() & span.meanings.keys(), "a slack or a condition is no polynomial"
                )
            stretched = Goal(slack.put(POSITION, u, 1 + u), goal.conditions, reals)
            span.ring.varying = None  # A step takes polynomials alone.
            check_proof(stretched, row.get("proof", list), variables, "proof")
            span.ring.varying = span


def weighted_rows(span: Span, claim: Claim, symbols: Values, items: list[object]) -> Poly:
    """Something that is >= 0 for all values of the unknowns that satisfy the rows.

    The path is put into the rows first, so that their highest terms are those that they have on this span.
    """
    goals, scales = [], []
    for goal in claim.goals(symbols):
        top, bottom = span.quotient(goal.poly)
        goals.append(goal._replace(poly=top))
        scales.append(span.variable_for(Quotient(span.ring.lift(1), bottom)))
    weighted = []
    for index, stated in enumerate(items):
        with place(f"evidence[{index}]"):
            item = Record(stated, [*ITEM_KEYS, "moves"])
            row = item.get("row", int)
            require_row(row, len(goals))
            weight = span.read(item.get("weight", str))
            require(span.is_never_negative(weight), "the weight may be negative")
            if item.get("moves", bool, False):
                implied = at_moving_place(span, claim, goals[row], with_only(item, "moves", "point", "ray"))
            else:
                implied = consequence(claim, symbols, goals, item)
            weighted.append(weight * scales[row] * implied)
    return span.ring.sum(weighted)


def check_forced(span: Span, claim: Claim, left_over: Poly) -> None:
    """What the weighted rows leave of the objective's excess over its limit is a sum of terms >= 0."""
    failure = "the weighted rows do not force the limit"
    rest = span.quotient(left_over).top
    for name in claim.unknowns:
        rest, *multiples = rest.by_power(unknown_variable(name))
        require(name not in claim.free or not multiples, f"{failure}: {name} does not cancel")
        require(all(map(span.is_never_negative, multiples)), f"{failure}: {name} may be left negative")
    require(rest.is_zero(), failure)


def at_moving_place(span: Span, claim: Claim, goal: Goal, item: Record) -> Poly:
    """As `along_ray`, for a point and a ray that depend on _u. Without a ray, it is the row at the point."""
    point = moving_coordinates(span, claim, item.get("point", list))
    ray = moving_coordinates(span, claim, item.get("ray", list, ["0"] * len(point)))
    for name, load in point.items():
        require(name in goal.reals or (load.is_number() and load.is_whole()), f"{name} is off the integers")
    further = {name: point[name] + ray[name] for name in point}
    for condition in goal.conditions:
        is_simple = condition.degree() <= 1 and "_t" not in condition.variables()
        require(is_simple, "a place that moves needs conditions that are linear, with rational coefficients")
        at_point = put_all(condition, point)
        require(span.is_never_negative(at_point), "a point may leave the conditions")
        require(span.is_never_negative(put_all(condition, further) - at_point), "a ray may leave them")
    moving = {name: rate for name, rate in ray.items() if not rate.is_zero()}
    return put_all(highest_terms(goal.poly, list(moving)), point | moving)


def moving_coordinates(span: Span, claim: Claim, texts: list[object]) -> dict[str, Poly]:
    require(len(texts) == len(claim.variables), "a point or a ray needs one entry for each variable")
    entries = [span.read(text) for text in texts]
    require(all(map(span.is_never_negative, entries)), "a point or a ray may be negative")
    return dict(zip(claim.variables, entries, strict=True))


def formula_in_words(claim: Claim, name: str, choice: Choice) -> str:
    given = " and ".join(f"{key} = {text}" for key, text in claim.texts.items())
    subject = f"{claim.subject()}, with {given} and" if given else f"{claim.subject()}, with"
    return (
        f"For each {name} in the ranges that follow, it holds that {subject} the values given for it. "
        f"{none_better(claim, choice, 'its value there')}"
    )


def span_in_words(claim: Claim, stated: Record, name: str) -> str:
    texts = {claim.objective: stated.get("limit", str)} | stated.get("values", dict)
    values = " and ".join(f"{key} = {text}" for key, text in texts.items())
    start, end = [end_in_words(claim.ring, stated.get(key, str)) for key in ENDS]
    if start == end:
        return f"For {name} = {start}: {values}."
    after, before = ["<" if key in stated.names("excluded") else "<=" for key in ENDS]
    return f"For {start} {after} {name} {before} {end}: {values}."


def end_in_words(ring: Ring, text: str) -> str:
    end = read(ring, text)
    return text if end.is_rational() else f"{text} (about {in_decimals(end)})"
