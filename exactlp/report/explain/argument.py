"""The sections of a written proof: the dual row, the multipliers, the cases, the tight pairs."""

from exactlp.bounds.bound import Bound
from exactlp.bounds.verify import Counterexample, Verification
from exactlp.exact import Algebraic, Number
from exactlp.language import Node
from exactlp.models import Claim, OwnRows, Slack, slacks_of
from exactlp.models.builtin.compiled import model_row
from exactlp.models.own.rows import Written
from exactlp.report import bound as bound_report
from exactlp.report.explain.cases import add_cases
from exactlp.report.explain.functions import add_conditions, add_functions, piece_words
from exactlp.report.explain.prose import Math, Prose, equals, is_short, joined, polynomial, with_formulas
from exactlp.report.headline import among
from exactlp.report.phrases import brief, subject, tightness_lines
from exactlp.report.verify import finding

_LOADS = (
    "Let $K$ and $O$ be the loads of a resource in the outcome and in the optimum. "
    "For each term $l(x)$ of the class, and all loads, the row is"
)
_ADDING_UP = (
    "Weight each resource's rows by its coefficients, and add them up. The conditions that define the "
    "outcome let us drop the multipliers' parts, and what is left bounds the ratio by $gamma$."
)
_LONGEST_EXACT = 400
"""An irrational with more characters than this is given only as a decimal."""
_MOST_TERMS = 100
"""A longer polynomial is not printed beside its counterexample."""


def without_bound(bound: Bound) -> Prose:
    """The rows of a claim, and why the search for its values gave none."""
    prose = Prose(bound.claim.labels.title or "No bound")
    _add_rows(prose, bound.claim)
    prose.add("heading", "Verdict")
    for line in bound_report.as_text(bound, compact=True).split("\n"):
        prose.add("line", " ".join(line.split()))
    return prose


def argument_for(result: Verification) -> Prose:
    """The proof of a claim, or its refutation."""
    claim, labels = result.claim, result.labels
    untitled = subject(claim).capitalize() if claim and claim.model else "A dual row"
    prose = Prose(labels.title or untitled)
    if labels.source:
        prose.add("paragraph", f"Source: {labels.source}.")
    note = f" {labels.note}" if labels.note else ""
    prose.add("paragraph", f"Verdict: {result.verdict}; {finding(result)}.", note)
    if claim is None:
        prose.add(
            "paragraph", "This statement has no single dual row. It is checked directly, in exact arithmetic."
        )
        return prose
    _add_rows(prose, claim)
    _add_values(prose, claim)
    if result.counterexample:
        _add_counterexample(prose, claim, result)
    if result.verdict == "proved":
        _add_proof(prose, claim, result)
    if result.bound and result.bound.limit is not None:
        _add_optimality(prose, result.bound, result.bound.limit)
    return prose


def _add_rows(prose: Prose, claim: Claim) -> None:
    prose.add("heading", "The dual row")
    if isinstance(claim.rows, OwnRows):
        kinds = ", ".join(f"{kind} {name}" for name, kind in claim.rows.variables.items())
        _add_template(prose, claim.rows.written)
        prose.add("paragraph", f"The claim is that, for all non-negative {kinds}:")
        for row in claim.rows.inequalities:
            relations = [Math(each.left, ">=", each.right) for each in (row.relation, *row.conditions)]
            prose.add("line", *joined(", if ", relations))
        return
    model, relation = claim.rows, model_row(claim.rows)
    prose.add("paragraph", f"This is a bound on the {subject(claim)}. ", *with_formulas(_LOADS))
    prose.add("line", Math(relation.left, ">=", relation.right))
    glossary = with_formulas(f" is $1 + epsilon${model.glossary}.")
    prose.add("paragraph", "Here ", equals("e", 1 + model.epsilon), *glossary)
    prose.add("paragraph", *with_formulas(_ADDING_UP))
    add_functions(prose, model)


def _add_template(prose: Prose, written: Written) -> None:
    if written.terms or written.functions:
        terms = ", ".join(map(str, written.terms))
        prose.add("paragraph", "As it is stated", f", for each term l(x) among {terms}:" if terms else ":")
        for row in written.inequalities:
            prose.add("line", Math(row.relation.left, ">=", row.relation.right))
        for name, body in written.functions.items():
            prose.add("line", "with ", Math(Node("call", name, (Node("name", "x"),)), "=", body))
    if written.load_names != ("K", "O"):
        prose.add("paragraph", "Below, the loads {} and {} are written K and O.".format(*written.load_names))


