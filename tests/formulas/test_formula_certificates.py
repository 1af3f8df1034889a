"""The checker on formulas: certificates that are written by hand, and near misses of found ones."""

import copy
import random
from fractions import Fraction
from functools import cache

import pytest
from gmpy2 import mpq

import exactlp
from exactlp import checker
from exactlp.language import evaluate, parse


@cache
def _found(measure, span, weighted=False):
    return exactlp.formula(measure, weighted=weighted, vary=f"epsilon={span}")


def found(*options):
    return _found(*options).certificate


def by_hand(row, **changes):
    """That the least gamma is p, for 1 <= p <= 2, if the row is gamma*O >= p*O."""
    span = {
        "from": "1",
        "to": "2",
        "limit": "p",
        "values": {"gamma": "p"},
        "path": "1 + _u",
        "rows": [{"factor": "1", "slack": "0", "proof": [["done"]]}],
        "evidence": [{"row": 0, "weight": "1", "point": ["0", "1"]}],
    }
    claim = {"inequalities": [row], "loads": "integer", "unknowns": ["gamma"], "values": {}}
    header = {"format": "exactlp-certificate", "version": 1, "kind": "formula"}
    return {**header, "claim": claim, "parameter": "p", "spans": [span | changes]}


def fault(certificate):
    is_valid, reason = checker.check(certificate)
    assert not is_valid, reason
    return reason


def test_the_statement_has_the_claim_the_ranges_and_the_expressions():
    is_valid, statement = checker.check(found("poa", "0..1"))
    assert is_valid
    assert statement.startswith("For each epsilon in the ranges that follow, it holds that in every game")
    assert "No choice of gamma >= 0, y >= 0 satisfies the rows with gamma below its value there." in statement
    assert (
        "For 1/3 <= epsilon <= 1: gamma = 11*(1 + epsilon)/(4 - epsilon) and y = 5/(4 - epsilon)."
        in statement
    )


def stretched(span, start, end):
    """The span with everything continued past its ends. It is written for a path that is a straight line."""
    low, high = Fraction(span["from"]), Fraction(span["to"])
    position = f"(({start - low}) + ({end - start})*_u)/({high - low})"

    def continued(item):
        if isinstance(item, dict):
            return {key: value if key == "proof" else continued(value) for key, value in item.items()}
        if isinstance(item, list):
            return list(map(continued, item))
        return item.replace("_u", f"({position})") if isinstance(item, str) else item

    return continued(span) | {"from": str(start), "to": str(end)}


def test_a_piece_that_is_stretched_past_its_end_is_refused():
    certificate = found("poa", "0..2")
    middle = certificate["spans"][1]
    low, high, hair = Fraction(1, 3), Fraction(5, 4), Fraction(1, 10**12)
    assert checker.check(certificate | {"spans": [stretched(middle, low, high)]})[0]
    for start, end in ((low - hair, high), (low, high + hair)):
        assert "may be negative" in fault(certificate | {"spans": [stretched(middle, start, end)]})
        assert "another end" in fault(
            certificate | {"spans": [middle | {"from": str(start), "to": str(end)}]}
        )


def test_a_piece_is_refused_where_its_evidence_goes_on_but_another_row_fails():
    formula = exactlp.formula(claim={"inequality": ["gamma*O >= O", "gamma*O >= p*O"]}, vary="p=0..2")
    certificate = formula.certificate
    certificate["spans"] = [stretched(certificate["spans"][0], Fraction(0), Fraction(1001, 1000))]
    assert "rows[1]: the factor may be negative" in fault(certificate)


def test_pos_cannot_keep_its_row_past_epsilon_one():
    certificate = found("pos", "0..1", True)
    certificate["spans"] = [stretched(certificate["spans"][0], Fraction(0), Fraction(11, 10))]
    assert "cannot cross epsilon = 1" in fault(certificate)


def test_epsilon_cannot_be_negative():
    certificate = found("poa", "0..1/4")
    certificate["spans"] = [stretched(certificate["spans"][0], Fraction(-1, 100), Fraction(1, 4))]
    assert "epsilon is negative" in fault(certificate)


def test_the_other_square_root_is_refused():
    certificate = found("poa", "0..2", True)
    span = certificate["spans"][0]
    span["roots"] = [f"-({root})" for root in span["roots"]]
    assert "none of the span's roots" in fault(certificate)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"limit": "p + 1/10^20"}, "not reached"),
        ({"limit": "p*(2*p - 3)/(2*p - 3)"}, "a divisor may be 0"),
        ({"limit": "p*(2*p - 3)^2/(2*p - 3)^2"}, "a divisor may be 0"),
        ({"limit": "p*(p^2 - 2)^2/(p^2 - 2)^2"}, "a divisor may be 0"),
        ({"limit": "p*(p - 1)/(p - 1)"}, "a divisor may be 0"),
        ({"limit": "p*(p - 1)/(p - 1)", "excluded": ["to"]}, "a divisor may be 0"),
        ({"limit": "1 + _u"}, "unknown name"),
        ({"limit": "3/2 + sqrt((p - 3/2)^2)", "roots": ["_u - 1/2"]}, "none of the span's roots"),
        ({"path": "1 + _u/(2*_u - 1)"}, "a divisor may be 0"),
        ({"path": "2 - _u", "from": "2", "to": "1"}, "empty"),
        ({"path": "1", "to": "1", "excluded": ["to"]}, "empty"),
        ({"values": {"gamma": "p", "y": "1"}}, "unknown here"),
        ({"values": {"gamma": "p - 1/10^20"}}, "not the factor times the slack"),
        ({"rows": []}, "has 1 rows"),
        ({"evidence": []}, "do not force the limit"),
        ({"evidence": [{"row": 0, "weight": "1 + _u/10^20", "point": ["0", "1"]}]}, "may be left negative"),
        ({"evidence": [{"row": 0, "weight": "2", "point": ["0", "1/2"], "moves": True}]}, "off the integers"),
        (
            {"evidence": [{"row": 0, "weight": "1/(1 + _u)", "point": ["0", "1 + _u"], "moves": True}]},
            "off the",
        ),
        (
            {
                "evidence": [
                    {"row": 0, "weight": "1", "point": ["0", "0"], "ray": ["-_u", "1"], "moves": True}
                ]
            },
            "neg",
        ),
    ],
)
def test_near_misses_of_a_certificate_by_hand(changes, cause):
    assert checker.check(by_hand("gamma*O >= p*O"))[0]
    assert cause in fault(by_hand("gamma*O >= p*O", **changes))


