"""The case analysis of one row, for a person."""

from collections.abc import Collection

from gmpy2 import lcm

from exactlp.exact import Poly
from exactlp.models.rows import Slack
from exactlp.proof.cases import Case, bounded, padded
from exactlp.report.prose import Math, Prose, equals, polynomial, polynomial_text

_MOST_TERMS = 36
_MOST_CASES = 300
_NEW_NAMES = [*"abcdghjmnrstuvw", *(f"u_{index}" for index in range(1, 200))]
Ratio = tuple[Poly, Poly]


def add_cases(prose: Prose, slack: Slack, proof: Case, taken: Collection[str]) -> None:
    """`taken` are the claim's own names, which the new variables must not reuse."""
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
        for name, ratio in zip(original, places[case], strict=True):
            pieces += [Math(name, "=", _ratio_text(ratio, local)), ", "]
        pieces[-1] = ". "
        prose.add(
            "line", *pieces, *_reason(case, names[case], local, [numbers[child] for child in case.children])
        )
        for branch, child in enumerate(case.children):
            places[child] = [_moved(ratio, case, branch) for ratio in places[case]]
            names[child] = "QR"[branch] if case.step[0] == "square" else names[case]


def _ratio_text(ratio: Ratio, local: list[str]) -> str:
    top, bottom = (polynomial_text(poly, local) for poly in ratio)
    return top if bottom == "1" or top == "0" else f"({top})/({bottom})"


def _moved(ratio: Ratio, case: Case, branch: int) -> Ratio:
    """An original variable in the variables of one of the case's children."""
    rule, a, b = padded(case.step)
    if rule == "cut" and branch == 0:
        degree = max(poly.degree(a) for poly in ratio)
        return bounded(ratio[0], a, b, degree), bounded(ratio[1], a, b, degree)
    if rule == "square":
        return ratio
    change = case.substitutions(*case.step)[branch]
    return change(ratio[0]), change(ratio[1])


def _reason(case: Case, name: str, local: list[str], children: list[int]) -> list[str | Math]:
    rule, a, b = padded(case.step)
    if rule == "empty":
        return ["A side condition fails, so there is nothing to show."]
    if rule == "done" and len(case.poly.terms) > _MOST_TERMS:
        return [f"All {len(case.poly.terms)} coefficients of ", Math(name), " are positive."]
    if rule == "done":
        scale = lcm(1, *(getattr(value, "denominator", 1) for value in case.poly.terms.values()))
        scale = scale if case.poly.is_rational and scale < 10**12 else 1
        shown = polynomial(f"{scale}*{name}".removeprefix("1*"), case.poly * scale, local)
        return ["Here ", Math(*shown.parts, ">=", "0"), "."]
    if rule == "square":
        root = polynomial("L", a, local)
        return [
            "Write it as ",
            Math("L^2*Q + R"),
            " with ",
            root,
            f". Cases {children[0]} and {children[1]} treat ",
            Math("Q"),
            " and ",
            Math("R"),
            ".",
        ]
    if rule == "zero":
        return ["A side condition forces ", Math(local[a], "=", "0"), f" (case {children[0]})."]
    if rule == "peel":
        first, second = Math(local[a], "=", "0"), Math(local[a], ">=", "1")
    elif rule == "cut":
        end = equals("m", b).parts[2]
        first, second = Math(local[a], "<", end), Math(local[a], ">=", end)
    else:
        first, second = (
            Math(local[a], ">=", local[b]),
            Math(local[b], ">=" if {a, b} & case.reals else ">", local[a]),
        )
    return ["Either ", first, f" (case {children[0]}) or ", second, f" (case {children[1]})."]
