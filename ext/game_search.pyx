"""The searches of game_search.h, on a game that exactlp.games.encoding has turned into integers."""

from cpython.mem cimport PyMem_Calloc, PyMem_Free


cdef extern from "game_search.h" nogil:
    ctypedef unsigned long long limb
    ctypedef long long count

    enum:
        SCRATCH
        RECORDS

    ctypedef struct game:
        count limbs, players
        int social_max, has_epsilon
        const count *first_strategy
        const count *first_use
        const count *resource
        const count *stride
        const count *terms
        const limb *rows
        const limb *weight
        const limb *tolerance
        count *row
        limb *load
        limb *spent
        limb *total
        limb *scratch
        count *choice

    ctypedef struct profile_search:
        count movers, rank, equilibria, room, found_count
        const count *mover
        limb *record
        count record_rank[3]
        count *found

    ctypedef struct walk_frame:
        pass

    ctypedef struct walk_search:
        count groups, states
        const count *first_member
        const count *member
        const count *place
        count *entered
        count *digit
        unsigned char *seen
        walk_frame *frame
        limb *ceiling
        count *order
        limb *worst
        count *worst_order
        count *worst_choice

    int game_profiles(game *, profile_search *, count budget)
    int game_walks(game *, walk_search *, count budget)


# A few hundredths of a second, after which Python can see a Ctrl-C.
cdef count WORK_PER_CALL = 1 << 23


cdef class _Block:
    cdef void *start

    def __dealloc__(self):
        PyMem_Free(self.start)


cdef class _Search:
    cdef game g
    cdef list blocks
    cdef readonly bint done

    def __init__(self, encoding, bint social_max):
        cdef count limbs = encoding.limbs, resources = len(encoding.terms)
        self.blocks = []
        self.g.limbs = limbs
        self.g.players = len(encoding.weights)
        self.g.social_max = social_max
        self.g.has_epsilon = encoding.has_epsilon
        self.g.first_strategy = self.counts(encoding.first_strategy)
        self.g.first_use = self.counts(encoding.first_use)
        self.g.resource = self.counts(encoding.resource)
        self.g.stride = self.counts(encoding.stride)
        self.g.terms = self.counts(encoding.terms)
        self.g.row = self.counts(encoding.first_row)
        self.g.rows = self.numbers(encoding.rows)
        self.g.weight = self.numbers(encoding.weights)
        self.g.tolerance = self.numbers([encoding.tolerance])
        self.g.load = self.zeros(resources)
        self.g.spent = self.zeros(resources)
        self.g.total = self.zeros(1)
        self.g.scratch = self.zeros(SCRATCH)
        self.g.choice = self.counts([0] * self.g.players)

    cdef void *allocate(self, size_t items, size_t size) except NULL:
        cdef _Block block = _Block()
        block.start = PyMem_Calloc(items + 1, size)
        if not block.start:
            raise MemoryError
        self.blocks.append(block)
        return block.start

    cdef count *counts(self, values) except NULL:
        cdef count *result = <count *>self.allocate(len(values), sizeof(count))
        cdef Py_ssize_t i
        for i, value in enumerate(values):
            result[i] = value
        return result

    cdef limb *zeros(self, size_t items) except NULL:
        return <limb *>self.allocate(items, self.g.limbs * sizeof(limb))

    cdef limb *numbers(self, values) except NULL:
        cdef limb *result = self.zeros(len(values))
        cdef Py_ssize_t i, j, size = 8 * self.g.limbs
        cdef const unsigned char *digits
        for i, value in enumerate(values):
            data = int(value).to_bytes(size, "little")  # Raises if the number does not fit.
            digits = data
            for j in range(size):
                result[i * self.g.limbs + j // 8] |= <limb>digits[j] << (8 * (j % 8))
        return result


cdef class ProfileSearch(_Search):
    """Every profile in lexicographic order. There must be fewer than 2^63."""

    cdef profile_search s

    def __init__(self, encoding, bint social_max, bint listing):
        super().__init__(encoding, social_max)
        first = encoding.first_strategy
        movers = [p for p in range(self.g.players) if first[p + 1] - first[p] > 1]
        self.s.movers = len(movers)
        self.s.mover = self.counts(movers)
        self.s.record = self.zeros(RECORDS)
        self.s.room = 4096 if listing else 0
        self.s.found = <count *>self.allocate(self.s.room, sizeof(count))

    def advance(self):
        """Search on for a moment. If listing, return the ranks of the equilibria met."""
        if self.done:
            return []
        with nogil:
            self.done = game_profiles(&self.g, &self.s, WORK_PER_CALL // self.g.limbs + 1)
        return [self.s.found[i] for i in range(self.s.found_count)]

    @property
    def visited(self):
        return self.s.rank

    @property
    def equilibria(self):
        return self.s.equilibria

    @property
    def records(self):
        """The ranks of the first optimum, best equilibrium and worst equilibrium."""
        return tuple(self.s.record_rank)


cdef class WalkSearch(_Search):
    """Every state that a one-round walk can reach.

    `groups` lists identical players together, and `sizes` gives the number of states of each group.
    """

    cdef walk_search s

    def __init__(self, encoding, bint social_max, groups, sizes):
        super().__init__(encoding, social_max)
        players, first_member, places = self.g.players, [0], [1]
        for group, size in zip(groups, sizes):
            first_member.append(first_member[-1] + len(group))
            places.append(places[-1] * size)
        self.s.groups = len(groups)
        self.s.first_member = self.counts(first_member)
        self.s.member = self.counts([player for group in groups for player in group])
        self.s.place = self.counts(places)
        self.s.entered = self.counts([0] * len(groups))
        self.s.digit = self.counts([0] * len(groups))
        self.s.seen = <unsigned char *>self.allocate(places[-1] // 8 + 1, 1)
        self.s.frame = <walk_frame *>self.allocate(players + 1, sizeof(walk_frame))
        self.s.ceiling = self.zeros(players)
        self.s.order = self.counts([0] * players)
        self.s.worst = self.zeros(1)
        self.s.worst_order = self.counts([0] * players)
        self.s.worst_choice = self.counts([0] * players)

    def advance(self):
        """Search on for a moment."""
        if not self.done:
            with nogil:
                self.done = game_walks(&self.g, &self.s, WORK_PER_CALL // self.g.limbs + 1)

    @property
    def visited(self):
        return self.s.states

    @property
    def worst(self):
        """The profile that the costliest walk ends in, and its order of entry."""
        players = range(self.g.players)
        return tuple([self.s.worst_choice[p] for p in players]), tuple([self.s.worst_order[p] for p in players])
