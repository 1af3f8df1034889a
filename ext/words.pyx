"""The signs of the slack on entry sequences: see words.h."""

include "pulse.pxi"

cdef extern from "words.h" nogil:
    ctypedef struct walk_tables:
        int64_t players, tail, width
        const uint64_t *gain
        const uint64_t *loss
        const uint64_t *k_end
        const uint64_t *o_end
        const uint64_t *zone

    ctypedef struct word_tile:
        uint64_t head
        int64_t head_length, k, o

    ctypedef struct word_tally:
        uint64_t words, violations, tight, first_violation

    int best_isa()
    void walk_tile(const walk_tables *, word_tile, int isa, word_tally *, pulse *)


cdef class Words:
    """The slack of every word of `players` letters. It is tight from 0 to `zone`, and violated below 0.

    `numbers` holds gain and then loss, each row by row with `players` entries a position, and then k_end
    and o_end, each with one entry for every load from 0 to `players`.
    """

    cdef walk_tables t
    cdef const uint64_t[::1] limbs
    cdef tuple arguments

    def __cinit__(self, int64_t players, list numbers, zone):
        if not 1 <= players <= 31 or len(numbers) != 2 * (players * players + players + 1) or zone < 0:
            raise ValueError("these are not the tables of 1 to 31 players")
        self.arguments = players, numbers, zone
        bits = max([number.bit_length() for number in numbers + [zone]])
        self.t.players = players
        self.t.width = (bits + int(2 * players + 3).bit_length()) // 64 + 1
        self.limbs = as_limbs(numbers + [zone], self.t.width)
        self.t.gain = &self.limbs[0]
        self.t.loss = self.t.gain + players * players * self.t.width
        self.t.k_end = self.t.loss + players * players * self.t.width
        self.t.o_end = self.t.k_end + (players + 1) * self.t.width
        self.t.zone = self.t.o_end + (players + 1) * self.t.width

    def __reduce__(self):
        return Words, self.arguments

    @property
    def width(self):
        """The limbs in each sum."""
        return self.t.width

    def count(self, uint64_t head, int64_t head_length, int64_t k, int64_t o, int64_t tail, int isa, poll=None):
        """(words, violations, tight words, the least violated word or None).

        It covers the words that start with `head` and have loads (k, o) before their last `tail` letters.
        """
        cdef walk_tables t = self.t
        cdef word_tile tile = word_tile(head, head_length, k, o)
        cdef word_tally found
        cdef Pulse beat = Pulse(poll)
        if not 0 <= tail <= 8 or min(head_length, k, o) < 0 or max(head_length, k, o) > t.players - tail:
            raise ValueError("no such tile")
        if not 0 <= isa <= best_isa():
            raise ValueError("this machine lacks that instruction set")
        t.tail = tail
        with nogil:
            walk_tile(&t, tile, isa, &found, &beat.c)
        beat.finish()
        return found.words, found.violations, found.tight, found.first_violation if found.violations else None
