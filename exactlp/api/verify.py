"""The call that proves or refutes a claim."""

from exactlp._support import Progress
from exactlp.api.bounds import read_budget
from exactlp.api.outputs import Outputs
from exactlp.bounds.verify import Verification, verify_claim
from exactlp.files import PathLike
from exactlp.models import Claim, Source, is_direct, read_claim, read_source
from exactlp.models.settings import Settings, read_settings, with_settings
from exactlp.prover.budget import BUDGET


def verify(
    claim: Source,
    *,
    players: int | None = None,
    set: Settings | None = None,
    budget: int = BUDGET,
    progress: Progress | None = None,
    out: PathLike | None = None,
    coq: PathLike | None = None,
) -> Verification:
    """Prove a claim for all loads, or refute it.

    Args:
        claim: A claim file, a bundled name such as "bilo/walk-cubic", or a dict of a claim's keys.
        players: Decide the rows for at most this many players, whatever the claim says.
        set: Replacements for the claim's values or its degree, as a dict by name. With this or `players`,
            what the claim asserts beyond its rows is left out.
        budget: The most steps that the search may take.
        progress: Called as `progress(done, total)` with the steps taken.
        out: A file for the certificate, written if the claim is proved.
        coq: A file for a theorem that Coq checks, written if the claim is proved.

    Returns:
        A `Verification`: "proved" with a certificate, "refuted", or "undecided".

    Raises:
        InputError: The claim cannot be read in one way, a name has no value, or a file cannot be written.

    >>> found = verify("bilo/pos-quadratic-printed").counterexample
    >>> print(found.K, found.O, found.slack)
    1852 548 -31261/50
    """
    outputs = Outputs(out=out, coq=coq, source=claim)
    steps = read_budget(budget, progress)
    settings = read_settings(set)
    source = with_settings(claim, settings if players is None else settings | {"players": players})
    if isinstance(source, Claim):
        loaded = source
    else:
        document, place = read_source(source)
        if is_direct(document):
            from exactlp.papers.direct_checks import decide_document

            outputs.check_direct(place)
            return decide_document(document, place)
        loaded = read_claim(document, place)
    outputs.refuse_impossible(loaded)
    result = verify_claim(loaded, steps)
    if result.verdict == "proved":
        outputs.write(result, loaded)
    return result
