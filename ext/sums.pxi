# Exact sums of products, and the tests of a solution that are made of them. Included by rationals.pyx.

from libc.stdlib cimport free

cdef extern from "exact_sum.h":
    ctypedef struct exact_sum:
        int64_t width
    void sum_free(exact_sum *sum)
    int sum_add(exact_sum *sum, const uint64_t *limbs, int64_t count, uint64_t word, int is_negative)
    void sum_scale(exact_sum *sum, uint64_t factor)
    int sum_sign(const exact_sum *sum)
    uint64_t *sum_limbs(exact_sum *sum)

cdef enum:  # Work is counted in limbs.
    WORK_OF_A_TERM = 16
    WORK_IN_PYTHON = 1 << 14
    WORK_BETWEEN_POLLS = 1 << 18


@cython.final
cdef class Sum:
    """`whole / common + rest`, which calls `poll` now and then as it grows.

    `whole` has the terms in which one factor is short and the other has a short denominator. They need
    neither a gcd nor an object. Any other term, rational or not, is added to `rest` by Python.
    """

    cdef exact_sum whole
    cdef int64_t common, work
    cdef object rest, poll

    def __cinit__(self, poll=None):
        self.common, self.poll = 1, poll

    def __dealloc__(self):
        sum_free(&self.whole)

    cdef void clear(self) noexcept:
        self.whole.width, self.common, self.rest = 0, 1, None

    cdef int add(self, a, b, int sign=1) except -1:
        """Add sign * a * b."""
        if not (self.add_in_place(a, b, sign) or self.add_in_place(b, a, sign)) and a and b:
            term = a * b if sign > 0 else -(a * b)
            self.rest = term if self.rest is None else self.rest + term
            self.work += WORK_IN_PYTHON
        if self.work > WORK_BETWEEN_POLLS and self.poll is not None:
            self.work = 0
            self.poll()
        return 0

    cdef bint add_in_place(self, short_factor, long_factor, int sign) except -1:
        cdef parts_t parts
        cdef int64_t denominator, factor, common, word
        cdef gmpy2.mpz_srcptr integer = over_a_word(long_factor, &denominator)
        if integer == NULL:
            return False
        if integer._mp_size == 0:
            return True
        if not short_parts(short_factor, &parts) or product_overflows(denominator, parts.denominator, &denominator):
            return False
        if parts.numerator == 0:
            return True
        factor = missing_factor(self.common, denominator)
        if product_overflows(self.common, factor, &common):
            return False
        if product_overflows(abs(parts.numerator), cython.cdiv(common, denominator), &word):
            return False
        if factor != 1:
            sum_scale(&self.whole, factor)
            self.common = common
        cdef bint is_negative = (sign < 0) ^ (parts.numerator < 0) ^ (integer._mp_size < 0)
        if sum_add(&self.whole, <uint64_t *>integer._mp_d, abs(integer._mp_size), word, is_negative):
            raise MemoryError
        self.work += WORK_OF_A_TERM + abs(integer._mp_size)
        return True

    cdef int add_products(self, entries, x) except -1:
        """Add entry * x[j], for each of the {j: entry}."""
        for j, entry in entries.items():
            self.add(entry, x[<Py_ssize_t>j])
        return 0

    cdef object value(self):
        """An integer, if no term had a denominator."""
        if sum_sign(&self.whole):
            whole = from_limbs(sum_limbs(&self.whole), self.whole.width, True)
            if self.common != 1:
                whole = mpq(whole, self.common)
            self.rest = whole if self.rest is None else whole + self.rest
        self.whole.width, self.common = 0, 1
        return ZERO if self.rest is None else self.rest

    cdef int sign(self) except -2:
        if self.rest is None:
            return sum_sign(&self.whole)
        return sign_of(self.value())

    cdef bint is_within(self, item, scale) except -1:
        """Whether the sum, over the scale, is within the item's `lower` and `upper`. This uses it up."""
        lower, upper = item.lower, item.upper
        if lower is not None:
            self.add(lower, scale, -1)
            if self.sign() < 0:
                return False
        if upper is None:
            return True
        if lower is not upper:
            if lower is not None:
                self.add(lower, scale)
            self.add(upper, scale, -1)
        return self.sign() <= 0


