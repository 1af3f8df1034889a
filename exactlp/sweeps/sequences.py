"""A run over all entry sequences: cut them into tiles, run those, and add up what they found."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import comb
from typing import Any, NamedTuple

from exactlp.kernels.words import Words
from exactlp.models.entry_sequences import LETTERS, WalkTerm, loads_of
from exactlp.sweeps import isa
from exactlp.sweeps.integers import scaled
from exactlp.sweeps.results import EntrySequence, TermCounts, Walks
from exactlp.sweeps.runner import Settings, run_tasks
from exactlp.sweeps.stopping import poll

HEADLESS_PLAYERS = 18
"""Every two more players add a letter to the heads, so that a tile stays short."""
TAIL = 7
TAIL_LIMBS = 1 << 19
"""The table of tails is shorter for wide sums, so that it stays within 4 MB."""


class Tile(NamedTuple):
    """The words that start with `head`, and have loads (k, o) before their last `tail` letters."""

    head: int
    head_length: int
    k: int
    o: int
    tail: int


def walk_all(terms: Sequence[WalkTerm], players: int, settings: Settings) -> Walks:
    isa.chosen()  # A bad EXACTLP_ISA is refused before a checkpoint is made.
    tables = [_integers(term, players) for term in terms]
    kernels = [Words(players, numbers, zone) for numbers, zone in tables]
    tiles, sizes = zip(*_tiles(players, max(kernel.width for kernel in kernels)), strict=True)
    job = repr(("walks", tiles, [list(map(hex, (zone, *numbers))) for numbers, zone in tables]))
    results = run_tasks([partial(count_tile, kernels, tile) for tile in tiles], job, settings, sizes=sizes)

    counts = tuple(
        TermCounts.total(term.label, [result[n] for result in results]) for n, term in enumerate(terms)
    )
    firsts = [(word, n) for result in results for n, (*_, word) in enumerate(result) if word is not None]
    if not firsts:
        return Walks(counts, players, None)
    word, n = min(firsts)
    letters = _spelled(word, players)
    first = EntrySequence(letters, *loads_of(letters), terms[n].slack(letters), terms[n].label)
    return Walks(counts, players, first)


def count_tile(kernels: Sequence[Words], tile: Tile) -> list[Any]:
    """One task. The instruction set is chosen here, on the machine that runs it."""
    return [kernel.count(*tile, isa.chosen(), poll) for kernel in kernels]


def _integers(term: WalkTerm, players: int) -> tuple[list[int], int]:
    """The kernel's numbers and zone. A slack adds at most two entries a player, and two at the end."""
    steps = [
        table[position][k] if k <= position else 0
        for table in (term.gain, term.loss)
        for position in range(players)
        for k in range(players)
    ]
    integers, margin = scaled([*steps, *term.k_end, *term.o_end], 2 * players + 2)
    ends = len(integers) - len(term.o_end)
    return integers[:ends] + [value + margin for value in integers[ends:]], 2 * margin


def _tiles(players: int, width: int) -> Iterator[tuple[Tile, int]]:
    """Each tile, and how many words it has."""
    tail = min(TAIL, players // 2, max(1, (TAIL_LIMBS // width).bit_length() - 1) // 2)
    head_length = min(3, max(0, players - HEADLESS_PLAYERS) // 2)
    free = players - head_length - tail
    for head in range(4**head_length):
        k, o = loads_of(_spelled(head, head_length))
        for more_k in range(free + 1):
            for more_o in range(free + 1):
                size = comb(free, more_k) * comb(free, more_o) * 4**tail
                yield Tile(head, head_length, k + more_k, o + more_o, tail), size


def _spelled(word: int, length: int) -> str:
    return "".join(LETTERS[word >> 2 * place & 3] for place in reversed(range(length)))
