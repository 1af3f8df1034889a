"""The part of a written proof that is about a potential or a toll."""

from exactlp.bounds.side_proofs import condition_proofs
from exactlp.models import Model
from exactlp.models.builtin.function_conditions import tail_conditions
from exactlp.models.builtin.model import Term
from exactlp.report.explain.cases import add_cases
from exactlp.report.explain.prose import Math, Prose, equals, polynomial, with_formulas


def add_functions(prose: Prose, model: Model) -> None:
    """What f is for each term, and what it must satisfy."""
    if not (model.chosen and model.functions):
        return
    prose.add("heading", f"The {model.chosen.key}")
    conditions = ", ".join(f"${text}$" for text in model.chosen.conditions)
    prose.add("paragraph", *with_formulas(f"For every $k >= 1$, the row needs {conditions}. Here $f$ is:"))
    for term, function in zip(model.latencies, model.functions, strict=True):
        pieces: list[str | Math] = ["For ", Math(term.label), ": "]
        for load, value in enumerate(function.table, 1):
            pieces += [equals(f"f({load})", value), ", "]
        if function.table:
            pieces.append("and then ")
        prose.add("line", *pieces, polynomial("f(x)", function.tail, ["x"]), ".")


def add_conditions(prose: Prose, model: Model) -> None:
    """Why each f meets the conditions."""
    if not (model.chosen and model.functions):
        return
    prose.add("heading", "The conditions on ", Math("f"))
    prose.add(
        "paragraph",
        *with_formulas(
            "At the $m$ loads of a table, each condition compares two numbers. Past them, write "
            "$k = m + 1 + K$. The left side minus the right side is then a polynomial in $K$."
        ),
    )
    places = [(term, text) for term in model.latencies for text in model.chosen.conditions]
    for (term, text), slack, proof in zip(
        places, tail_conditions(model), condition_proofs(model), strict=True
    ):
        start = ["For ", Math(term.label), *with_formulas(f", ${text}$")]
        if slack.poly.has_no_negative:
            prose.add(
                "line", *start, ": ", polynomial("P", slack.poly, ["K", "O"]), " has no negative coefficient."
            )
        else:
            prose.add("paragraph", *start, ":")
            add_cases(prose, slack, proof, model.unknowns)


def piece_words(term: Term) -> list[str | Math]:
    """Which loads a piece of a row is about. Nothing if the row is not cut."""
    words: list[str | Math] = []
    for name, least, is_fixed in term.loads:
        words += [", ", Math(name, "=" if is_fixed else ">=", str(least))]
    return words