def test_an_excluded_end_may_divide_by_zero_and_is_stated_so():
    certificate = by_hand("gamma*O >= p*O", limit="p*(p - 1)/(p - 1)", excluded=["from"])
    is_valid, statement = checker.check(certificate)
    assert is_valid
    assert "For 1 < p <= 2:" in statement


def test_a_bound_that_holds_but_is_not_least_at_one_end_is_refused():
    """At p = 1 the row says nothing, so there gamma = 0 would do."""
    row = "(p - 1)*gamma*O >= (p - 1)*p*O"
    evidence = [{"row": 0, "weight": "1/_u", "point": ["0", "1"]}]
    assert "a divisor may be 0" in fault(by_hand(row, evidence=evidence))
    assert checker.check(by_hand(row, evidence=evidence, excluded=["from"]))[0]


def test_a_row_that_fails_on_a_short_inner_stretch_is_refused():
    row = "gamma*O + ((p - 3/2)^2 - 1/10^12)*K >= p*O"
    for factor, slack in (("(_u - 1/2)^2 - 1/10^12", "K"), ("1", "((_u - 1/2)^2 - 1/10^12)*K")):
        rows = [{"factor": factor, "slack": slack, "proof": [["done"]]}]
        assert "negative" in fault(by_hand(row, rows=rows))


def test_a_moving_place_must_keep_the_conditions():
    ray = {"row": 0, "weight": "1", "point": ["0", "0"], "ray": ["2*_u", "1"], "moves": True}
    assert checker.check(by_hand("gamma*O >= p*O where 2*O >= K", evidence=[ray]))[0]
    assert "may leave" in fault(by_hand("gamma*O >= p*O where 199*O >= 100*K", evidence=[ray]))


def test_the_parameter_has_one_meaning_and_stays_out_of_conditions_and_sums():
    assert "unknown name" in fault(by_hand("gamma*O >= p*O where K >= p"))
    assert "off integers" in fault(by_hand("gamma*O >= sum(O, j, 1, p)"))
    certificate = by_hand("gamma*O >= p*O")
    certificate["claim"]["values"] = {"p": "1"}
    assert "another meaning" in fault(certificate)
    certificate = found("poa", "0..1/4")
    assert "only epsilon" in fault(certificate | {"claim": certificate["claim"] | {"epsilon": "0"}})
    assert "'players' is unknown" in fault(certificate | {"claim": certificate["claim"] | {"players": 3}})


def texts_in(item, path=()):
    if isinstance(item, dict | list):
        for key in item if isinstance(item, dict) else range(len(item)):
            yield from texts_in(item[key], (*path, key))
    elif isinstance(item, str):
        yield path


@pytest.mark.parametrize(
    "options", [("poa", "0..1"), ("poa", "0..2", True), ("pos", "0..1"), ("walk", "0..1/10")]
)
def test_no_changed_number_makes_the_checker_state_a_false_formula(options):
    formula, chance = _found(*options), random.Random(17)
    original = formula.certificate
    paths = [path for path in texts_in(original["spans"]) if "proof" not in path and "field" not in path]
    refused = 0
    for path in chance.sample(paths, min(len(paths), 25)):
        certificate = copy.deepcopy(original)
        holder = certificate["spans"]
        for key in path[:-1]:
            holder = holder[key]
        holder[path[-1]] = f"({holder[path[-1]]}) {chance.choice('+-')} 1/1000"
        if not checker.check(certificate)[0]:
            refused += 1
            continue
        for span in certificate["spans"]:
            start = mpq(span["from"])
            assert evaluate(parse(span["limit"]), {"epsilon": start}) == formula.at(start)
    assert refused > len(paths[:25]) // 2


def test_nothing_is_proved_without_the_checker(monkeypatch):
    monkeypatch.setattr(checker, "check", _unless_formula)
    with pytest.warns(UserWarning, match="did not confirm"):
        formula = exactlp.formula("poa", vary="epsilon=0..1")
    assert [piece.verdict for piece in formula.pieces] == ["undecided"]
    assert formula.certificate is None


def _unless_formula(certificate, check=checker.check):
    return (False, "no formulas today") if certificate["kind"] == "formula" else check(certificate)
