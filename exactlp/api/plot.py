"""The call that draws a claim or a table, and its choice of the row, the parameters and the ranges."""

from collections.abc import Mapping
from itertools import product

from gmpy2 import mpq

from exactlp.bounds.bound import Bound
from exactlp.bounds.table import Table
from exactlp.bounds.verify import Counterexample, Verification, decided_with_values
from exactlp.errors import InputError, at, import_extra, unknown
from exactlp.exact import Number, Poly, approximate
from exactlp.files import PathLike, check_outputs
from exactlp.files.documents import argument, read_count
from exactlp.language import parse, read_number
from exactlp.models import Claim, Settings, Slack, Source, load_claim, slacks_of, with_settings
from exactlp.models.names import read_name
from exactlp.prover.tightness import TightPair
from exactlp.report.phrases import brief, short, subject
from exactlp.report.plots.curves import plot_table
from exactlp.report.plots.picture import Picture, picture_format
from exactlp.report.plots.slack import FARTHEST, draw_slack
from exactlp.report.plots.slack_map import FINITE_LOADS, map_of_players, map_of_row

_SIMPLE_VALUES = (mpq(0), mpq(1), mpq(2), mpq(10))  # Tried in turn for a parameter that has no value.
_PAIRS_IN_VIEW = 20  # Tight pairs that the default ranges must hold. A tight line has no end of them.
_ROUGH_BITS = 16  # Plenty to choose the end of an axis.
_TITLE_WIDTH = 90  # In characters: with the verdict, it fills the figure's width.


def plot(
    claim: Source | Table,
    path: PathLike | None = None,
    *,
    grid: int | str | None = None,
    latency: str | None = None,
    parameters: Mapping[str, object] | None = None,
    set: Settings | None = None,
) -> Picture:
    """Draw a claim's slack, or a table's bounds, and save the picture if a path is given.

    Args:
        claim: A claim file, a bundled name, a dict of a claim's keys, or a `Table`. Unknowns that a
            claim leaves open get their best values.
        path: A file to write, whose name ends in .png, .svg or .pdf.
        grid: Draw 0 <= K, O <= grid. By default, the ranges hold the tight pairs and the first violation.
        latency: The term to draw, or a user's row, such as "row 2". By default the one that fails, or else
            the last term or the first row.
        parameters: Rational values for the claim's parameters, by name. By default those at which it
            fails, or else simple ones that meet its conditions.
        set: Replacements for the claim's values or its degree, as a dict by name.

    Returns:
        A `Picture`. A table is drawn against its axis with the most values, and ignores the last four
        arguments.

    Raises:
        InputError: matplotlib is missing, an argument cannot be read, the file cannot be written, or the
            claim has no values to draw.
    """
    import_extra("matplotlib", "plot")
    check_outputs([path], claim)
    if path is not None:
        picture_format(path)
    side = argument("grid", grid, lambda value: read_count(value, 1, FARTHEST))
    if isinstance(claim, Table):
        picture = plot_table(claim)
    else:
        picture = _plot_claim(load_claim(with_settings(claim, set)), side, latency, parameters or {})
    if path is not None:
        picture.save(path)
    return picture


def _plot_claim(
    claim: Claim, grid: int | None, latency: str | None, parameters: Mapping[str, object]
) -> Picture:
    claim, result = _with_values(claim)
    if claim.model and claim.players:
        labels = [term.label for term in claim.model.latencies]
        index = _chosen(labels, latency, result, is_own=False)
        fixed: dict[str, Number] = {}
        drawn = map_of_players(claim, index, grid or FINITE_LOADS)
    else:
        slacks = slacks_of(claim)
        labels = [slack.label for slack in slacks]
        index = _chosen(labels, latency, result, is_own=claim.model is None)
        slack, fixed = _fixed(slacks[index], parameters, result)
        ends = (mpq(grid), mpq(grid)) if grid else _extent(result, slack)
        drawn = map_of_row(slack, *ends)
    caption = short(labels[index]) if claim.model is None else f"term {short(labels[index])}"
    for name, value in fixed.items():
        caption += f", {name} = {brief(value)}"
    heading = short(claim.labels.title or subject(claim), _TITLE_WIDTH)
    return draw_slack(f"{heading}: {result.verdict} ({caption})", drawn, result, labels[index])


def _with_values(claim: Claim) -> tuple[Claim, Verification]:
    """The claim with a value for every unknown, and its verdict."""
    result = decided_with_values(claim)
    if isinstance(result, Bound):
        raise InputError(
            f"{claim.place}: there are no values to draw: the search for them ends {result.verdict}"
        )
    assert result.claim is not None
    claim = result.claim
    if not claim.open:
        return claim, result
    # No multipliers reach the claim's gamma: show how the best ones fail.
    if not (result.bound and result.bound.values):
        raise InputError(f"{claim.place}: there are no values to draw: {result.reason}")
    return _with_values(Claim(claim.rows, {**result.bound.values, **claim.values}, claim.labels))


def _chosen(labels: list[str], latency: str | None, result: Verification, is_own: bool) -> int:
    """The index of the term, or of the user's own row, to draw."""
    if latency is not None:
        wanted = latency if latency in labels or is_own else str(parse(latency))
        if wanted not in labels:
            raise unknown("term", latency, labels)
        return labels.index(wanted)
    if result.counterexample:
        return labels.index(result.counterexample.latency)
    return 0 if is_own else len(labels) - 1


def _fixed(
    slack: Slack, given: Mapping[str, object], result: Verification
) -> tuple[Slack, dict[str, Number]]:
    """The slack at one value of each parameter: as given, where it fails, or else a simple admissible one."""
    names = list(slack.variables)[2:]
    details = result.counterexample.details if result.counterexample else {}
    chosen = {name: read_number(value) for name, value in details.items()}
    for written, value in given.items():
        with at(f"parameter {written}"):
            name = read_name(written)
            if name not in names:
                raise unknown("name", name, names)
            chosen[name] = read_number(value)
            if not isinstance(chosen[name], mpq):
                raise InputError("it must be rational")
    candidates = [(chosen[name],) if name in chosen else _SIMPLE_VALUES for name in names]
    K, O = Poly.variables(2)
    for point in product(*candidates):
        conditions = tuple(condition(K, O, *point) for condition in slack.conditions)
        if all(condition.degree() > 0 or condition.constant >= 0 for condition in conditions):
            loads = {name: slack.variables[name] for name in "KO"}
            in_loads = Slack(slack.label, slack.poly(K, O, *point), conditions, loads)
            return in_loads, dict(zip(names, point, strict=True))
    raise InputError("give the parameters values that meet the claim's conditions")


def _extent(result: Verification, slack: Slack) -> tuple[mpq, mpq]:
    """Ranges of K and O that hold the places of interest, with room around them."""
    tight = [pair for pair in result.tight_pairs if pair.latency == slack.label]
    places: list[TightPair | Counterexample] = [*tight[:_PAIRS_IN_VIEW]]
    if result.counterexample:
        places.append(result.counterexample)
    k = o = mpq(10 if slack.is_integer else 2)
    for place in places:
        k = max(k, 2 * approximate(place.K, _ROUGH_BITS))
        o = max(o, 2 * approximate(place.O, _ROUGH_BITS))
    for ray in result.tight_rays:
        if ray.latency == slack.label and ray.slope:
            k = max(k, approximate(ray.slope, _ROUGH_BITS) * o)
    return mpq(min(int(k), FARTHEST)), mpq(min(int(o), FARTHEST))
