"""Writing a formula's certificate, in the format of docs/formulas.md."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from exactlp.bounds.certificate import Certificate, Writer, certificate_of
from exactlp.bounds.varying import moves_the_conditions
from exactlp.errors import InputError
from exactlp.exact import Number, Poly
from exactlp.formulas.expression import Expression
from exactlp.formulas.extent import ClosedInterval, RowProof
from exactlp.formulas.family import Subject
from exactlp.formulas.rational_function import RationalFunction, expanded
from exactlp.formulas.vertex import WeightedRow
from exactlp.language import Node, evaluate, parse
from exactlp.models import Claim
from exactlp.models.own.rows import OwnRows
from exactlp.models.rows import ratio_of, rows_of

POSITION = "_u"
"""The checker's name for the variable that runs from 0 to 1 along a span."""


@dataclass(frozen=True)
class Statement:
    """From `start` to `end`, these values satisfy the rows, and `limit` is the best that any values give."""

    start: Number
    end: Number
    excluded: tuple[str, ...]
    """The ends, "from" and "to", of which nothing is stated."""
    limit: Expression
    values: Mapping[str, Expression]

    @property
    def ends(self) -> dict[str, Number]:
        return {"from": self.start, "to": self.end}


@dataclass(frozen=True)
class Argument:
    """What the checker needs to confirm a statement. Each function is of the position in the interval."""

    interval: ClosedInterval
    parameter: RationalFunction
    roots: Sequence[RationalFunction]
    proofs: Sequence[RowProof]
    evidence: Sequence[WeightedRow]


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
    if model and (model.HAS_OWN_COMMAND or model.functions or model.seeks_functions):
        raise InputError(
            f"here the {model.TITLE} rests on a function for each term, which a formula cannot vary yet; "
            "`table` gives its bounds"
        )


def formula_certificate(subject: Subject, spans: Iterable[Certificate]) -> Certificate:
    header = {"format": "exactlp-certificate", "version": 1, "kind": "formula"}
    return {**header, "claim": dict(subject.stated), "parameter": subject.name, "spans": list(spans)}


def written_span(claim: Claim, name: str, statement: Statement, argument: Argument) -> Certificate:
    """`claim` is the claim at any value in the span."""
    variables = [*claim.variables, POSITION]

    def text(item: object) -> object:
        if isinstance(item, list):
            return list(map(text, item))
        if not isinstance(item, RationalFunction):
            return item
        origin = (0,) * len(claim.variables)
        sides = [
            expanded(len(origin), {origin: RationalFunction(side)})
            for side in (item.numerator, item.denominator)
        ]
        return _Fraction(*map(argument.interval.stretched, sides))

    rows = []
    for proof in argument.proofs:
        steps = [
            [variables[part] if isinstance(part, int) else part for part in step] for step in proof.steps
        ]
        rows.append({"factor": text(proof.factor), "slack": proof.slack, "proof": steps})
    evidence = []
    for item in argument.evidence:
        place = {key: text(value) for key, value in item.place.items()}
        evidence.append({"row": item.row, "weight": text(item.weight), **place})
    body = {
        "claim": {},
        "from": statement.start,
        "to": statement.end,
        "excluded": list(statement.excluded),
        **written_expressions(statement),
        "witnesses": _witnesses(claim, name, [statement.limit, *statement.values.values()]),
        "path": text(argument.parameter),
        "roots": text(list(argument.roots)),
        "rows": rows,
        "evidence": evidence,
    }
    written = _SpanWriter(body, variables).written
    return {key: value for key, value in written.items() if value or key == "evidence"}


def written_expressions(statement: Statement) -> Certificate:
    values = {key: str(expression) for key, expression in statement.values.items()}
    return {"limit": str(statement.limit), "values": values}


def _witnesses(claim: Claim, name: str, texts: Iterable[str]) -> list[Number]:
    """The square roots and inverses of numbers, in the claim and in the texts."""
    witnesses: list[Number] = list(claim.model.witnesses) if claim.model else []
    rows_of(claim, witnesses)
    ratio_of(claim, witnesses)
    for key, node in _value_nodes(claim).items():
        if key != name and key in claim.numbers:
            evaluate(node, claim.numbers, (), witnesses)
    for text in texts:
        for node in parse(text).walk():
            if node.kind == "call" and name not in node.names():
                evaluate(node, {}, (), witnesses)
    return list(dict.fromkeys(witnesses))


class _Fraction(NamedTuple):
    numerator: Poly
    denominator: Poly


class _SpanWriter(Writer):
    def text(self, item: Any) -> Any:
        if not isinstance(item, _Fraction):
            return super().text(item)
        if item.denominator.degree() == 0:
            return self.text(item.numerator / item.denominator.constant)
        return f"({self.text(item.numerator)})/({self.text(item.denominator)})"
