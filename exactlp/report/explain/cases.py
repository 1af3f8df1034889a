"""The case analysis of one row, for a person."""

from collections.abc import Collection

from exactlp.exact import Poly, to_integers
from exactlp.models import Slack
from exactlp.prover.tree import Case
from exactlp.report.explain.prose import Math, Prose, equals, expanded_text, polynomial

_MOST_TERMS = 36
_MOST_CASES = 300
_LONGEST_SCALE = 10**12
"""Clearing a longer denominator makes a case harder to read, not easier."""
_NEW_NAMES = [*"abcdghjmnrstuvw", *(f"u_{index}" for index in range(1, 200))]
_PARTS = {"square": ("Q", "R"), "condition": ("M", "R"), "scale": ("T",)}
"""The names of the polynomials that an identity leaves."""


def add_cases(prose: Prose, slack: Slack, proof: Case, taken: Collection[str]) -> None:
    """Add a line for each case of the proof. Its new variables avoid the names that are `taken`."""
    original = list(slack.variables)
    if len(slack.poly.terms) <= 2 * _MOST_TERMS:
        prose.add(
            "paragraph", "The left side minus the right side is ", polynomial("P", slack.poly, original), "."
        )
    if not proof.children and proof.step == ("done",):
        prose.add("paragraph", "It has no negative coefficient, so it is non-negative.")
        return
    cases = list(proof.walk())
    if len(cases) > _MOST_CASES:
        prose.add(
            "paragraph", f"Its proof has {len(cases)} cases, too many to print; the certificate lists them."
        )
        return
    numbers = {case: number for number, case in enumerate(cases, 1)}
    local = [name for name in _NEW_NAMES if name not in (*original, *taken)][: len(original)]
    one = Poly.of(len(local), 1)
    places = {proof: [(variable, one) for variable in Poly.variables(len(local))]}
    names = {proof: "P"}
    for case in cases:
        pieces: list[str | Math] = [f"Case {numbers[case]}: "]
        for name, fraction in zip(original, places[case], strict=True):
            pieces += [Math(name, "=", _fraction_text(*fraction, local)), ", "]
        pieces[-1] = ". "
        prose.add(
            "line", *pieces, *_reason(case, names[case], local, [numbers[child] for child in case.children])
        )
        for branch, child in enumerate(case.children):
            places[child] = [_in_child(*fraction, child) for fraction in places[case]]
            names[child] = _PARTS[case.step[0]][branch] if case.step[0] in _PARTS else names[case]


def _fraction_text(numerator: Poly, denominator: Poly, local: list[str]) -> str:
    above, below = expanded_text(numerator, local), expanded_text(denominator, local)
    return above if below == "1" or above == "0" else f"({above})/({below})"


def _in_child(numerator: Poly, denominator: Poly, child: Case) -> tuple[Poly, Poly]:
    """A fraction in the variables of a case, written in those of its child."""
    if (substitution := child.substitution) is None:
        return numerator, denominator
    degree = max(numerator.degree(substitution.a), denominator.degree(substitution.a))
    return substitution.apply(numerator, degree), substitution.apply(denominator, degree)


def _reason(case: Case, name: str, local: list[str], children: list[int]) -> list[str | Math]:
    step = case.step
    if step[0] == "square":
        root = polynomial("L", step[1], local)
        return ["Write it as ", Math("L^2*Q + R"), " with ", root, *_parts(case, children)]
    if step[0] == "condition":
        given = polynomial("G", case.conditions[int(step[1])], local)
        opening: list[str | Math] = ["A side condition says that ", given, " is non-negative. Write it as "]
        return [*opening, Math("G*M + R"), *_parts(case, children)]
    if step[0] == "scale":
        scale, multiple = equals("q", step[1]), Math("T", "=", f"q*{name}")
        return ["Since ", scale, " is positive, it has the sign of ", multiple, f" (case {children[0]})."]
    if step[0] == "zero":
        return ["A side condition forces ", Math(local[step[1]], "=", "0"), f" (case {children[0]})."]
    if step[0] == "peel":
        a = local[step[1]]
        return _either(Math(a, "=", "0"), Math(a, ">=", "1"), children)
    if step[0] == "cut":
        a, end = local[step[1]], equals("m", step[2]).parts[2]
        return _either(Math(a, "<", end), Math(a, ">=", end), children)
    if step[0] == "split":
        a, b = local[step[1]], local[step[2]]
        is_real = bool({step[1], step[2]} & case.reals)
        return _either(Math(a, ">=", b), Math(b, ">=" if is_real else ">", a), children)
    if step[0] == "empty":
        return ["A side condition fails, so there is nothing to show."]
    return _no_negative(case.poly, name, local)


def _parts(case: Case, children: list[int]) -> list[str | Math]:
    first, second = _PARTS[case.step[0]]
    return [f". Cases {children[0]} and {children[1]} treat ", Math(first), " and ", Math(second), "."]


def _either(first: Math, second: Math, children: list[int]) -> list[str | Math]:
    return ["Either ", first, f" (case {children[0]}) or ", second, f" (case {children[1]})."]


def _no_negative(poly: Poly, name: str, local: list[str]) -> list[str | Math]:
    if len(poly.terms) > _MOST_TERMS:
        return [f"All {len(poly.terms)} coefficients of ", Math(name), " are positive."]
    denominator = int(to_integers(poly.terms.values())[1]) if poly.is_rational else 1
    scale = denominator if denominator < _LONGEST_SCALE else 1
    shown = polynomial(f"{scale}*{name}".removeprefix("1*"), poly * scale, local)
    return ["Here ", Math(*shown.parts, ">=", "0"), "."]
