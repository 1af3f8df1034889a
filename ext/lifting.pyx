# cython: boundscheck=False, wraparound=False, cdivision=True
"""Dixon's p-adic lifting: the solution of a sparse integer system, one base-p digit at a time."""

from cpython.dict cimport PyDict_Next
from cpython.object cimport PyObject
from libc.stdlib cimport free, realloc

from exactlp.kernels.rationals import cleared

include "blocks.pxi"
include "digits.pxi"
include "numbers.pxi"
include "pulse.pxi"

cdef extern from "modular_lu.h" nogil:
    ctypedef long long signed_wide_t "__int128"
    ctypedef struct modulus_t:
        uint64_t p, r_squared
        wide_t inverse
    ctypedef struct line_t:
        pass
    ctypedef struct lu_t:
        modulus_t modulus
        int size, rank
        int *order[2]
    modulus_t modulus_of(uint64_t p)
    uint64_t mod_times(modulus_t m, uint64_t a, uint64_t b)
    int line_push(line_t *line, int index, uint64_t value)
    void lines_free(line_t *lines, int count)
    int lu_factor(lu_t *lu, modulus_t modulus, line_t *rows, int size, pulse *watch)
    void lu_free(lu_t *lu)
    void lu_solve(const lu_t *lu, int side, wide_t *right, uint64_t *x)

cdef extern from "wide.h":
    int bit_length(uint64_t x)

# A residual sums fewer than this many products below 2^100, so it fits 127 bits and a sign.
cdef Py_ssize_t MAX_TERMS = 1 << 26
# With more digits than this, work on one number takes long enough to be worth a poll.
cdef Py_ssize_t LONG_DIGITS = 100
cdef int SHORT_ROWS_A_POLL = 256

cdef struct term_t:  # value * p^power at (row, column), with |value| < p
    int64_t value
    int place[2]
    int power

cdef struct terms_t:
    term_t *items
    Py_ssize_t length, capacity


cdef int check(poll) except -1:
    PyErr_CheckSignals()
    if poll is not None:
        poll()
    return 0


cdef int push(terms_t *terms, int row, int column, int power, int64_t value) except -1:
    cdef void *grown = NULL
    if terms.length == terms.capacity:
        if terms.length < MAX_TERMS // 2:
            grown = realloc(terms.items, max(2 * terms.capacity, 64) * sizeof(term_t))
        if not grown:
            raise MemoryError
        terms.items, terms.capacity = <term_t *>grown, max(2 * terms.capacity, 64)
    cdef term_t *term = &terms.items[terms.length]
    term.value, term.place[0], term.place[1], term.power = value, row, column, power
    terms.length += 1
    return 0


cdef int push_digits(terms_t *low, terms_t *high, int row, int column, value, int64_t prime) except -1:
    """Record an integer's digits, which share its sign: that of power 0 in `low`, and the others in `high`."""
    cdef parts_t parts
    if short_parts(value, &parts):
        return push_word(low, high, row, column, parts.numerator, prime)
    cdef int power = 0, sign = 1 if value > 0 else -1
    rest = abs(value)
    while rest:
        rest, digit = divmod(rest, prime)
        push(high if power else low, row, column, power, sign * <int64_t>digit)
        power += 1
    return 0


cdef int push_word(terms_t *low, terms_t *high, int row, int column, int64_t value, int64_t prime) except -1:
    cdef int power = 0
    while not -prime < value < prime:
        push(high if power else low, row, column, power, value % prime)
        value, power = value // prime, power + 1
    return push(high if power else low, row, column, power, value)


@cython.final
cdef class Places:
    """Picks out of a row the entries in some columns. Negative columns are in no row."""

    cdef Py_ssize_t width
    cdef int *after  # For each column, 1 more than its place among ours; or 0.
    cdef int *selected  # The places of the entries that were picked last.

    def __cinit__(self, list columns):
        cdef Py_ssize_t k, column
        self.width = max(max(columns, default=0), 0) + 1
        self.after = <int *>allocate(self.width, sizeof(int))
        self.selected = <int *>allocate(len(columns), sizeof(int))
        for k in range(len(columns)):
            column = columns[k]
            if column >= 0:
                self.after[column] = k + 1

    def __dealloc__(self):
        free(self.after)
        free(self.selected)

    cdef list select(self, row):
        cdef list entries = []
        cdef Py_ssize_t position = 0, column
        cdef PyObject *key
        cdef PyObject *entry
        if not isinstance(row, dict):
            raise TypeError("a row must be a dict")
        while PyDict_Next(row, &position, &key, &entry):
            column = <object>key
            if 0 <= column < self.width and self.after[column]:
                self.selected[len(entries)] = self.after[column] - 1
                entries.append(<object>entry)
        return entries


