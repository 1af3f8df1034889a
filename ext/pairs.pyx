"""The signs of an integer polynomial on a box of pairs (K, O): see skip.h and scan.h."""

include "pulse.pxi"

cdef extern from "slack.h" nogil:
    ctypedef unsigned long long two_limbs

    ctypedef struct box:
        int64_t k0, k1, o0, o1

    ctypedef struct condition:
        pass

    ctypedef struct slack:
        int64_t k_count, stride, condition_count
        const int64_t *starts
        const int64_t *lengths
        const condition *conditions
        const uint64_t *coefficients
        const uint64_t *zone

    ctypedef struct tally:
        two_limbs violations, tight
        uint64_t evaluated
        int64_t first_k, first_o

cdef extern from "skip.h" nogil:
    ctypedef struct listing:
        int64_t *pairs
        int64_t count, limit

    void skip_box(const slack *, box, listing *, tally *, pulse *)

cdef extern from "scan.h" nogil:
    int best_isa()
    void scan_box(const slack *, box, int isa, tally *, pulse *)

MAX_LOAD = 0x4000_0000_0000_0000  # 2^62


def widest_isa():
    """The widest instruction set of this machine: 0 portable, 1 AVX2, 2 AVX-512."""
    return best_isa()


cdef class Signs:
    """A polynomial on a box that is not empty. A value is tight from 0 to `zone`, and violated below 0.

    `terms` maps (i, j) to the coefficient of K^i O^j. Only pairs at which every aK + bO + c of
    `conditions` is at least 0 take part.
    """

    cdef slack p
    cdef box whole
    cdef const int64_t[::1] shape
    cdef const uint64_t[::1] limbs

    def __cinit__(self, dict terms, zone, conditions, k_range, o_range):
        for loads in (k_range, o_range):
            if not 0 <= loads.start < loads.stop <= MAX_LOAD + 1 or loads.step != 1:
                raise ValueError("each range must be a run of loads from 0 to 2^62")
        if zone < 0 or any([i < 0 or j < 0 for i, j in terms]):
            raise ValueError("the zone and the exponents must not be negative")
        if any([max(abs(a), abs(b), abs(c) >> 63) >= MAX_LOAD for a, b, c in conditions]):
            raise ValueError("a condition's coefficients are too long")
        self.whole = box(k_range.start, k_range.stop - 1, o_range.start, o_range.stop - 1)

        counts = [1] * (max([i for i, _ in terms], default=0) + 1)
        for i, j in terms:
            counts[i] = max(counts[i], j + 1)
        for i in reversed(range(len(counts) - 1)):
            counts[i] = max(counts[i], counts[i + 1])
        starts, numbers = [0], []
        for i, count in enumerate(counts):
            numbers += [terms.get((i, j), 0) for j in range(count)]
            starts.append(len(numbers))

        # The greatest slack_width that either kernel asks for.
        k_bits, o_bits = (k_range.stop + 1).bit_length(), (o_range.stop + counts[0] + 1).bit_length()
        bits = max([c.bit_length() + i * k_bits + j * o_bits for (i, j), c in terms.items()], default=0)
        self.p.stride = (max(bits, zone.bit_length()) + len(numbers).bit_length() + 1) // 64 + 1

        flat = [entry for a, b, c in conditions for entry in (a, b, *divmod(c, 2 * MAX_LOAD))]
        self.shape = array("q", flat + starts + [number.bit_length() for number in numbers])
        self.limbs = as_limbs([zone] + numbers, self.p.stride)
        self.p.k_count = len(counts)
        self.p.condition_count = len(conditions)
        self.p.conditions = <const condition *>&self.shape[0]
        self.p.starts = &self.shape[len(flat)]
        self.p.lengths = &self.shape[len(flat) + len(starts)]
        self.p.zone = &self.limbs[0]
        self.p.coefficients = &self.limbs[self.p.stride]

    def skip(self, poll=None):
        """(violations, tight pairs, the first violation or None, evaluations), by boxes and stretches."""
        cdef Pulse beat = Pulse(poll)
        cdef tally found
        with nogil:
            skip_box(&self.p, self.whole, NULL, &found, &beat.c)
        beat.finish()
        return (*counts_of(found), found.evaluated)

    def scan(self, int isa, poll=None):
        """(violations, tight pairs, the first violation or None), by a comparison at every pair."""
        cdef Pulse beat = Pulse(poll)
        cdef tally found = tally(0, 0, 0, 0, 0)
        if not 0 <= isa <= best_isa():
            raise ValueError("this machine lacks that instruction set")
        with nogil:
            scan_box(&self.p, self.whole, isa, &found, &beat.c)
        beat.finish()
        return counts_of(found)

    def first(self, int64_t violations, int64_t tight, poll=None):
        """The violations and the tight pairs, in order of O and then K, until one list reaches its limit.

        A limit of 0 leaves that kind out.
        """
        if violations < 0 or tight < 0 or violations == tight == 0:
            raise ValueError("nothing to list")
        cdef Pulse beat = Pulse(poll)
        cdef tally unused
        cdef int64_t[::1] room = array("q", [0, 0]) * (int(violations) + int(tight) + 1)
        cdef listing[2] lists
        lists[0] = listing(&room[0], 0, violations)
        lists[1] = listing(&room[2 * violations], 0, tight)
        with nogil:
            skip_box(&self.p, self.whole, lists, &unused, &beat.c)
        beat.finish()
        return pairs_of(lists[0]), pairs_of(lists[1])


cdef list pairs_of(listing found):
    return [(found.pairs[2 * n], found.pairs[2 * n + 1]) for n in range(found.count)]


cdef tuple counts_of(tally found):
    first = (found.first_k, found.first_o) if found.violations != 0 else None
    return as_int(found.violations), as_int(found.tight), first


cdef object as_int(two_limbs count):
    return int(<uint64_t>(count >> 64)) << 64 | int(<uint64_t>count)
