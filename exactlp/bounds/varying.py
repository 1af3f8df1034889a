"""Whether a name that has a value can still vary.

Reading a claim puts its values into the conditions, and into some derivatives and integrals. To vary such
a name afterwards would leave its old value there, and so answer a question that nobody asked.
"""

from exactlp.errors import InputError, NotPolynomial, quoted
from exactlp.exact import Poly
from exactlp.language import Node, evaluate
from exactlp.models import Claim, OwnRows
from exactlp.models.functions import calls
from exactlp.models.own.rows import Written


def check_gamma_can_vary(claim: Claim) -> None:
    """Refuse `find` and `least` where gamma cannot vary. The reader has refused a value that uses gamma."""
    if claim.own is None:
        return
    written = claim.own.written
    refusal = f"{claim.place}: `find` and `least` vary gamma, so"
    for condition in written.conditions:
        if "gamma" in _names_behind(condition.difference, written):
            raise InputError(f"{refusal} no condition may use it, as {quoted(str(condition))} does")
    for term in written.terms if _uses_calculus(claim.own) else ():
        if "gamma" in _names_behind(term, written) and not _is_polynomial(term):
            raise InputError(
                f"{refusal} for dl or S, the term {quoted(str(term))} must be a polynomial in all its names"
            )


def moves_the_conditions(claim: Claim, name: str) -> bool:
    """Whether a condition on the loads or parameters depends on this name, directly or through a value."""
    if claim.own is None:
        return False
    written = claim.own.written
    variables = {*written.load_names, *claim.own.parameters}
    used = [_names_behind(condition.difference, written) for condition in written.conditions]
    return any(name in names and names & variables for names in used)


def _names_behind(node: Node, written: Written) -> set[str]:
    """An expression's names, and those in their values. The last value goes first: it may use the others."""
    names = set(node.names())
    for name, value in reversed(list(written.values.items())):
        if name in names:
            names.update(value.names())
    return names


def _uses_calculus(rows: OwnRows) -> bool:
    """Whether the claim takes a term's derivative, or for real loads its integral."""
    functions = ("dl", "S") if rows.variables["K"] == "real" else ("dl",)
    bodies = [row.relation.difference for row in rows.written.inequalities]
    return any(calls(body, *functions) for body in (*bodies, *rows.written.functions.values()))


def _is_polynomial(term: Node) -> bool:
    names = list(dict.fromkeys(term.names()))
    try:
        evaluate(term, dict(zip(names, Poly.variables(len(names)), strict=True)))
    except NotPolynomial:
        return False
    return True
