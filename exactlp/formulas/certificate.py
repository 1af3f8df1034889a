"""Writing a formula's certificate, in the format of docs/formulas.md."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from exactlp.bounds.certificate import Certificate, Writer, certificate_of
from exactlp.bounds.varying import moves_the_conditions
from exactlp.errors import InputError
from exactlp.exact import Number, Poly
from exactlp.exact.elimination import poly_in
from exactlp.formulas.extent import ClosedInterval, RowProof
from exactlp.formulas.family import Subject
from exactlp.formulas.rational_function import RationalFunction
from exactlp.formulas.result import Piece
from exactlp.language import Node, evaluate, parse
from exactlp.models import Claim, OwnRows, objective_as_ratio, rows_of

POSITION = "_u"
"""The checker's name for the variable that runs from 0 to 1 along a span."""


@dataclass(frozen=True)
class Argument:
    """What the checker needs to confirm a piece. The functions are of the position, within `interval`."""

    interval: ClosedInterval
    parameter: RationalFunction
    roots: Sequence[RationalFunction | Number]
    proofs: Sequence[RowProof]
    evidence: list[Certificate]


def stated_claim(claim: Claim, name: str) -> dict[str, Any]:
    """The claim as a certificate has it, with the parameter's name in place of its value."""
    stated: dict[str, Any] = certificate_of(claim, {})["claim"]
    stated["values"] = {key: str(node) for key, node in _value_nodes(claim).items() if key != name}
    if name in stated.get("free", ()):  # Its range says whether it is negative.
        stated["free"] = [other for other in stated["free"] if other != name]
    if claim.model:
        stated["epsilon"] = name
    return stated


def _value_nodes(claim: Claim) -> dict[str, Node]:
    written = claim.rows.written.values if isinstance(claim.rows, OwnRows) else {}
    return {key: written.get(key) or parse(str(value)) for key, value in claim.values.items()}


def check_statable(claims: Sequence[Claim], name: str) -> None:
    """Refuse a claim, given at several values of the parameter, that no one certificate can state."""
    first, *others = [stated_claim(claim, name) for claim in claims]
    if any(row.fixed.cleared_by for row in rows_of(claims[0])):
        raise InputError("the rows divide by further parameters: fix those with --set, or clear the divisors")
    if any("root(" in text for text in first["values"].values()):
        raise InputError("a value that is a root(...) cannot stand in a formula")
    is_reworded = any(other.get("inequalities") != first.get("inequalities") for other in others)
    if is_reworded or (others and moves_the_conditions(claims[0], name)):
        raise InputError(f"a condition on the loads must not depend on {name}, nor may the form of a row")
    model = claims[0].model
    if model and (model.claim_keys.has_own_command or model.functions or model.seeks_functions):
        raise InputError(
            f"here the {model.TITLE} rests on a function for each term, which a formula cannot vary yet; "
            "`table` gives its bounds"
        )


def formula_certificate(subject: Subject, spans: Iterable[Certificate]) -> Certificate:
    header = {"format": "exactlp-certificate", "version": 1, "kind": "formula"}
    return {**header, "claim": dict(subject.stated), "parameter": subject.name, "spans": list(spans)}


def written_span(claim: Claim, name: str, piece: Piece, argument: Argument) -> Certificate:
    """One item of a certificate's `spans`. The claim may be read at any value in the span."""
    variables = [*claim.variables, POSITION]
    position = Poly.variables(len(variables))[-1]

    def stretched(item: Any) -> Any:
        if isinstance(item, RationalFunction):
            sides = [poly_in(position, side) for side in (item.numerator, item.denominator)]
            return _Fraction(*map(argument.interval.stretched, sides))
        if isinstance(item, dict):
            return {key: stretched(value) for key, value in item.items()}
        return list(map(stretched, item)) if isinstance(item, list) else item

    rows = []
    for proof in argument.proofs:
        steps = [[variables[x] if isinstance(x, int) else x for x in step] for step in proof.steps]
        rows.append({"factor": proof.factor, "slack": proof.slack, "proof": steps})
    body = {
        "claim": {},
        "from": piece.start,
        "to": piece.end,
        "excluded": list(piece.excluded),
        **written_expressions(piece),
        "witnesses": _witnesses(claim, name, piece),
        "path": argument.parameter,
        "roots": list(argument.roots),
        "rows": rows,
        "evidence": argument.evidence,
    }
    written = _SpanWriter(stretched(body), variables).written
    return {key: value for key, value in written.items() if value or key == "evidence"}


def written_expressions(piece: Piece) -> Certificate:
    return {"limit": str(piece.gamma), "values": {key: str(text) for key, text in piece.values.items()}}


def square_roots_in(piece: Piece) -> list[Node]:
    """The calls of sqrt in the expressions of a proved piece."""
    texts = [str(piece.gamma), *piece.values.values()]
    return [node for text in texts for node in parse(text).walk() if node.kind == "call"]


def _witnesses(claim: Claim, name: str, piece: Piece) -> list[Number]:
    """The square roots and inverses of numbers, in the claim and in the piece's expressions."""
    witnesses: list[Number] = list(claim.model.witnesses) if claim.model else []
    rows_of(claim, witnesses)
    objective_as_ratio(claim, witnesses)
    for key, node in _value_nodes(claim).items():
        if key != name and key in claim.numbers:
            evaluate(node, claim.numbers, (), witnesses)
    for node in square_roots_in(piece):
        if name not in node.names():
            evaluate(node, {}, (), witnesses)
    return list(dict.fromkeys(witnesses))


class _Fraction(NamedTuple):
    numerator: Poly
    denominator: Poly


class _SpanWriter(Writer):
    """A writer that also knows fractions of polynomials."""

    def text(self, item: Any) -> Any:
        if not isinstance(item, _Fraction):
            return super().text(item)
        if item.denominator.degree() == 0:
            return self.text(item.numerator / item.denominator.constant)
        return f"({self.text(item.numerator)})/({self.text(item.denominator)})"