cdef class Factors:
    """The square matrix that `rows` have in `columns`, factored modulo an odd prime below 2^50.

    Each row is first multiplied by its least common denominator in those columns. `scales` has these, and
    `entry_bits` the length of the longest entry after that.

    `poll` is called now and then, here and in each Expansion. What it raises, or Ctrl-C, ends the work.
    """

    cdef lu_t lu
    cdef terms_t low, high  # The entries' digits of power 0, and the others.
    cdef object poll
    cdef readonly list scales
    cdef readonly Py_ssize_t entry_bits

    def __cinit__(self, list rows, list columns, uint64_t prime, poll=None):
        cdef int size = len(rows), status
        cdef Pulse watch = Pulse(poll)
        self.poll, self.scales = poll, []
        if len(columns) != size or prime >> 50 or prime < 3:
            raise ValueError("the matrix must be square, and the prime odd and below 2^50")
        cdef modulus_t modulus = modulus_of(prime)
        cdef Places places = Places(columns)
        cdef line_t *lines = <line_t *>allocate(size, sizeof(line_t))
        cdef term_t term
        cdef uint64_t residue
        cdef int i
        cdef Py_ssize_t k
        try:
            for i in range(size):
                if i % SHORT_ROWS_A_POLL == 0:
                    check(poll)
                self.add_row(i, places.select(rows[i]), places.selected, prime)
            for k in range(self.low.length):
                term = self.low.items[k]
                residue = mod_times(modulus, term.value + <int64_t>prime, modulus.r_squared)
                if line_push(&lines[term.place[0]], term.place[1], residue):
                    raise MemoryError
            with nogil:
                status = lu_factor(&self.lu, modulus, lines, size, &watch.c)
            watch.finish()
            if status:
                raise MemoryError
        finally:
            lines_free(lines, size)

    def __dealloc__(self):
        lu_free(&self.lu)
        free(self.low.items)
        free(self.high.items)

    cdef int add_row(self, int row, list entries, const int *places, int64_t prime) except -1:
        cdef int64_t common = short_denominator(entries), value
        cdef Py_ssize_t k
        if not common:
            check(self.poll)
            integers, scale = cleared(entries)
            self.scales.append(scale)
            for k in range(len(entries)):
                push_digits(&self.low, &self.high, row, places[k], integers[k], prime)
                self.entry_bits = max(self.entry_bits, <Py_ssize_t>integers[k].bit_length())
            return 0
        self.scales.append(common)
        for k in range(len(entries)):
            value = times_common(entries[k], common)
            push_word(&self.low, &self.high, row, places[k], value, prime)
            self.entry_bits = max(self.entry_bits, bit_length(abs(value)))
        return 0

    @property
    def rank(self):
        return self.lu.rank

    def pivots(self):
        """The positions of the rows, and of the columns, of a largest submatrix that is regular modulo p."""
        return (
            [self.lu.order[0][k] for k in range(self.lu.rank)],
            [self.lu.order[1][k] for k in range(self.lu.rank)],
        )


