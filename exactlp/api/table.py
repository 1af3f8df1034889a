"""The call that proves a grid of bounds, over degrees, epsilons, numbers of players or a claim's values."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized
from dataclasses import replace
from functools import partial
from itertools import islice, product
from math import prod

from exactlp._support import Progress, limits
from exactlp.api.cells import Keys, claim_of, confirmed, solve_cell, unplaced_cell
from exactlp.bounds.table import Cell, Table
from exactlp.errors import InputError, at
from exactlp.exact import Number, is_whole
from exactlp.files import PathLike
from exactlp.files.documents import argument, read_count, read_epsilon
from exactlp.language import as_plain, read_number, split_list
from exactlp.models import Claim, Source, objective_as_ratio, read_source, settings
from exactlp.models.claim import check_symbols
from exactlp.models.functions import read_functions
from exactlp.parallel.runner import RunOptions, Scheduler, run_tasks
from exactlp.parallel.tasks import Crashed, Json

_LARGEST_END = 10**9  # Of a range such as 1..6. Each axis then applies its own, smaller limit.
_RESULT_KEYS = ("gamma", "least", "reason", "verdict")


def table(
    measure: str | None = None,
    degree: object = None,
    *,
    epsilon: object = None,
    players: object = None,
    latency: object = None,
    weighted: bool = False,
    social: str = "sum",
    potential: str | None = None,
    claim: Source | None = None,
    set: settings.Settings | None = None,
    digits: int | None = None,
    threads: int | None = None,
    checkpoint: PathLike | None = None,
    scheduler: "Scheduler | None" = None,
    progress: Progress | None = None,
) -> Table:
    """The least bound for every combination of a degree, an epsilon and a number of players.

    Each of these three axes takes a value, an iterable of values, or text such as "1..6" or "0,1/2".

    Args:
        measure: "poa", "pos" or "walk".
        degree: Degrees d, each for the latency terms 1, x, ..., x^d. By default 1.
        epsilon: How far from a best response a player may stay. By default 0.
        players: Greatest numbers of players. By default, any number.
        latency: In place of degrees, a latency term or a list of them, as for `bound`.
        weighted: Whether players have weights, and so real loads.
        social: The social cost, "sum" or "max".
        potential: For "pos", "blend" or "best", as for `bound`.
        claim: In place of a measure, a claim file, a bundled name, or a dict of a claim's keys.
        set: The axes of a claim: a dict of its names, or "degree", each with its values.
        digits: Give the least bounds with this many decimals, in place of the exact ones.
        threads: How many worker processes to use. By default, one for each core.
        checkpoint: A file in which to save finished cells, and from which to resume.
        scheduler: The address of a Dask scheduler, or a `distributed.Client`, to run the cells on.
        progress: Called as `progress(done, total)` when a cell is finished.

    Returns:
        A `Table`. A cell is proved, or infeasible, only if the checker has accepted its certificate in
        this process. A cell that is refused, undecided or failed loses no other.

    Raises:
        InputError: An argument cannot be read or is past its limit, every cell is refused, the
            checkpoint is damaged or is another job's, or the cluster cannot be used.

    >>> [str(cell.gamma) for cell in table("poa", "1..2", threads=1).rows]
    ['5/2', '115/12']
    """
    places = argument("digits", digits, partial(read_count, least=0, most=limits.DECIMALS))
    running = RunOptions(threads, checkpoint, scheduler, progress)
    axes = {"degree": degree, "epsilon": epsilon, "players": players}
    if claim is None:
        if measure is None or settings.read_settings(set):
            raise InputError("name a measure (poa, pos or walk), or give a claim and what to set in it")
        labels = [term.label for term in argument("latency", latency, read_functions, ())]
        shared = {"measure": measure, "latency": labels or None, "weighted": weighted, "social": social}
        if potential is not None:
            shared["potential"] = potential
        return _of_measure(shared, tuple(labels), axes, places, running)
    if measure is not None or latency is not None or weighted or social != "sum" or potential is not None:
        raise InputError("a claim holds its own model: give only the numbers to set in it")
    named = settings.read_settings(set)
    for name, values in axes.items():
        if values is not None:
            if name in named:
                raise InputError(f"{name} is given twice")
            named[name] = values
    return _of_claim(claim, named, places, running)


def _of_measure(
    shared: Keys, labels: tuple[str, ...], axes: Keys, digits: int | None, running: RunOptions
) -> Table:
    with at("degree"):
        degrees = _counts(axes["degree"], 0, limits.DEGREE)
    with at("epsilon"):
        epsilons = [read_epsilon(value) for value in _values(axes["epsilon"]) or [0]]
    with at("players"):
        counts = _counts(axes["players"], 1, limits.PLAYERS)
    _check_size([degrees, epsilons, counts])
    places = list(product(degrees, epsilons, counts))
    grid: list[Keys] = [{**shared, "degree": d, "epsilon": str(e), "players": n} for d, e, n in places]
    model = _any_claim(grid).model
    assert model is not None
    cells = []
    for (d, e, n), cell in zip(places, _solved_cells(grid, digits, running), strict=True):
        cells.append(replace(cell, degree=model.degree if d is None else d, epsilon=e, players=n))
    return Table(
        model.measure, model.weighted, model.social, labels, digits, tuple(cells), None, model.seeks_functions
    )


def _of_claim(source: Source, axes: Keys, digits: int | None, running: RunOptions) -> Table:
    if isinstance(source, Claim):
        raise InputError("claim: a table needs it as a path, a bundled name or a dict")
    values: dict[str, list[Number]] = {}
    for name, given in axes.items():
        with at(f"set {name}"):
            if name in _RESULT_KEYS:
                raise InputError("a table has a column of this name already: give it another in the claim")
            values[name] = [read_number(value) for value in _values(given)]
            if name in ("degree", "players") and not all(map(is_whole, values[name])):
                raise InputError("expected whole numbers")
    _check_size(list(values.values()))
    document, place = read_source(source)
    places = [dict(zip(values, numbers, strict=True)) for numbers in product(*values.values())]
    grid: list[Keys] = [
        {"claim": as_plain(document), "place": place, "set": {name: str(each[name]) for name in each}}
        for each in places
    ]
    claim = _any_claim(grid)
    check_symbols(document, claim)  # The cells have text in place of SymPy's symbols.
    cells = []
    for keys, named, cell in zip(grid, places, _solved_cells(grid, digits, running), strict=True):
        degree, players = _count_among(named, "degree"), _count_among(named, "players")
        epsilon = named.pop("epsilon", None)
        own = None if cell.verdict in ("refused", "failed") else claim_of(keys)
        cells.append(
            replace(cell, degree=degree, epsilon=epsilon, players=players, settings=named, claim=own)
        )
    title, model = claim.labels.title or place, claim.model
    if model is None:
        return Table(None, False, "sum", (), digits, tuple(cells), title)
    return Table(
        model.measure, model.weighted, model.social, (), digits, tuple(cells), title, model.seeks_functions
    )


def _count_among(named: dict[str, Number], name: str) -> int | None:
    """Remove the degree or the players from a cell's settings, and return it for the cell's own field."""
    value = named.pop(name, None)
    return int(value) if is_whole(value) else None


def _check_size(axes: Sequence[Sized]) -> None:
    size = prod(map(len, axes))
    if size > limits.TABLE_CELLS:
        raise InputError(f"a table of {size} cells is past the limit of {limits.TABLE_CELLS}")


def _solved_cells(grid: Sequence[Keys], digits: int | None, running: RunOptions) -> Iterator[Cell]:
    def confirm(index: int, answer: Json) -> Cell:
        return confirmed(grid[index], digits, answer)

    # A checkpoint names its job by the digest of this text, so the text must not change.
    job = json.dumps(["table", list(map(_as_stored, grid)), digits], default=str)
    tasks = [partial(solve_cell, keys, digits) for keys in grid]
    for result in run_tasks(tasks, job, running, isolated=True, confirm=confirm):
        yield unplaced_cell("failed", reason=result.reason) if isinstance(result, Crashed) else result


def _as_stored(keys: Keys) -> Keys:
    """A cell's keys for the checkpoint, without a library claim's `settable`: no proof depends on that."""
    document = keys.get("claim")
    if not (isinstance(document, Mapping) and str(keys["place"]).startswith("library/")):
        return keys
    return {**keys, "claim": {key: value for key, value in document.items() if key != "settable"}}


def _any_claim(grid: Sequence[Keys]) -> Claim:
    """The claim of some cell. If every cell is refused, the request itself is at fault."""
    refusals = []
    for keys in grid:
        try:
            claim = claim_of(keys)
            objective_as_ratio(claim)
        except InputError as error:
            refusals.append(error)
        else:
            return claim
    raise refusals[0]


def _counts(given: object, least: int, most: int) -> Sequence[int | None]:
    """An axis of whole numbers. One that is not given has the single value None."""
    if given is None:
        return [None]
    return [read_count(value, least, most) for value in _values(given)]


def _values(given: object) -> list[object]:
    """The values of an axis, not yet read as numbers. An endless iterable is refused too."""
    if given is None:
        return []
    found = list(islice(_each_value(given), limits.TABLE_CELLS + 1))
    if not 0 < len(found) <= limits.TABLE_CELLS:
        raise InputError(f"expected from 1 to {limits.TABLE_CELLS} values, the limit for a table")
    return found


def _each_value(given: object) -> Iterator[object]:
    if isinstance(given, str):
        for part in split_list(given):
            yield from _span(part)
    elif isinstance(given, Iterable) and not isinstance(given, Mapping):
        for item in given:
            yield from _values(item) if isinstance(item, str) else [item]
    else:
        yield given


def _span(text: str) -> Iterable[object]:
    """The whole numbers of FIRST..LAST, or else the text itself."""
    first, dots, last = text.partition("..")
    if not dots:
        return [text]
    start = read_count(first, 0, _LARGEST_END)
    return range(start, read_count(last, start, _LARGEST_END) + 1)
