"""A sweep of a box of pairs: cut it into tiles, run them, and add up what they found."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from exactlp.exact import Poly, common_field, coordinates
from exactlp.models import Claim, Slack, pair_slacks
from exactlp.parallel.runner import RunOptions, run_tasks
from exactlp.sweeps import isa, search
from exactlp.sweeps.results import Pair, Sweep, TermCounts
from exactlp.sweeps.search import Counts

GridTile = tuple[range, range]
"""The part of the grid that one task covers: its values of K, and its band of values of O."""

SKIPPING_ROWS, SKIPPING_TILES = 1 << 16, 1024
"""The usual height of a tile, and the most tiles. They are fixed, so that a run resumes on any machine."""
EXHAUSTIVE_ROWS, EXHAUSTIVE_TILES = 1 << 14, 4096
"""The same for the exhaustive method, whose tiles are twice as wide as they are high."""
_MOST_SHRINKING = 16  # Rows that cost more make a tile smaller, but its set-up must still pay.
_WEAK_MULTIPLICITY = 3  # From here on, bounds on a box are weak near a zero.


class _Place(NamedTuple):
    """A pair of loads and the number of a term. Places compare in the order in which pairs are reported."""

    o: int
    k: int
    term: int


def sweep_grid(
    claim: Claim, k_range: range, o_range: range, exhaustive: bool, limit: int, options: RunOptions
) -> Sweep:
    """Count the signs of each of the claim's slacks on the box, and list up to `limit` pairs of each kind."""
    slacks = pair_slacks(claim)
    isa.chosen()  # A bad EXACTLP_ISA is refused here, whichever method runs.
    if exhaustive:
        tiles = _exhaustive_tiles(slacks, k_range, o_range)
        rows = [(slack.poly, slack.conditions) for slack in slacks]
    else:
        bands = min(SKIPPING_TILES, _parts_needed(o_range, SKIPPING_ROWS))
        tiles = [(k_range, band) for band in _cut(o_range, bands)]
        rows = [(_same_signs(slack.poly), slack.conditions) for slack in slacks]
    tasks = [partial(count_pairs, rows, tile, exhaustive) for tile in tiles]
    sizes = [len(columns) * len(band) for columns, band in tiles]
    results = run_tasks(tasks, _job(slacks, tiles, exhaustive), options, sizes=sizes)

    by_term = [[Counts(*result[term]) for result in results] for term in range(len(slacks))]
    terms = [TermCounts.total(slack.label, by_tile) for slack, by_tile in zip(slacks, by_term, strict=True)]
    violated = []
    for term, by_tile in enumerate(by_term):
        for counts in by_tile:
            if counts.first_violation:
                k, o = counts.first_violation
                violated.append(_Place(o, k, term))
    return Sweep(
        terms=tuple(terms),
        k_range=k_range,
        o_range=o_range,
        first_violation=_pair(slacks, min(violated)) if violated else None,
        evaluated=sum(counts.evaluated for by_tile in by_term for counts in by_tile),
        real_loads=not all(slack.is_integer for slack in slacks),
        violating_pairs=_listed(slacks, k_range, tiles, by_term, limit, tight=False),
        tight_pairs=_listed(slacks, k_range, tiles, by_term, limit, tight=True),
        claim=claim,
    )


def count_pairs(
    rows: Sequence[tuple[Poly, Sequence[Poly]]], tile: GridTile, exhaustive: bool
) -> list[Counts]:
    """The task for one tile. The instruction set is chosen here, on the machine that runs it."""
    instructions = isa.chosen() if exhaustive else None
    return [search.count(poly, *tile, conditions, instructions) for poly, conditions in rows]


def _same_signs(poly: Poly) -> Poly:
    """A polynomial with the same sign everywhere, and no factor more than twice."""
    if not poly.is_rational or poly.degree() < _WEAK_MULTIPLICITY:
        return poly
    whole = poly.to_flint()
    constant, factors = whole.factor_squarefree()
    if all(power < _WEAK_MULTIPLICITY for _, power in factors):
        return poly
    reduced = whole.context().constant(constant)
    for factor, power in factors:
        reduced *= factor if power % 2 else factor**2
    return Poly.from_flint(reduced)


def _exhaustive_tiles(slacks: Sequence[Slack], k_range: range, o_range: range) -> list[GridTile]:
    # A pair costs one addition for each degree in O of the terms that have K.
    additions = max((j for slack in slacks for i, j in slack.poly.terms if i and j), default=1)
    side = EXHAUSTIVE_ROWS // min(additions, _MOST_SHRINKING)
    while True:
        across, down = _parts_needed(k_range, 2 * side), _parts_needed(o_range, side)
        if across * down <= EXHAUSTIVE_TILES:
            return [(columns, band) for band in _cut(o_range, down) for columns in _cut(k_range, across)]
        side += side // 4


def _parts_needed(loads: range, longest: int) -> int:
    return (len(loads) + longest - 1) // longest


def _cut(loads: range, parts: int) -> list[range]:
    edges = [len(loads) * part // parts for part in range(parts + 1)]
    return [loads[start:stop] for start, stop in pairwise(edges)]


def _job(slacks: Sequence[Slack], tiles: list[GridTile], exhaustive: bool) -> str:
    """All that the results depend on. Stored checkpoints hold the digest of this very text."""
    rows = [[_identity(poly) for poly in (slack.poly, *slack.conditions)] for slack in slacks]
    return repr(("sweep", exhaustive, tiles, rows))


def _identity(poly: Poly) -> str:
    """Text that determines the polynomial, whatever the order of its terms."""
    field = common_field(poly.terms.values())
    terms = sorted((term, *map(str, coordinates(value, field))) for term, value in poly.terms.items())
    if field is None:
        return repr((terms, None, None))
    return repr((terms, [hex(c) for c in field.minpoly], [str(end) for end in field.interval]))


def _pair(slacks: Sequence[Slack], place: _Place) -> Pair:
    slack = slacks[place.term]
    return Pair(place.k, place.o, slack.poly(place.k, place.o), slack.label)


def _listed(
    slacks: Sequence[Slack],
    k_range: range,
    tiles: list[GridTile],
    by_term: list[list[Counts]],
    limit: int,
    tight: bool,
) -> tuple[Pair, ...]:
    """The first tight pairs, or the first violations. Only the bands that hold any are searched again."""
    in_band: dict[range, list[int]] = defaultdict(lambda: [0] * len(slacks))
    for term, by_tile in enumerate(by_term):
        for (_, band), counts in zip(tiles, by_tile, strict=True):
            in_band[band][term] += counts.tight if tight else counts.violations
    found: list[_Place] = []
    for band, totals in in_band.items():
        room = limit - len(found)
        for term, slack in enumerate(slacks):
            if wanted := min(room, totals[term]):
                pairs = search.first_pairs(slack.poly, k_range, band, slack.conditions, wanted, tight)
                found += [_Place(o, k, term) for k, o in pairs]
                found = sorted(found)[:limit]
    return tuple(_pair(slacks, place) for place in found)