def _add_values(prose: Prose, claim: Claim) -> None:
    if claim.values:
        prose.add("heading", "The multipliers")
    for name, value in claim.values.items():
        if isinstance(value, tuple):
            entries = [equals(f"{name}_{index}", entry) for index, entry in enumerate(value, 1)]
            prose.add("line", *joined(", ", entries))
        elif isinstance(value, Algebraic) and not is_short(value) and len(str(value)) < _LONGEST_EXACT:
            prose.add("line", equals(name, value), ", exactly ", Math(str(value)))
        else:
            prose.add("line", equals(name, value))
    if claim.smooth:
        gamma, y = claim.numbers["gamma"], claim.numbers["y"]
        prose.add("line", "These come from ", equals("lambda", gamma / y), " and ", equals("mu", 1 - 1 / y))


def _add_counterexample(prose: Prose, claim: Claim, result: Verification) -> None:
    found = result.counterexample
    assert found is not None
    prose.add("heading", "The counterexample")
    details = "".join(f", {name} = {value}" for name, value in found.details.items())
    place = joined(" and ", [equals("K", found.K), equals("O", found.O)])
    slack_is = f"{details}, the left side minus the right side is "
    ending = ", which is negative."
    if found.is_least:
        ending += " No pair before it, by O and then K, fails."
    prose.add("paragraph", f"For {found.latency}, at ", *place, slack_is, equals("P", found.slack), ending)
    if not claim.players:
        slack = next(slack for slack in slacks_of(claim) if _fails_in(slack, found))
        if len(slack.poly.terms) < _MOST_TERMS:
            prose.add("line", polynomial("P", slack.poly, claim.variables))


def _fails_in(slack: Slack, found: Counterexample) -> bool:
    """Whether this is the row that fails. The label is not enough, since the pieces of one row share it."""
    return slack.label == found.latency and (bool(found.details) or slack.admits((found.K, found.O)))


def _add_proof(prose: Prose, claim: Claim, result: Verification) -> None:
    if claim.players:
        prose.add("heading", "The rows hold")
        prose.add(
            "paragraph",
            "There are finitely many rows. The least slack among them is found exactly, and is not negative.",
        )
    else:
        prose.add("heading", "The method")
        prose.add(
            "paragraph",
            "Each case writes the loads in new non-negative variables, which range over all of that case. "
            "A polynomial with no negative coefficient is non-negative there. Where a load is a quotient, "
            "the polynomial is multiplied by a power of its denominator. Coefficients too long to print "
            "are cut to decimals; their signs are exact.",
        )
        _add_row_proofs(prose, claim, result)
    if claim.model:
        add_conditions(prose, claim.model)
    if lines := tightness_lines(result):
        prose.add("heading", "Where it is tight")
        for line in lines:
            prose.add("line", line[0].upper() + line[1:] + ".")


def _add_row_proofs(prose: Prose, claim: Claim, result: Verification) -> None:
    numbers = []
    for index, (slack, proof) in enumerate(zip(slacks_of(claim), result.proofs, strict=True)):
        piece = piece_words(claim.model.terms[index]) if claim.model else []
        if piece and slack.poly.degree() < 1:
            numbers.append(slack.poly.constant)
            continue
        prose.add("heading", *_heading(claim, slack.label), *piece)
        add_cases(prose, slack, proof, claim.values)
    if numbers:
        prose.add("heading", "The other loads")
        text = f"In {len(numbers)} more cases, the left side minus the right side is a number, no less than "
        prose.add("paragraph", text, equals("P", min(numbers)), ".")


def _heading(claim: Claim, label: str) -> list[str | Math]:
    if claim.row_name(label) == label:
        return [label[0].upper() + label[1:]]
    return ["The term ", Math(label)]


def _add_optimality(prose: Prose, bound: Bound, limit: Number) -> None:
    prose.add("heading", "The limit of the method")
    name = str(bound.claim.objective)
    if not bound.accepted:
        prose.add("paragraph", "The checker has not confirmed this limit.")
    rows = "All multipliers must satisfy these rows"
    if bound.limit_players:
        rows = f"All local tolls must satisfy these rows of {bound.limit_players} players"
    prose.add(
        "paragraph",
        f"{rows}. Added with their weights, they rule out any value past ",
        equals(name, limit),
        f"{among(bound)}.",
    )
    for cut, weight in bound.optimum.support:
        prose.add("line", f"Weight {brief(weight)} on the {bound_report.cut_text(bound, cut, compact=True)}.")
