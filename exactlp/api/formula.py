"""The least bound as a function of one parameter."""

from collections.abc import Mapping
from dataclasses import replace
from typing import get_args

from exactlp._support import Progress
from exactlp.api.bounds import claim_from_options, read_budget
from exactlp.bounds.check import save
from exactlp.errors import InputError, at, quoted
from exactlp.exact import Number
from exactlp.files import PathLike, check_outputs, written_together
from exactlp.files.documents import read_choice
from exactlp.formulas.cover import find_formula
from exactlp.formulas.family import Subject
from exactlp.formulas.result import Format, Formula
from exactlp.language import as_plain, read_number
from exactlp.models import Claim, Settings, Source, read_settings, read_source
from exactlp.models.names import read_name
from exactlp.prover.budget import BUDGET
from exactlp.report.plots.curves import plot_formula
from exactlp.report.plots.picture import picture_format

_EXAMPLE = "such as epsilon=0..2"


def formula(
    measure: str | None = None,
    degree: int | None = None,
    *,
    vary: str | Mapping[str, object],
    latency: object = None,
    weighted: bool = False,
    players: int | None = None,
    social: str | None = None,
    perceived: object = None,
    claim: Source | None = None,
    set: Settings | None = None,
    budget: int = BUDGET,
    progress: Progress | None = None,
    format: Format = "text",
    out: PathLike | None = None,
    plot: PathLike | None = None,
) -> Formula:
    """The least gamma over a range of one parameter, in pieces, each proved for all loads and all values.

    Args:
        measure: "poa", "pos" or "walk", whose parameter is epsilon.
        degree: The latency terms are 1, x, ..., x^degree. By default 1.
        vary: The parameter and its range, as "epsilon=0..2", {"epsilon": "0..2"} or {"epsilon": (0, 2)}.
        latency: In place of a degree, a term in x or a list of terms.
        weighted: Whether players have weights, and so real loads.
        players: Refused: a formula is for any number of players.
        social: The social cost, which can only be "sum" for any number of players.
        perceived: For "poa", the cost that players act on, one for each term.
        claim: In place of a measure, a claim file, a bundled name, or a dict of a claim's keys. The parameter
            is any of its names that is no load. The other names without a value are found.
        set: Replacements for the claim's other values or its degree, as a dict by name.
        budget: The steps that the search may lose on tries that fail. One try gets a part of what is left.
        progress: Called as `progress(done, total)` with the share of the range that is settled.
        format: How the result prints: as "text", or as "latex".
        out: A file for the certificate of the proved pieces.
        plot: A file for a picture of the curve, named .png, .svg or .pdf.

    Returns:
        A `Formula`. A piece is "proved" only if the independent checker has accepted it. A stretch whose
        bound needs more than square roots, or was not proved, is an "undecided" piece.

    Raises:
        InputError: An argument cannot be read, the claim cannot be read at an end of the range, its rows are
            not rational in the parameter, or a file cannot be written. No file is changed then.

    >>> for piece in formula("poa", vary="epsilon=0..1").pieces:
    ...     print(piece.start, piece.end, piece.gamma)
    0 1/3 5*(1 + epsilon)/(2 - epsilon)
    1/3 1 11*(1 + epsilon)/(4 - epsilon)
    """
    keys = {
        "measure": measure,
        "degree": degree,
        "latency": latency,
        "weighted": weighted or None,
        "players": players,
        "social": social,
        "perceived": perceived,
    }
    with at("vary"):
        name, low, high = _read_range(vary)
    with at("format"):
        form: Format = "latex" if read_choice(format, get_args(Format)) == "latex" else "text"
    steps = read_budget(budget).steps
    check_outputs([out, plot], claim)
    if plot is not None:
        picture_format(plot)

    subject = _subject(keys, claim, read_settings(set), name)
    result = replace(find_formula(subject, _ends(subject, low, high), steps, progress), format=form)
    with written_together():
        if out is not None and result.accepted is not None:
            save(result.accepted, out)
        if plot is not None:
            plot_formula(result).save(plot)
    return result


def _read_range(vary: object) -> tuple[str, Number, Number]:
    name: object
    ends: object
    if isinstance(vary, Mapping):
        if len(vary) != 1:
            raise InputError(f"exactly one parameter can vary, {_EXAMPLE}")
        [(name, ends)] = vary.items()
    elif isinstance(vary, str) and "=" in vary:
        name, ends = vary.split("=", 1)
    else:
        raise InputError(f"expected NAME=A..B, {_EXAMPLE}, not {quoted(vary)}")
    if isinstance(ends, str):
        if "..." in ends:
            raise InputError(f"{quoted(ends)} is ambiguous: write exactly two dots between the ends")
        ends = ends.split("..")
    listed = list(ends) if isinstance(ends, list | tuple) else [ends]
    if len(listed) not in (1, 2) or any(isinstance(end, str) and not end.strip() for end in listed):
        raise InputError(f"a range needs two ends, {_EXAMPLE}")
    low, high = read_number(as_plain(listed[0])), read_number(as_plain(listed[-1]))
    if low > high:
        raise InputError(f"the range runs backwards, from {low} to {high}")
    return read_name(as_plain(name)), low, high


def _subject(
    keys: dict[str, object], source: Source | None, settings: dict[str, object], name: str
) -> Subject:
    if name in settings:
        raise InputError(f"{name} cannot be both set and varied")
    if isinstance(source, Claim):
        raise InputError("a formula needs the claim as a path, a bundled name or a dict")
    document = None if source is None else read_source(source)[0]
    is_a_model = document is None or any(str(key).strip().lower() == "measure" for key in document)
    if is_a_model and name != "epsilon":
        raise InputError(f"vary: only epsilon can vary in a measure; for {name}, write the row in a claim")
    if name in ("degree", "players") and not is_a_model:
        raise InputError(f"vary: `{name}` takes whole numbers alone, so `table` is the way to vary it")

    def claim_at(value: Number) -> Claim:
        if source is None:
            return claim_from_options(keys | {"epsilon": value}, None, settings)
        return claim_from_options(keys, source, settings | {name: value})

    return Subject(name, claim_at)


def _ends(subject: Subject, low: Number, high: Number) -> list[Number]:
    """The ends of the range, and the values between them at which a measure's row takes another form."""
    claim = subject.read(low)
    subject.claim_at(high)
    if claim.players:
        raise InputError(
            "a formula is for any number of players; `table` gives the bounds for a fixed number"
        )
    breaks = claim.model.epsilon_breaks if claim.model else ()
    return [low, *[read_number(each) for each in breaks if low < each < high], high]