cdef class Expansion:
    """The p-adic digits of x with M x = right or, if transposed, x M = right."""

    cdef Factors factors
    cdef int side, size
    cdef readonly Py_ssize_t length
    cdef terms_t right
    cdef signed_wide_t *residual  # Aligned: calloc serves any type.
    cdef wide_t *scratch
    cdef uint64_t *digits  # Digit t of unknown j is at t * size + j.

    def __cinit__(self, Factors factors not None, list right, bint transposed):
        self.factors, self.side, self.size = factors, transposed, factors.lu.size
        if factors.lu.rank < self.size or len(right) != self.size:
            raise ValueError("the matrix must be regular, and the right side of its size")
        self.residual = <signed_wide_t *>allocate(self.size, sizeof(signed_wide_t))
        self.scratch = <wide_t *>allocate(self.size, sizeof(wide_t))
        cdef int i
        for i in range(self.size):
            if right[i]:
                push_digits(&self.right, &self.right, i, i, right[i], factors.lu.modulus.p)

    def __dealloc__(self):
        free(self.right.items)
        free(self.residual)
        free(self.scratch)
        free(self.digits)

    def extend(self, Py_ssize_t length):
        """Compute digits until there are this many."""
        if length <= self.length:
            return
        if length >> 28:
            raise MemoryError
        cdef void *grown = realloc(self.digits, (length * self.size + 1) * sizeof(uint64_t))
        if not grown:
            raise MemoryError
        self.digits = <uint64_t *>grown
        while self.length < length:
            self.step()
            check(self.factors.poll)

    cdef void step(self) noexcept:
        cdef modulus_t m = self.factors.lu.modulus
        cdef signed_wide_t *residual = self.residual
        cdef signed_wide_t value, offset = <signed_wide_t>m.p << 62
        cdef uint64_t *x = self.digits + self.length * self.size
        cdef int side = self.side, i
        cdef Py_ssize_t k, size = self.size
        cdef term_t *term
        for k in range(self.right.length):
            term = &self.right.items[k]
            if term.power == self.length:
                residual[term.place[0]] += term.value
        for k in range(self.factors.high.length):
            term = &self.factors.high.items[k]
            if term.power <= self.length:
                value = <int64_t>x[term.place[1 - side] - term.power * size]
                residual[term.place[side]] -= value * term.value
        for i in range(size):
            value = residual[i]
            if not -offset < value < offset:
                value %= <signed_wide_t>m.p
            self.scratch[i] = <wide_t>(value + offset)
        lu_solve(&self.factors.lu, side, self.scratch, x)
        cdef terms_t low = self.factors.low
        for k in range(low.length):
            term = &low.items[k]
            residual[term.place[side]] -= <signed_wide_t>term.value * <int64_t>x[term.place[1 - side]]
        for i in range(size):  # Each is now a multiple of p, so this product is the exact quotient.
            residual[i] = <signed_wide_t>(<wide_t>residual[i] * m.inverse)
        self.length += 1

    def multiples(self, factor, Py_ssize_t length, Py_ssize_t bits, int start, dict found):
        """Add {j: factor * x[j]} to `found` from j = start on, each as its least residue in size modulo p^length.

        Zeros are left out. This stops after a residue of more than `bits` bits, and returns its j; or else None.
        """
        self.extend(length)
        cdef uint64_t prime = self.factors.lu.modulus.p
        cdef uint64_t *block = <uint64_t *>allocate(3 * length, sizeof(uint64_t))
        cdef uint64_t *factor_digits = block
        cdef uint64_t *unknown = block + length
        cdef uint64_t *product = block + 2 * length
        cdef Py_ssize_t factor_length = 0, t
        cdef int j
        try:
            while factor and factor_length < length:
                factor, factor_digits[factor_length] = divmod(factor, prime)
                factor_length += 1
            for j in range(start, self.size):
                for t in range(length):
                    unknown[t] = self.digits[t * self.size + j]
                if not significant(unknown, length):
                    continue
                multiply_digits(product, unknown, length, factor_digits, factor_length, prime)
                found[j] = value = least_residue(product, length, prime)
                if value.bit_length() > bits:
                    return j
                if length > LONG_DIGITS:
                    check(self.factors.poll)
            return None
        finally:
            free(block)

    def mixture(self):
        """A fixed combination of all unknowns, modulo p^length. Its denominator is nearly always theirs."""
        cdef uint64_t *mixed = <uint64_t *>allocate(self.length, sizeof(uint64_t))
        cdef uint64_t prime = self.factors.lu.modulus.p
        cdef wide_t total = 0
        cdef Py_ssize_t t, j
        for t in range(self.length):
            for j in range(self.size):
                total += <wide_t>self.digits[t * self.size + j] * (<uint64_t>(j * j + 1) * 40503 % 65536 + 1)
            mixed[t] = <uint64_t>(total % prime)
            total //= prime
        try:
            return assemble(mixed, self.length, prime, False)
        finally:
            free(mixed)


def reconstruct(residue, modulus, Py_ssize_t bits, poll=None):
    """n and the least d > 0 with n = d * residue modulo `modulus` and |n| < 2^bits, by Lehmer's Euclid."""
    cdef int64_t x, y, a, b, c, d, quotient
    cdef Py_ssize_t shift
    high, low, older, newer = mpz(modulus), mpz(residue), mpz(0), mpz(1)
    while low.bit_length() > bits:
        shift = high.bit_length() - 62
        if shift > 50 * LONG_DIGITS:
            check(poll)
        a, b, c, d = 1, 0, 0, 1
        if shift > bits:  # Leading words fix several quotients at once, and cannot overshoot 2^bits.
            x, y = high >> shift, low >> shift
            while y + c > 0 and y + d > 0:
                quotient = (x + a) // (y + c)
                if quotient != (x + b) // (y + d):
                    break
                a, b, c, d, x, y = c, d, a - quotient * c, b - quotient * d, y, x - quotient * y
        if b:
            high, low, older, newer = a * high + b * low, c * high + d * low, a * older + b * newer, c * older + d * newer
        else:
            whole, rest = divmod(high, low)
            high, low, older, newer = low, rest, newer, older - whole * newer
    return (low, newer) if newer > 0 else (-low, -newer)
