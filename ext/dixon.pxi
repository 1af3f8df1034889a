# The Python side of dixon.h: sparse integer vectors, and a matrix of them that is factored modulo a prime.
# Included by lifting.pyx and adjugate.pyx, after blocks.pxi, numbers.pxi and pulse.pxi.

from libc.stdlib cimport free

cdef extern from "dixon.h" nogil:
    ctypedef unsigned long long wide_t
    ctypedef long long signed_wide_t
    ctypedef struct modulus_t:
        uint64_t r_squared
    ctypedef struct lu_t:
        int rank
        int *order[2]
    ctypedef struct inverse_t:
        lu_t lu
    ctypedef struct term_t:
        int64_t value
        int index, power
    ctypedef struct sparse_t:
        term_t *terms
        int low, length, highest_power
    ctypedef struct system_t:
        inverse_t inverse
        const sparse_t **rows
        int64_t *multiplier
        int multiplier_length
        wide_t *scratch
    modulus_t modulus_of(uint64_t p)
    int inverse_start(inverse_t *inverse, int size, int most_replaced)
    void inverse_free(inverse_t *inverse)
    int factor_rows(system_t *s, modulus_t m, pulse *watch)
    bint lift_once(
        system_t *s, const sparse_t *right, int transposed, signed_wide_t *residual, int64_t *digits, int t
    )

cdef int64_t P = (1LL << 50) - 27  # The largest prime that modular_lu.h allows.
cdef int MOST_TERMS = 1 << 24  # Of a vector, so that a residual stays far below 2^127.


@cython.final
cdef class SparseVector:
    """A vector of `size` integers, from its {index: entry}. They are kept as digits in the prime base."""

    cdef sparse_t c
    cdef int size, capacity
    cdef int64_t prime

    def __cinit__(self, dict entries not None, int size, int64_t prime=P):
        self.size, self.prime = size, prime
        for index, entry in entries.items():
            self.append(index, entry)

    def __dealloc__(self):
        free(self.c.terms)

    def put(self, int index, entry):
        """Change one entry. A vector that is a row of a matrix must stay as it is."""
        cdef int k, kept = 0
        self.c.low = self.c.highest_power = 0
        for k in range(self.c.length):
            if self.c.terms[k].index != index:
                self.c.terms[kept] = self.c.terms[k]
                kept += 1
                self.c.low += self.c.terms[k].power == 0
                self.c.highest_power = max(self.c.highest_power, self.c.terms[k].power)
        self.c.length = kept
        self.append(index, entry)

    cdef int append(self, int index, entry) except -1:
        cdef parts_t parts
        if not 0 <= index < self.size:
            raise IndexError(index)
        if short_parts(entry, &parts) and parts.denominator == 1 and abs(parts.numerator) < self.prime:
            return self.push(index, 0, parts.numerator)
        cdef int power = 0, sign = 1 if entry > 0 else -1
        rest, prime = abs(entry), mpz(self.prime)
        while rest:
            rest, digit = divmod(rest, prime)
            self.push(index, power, sign * <int64_t>digit)
            power += 1

    cdef int push(self, int index, int power, int64_t value) except -1:
        cdef void *grown = NULL
        if not value:
            return 0
        if self.c.length == self.capacity:
            if self.capacity < MOST_TERMS // 2:
                grown = realloc(self.c.terms, (2 * self.capacity + 8) * sizeof(term_t))
            if not grown:
                raise MemoryError
            self.c.terms, self.capacity = <term_t *>grown, 2 * self.capacity + 8
        cdef term_t *term = &self.c.terms[self.c.length]
        if power == 0:  # It goes before the higher terms, the first of which moves to the end.
            if self.c.low < self.c.length:
                term[0] = self.c.terms[self.c.low]
            term = &self.c.terms[self.c.low]
            self.c.low += 1
        term.value, term.index, term.power = value, index, power
        self.c.length += 1
        self.c.highest_power = max(self.c.highest_power, power)
        return 0


cdef class ModularMatrix:
    """A square matrix with its factors modulo a prime. A subclass calls `start`, sets each row, and factors it."""

    cdef system_t c
    cdef int size
    cdef int64_t prime
    cdef list rows
    cdef Pulse watch

    cdef start(self, int size, int most_replaced, int64_t prime, poll):
        self.size, self.prime, self.rows, self.watch = size, prime, [None] * size, Pulse(poll)
        if inverse_start(&self.c.inverse, size, most_replaced):
            raise MemoryError
        self.c.rows = <const sparse_t **>allocate(size, sizeof(sparse_t *))
        self.c.scratch = <wide_t *>allocate(size, sizeof(wide_t))
        self.c.multiplier = <int64_t *>allocate(1, sizeof(int64_t))
        self.c.multiplier[0] = self.c.multiplier_length = 1

    def __dealloc__(self):
        inverse_free(&self.c.inverse)
        free(self.c.rows)
        free(self.c.scratch)
        free(self.c.multiplier)

    cdef set_row(self, int i, SparseVector row):
        self.rows[i], self.c.rows[i] = row, &row.c

    cdef factor(self):
        with nogil:
            status = factor_rows(&self.c, modulus_of(self.prime), &self.watch.c)
        self.watch.finish()
        if status:
            raise MemoryError


cdef inline int length_of(const int64_t *digits, Py_ssize_t stride, int length) noexcept:
    """The number of digits without the leading zeros."""
    while length and not digits[(length - 1) * stride]:
        length -= 1
    return length


cdef assemble(const int64_t *digits, Py_ssize_t stride, int length, int64_t prime):
    """The integer with these digits, by Horner's rule on its size."""
    length = length_of(digits, stride, length)
    if length <= 1:
        return mpz(digits[0] if length else 0)
    cdef int sign = 1 if digits[(length - 1) * stride] > 0 else -1
    cdef uint64_t *limbs = <uint64_t *>allocate(length, sizeof(uint64_t))
    cdef Py_ssize_t used = 0, t, k
    cdef signed_wide_t carry
    for t in range(length - 1, -1, -1):
        carry = sign * digits[t * stride]
        for k in range(used):
            carry += <signed_wide_t>(<wide_t>limbs[k] * <uint64_t>prime)
            limbs[k] = <uint64_t>carry
            carry >>= 64
        if carry:
            limbs[used] = <uint64_t>carry
            used += 1
    try:
        size = from_limbs(limbs, used, False)
    finally:
        free(limbs)
    return size if sign > 0 else -size
