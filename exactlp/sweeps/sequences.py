"""A run over all entry sequences: cut them into tiles, run those, and add up what they found."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import comb
from typing import NamedTuple

from gmpy2 import mpq

from exactlp.exact import Number
from exactlp.kernels.words import Words
from exactlp.models.finite.entry_sequences import LETTERS, WalkTerm, loads_of
from exactlp.parallel.runner import RunOptions, run_tasks
from exactlp.parallel.tasks import poll
from exactlp.sweeps import isa
from exactlp.sweeps.integers import scaled
from exactlp.sweeps.results import SequenceViolation, TermCounts, Walks

HEADLESS_PLAYERS = 18
"""Past this many players, a tile fixes one more leading letter for every two, so that it stays short."""
_LONGEST_HEAD = 3
"""The most leading letters that a tile fixes, which keeps the tiles to some tens of thousands."""
TAIL = 7
"""The kernel tabulates the sums of this many last players: 4^7 of them stay in a fast cache."""
TAIL_LIMBS = 1 << 19
"""The table of tails is shorter for wide sums, so that it stays within 4 MB."""


class Tile(NamedTuple):
    """The sequences that start with `head`, and have loads (k, o) before their last `tail` letters.

    A checkpoint's job is named by the `repr` of its tiles, so the class and its fields must keep their names.
    """

    head: int
    head_length: int
    k: int
    o: int
    tail: int


class _Counts(NamedTuple):
    """The signs of one term on one tile, counted. Checkpoints store the fields in this order."""

    words: int
    violations: int
    tight: int
    first_violation: int | None
    """The word, as a number with one digit to base 4 for each letter."""


def walk_all(terms: Sequence[WalkTerm], players: int, options: RunOptions) -> Walks:
    """Count the signs of each term's slack on all entry sequences of this many players."""
    isa.chosen()  # A bad EXACTLP_ISA is refused before a checkpoint is made.
    tables = [_integers(term, players) for term in terms]
    kernels = [Words(players, numbers, zone) for numbers, zone in tables]
    sizes = dict(_tiles(players, max(kernel.width for kernel in kernels)))
    # Stored checkpoints hold the digest of this very text.
    job = repr(("walks", tuple(sizes), [list(map(hex, (zone, *numbers))) for numbers, zone in tables]))
    tasks = [partial(count_sequences, kernels, tile) for tile in sizes]
    results = run_tasks(tasks, job, options, sizes=list(sizes.values()))

    totals = []
    violated = []
    for index, term in enumerate(terms):
        by_tile = [_Counts(*result[index]) for result in results]
        totals.append(TermCounts.total(term.label, by_tile))
        for counts in by_tile:
            if counts.first_violation is not None:
                violated.append((counts.first_violation, index))
    if not violated:
        return Walks(tuple(totals), players, None)
    word, index = min(violated)
    letters = _spelled(word, players)
    first = SequenceViolation(letters, *loads_of(letters), terms[index].slack(letters), terms[index].label)
    return Walks(tuple(totals), players, first)


def count_sequences(kernels: Sequence[Words], tile: Tile) -> list[_Counts]:
    """The task for one tile. The instruction set is chosen here, on the machine that runs it."""
    return [_Counts(*kernel.count(*tile, isa.chosen(), poll)) for kernel in kernels]


def _integers(term: WalkTerm, players: int) -> tuple[list[int], int]:
    """The term's tables as the kernel's integers, and the zone: a sum from 0 to it is a tight slack."""
    steps: list[Number] = []
    for table in (term.gain, term.loss):
        for position in range(players):
            # No more players can have used the resource than have entered.
            steps += table[position][: position + 1]
            steps += [mpq(0)] * (players - position - 1)
    # A slack adds at most two entries a player, and two at the end.
    integers, margin = scaled([*steps, *term.k_end, *term.o_end], 2 * players + 2)
    # Every slack takes exactly one entry of o_end, so that is where the margin is added.
    o_end = len(integers) - len(term.o_end)
    return integers[:o_end] + [value + margin for value in integers[o_end:]], 2 * margin


def _tiles(players: int, width: int) -> Iterator[tuple[Tile, int]]:
    """Each tile, and how many words it has."""
    bits_that_fit = max(1, (TAIL_LIMBS // width).bit_length() - 1)
    tail = min(TAIL, players // 2, bits_that_fit // 2)
    head_length = min(_LONGEST_HEAD, max(0, players - HEADLESS_PLAYERS) // 2)
    free = players - head_length - tail
    for head in range(4**head_length):
        k, o = loads_of(_spelled(head, head_length))
        for more_k in range(free + 1):
            for more_o in range(free + 1):
                size = comb(free, more_k) * comb(free, more_o) * 4**tail
                yield Tile(head, head_length, k + more_k, o + more_o, tail), size


def _spelled(word: int, length: int) -> str:
    return "".join(LETTERS[word // 4**place % 4] for place in reversed(range(length)))