cdef inline int sign_of(value) except -2:
    cdef int64_t denominator
    cdef gmpy2.mpz_srcptr integer = over_a_word(value, &denominator)
    if integer != NULL:
        return (integer._mp_size > 0) - (integer._mp_size < 0)
    return 0 if not value else 1 if value > 0 else -1


def dot(entries, x, poll=None):
    """The sum of entry * x[j], over the {j: entry}. Whole mpq may give an mpz, which `/` would round."""
    cdef Sum total = Sum.__new__(Sum, poll)
    total.add_products(entries, x)
    return total.value()


def all_within(items, values, scale, poll=None):
    """Whether each value / scale is within the `lower` and `upper` of its item. None is no bound."""
    cdef Sum total = Sum(poll)
    cdef Py_ssize_t k
    if len(items) != len(values):
        raise ValueError("there must be one value for each item")
    for k in range(len(items)):
        total.clear()
        total.add(ONE, values[k])
        if not total.is_within(items[k], scale):
            return False
    return True


def all_satisfied(rows, x, scale, poll=None):
    """Whether x / scale keeps each row within its bounds."""
    cdef Sum activity = Sum(poll)
    for row in rows:
        activity.clear()
        activity.add_products(row.entries, x)
        if not activity.is_within(row, scale):
            return False
    return True


def least_sum(items, weights, poll=None):
    """The least weighted sum of values within the items' bounds, or None if there is no least."""
    cdef Sum total = Sum(poll)
    cdef Py_ssize_t k
    cdef int sign
    if len(items) != len(weights):
        raise ValueError("there must be one weight for each item")
    for k in range(len(items)):
        sign = sign_of(weights[k])
        if sign:
            bound = items[k].lower if sign > 0 else items[k].upper
            if bound is None:
                return None
            total.add(bound, weights[k])
    return total.value()


cdef struct link_t:  # One entry of a column.
    Py_ssize_t row
    Py_ssize_t earlier  # The column's link before this one, or 0.


@cython.final
cdef class ReducedCosts:
    """scale * costs - A^T multipliers, where A has these rows. Each is added up only when it is asked for."""

    cdef list costs, multipliers, entries
    cdef object scale
    cdef Sum total
    cdef link_t *links  # One for each of `entries`, from 1 on.
    cdef Py_ssize_t *last  # The last link of each column.

    def __cinit__(self, rows, costs, multipliers, scale, poll=None):
        cdef Py_ssize_t capacity = 0, i, j
        self.costs, self.multipliers, self.scale, self.total = list(costs), list(multipliers), scale, Sum(poll)
        if len(rows) != len(self.multipliers):
            raise ValueError("there must be one multiplier for each row")
        self.last = <Py_ssize_t *>allocate(len(self.costs), sizeof(Py_ssize_t))
        self.entries = [None]
        for i in range(len(rows)):
            if not self.multipliers[i]:
                continue
            for j, entry in rows[i].entries.items():
                if not 0 <= j < len(self.costs):
                    raise IndexError(f"there is no column {j}")
                self.links = <link_t *>reserve(self.links, &capacity, len(self.entries), sizeof(link_t))
                self.links[len(self.entries)] = link_t(i, self.last[j])
                self.last[j] = len(self.entries)
                self.entries.append(entry)

    def __dealloc__(self):
        free(self.links)
        free(self.last)

    cdef Sum of_column(self, Py_ssize_t j):
        cdef Py_ssize_t k = self.last[j]
        self.total.clear()
        self.total.add(self.costs[j], self.scale)
        while k:
            self.total.add(self.entries[k], self.multipliers[self.links[k].row], -1)
            k = self.links[k].earlier
        return self.total

    def values(self):
        return [self.of_column(j).value() for j in range(len(self.costs))]

    def least_sum(self, columns):
        """`least_sum(columns, self.values())`. At a bound of 0, which most are, the sign is enough."""
        cdef Sum reduced, least = Sum(self.total.poll)
        cdef Py_ssize_t j
        cdef int sign
        if len(columns) != len(self.costs):
            raise ValueError("there must be one cost for each column")
        for j in range(len(columns)):
            reduced = self.of_column(j)
            sign = reduced.sign()
            if sign:
                bound = columns[j].lower if sign > 0 else columns[j].upper
                if bound is None:
                    return None
                if bound:
                    least.add(bound, reduced.value())
        return least.value()
