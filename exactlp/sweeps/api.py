"""`sweep` and `walks`: test a claim on finitely many rows, exactly."""

from collections.abc import Sequence

from exactlp._support import Progress, limits
from exactlp.errors import InputError, at, quoted
from exactlp.files import PathLike
from exactlp.files.documents import argument, read_count
from exactlp.models import Claim, Source, load_claim, settings, walk_terms
from exactlp.parallel.runner import RunOptions, Scheduler
from exactlp.sweeps.grid import sweep_grid
from exactlp.sweeps.results import Sweep, Walks
from exactlp.sweeps.sequences import walk_all

Loads = range | tuple[int, int] | str | int


def sweep(
    claim: Source,
    grid: int | str | None = None,
    *,
    k_range: Loads | None = None,
    o_range: Loads | None = None,
    exhaustive: bool = False,
    limit: int | str = 0,
    set: settings.Settings | None = None,
    threads: int | None = None,
    checkpoint: PathLike | None = None,
    scheduler: "Scheduler | None" = None,
    progress: Progress | None = None,
) -> Sweep:
    """Count the violated and tight pairs with 0 <= K, O <= grid. No grid proves a claim: `verify` does.

    Args:
        claim: A claim file, a bundled name, or a dict of a claim's keys. Every unknown needs a value.
        grid: The largest K and O, as a number or as text such as "1e7".
        k_range: The values of K, in place of the grid's: a `range`, a single load, or `(first, last)` or
            "first..last" with both ends included.
        o_range: The same for O.
        exhaustive: Visit every pair instead of settling whole boxes. The counts are the same.
        limit: List up to this many violations, and up to this many tight pairs.
        set: Replacements for the claim's values or its degree, as a dict by name.
        threads: How many threads to use. By default, one for each core.
        checkpoint: A file in which to save finished tiles, and from which to resume.
        scheduler: The address of a Dask scheduler, or a `distributed.Client`, to run the tiles on.
        progress: Called as `progress(done, total)`, in pairs, when a tile is finished.

    Returns:
        A `Sweep`, with the counts and the first violation.

    Raises:
        InputError: An argument cannot be read or is past its limit, the claim has players or parameters,
            the checkpoint is damaged or is another job's, or the cluster cannot be used.

    >>> result = sweep("bilo/pos-quadratic-printed", 3000)
    >>> result.violations, result.first_violation.K, result.first_violation.O
    (38080, 1852, 548)
    """
    running = RunOptions(threads, checkpoint, scheduler, progress)
    with at("grid"):
        square = None if grid is None else range(read_count(grid, 0, limits.SWEEP_LOAD) + 1)
    columns = argument("the range of K", k_range, _read_loads, square)
    rows = argument("the range of O", o_range, _read_loads, square)
    if columns is None or rows is None:
        raise InputError("a sweep needs a grid, such as --grid 1000, or a range for each of K and O")
    if exhaustive and len(columns) * len(rows) > limits.EXHAUSTIVE_PAIRS:
        raise InputError(
            f"{len(columns) * len(rows)} pairs are past the limit of {limits.EXHAUSTIVE_PAIRS} for an "
            "exhaustive sweep; the default method gives the same counts"
        )
    with at("limit"):
        listed = read_count(limit, 0, limits.LISTED_PAIRS)
    loaded = load_claim(settings.with_settings(claim, set))
    return sweep_grid(loaded, columns, rows, bool(exhaustive), listed, running)


def walks(
    claim: Source,
    players: int | str | None = None,
    *,
    set: settings.Settings | None = None,
    threads: int | None = None,
    checkpoint: PathLike | None = None,
    scheduler: "Scheduler | None" = None,
    progress: Progress | None = None,
) -> Walks:
    """Count the violated and tight rows of a walk claim among all 4^players entry sequences.

    Args:
        claim: An unweighted walk claim, given as for `sweep`. Its y may have one value for each position.
        players: The number of players. By default the claim's, or else the length of its y.
        set: Replacements for the claim's values or its degree, as a dict by name.
        threads: How many threads to use. By default, one for each core.
        checkpoint: A file in which to save finished tiles, and from which to resume.
        scheduler: The address of a Dask scheduler, or a `distributed.Client`, to run the tiles on.
        progress: Called as `progress(done, total)`, in sequences, when a tile is finished.

    Returns:
        A `Walks`, with the counts and the first violation.

    Raises:
        InputError: An argument cannot be read or is past its limit, the claim is not an unweighted walk
            with values, the checkpoint is damaged or is another job's, or the cluster cannot be used.

    >>> walks({"measure": "walk", "latency": ["x^3"], "values": {"gamma": 527, "y": "369/34"}}, 10).violations
    462
    """
    running = RunOptions(threads, checkpoint, scheduler, progress)
    loaded = load_claim(settings.with_settings(claim, set))
    if players is None:
        players = _players_of(loaded)
    with at("players"):
        count = read_count(players, 1, limits.SEQUENCE_PLAYERS)
    return walk_all(walk_terms(loaded, count), count, running)


def _players_of(claim: Claim) -> int:
    if claim.players:
        return claim.players
    multipliers = claim.values.get("y")
    if isinstance(multipliers, tuple):
        return len(multipliers)
    raise InputError(f"{claim.place}: it has no number of players; give one, such as --players 10")


def _read_loads(loads: Loads) -> range:
    ends = _ends(loads)
    if len(ends) != 2 or any(map(_is_cut_wrongly, ends)):
        raise InputError(f"expected FIRST..LAST, such as 100..200, not {quoted(loads)}")
    first, last = (read_count(end, 0, limits.SWEEP_LOAD) for end in ends)
    if first > last:
        raise InputError(f"{quoted(loads)} is empty")
    return range(first, last + 1)


def _ends(loads: Loads) -> Sequence[object]:
    """The first and last load, not yet read as numbers. Anything but two ends is a fault."""
    if isinstance(loads, range):
        if loads.step != 1:
            raise InputError(f"expected a step of 1, not {quoted(loads)}")
        return [loads.start, loads.stop - 1]
    if isinstance(loads, tuple | list):
        return loads
    if isinstance(loads, str) and ".." in loads:
        return loads.split("..")
    if isinstance(loads, str) and any(mark in loads for mark in "-:,"):
        return []  # 100-20 would be read as the single load 80.
    return [loads, loads]


def _is_cut_wrongly(end: object) -> bool:
    """Whether a range was mistyped, as in "1.." or "1...5", whose last load would be read as .5."""
    return isinstance(end, str) and (not end.strip() or end.startswith("."))
