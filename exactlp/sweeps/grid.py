"""A sweep of a box of pairs: cut it into tiles, run them, and add up what they found."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import groupby, pairwise
from math import prod

from exactlp.exact import Poly, common_field, coordinates
from exactlp.models.rows import Slack
from exactlp.sweeps import isa, search
from exactlp.sweeps.results import Pair, Sweep, TermCounts
from exactlp.sweeps.runner import Settings, run_tasks
from exactlp.sweeps.search import Counts

Tile = tuple[range, range]

SKIPPING_ROWS, SKIPPING_TILES = 1 << 16, 1024
"""The fewest rows in a tile, and the most tiles. They are fixed, so that a run resumes on any machine."""
EXHAUSTIVE_ROWS, EXHAUSTIVE_TILES = 1 << 14, 4096


def sweep_grid(
    slacks: Sequence[Slack], k_range: range, o_range: range, exhaustive: bool, limit: int, settings: Settings
) -> Sweep:
    isa.chosen()  # A bad EXACTLP_ISA is refused here, whichever method runs.
    tiles = _exhaustive_tiles(slacks, k_range, o_range) if exhaustive else _skipping_tiles(k_range, o_range)
    job = repr(("sweep", exhaustive, tiles, [list(map(_identity, (s.poly, *s.conditions))) for s in slacks]))
    rows = [(slack.poly if exhaustive else _same_signs(slack.poly), slack.conditions) for slack in slacks]
    tasks = [partial(count_tile, rows, tile, exhaustive) for tile in tiles]
    sizes = [len(columns) * len(band) for columns, band in tiles]
    results = run_tasks(tasks, job, settings, sizes=sizes)
    by_term = [[Counts(*result[term]) for result in results] for term in range(len(slacks))]

    firsts = [
        (counts.first_violation[1], counts.first_violation[0], term)
        for term, by_tile in enumerate(by_term)
        for counts in by_tile
        if counts.first_violation
    ]
    listed = partial(_listed, slacks, k_range, tiles, by_term, limit)
    return Sweep(
        terms=tuple(
            TermCounts.total(slack.label, by_tile) for slack, by_tile in zip(slacks, by_term, strict=True)
        ),
        k_range=k_range,
        o_range=o_range,
        first_violation=_pair(slacks, *min(firsts)) if firsts else None,
        evaluated=sum(counts.evaluated for by_tile in by_term for counts in by_tile),
        real_loads=not all(slack.is_integer for slack in slacks),
        violating_pairs=listed(search.first_violations, lambda counts: counts.violations),
        tight_pairs=listed(search.first_tight, lambda counts: counts.tight),
    )


def count_tile(rows: Sequence[tuple[Poly, Sequence[Poly]]], tile: Tile, exhaustive: bool) -> list[Counts]:
    """One task. The instruction set is chosen here, on the machine that runs it."""
    return [search.count(poly, *tile, rest, isa.chosen() if exhaustive else None) for poly, rest in rows]


def _same_signs(poly: Poly) -> Poly:
    """With no factor more than twice. Bounds on a box are weak near a zero of high multiplicity."""
    if not poly.is_rational or poly.degree() < 3:
        return poly
    constant, factors = poly.to_flint().factor_squarefree()
    if all(power < 3 for _, power in factors):
        return poly
    return Poly.from_flint(prod((factor ** (2 - power % 2) for factor, power in factors), start=constant))


def _skipping_tiles(k_range: range, o_range: range) -> list[Tile]:
    parts = min(SKIPPING_TILES, -(-len(o_range) // SKIPPING_ROWS))
    return [(k_range, band) for band in _cut(o_range, parts)]


def _exhaustive_tiles(slacks: Sequence[Slack], k_range: range, o_range: range) -> list[Tile]:
    # A pair costs one addition for each degree in O of the terms that have K.
    additions = max((j for slack in slacks for i, j in slack.poly.terms if i and j), default=1)
    side = EXHAUSTIVE_ROWS // min(additions, 16)
    while True:
        across, down = -(-len(k_range) // (2 * side)), -(-len(o_range) // side)
        if across * down <= EXHAUSTIVE_TILES:
            return [(columns, band) for band in _cut(o_range, down) for columns in _cut(k_range, across)]
        side += side // 4


def _cut(loads: range, parts: int) -> list[range]:
    return [loads[start:stop] for start, stop in pairwise(len(loads) * n // parts for n in range(parts + 1))]


def _identity(poly: Poly) -> str:
    field = common_field(poly.terms.values())
    terms = sorted((term, *map(str, coordinates(value, field))) for term, value in poly.terms.items())
    return repr((terms, field and [hex(c) for c in field.minpoly], field and list(map(str, field.interval))))


def _pair(slacks: Sequence[Slack], o: int, k: int, term: int) -> Pair:
    return Pair(k, o, slacks[term].poly(k, o), slacks[term].label)


def _listed(
    slacks: Sequence[Slack],
    k_range: range,
    tiles: list[Tile],
    by_term: list[list[Counts]],
    limit: int,
    find: Callable[[Poly, range, range, Sequence[Poly], int], list[search.Pair]],
    counted: Callable[[Counts], int],
) -> tuple[Pair, ...]:
    """The first pairs of one kind. The counts say which bands hold any, so only those are searched again."""
    found: list[tuple[int, int, int]] = []
    for band, group in groupby(range(len(tiles)), key=lambda index: tiles[index][1]):
        indices, room = list(group), limit - len(found)
        for term, slack in enumerate(slacks):
            if wanted := min(room, sum(counted(by_term[term][index]) for index in indices)):
                found += [(o, k, term) for k, o in find(slack.poly, k_range, band, slack.conditions, wanted)]
                found = sorted(found)[:limit]
    return tuple(_pair(slacks, *place) for place in found)
