"""The report of `formula`."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeGuard

from gmpy2 import mpq

from exactlp.exact import Algebraic, Number, polynomial_text
from exactlp.formulas.result import Formula, Piece
from exactlp.language import Node, parse
from exactlp.models import Claim
from exactlp.report.as_read import claim_lines
from exactlp.report.headline import among, covered, searched_lines
from exactlp.report.latex.formulas import latex_formula
from exactlp.report.numbers import counted, decimal_text, number_json
from exactlp.report.phrases import CHECKED, aligned

_PLACES = 6
"""The decimals shown of an end that square roots cannot express. Its polynomial says which number it is."""


def as_json(formula: Formula) -> dict[str, Any]:
    pieces = [_piece_json(piece) for piece in formula.pieces]
    return {"verdict": formula.verdict, "parameter": formula.parameter, "pieces": pieces}


def _piece_json(piece: Piece) -> dict[str, Any]:
    data = {
        "from": number_json(piece.start),
        "to": number_json(piece.end),
        "verdict": piece.verdict,
        "gamma": None if piece.gamma is None else str(piece.gamma),
        "values": {name: str(expression) for name, expression in piece.values.items()},
    }
    if piece.excluded:
        data["excluded"] = list(piece.excluded)
    if piece.reason:
        data["reason"] = piece.reason
    return data


def general_claim(formula: Formula) -> Claim:
    """The formula's claim, with a model's epsilon reset to 0 so that reports name no single value of it."""
    claim = formula.claim
    return replace(claim, rows=replace(claim.model, epsilon=mpq(0))) if claim.model else claim


def as_text(formula: Formula) -> str:
    if formula.format == "latex":
        return as_latex(formula)
    claim, objective = general_claim(formula), str(formula.claim.objective)
    lines = [_headline(formula)]
    for piece in formula.pieces:
        lines.append(f"  for {_range_text(formula, piece, formula.parameter, _end_text, '<=')}:")
        if piece.gamma is None:
            lines.append(f"      undecided: {piece.reason}")
            continue
        named = {objective: piece.gamma, **piece.values}
        lines += [f"      {name} = {text}" for name, text in named.items()]

    roots = _polynomials_of_ends(formula)
    notes = [("where", f"{_end_text(end)} is a root of {polynomial}") for end, polynomial in roots.items()]
    notes += claim_lines(claim, "bound on")
    if formula.verdict == "undecided":
        notes += searched_lines(claim)
    if formula.accepted:
        given = formula.accepted["claim"]["values"]
        notes += [("values", f"{name} = {text}") for name, text in given.items()]
        label, word = ("greatest", "larger") if claim.is_maximised else ("least", "smaller")
        rows = f"the rows at any {formula.parameter}{among(formula)}"
        notes.append((label, f"on a proved piece, no {word} {objective} satisfies {rows}"))
        notes.append(CHECKED)
    return "\n".join([*lines, aligned(notes)])


def _headline(formula: Formula) -> str:
    proved = sum(piece.verdict == "proved" for piece in formula.pieces)
    low, high = formula.pieces[0].start, formula.pieces[-1].end
    whole = f"all {formula.parameter} from {_end_text(low)} to {_end_text(high)}"
    if low == high:
        whole = f"{formula.parameter} = {_end_text(low)}"
    if formula.verdict == "proved":
        return f"proved for {covered(formula)}, and {whole}, in {counted(proved, 'piece')}"
    if not proved:
        return "undecided: no piece was proved"
    return f"undecided in part: {proved} of {len(formula.pieces)} pieces proved for {covered(formula)}"


def _is_root(end: Number) -> TypeGuard[Algebraic]:
    """Whether the number is of degree 3 or more, and so is shown as a root of its polynomial."""
    return isinstance(end, Algebraic) and len(end.minpoly) > 3


def _polynomials_of_ends(formula: Formula) -> dict[Algebraic, str]:
    ends = [formula.pieces[0].start, *[piece.end for piece in formula.pieces]]
    return {end: polynomial_text(end.minpoly, formula.parameter) for end in ends if _is_root(end)}


def _end_text(end: Number) -> str:
    return decimal_text(end, _PLACES) if _is_root(end) else str(end)


def _strict_ends(formula: Formula, piece: Piece) -> list[bool]:
    """Whether each end is left out. An undecided piece leaves out those that a proved one holds."""
    if piece.verdict == "proved":
        return [key in piece.excluded for key in ("from", "to")]
    proved = [other for other in formula.pieces if other.verdict == "proved"]
    return [any(other.holds(end) for other in proved) for end in (piece.start, piece.end)]


def _range_text(
    formula: Formula, piece: Piece, name: str, write: Callable[[Number], str], at_most: str
) -> str:
    """The range of a piece, with these ways to write the parameter, an end, and a weak inequality."""
    if piece.start == piece.end:
        return f"{name} = {write(piece.start)}"
    after, before = ["<" if is_strict else at_most for is_strict in _strict_ends(formula, piece)]
    return f"{write(piece.start)} {after} {name} {before} {write(piece.end)}"


def as_latex(formula: Formula) -> str:
    """A display with one case for each piece, and then a sentence for each end that is only a root."""
    name = latex_formula(Node("name", formula.parameter))
    cases = []
    for piece in formula.pieces:
        gamma = r"\text{undecided}" if piece.gamma is None else latex_formula(parse(piece.gamma))
        where = _range_text(formula, piece, name, _end_latex, r"\le")
        cases.append(rf"  \displaystyle {gamma} & \text{{if }} {where}")
    lines = [r"\[", rf"{latex_formula(formula.claim.objective)} = \begin{{cases}}"]
    lines += [" \\\\[2ex]\n".join(cases), r"\end{cases}", r"\]"]
    for end, polynomial in _polynomials_of_ends(formula).items():
        lines.append(f"Here ${_end_latex(end)}$ is a root of ${latex_formula(parse(polynomial))}$.")
    return "\n".join(lines)


def _end_latex(end: Number) -> str:
    if _is_root(end):
        return _end_text(end).replace("...", r"\ldots")
    return latex_formula(parse(str(end)))
