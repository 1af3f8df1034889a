"""The searches of game_search.h, on a game that exactlp.games.encoding has turned into integers."""

from libc.stdlib cimport free

from gmpy2 import comb

include "blocks.pxi"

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

    ctypedef struct run:
        count strategy, end

    ctypedef struct player_group:
        count size, first_player, last_player, first_strategy, last_strategy
        const count *member
        run *runs
        run *top

    ctypedef struct profile_search:
        count groups, movers, width, visited, restless, equilibria, room, found_count
        int listing, has_equilibrium
        player_group *group
        run *split
        limb *record
        run *record_split
        run *found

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
        count *choice
        limb *worst
        count *worst_order
        count *worst_choice

    int game_profiles(game *, profile_search *, count budget)
    int game_walks(game *, walk_search *, count budget)


# A few hundredths of a second, after which Python can see a Ctrl-C.
cdef count WORK_PER_CALL = 1 << 23
# Of the runs in all the equilibria that one call hands over, which Python then reads one by one.
cdef count RUNS_PER_CALL = 1 << 16


cdef class _Block:
    cdef void *start

    def __dealloc__(self):
        free(self.start)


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

    cdef void *allocate(self, size_t items, size_t size) except NULL:
        cdef _Block block = _Block()
        block.start = allocate(items, size)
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
    """Every split of the players, in the lexicographic order of the splits' first profiles.

    `groups` lists identical players together, each group in order. There must be at most 2^31 splits.
    """

    cdef profile_search s
    cdef object handed_over

    def __init__(self, encoding, bint social_max, groups, bint listing):
        super().__init__(encoding, social_max)
        first = encoding.first_strategy
        movers, fixed, lengths = [], [], {}
        for members in sorted(groups, key=max, reverse=True):
            strategies = first[members[0] + 1] - first[members[0]]
            lengths[members[0]] = min(len(members), strategies)
            (movers if strategies > 1 else fixed).append(members)
        self.s.groups = len(groups)
        self.s.movers = len(movers)
        self.s.restless = max(len(movers) - 1, 0)  # The first players move least often.
        self.s.group = <player_group *>self.allocate(len(groups), sizeof(player_group))
        cdef run *runs = <run *>self.allocate(sum(lengths.values()), sizeof(run))
        self.s.split = runs
        for index, members in enumerate(movers + fixed):
            self.set_group(index, members, runs)
            runs += <count>lengths[members[0]]
        self.s.width = sum([lengths[members[0]] for members in movers])
        self.s.record = self.zeros(RECORDS)
        self.s.record_split = <run *>self.allocate(RECORDS * self.s.width, sizeof(run))
        self.s.listing = listing
        self.s.room = RUNS_PER_CALL // (self.s.width + self.g.players * listing + 1) + 1
        self.s.found = <run *>self.allocate(self.s.room * self.s.width, sizeof(run))
        self.handed_over = 0

    cdef int set_group(self, count index, members, run *runs) except -1:
        cdef player_group *group = self.s.group + index
        group.size = len(members)
        group.member = self.counts(members)
        group.first_player = group.member[0]
        group.last_player = group.member[group.size - 1]
        group.first_strategy = self.g.first_strategy[group.first_player]
        group.last_strategy = self.g.first_strategy[group.first_player + 1] - 1
        group.runs = group.top = runs
        runs.strategy = group.first_strategy
        runs.end = group.size
        return 0

    def advance(self):
        """Search on for a moment. If listing, return the first profile of each equilibrium split met."""
        cdef const run *split
        cdef count index
        if self.done:
            return []
        with nogil:
            self.done = game_profiles(&self.g, &self.s, WORK_PER_CALL // self.g.limbs + 1)
        profiles = []
        for index in range(self.s.found_count):
            split = self.s.found + index * self.s.width
            self.handed_over += self.profiles_in(split)
            if self.s.listing:
                profiles.append(self.first_profile(split))
        return profiles

    def stop_listing(self):
        """From now on, only count the equilibria."""
        self.s.listing = False

    cdef object profiles_in(self, const run *split):
        """The product of the groups' multinomial coefficients."""
        cdef const run *current
        cdef count index
        total = 1
        for index in range(self.s.movers):
            current = split + (self.s.group[index].runs - self.s.split)
            while current.end < self.s.group[index].size:
                total *= comb(current[1].end, current.end)
                current += 1
        return total

    cdef tuple first_profile(self, const run *split):
        cdef const run *current
        cdef const player_group *group
        cdef count index, position
        cdef list profile = [0] * self.g.players
        for index in range(self.s.movers):
            group = self.s.group + index
            current = split + (group.runs - self.s.split)
            for position in range(group.size):
                if position == current.end:
                    current += 1
                profile[group.member[position]] = current.strategy - group.first_strategy
        return tuple(profile)

    @property
    def visited(self):
        """The number of splits so far."""
        return self.s.visited

    @property
    def equilibria(self):
        """The number of profiles so far that are equilibria."""
        return int(self.handed_over + self.s.equilibria)

    @property
    def records(self):
        """The first optimum; then the first best and the first worst equilibrium, if there are any."""
        cdef count which, known = RECORDS if self.s.has_equilibrium else 1
        return [self.first_profile(self.s.record_split + which * self.s.width) for which in range(known)]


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
        self.s.choice = self.counts([0] * players)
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
