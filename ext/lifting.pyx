# cython: boundscheck=False, wraparound=False, cdivision=True
"""Dixon's p-adic lifting: the solution of a sparse integer system, one base-p digit at a time."""

from exactlp.kernels.rationals import to_integers

include "blocks.pxi"
include "numbers.pxi"
include "pulse.pxi"
include "dixon.pxi"

cdef extern from "wide.h":
    int bit_length(uint64_t x)

# With more digits than this, work on one number takes long enough to be worth a poll.
cdef Py_ssize_t LONG_DIGITS = 100
cdef int SHORT_ROWS_A_POLL = 256


cdef int check(poll) except -1:
    PyErr_CheckSignals()
    if poll is not None:
        poll()
    return 0


cdef inline int64_t take_digit(signed_wide_t *total, int64_t prime) noexcept:
    """The total's lowest digit, between -p/2 and p/2. The total becomes the carry."""
    cdef signed_wide_t whole = total[0]
    total[0] = (whole + (prime // 2 if whole > 0 else -(prime // 2))) // prime
    return <int64_t>(whole - total[0] * prime)


cdef class Factors(ModularMatrix):
    """The square matrix that `rows` have in `columns`, factored modulo an odd prime below 2^50.

    Each row is first multiplied by its least common denominator in those columns. `scales` has these, and
    `entry_bits` the length of the longest entry after that.

    `poll` is called now and then, here and in each Expansion. What it raises, or Ctrl-C, ends the work.
    """

    cdef readonly list scales
    cdef readonly Py_ssize_t entry_bits

    def __cinit__(self, list rows, list columns, int64_t prime, poll=None):
        if len(columns) != len(rows) or prime >> 50 or prime < 3:
            raise ValueError("the matrix must be square, and the prime odd and below 2^50")
        self.start(len(rows), 0, prime, poll)
        self.scales = []
        cdef Py_ssize_t i, column, width = max(columns, default=0) + 1
        cdef list position_of = [None] * width
        for i, column in enumerate(columns):
            if column >= 0:  # A negative column is in no row.
                position_of[column] = i
        for i in range(self.size):
            if i % SHORT_ROWS_A_POLL == 0:
                check(poll)
            positions, entries = [], []
            for column, entry in rows[i].items():
                if 0 <= column < width and position_of[column] is not None:
                    positions.append(position_of[column])
                    entries.append(entry)
            self.set_row(i, self.scaled_row(positions, entries))
        self.factor()

    cdef SparseVector scaled_row(self, list positions, list entries):
        cdef SparseVector row = SparseVector.__new__(SparseVector, {}, self.size, self.prime)
        cdef int64_t common = short_denominator(entries), value
        cdef Py_ssize_t k
        row.c.terms, row.capacity = <term_t *>allocate(len(entries), sizeof(term_t)), len(entries)
        if common:
            self.scales.append(common)
            for k in range(len(entries)):
                value = times_common(entries[k], common)
                row.append(positions[k], value)
                self.entry_bits = max(self.entry_bits, bit_length(abs(value)))
        else:
            check(self.watch.poll)
            integers, scale = to_integers(entries)
            self.scales.append(scale)
            for position, integer in zip(positions, integers):
                row.append(position, integer)
                self.entry_bits = max(self.entry_bits, <Py_ssize_t>integer.bit_length())
        return row

    @property
    def rank(self):
        return self.c.inverse.lu.rank

    def pivots(self):
        """The positions of the rows, and of the columns, of a largest submatrix that is regular modulo p."""
        cdef int **order = self.c.inverse.lu.order
        return [order[0][k] for k in range(self.rank)], [order[1][k] for k in range(self.rank)]


cdef class Expansion:
    """The p-adic digits of x with M x = right or, if transposed, x M = right. `right` is {position: integer}."""

    cdef Factors factors
    cdef SparseVector right
    cdef bint transposed
    cdef Py_ssize_t size
    cdef readonly Py_ssize_t length
    cdef signed_wide_t *residual  # Aligned: calloc serves any type.
    cdef int64_t *digits  # Digit t of unknown j is at t * size + j.

    def __cinit__(self, Factors factors not None, dict right, bint transposed):
        if factors.rank < factors.size:
            raise ValueError("the matrix must be regular")
        self.factors, self.transposed, self.size = factors, transposed, factors.size
        self.right = SparseVector(right, self.size, factors.prime)
        self.residual = <signed_wide_t *>allocate(self.size, sizeof(signed_wide_t))

    def __dealloc__(self):
        free(self.residual)
        free(self.digits)

    def extend(self, Py_ssize_t length):
        """Compute digits until there are this many."""
        if length <= self.length:
            return
        cdef void *grown = NULL if length >> 28 else realloc(self.digits, (length * self.size + 1) * sizeof(int64_t))
        if not grown:
            raise MemoryError
        self.digits = <int64_t *>grown
        while self.length < length:
            lift_once(&self.factors.c, &self.right.c, self.transposed, self.residual, self.digits, self.length)
            self.length += 1
            check(self.factors.watch.poll)

    def multiples(self, factor, Py_ssize_t length, Py_ssize_t bits, int start, dict found):
        """Add {j: factor * x[j]} to `found` from j = start on, each as its least residue in size modulo p^length.

        Zeros are left out. This stops after a residue of more than `bits` bits, and returns its j; or else None.
        """
        self.extend(length)
        cdef int64_t prime = self.factors.prime
        cdef int64_t *factor_digits = <int64_t *>allocate(3 * length, sizeof(int64_t))
        cdef int64_t *unknown = factor_digits + length
        cdef int64_t *product = unknown + length
        cdef Py_ssize_t factor_length = 0, j, t, k
        cdef signed_wide_t total  # It sums fewer than 2^28 products below 2^99.
        try:
            while factor and factor_length < length:
                factor, factor_digits[factor_length] = divmod(factor, prime)
                factor_length += 1
            for j in range(start, self.size):
                if not length_of(self.digits + j, self.size, length):
                    continue
                total = 0
                for t in range(length):
                    unknown[t] = self.digits[t * self.size + j]
                    for k in range(min(t + 1, factor_length)):
                        total += <signed_wide_t>factor_digits[k] * unknown[t - k]
                    product[t] = take_digit(&total, prime)
                found[j] = value = assemble(product, 1, length, prime)
                if value.bit_length() > bits:
                    return j
                if length > LONG_DIGITS:
                    check(self.factors.watch.poll)
        finally:
            free(factor_digits)

    def mixture(self):
        """A fixed combination of all unknowns, modulo p^length. Its denominator is nearly always theirs."""
        cdef int64_t *mixed = <int64_t *>allocate(self.length, sizeof(int64_t))
        cdef signed_wide_t total = 0
        cdef Py_ssize_t t, j
        for t in range(self.length):
            for j in range(self.size):
                total += <signed_wide_t>self.digits[t * self.size + j] * ((j * j + 1) % 65536 * 40503 % 65536 + 1)
            mixed[t] = take_digit(&total, self.factors.prime)
        try:
            return assemble(mixed, 1, self.length, self.factors.prime)
        finally:
            free(mixed)


def reconstruct(residue, modulus, Py_ssize_t bits, poll=None):
    """Rational reconstruction: n and the least d > 0 with n = d * residue modulo `modulus`, and |n| < 2^bits.

    This is the extended Euclidean algorithm, with Lehmer's acceleration.
    """
    cdef int64_t x, y, a, b, c, d, quotient
    cdef Py_ssize_t shift
    high, low, older, newer = mpz(modulus), mpz(residue) % modulus, mpz(0), mpz(1)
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
