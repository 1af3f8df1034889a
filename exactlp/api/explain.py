"""The call that decides a claim and writes its proof for a person."""

from exactlp.bounds.bound import Bound
from exactlp.bounds.verify import Verification, decided_with_values
from exactlp.errors import at
from exactlp.files.documents import argument, read_choice
from exactlp.models import Claim, Settings, Source, is_direct, read_claim, read_source, with_settings
from exactlp.papers.direct_checks import decide_document
from exactlp.report.explain import Explanation
from exactlp.report.explain.argument import argument_for, without_bound
from exactlp.report.explain.games import add_games

_HIGHEST_BY_CASES = 60
"""Past this degree of the latencies, a proof without shortcuts is out of reach."""


def explain(claim: Source, format: str = "text", *, set: Settings | None = None) -> Explanation:
    """The proof or refutation of a claim, for a person to read.

    Args:
        claim: A claim file, a bundled name, or a dict of a claim's keys. Unknowns that it leaves open get
            their best values.
        format: "text", or "latex" for a whole document.
        set: Replacements for the claim's values or its degree, as a dict by name.

    Returns:
        An `Explanation`, with the verdict and the text.

    Raises:
        InputError: The claim cannot be read in one way, or the format is unknown.
    """
    format = argument("format", format, lambda name: read_choice(name, ("text", "latex")), "text")
    result = _decided(with_settings(claim, set))
    prose = without_bound(result) if isinstance(result, Bound) else argument_for(result)
    write = prose.as_text if format == "text" else prose.as_latex
    proof = text = write()
    if isinstance(result, Verification) and result.verdict == "proved" and add_games(prose, result):
        text = write()
    return Explanation(result.verdict, format, text, proof)


def _decided(claim: Source) -> Verification | Bound:
    """The verdict, with a proof by cases wherever the degree allows one."""
    if not isinstance(claim, Claim):
        document, place = read_source(claim)
        if is_direct(document):
            return decide_document(document, place)
        claim = read_claim(document, place)
    is_too_high = False
    if claim.model and not claim.players:
        with at(claim.place):
            is_too_high = max(term.polynomial.degree() for term in claim.model.latencies) > _HIGHEST_BY_CASES
    return decided_with_values(claim, shortcuts=is_too_high)
