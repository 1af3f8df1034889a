# cython: boundscheck=False, wraparound=False
"""A quick first look at many integer rows, by exact enclosures of their activities in 128 bits."""

from libc.stdint cimport int64_t
from libc.stdlib cimport free

include "blocks.pxi"

cdef extern from *:
    ctypedef long long wide_t "__int128"

# Coordinates, bounds and each row's sum of |entries| are at most 2^62, so no value below passes 2^126.
LIMIT = 1 << 62

cdef struct entry_t:
    int64_t value
    Py_ssize_t column

cdef struct row_t:
    Py_ssize_t start, stop
    int64_t negative, positive  # The sums of the entries of each sign.
    int64_t lower[2]  # Floor and ceiling.
    int64_t upper[2]
    bint fits, has_lower, has_upper


cdef class Screen:
    """Rows over `width` columns, with integer entries and rational bounds."""

    cdef entry_t *entries
    cdef row_t *rows
    cdef int64_t *point
    cdef Py_ssize_t width, entry_count, entry_capacity, row_capacity
    cdef readonly Py_ssize_t height

    def __cinit__(self, Py_ssize_t width):
        self.width = width
        self.point = <int64_t *>allocate(width, sizeof(int64_t))

    def __dealloc__(self):
        free(self.entries)
        free(self.rows)
        free(self.point)

    def add(self, dict entries, lower, upper):
        """Append a row. A bound of None is infinite."""
        self.rows = <row_t *>reserve(self.rows, &self.row_capacity, self.height, sizeof(row_t))
        cdef row_t *row = &self.rows[self.height]
        cdef entry_t *entry
        row.start = row.stop = self.entry_count
        row.negative = row.positive = 0
        row.has_lower, row.has_upper = lower is not None, upper is not None
        row.fits = max(sum(map(abs, entries.values())), abs(lower or 0), abs(upper or 0)) <= LIMIT
        if row.fits:
            row.lower[0], row.lower[1] = (lower or 0) // 1, -(-(lower or 0) // 1)
            row.upper[0], row.upper[1] = (upper or 0) // 1, -(-(upper or 0) // 1)
            self.entries = <entry_t *>reserve(
                self.entries, &self.entry_capacity, self.entry_count + len(entries), sizeof(entry_t)
            )
            for column, value in entries.items():
                entry = &self.entries[row.stop]
                entry.column, entry.value = column, value
                if not 0 <= entry.column < self.width:
                    raise IndexError(column)
                if entry.value > 0:
                    row.positive += entry.value
                else:
                    row.negative += entry.value
                row.stop += 1
        self.entry_count = row.stop
        self.height += 1

    def classify(self, list numerators, denominator):
        """At x = numerators / denominator: the rows surely violated, and those that it takes more to tell.

        The first is {row: roughly how far its activity must move}. Every other row holds.
        """
        cdef Py_ssize_t i, k
        if len(numerators) != self.width or not denominator > 0:
            raise ValueError("the point must have the screen's width, and a positive denominator")
        cdef Py_ssize_t size = (max(map(abs, numerators), default=0) // denominator + 1).bit_length()
        if size > 62:
            return {}, list(range(self.height))
        shift = 62 - size
        for k in range(self.width):  # point[k] <= x[k] * unit < point[k] + 1
            self.point[k] = (numerators[k] << shift) // denominator if numerators[k] else 0
        cdef wide_t unit = <wide_t>1 << (62 - size), total, least, most
        cdef row_t *row
        cdef dict violated = {}
        cdef list unsure = []
        for i in range(self.height):
            row = &self.rows[i]
            if not row.fits:
                unsure.append(i)
                continue
            total = 0
            for k in range(row.start, row.stop):
                total += <wide_t>self.entries[k].value * self.point[self.entries[k].column]
            least, most = total + row.negative, total + row.positive
            if row.has_lower and most < row.lower[0] * unit:
                violated[i] = <double>(row.lower[1] * unit - total) / <double>unit
            elif row.has_upper and least > row.upper[1] * unit:
                violated[i] = <double>(row.upper[0] * unit - total) / <double>unit
            elif (row.has_lower and least < row.lower[1] * unit) or (row.has_upper and most > row.upper[0] * unit):
                unsure.append(i)
        return violated, unsure
