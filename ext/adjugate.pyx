# cython: boundscheck=False, wraparound=False, cdivision=True
"""Exact solves, by Dixon lifting, with an integer matrix whose rows are replaced one at a time.

The determinant is kept up to date. Times that, every solution is integral, so no fraction has to be
reconstructed, and a solution stays in the kernel's own digits until someone asks for an entry.
"""

from cpython cimport array
from libc.math cimport INFINITY, fabs, log2, pow

import array as arrays

include "blocks.pxi"
include "numbers.pxi"
include "pulse.pxi"
include "dixon.pxi"

cdef extern from "dixon.h" nogil:
    uint64_t mod_times(modulus_t m, uint64_t a, uint64_t b)
    uint64_t mod_invert(uint64_t a, uint64_t p)
    bint inverse_is_stale(const inverse_t *inverse)
    void inverse_replace(inverse_t *inverse, int slot, uint64_t *y)
    int lift_integers(
        system_t *s, const sparse_t *right, int transposed, signed_wide_t *residual, int64_t **digits, pulse *watch
    )

PRIME = P
cdef modulus_t MODULUS = modulus_of(P)
cdef double LOG_P = log2(<double>P)
cdef int MOST_SIZE = 1 << 13  # A sum of this many products of residues is below the 2^114 that a solve takes.
cdef array.array DOUBLES = arrays.array("d")


cdef inline uint64_t residue(int64_t digit) noexcept:
    return digit + P if digit < 0 else digit


cdef class Numerators:
    """A solution times the determinant."""

    cdef int64_t *digits  # Digit t of entry j is at t * size + j.
    cdef Py_ssize_t size
    cdef int length
    cdef double determinant_leading
    cdef int determinant_length
    cdef SparseVector right
    cdef object state  # Of the matrix, if the system was transposed.

    def __dealloc__(self):
        free(self.digits)

    def __getitem__(self, Py_ssize_t j):
        if not 0 <= j < self.size:
            raise IndexError(j)
        return assemble(self.digits + j, self.size, self.length, P)

    def logarithms(self):
        """Two arrays for the solution: log2 |entry|, which is minus infinity for a zero; and each sign."""
        cdef array.array logs = array.clone(DOUBLES, self.size, zero=False)
        cdef array.array signs = array.clone(DOUBLES, self.size, zero=False)
        cdef Py_ssize_t j
        cdef int length
        cdef double value
        for j in range(self.size):
            length = length_of(self.digits + j, self.size, self.length)
            value = leading(self.digits + j, self.size, length)
            logs.data.as_doubles[j] = -INFINITY
            if length:
                value /= self.determinant_leading
                logs.data.as_doubles[j] = log2(fabs(value)) + (length - self.determinant_length) * LOG_P
            signs.data.as_doubles[j] = (value > 0) - (value < 0)
        return logs, signs

    def quotients(self, double factor):
        """The solution times a factor, each within 2^-47 of its size unless it overflows or underflows."""
        cdef array.array values = array.clone(DOUBLES, self.size, zero=True)
        cdef Py_ssize_t j
        cdef int length
        cdef double ratio
        for j in range(self.size):
            length = length_of(self.digits + j, self.size, self.length)
            if length:
                ratio = leading(self.digits + j, self.size, length) / self.determinant_leading
                values.data.as_doubles[j] = ratio * factor * pow(P, length - self.determinant_length)
        return values


cdef inline double leading(const int64_t *digits, Py_ssize_t stride, int length) noexcept:
    """The number over p^(length - 1), from its last three digits."""
    cdef double value = 0
    cdef int t
    for t in range(max(length - 3, 0), length):
        value = value * (1.0 / P) + digits[t * stride]
    return value


cdef class Adjugate(ModularMatrix):
    """A regular integer matrix M, which starts as the identity. Its determinant multiplies each right side.

    `poll` is called now and then. What it raises, or Ctrl-C, ends the work, and leaves M unfit for use.
    """

    cdef signed_wide_t *residual
    cdef uint64_t *residues
    cdef bint is_fit
    cdef object state  # A new object after each change.

    def __cinit__(self, int size, poll=None):
        if not 0 <= size <= MOST_SIZE:
            raise ValueError(f"the size must be at most {MOST_SIZE}")
        self.start(size, size, P, poll)
        self.residual = <signed_wide_t *>allocate(size, sizeof(signed_wide_t))
        self.residues = <uint64_t *>allocate(size, sizeof(uint64_t))
        for i in range(size):
            self.set_row(i, SparseVector({i: 1}, size))
        self.factor()
        self.is_fit, self.state = True, object()

    def __dealloc__(self):
        free(self.residual)
        free(self.residues)

    @property
    def determinant(self):
        """Without its sign."""
        return assemble(self.c.multiplier, 1, self.c.multiplier_length, P)

    def solve(self, SparseVector right not None, bint transposed):
        """The numerators of x with M x = right or, if transposed, x M = right."""
        if right.size != self.size or right.prime != P or not self.is_fit:
            raise ValueError("the right side must have the size and prime of the matrix, which must be fit for use")
        cdef Numerators x = Numerators.__new__(Numerators)
        x.length = lift_integers(&self.c, &right.c, transposed, self.residual, &x.digits, &self.watch.c)
        self.watch.finish()
        if x.length < 0:
            raise MemoryError
        x.size, x.determinant_length = self.size, self.c.multiplier_length
        x.determinant_leading = leading(self.c.multiplier, 1, self.c.multiplier_length)
        x.right, x.state = right, self.state if transposed else None
        return x

    def replace(self, int slot, Numerators y not None):
        """Put a new row at `slot`, where y is `solve(row, transposed=True)`.

        False, with nothing changed, if the prime would divide the determinant.
        """
        if not (0 <= slot < self.size and y.state is self.state):
            raise ValueError("the slot must be in the matrix, and y a transposed solution with it as it is now")
        if not y.length or not y.digits[slot]:
            return False
        cdef int i, t, length = length_of(y.digits + slot, y.size, y.length)
        cdef int64_t *determinant = <int64_t *>allocate(length, sizeof(int64_t))
        cdef uint64_t reciprocal = mod_invert(residue(self.c.multiplier[0]), P)
        reciprocal = mod_times(MODULUS, reciprocal, MODULUS.r_squared)
        for i in range(self.size):
            self.residues[i] = mod_times(MODULUS, residue(y.digits[i]), reciprocal)
        # By Cramer's rule, y[slot] is the new determinant.
        cdef int sign = 1 if y.digits[(length - 1) * y.size + slot] > 0 else -1
        for t in range(length):
            determinant[t] = sign * y.digits[t * y.size + slot]
        free(self.c.multiplier)
        self.c.multiplier, self.c.multiplier_length = determinant, length
        self.set_row(slot, y.right)
        self.state = object()
        if inverse_is_stale(&self.c.inverse):
            self.is_fit = False
            self.factor()
            self.is_fit = True
        else:
            inverse_replace(&self.c.inverse, slot, self.residues)
        return True
