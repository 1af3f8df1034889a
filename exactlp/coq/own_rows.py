"""A user's own rows become the theorem that they hold, with their parameters, values and conditions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from exactlp.coq.divisors import proved_divisors
from exactlp.coq.scope import Scope
from exactlp.coq.script import Comparison, Script, Theorem, comparison
from exactlp.coq.syntax import conjunction, identifier
from exactlp.coq.terms import Level


def own_theorem(script: Script, certificate: Mapping[str, Any], load_names: Sequence[str]) -> Theorem:
    """The theorem for a certificate whose claim has `inequalities`. Its facts are added to the script."""
    claim, evidence = certificate["claim"], certificate.get("divisors", [])
    kinds = {"K": claim["loads"], "O": claim["loads"], **claim.get("parameters", {})}
    variables = {name: kind == "integer" for name, kind in kinds.items()}
    plain = replace(script.scope.over(variables), aliases=dict(zip("KO", load_names, strict=True)))
    scope, lets, formulas = _with_values(script, plain.with_inverses(len(evidence)), claim["values"])
    texts, conditions = zip(*map(_apart, claim["inequalities"]), strict=True)
    comparisons = [_closed(comparison(scope, text), formulas) for text in texts]
    divisors = proved_divisors(plain, scope.divisors, evidence)
    shared = _shared(conditions)
    rows, facts = [], []
    for row, own, steps in zip(comparisons, conditions, certificate["proofs"], strict=True):
        given = [comparison(plain, condition) for condition in own]
        positions = [own.index(condition) for condition in shared]
        facts.append(script.fact(plain, row, steps, given, [each.renumbered(positions) for each in divisors]))
        rows.append(" -> ".join(f"{left.text} >= {right.text}" for left, right in [*given, row]))
    if len(rows) > 1:
        rows = [*(f"({row}) /\\" for row in rows[:-1]), f"({rows[-1]})"]
    quantifiers, introduction, arguments = _quantified(plain)
    proof = conjunction([f"({fact} {arguments})" for fact in facts])
    definitions = ["own_rows"] if any(variables.values()) else []
    return Theorem(definitions, [], [quantifiers, *lets, *rows], [introduction, f"exact {proof}."])


def _apart(inequality: str) -> tuple[str, list[str]]:
    """The texts of a row and of its conditions."""
    row, where, clause = inequality.partition(" where ")
    return row, clause.split(" and ") if where else []


def _shared(conditions: Sequence[list[str]]) -> list[str]:
    """The conditions that every row has, once each, in the order of the first row."""
    common = set(conditions[0]).intersection(*conditions)
    return [condition for condition in dict.fromkeys(conditions[0]) if condition in common]


def _with_values(
    script: Script, scope: Scope, values: Mapping[str, str]
) -> tuple[Scope, list[str], list[str]]:
    """The scope that knows the values, their lines in the theorem, and the codes of those with parameters."""
    lets, formulas = [], []
    for name, text in values.items():
        term, shown = scope.read(text), identifier(name)
        if term.value.degree() > 0:
            formulas.append(script.define("formula", term.code))
            scope = scope.binding(name, term.value)
        else:
            term = script.stated(name, term.value.constant)
            scope = scope.with_constant(name, replace(term, text=shown, level=Level.ATOM))
        # A root has its name from the theorem's opening.
        if term.text != shown:
            lets.append(f"let {shown} : R := {term.text} in")
    return scope, lets, formulas


def _closed(sides: Comparison, formulas: Sequence[str]) -> Comparison:
    """Both sides, each inside a `Bind` for every value that is a formula in the parameters."""
    left, right = sides
    for formula in reversed(formulas):
        left = replace(left, code=f"(Bind {formula} {left.code})")
        right = replace(right, code=f"(Bind {formula} {right.code})")
    return left, right


def _quantified(scope: Scope) -> tuple[str, str, str]:
    """The theorem's `forall`, the tactic that opens it, and the arguments that a fact then takes."""
    binders, signs, names, hypotheses, arguments = [], [], [], [], []
    for index, (name, is_whole) in enumerate(scope.variables.items()):
        shown, own = scope.shown(name), f"variable_{index}"
        names.append(own)
        if is_whole:
            binders.append(f"({shown} : nat)")
            arguments.append(f"_ (ranges_nat true {own})")
        else:
            binders.append(f"({shown} : R)")
            signs.append(f" {shown} >= 0 ->")
            hypotheses.append(f"sign_{index}")
            arguments.append(f"_ (ranges_real {own} sign_{index})")
    quantifiers = f"forall {' '.join(binders)},{''.join(signs)}"
    return quantifiers, f"intros {' '.join([*names, *hypotheses])}.", " ".join(arguments)
