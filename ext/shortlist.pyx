# cython: boundscheck=False, wraparound=False, cdivision=True
"""Which variables a pivot rule might choose, by floating bounds that hold however a machine rounds.

A shortlist always holds the variable that the exact rule chooses. So rounding can make a list longer, and
can never change a pivot. The rules are in exactlp/lp/simplex/dual_rule.py.
"""

from cpython cimport array
from libc.math cimport INFINITY, exp2, fabs, ldexp, log2
from libc.stdint cimport int64_t
from libc.stdlib cimport free
from libc.string cimport memcpy

include "blocks.pxi"

cdef enum:
    LANES = 8  # So many rows form a block, and are summed side by side. It keeps only the columns that it uses.

cdef struct strip_t:  # One column of a block.
    double entries[LANES]
    Py_ssize_t column

# Entries and bounds are below 2^MOST_BITS, so that no scaled entry underflows.
MOST_BITS = 900
cdef double HUGE = 2.0 ** 600  # With a larger coordinate, sums might overflow, and nothing is ruled out.
cdef double TINY = 2.0 ** -800  # More than all that underflow can take from a sum.
cdef double ROUNDOFF = 2.0 ** -52
cdef double EXPONENT_BIAS = 1023
cdef double POINT_ERROR = 2.0 ** -46  # Relative, of a coordinate and the entry that multiplies it.
cdef double SCREEN_LIMIT = 2.0 ** 62  # As in screen.pyx.
cdef double SAG = 0.0862  # `rough_log2` is at most this far below the logarithm, and never above it.
cdef double LOG_ERROR = 2.0 ** -48  # Relative, of a logarithm that counts as at least LEAST_LOG.
cdef double LEAST_LOG = 2.0 ** 14
cdef double NEAREST = 2.0 ** -16  # Of two logarithms: a difference of nearer numbers would round by more.
cdef double SLOP = 1e-7  # More than the truncation in `rough_log2`, or the rounding of a logarithm below 2^24.

cdef struct variable_t:
    double lower, norm  # The bound, and the sum of |entries|. They and the entries are times 2^-exponent.
    double size
    int exponent
    bint is_watched  # It has a bound, and is basic.
    bint is_screened, may_be_screened, is_bound_whole
    Py_ssize_t first_strip

cdef struct range_t:  # Limits on a logarithm. Both are minus infinity for a zero, and only then.
    double low, high

cdef struct suspect_t:
    Py_ssize_t variable
    double highest


cdef const double *doubles(array.array values, Py_ssize_t length) except? NULL:
    if values is None or values.ob_descr.typecode != b"d" or len(values) != length:
        raise ValueError(f"expected an array of {length} doubles")
    return values.data.as_doubles


cdef inline double rough_log2(double value) noexcept:
    """As in exactlp/lp/simplex/pivoting.py. It equals a positive double's bits, read in fixed point."""
    cdef int64_t bits
    memcpy(&bits, &value, sizeof(bits))
    return bits * ROUNDOFF - EXPONENT_BIAS


cdef inline void rank_between(
    const variable_t *variable, double low, double high, double largest, double *lowest, double *highest
) noexcept:
    """Limits on the rank of a violation between `low` and `high`, whichever way Basis.violations measures it.

    The screen rounds the point down to 62 bits and the bound up to an integer. Past it, a quotient's
    `rough_log2` is that of its numerator less that of its denominator, and either may be a fraction.
    """
    cdef double grain = 0, below = 0, above = 0
    if variable.may_be_screened and largest < 2 * SCREEN_LIMIT:
        grain = 4 * variable.norm * (largest + 1) / SCREEN_LIMIT
    if not variable.is_bound_whole:
        below, above = 2 * SAG, 3 * SAG
        if variable.may_be_screened:
            high += ldexp(1, -variable.exponent)
    elif not (variable.is_screened and largest < SCREEN_LIMIT / 4 and low > 2 * grain):
        below, above = SAG, 2 * SAG
    cdef double offset = variable.exponent - variable.size
    lowest[0] = rough_log2(low - grain) + offset - below if low > grain + TINY else -INFINITY
    highest[0] = rough_log2(high + grain + TINY) + offset + above


cdef inline range_t widened(double low, double high) noexcept:
    """With room for the rounding of the few steps that gave these limits."""
    if high == -INFINITY:
        return range_t(low, high)
    return range_t(low - (fabs(low) + LEAST_LOG) * LOG_ERROR, high + (fabs(high) + LEAST_LOG) * LOG_ERROR)


cdef inline double log_sum(double a, double b) noexcept:
    """log2(2^a + 2^b), where b is finite."""
    return max(a, b) + log2(1 + exp2(-fabs(a - b)))


cdef inline double log_less(double a, double b) noexcept:
    """log2(2^a - 2^b), where a > b + NEAREST."""
    return a + log2(1 - exp2(b - a))


cdef class Shortlists:
    """Variables that are integer sums of `width` columns. Each has a lower bound or none, and no upper one.

    The first `width` variables must be the columns. They start nonbasic, each in the slot with its number.
    """

    cdef strip_t *strips
    cdef variable_t *variables
    cdef suspect_t *suspects
    cdef Py_ssize_t *strip_of  # For each column, its latest strip.
    cdef Py_ssize_t *nonbasic
    cdef bint *is_free
    cdef range_t *prices  # By slot.
    cdef readonly bint has_prices
    cdef Py_ssize_t width, height, strip_count, strip_capacity, variable_capacity, suspect_capacity

    def __cinit__(self, Py_ssize_t width):
        if width < 0:
            raise ValueError("the width must not be negative")
        self.strip_of = <Py_ssize_t *>allocate(width, sizeof(Py_ssize_t))
        self.nonbasic = <Py_ssize_t *>allocate(width, sizeof(Py_ssize_t))
        self.is_free = <bint *>allocate(width, sizeof(bint))
        self.prices = <range_t *>allocate(width, sizeof(range_t))
        self.width = width
        for j in range(width):
            self.strip_of[j], self.nonbasic[j] = -1, j

    def __dealloc__(self):
        free(self.strips)
        free(self.variables)
        free(self.suspects)
        free(self.strip_of)
        free(self.nonbasic)
        free(self.is_free)
        free(self.prices)

    def add(self, dict entries not None, lower, double size):
        """Append a variable. `size` is the `rough_log2` of its largest entry. Only a column may be free."""
        cdef Py_ssize_t v = self.height, column, lane = v % LANES
        cdef bint is_column = v < self.width
        if not 0 <= size <= MOST_BITS or (lower is None and not is_column):
            raise ValueError("a row needs a bound, and entries that doubles can hold")
        self.variables = <variable_t *>reserve(self.variables, &self.variable_capacity, v, sizeof(variable_t))
        self.suspects = <suspect_t *>reserve(self.suspects, &self.suspect_capacity, v, sizeof(suspect_t))
        cdef variable_t *variable = &self.variables[v]
        variable.first_strip = self.variables[v - 1].first_strip if lane else self.strip_count
        variable.size, variable.exponent = size, <int>size
        cdef double value, norm = 0, bound = lower or 0, unit = ldexp(1, -variable.exponent)
        for column, value in entries.items():
            self.strip(column, variable.first_strip).entries[lane] = value * unit
            norm += fabs(value)
        variable.lower, variable.norm = bound * unit, norm * unit
        variable.is_bound_whole = lower is None or lower.denominator == 1
        variable.is_screened = not is_column and max(norm, fabs(bound)) < SCREEN_LIMIT / 2
        variable.may_be_screened = not is_column and max(norm, fabs(bound)) < SCREEN_LIMIT * 2
        variable.is_watched = not is_column
        if is_column:
            self.is_free[v] = lower is None
        self.height += 1

    cdef strip_t *strip(self, Py_ssize_t column, Py_ssize_t first) except NULL:
        """The column's strip among those from `first` on, which is added if there is none."""
        cdef Py_ssize_t count = self.strip_count, lane
        if not 0 <= column < self.width:
            raise IndexError(column)
        if self.strip_of[column] < first:
            self.strips = <strip_t *>reserve(self.strips, &self.strip_capacity, count, sizeof(strip_t))
            self.strips[count].column = column
            for lane in range(LANES):
                self.strips[count].entries[lane] = 0
            self.strip_of[column] = count
            self.strip_count += 1
        return &self.strips[self.strip_of[column]]

    cdef inline bint has_no_bound(self, Py_ssize_t v) noexcept:
        return v < self.width and self.is_free[v]

    def set_prices(self, array.array logarithms):
        """The prices by slot, none of them negative. None forgets them."""
        self.has_prices = False
        if logarithms is None:
            return
        cdef const double *price = doubles(logarithms, self.width)
        for slot in range(self.width):
            self.prices[slot] = widened(price[slot], price[slot])
        self.has_prices = True

    def is_priced(self, Py_ssize_t slot):
        """Whether the slot's price is not zero."""
        if not (self.has_prices and 0 <= slot < self.width):
            raise IndexError("there is no such price")
        return self.prices[slot].high > -INFINITY

    def exchange(self, Py_ssize_t slot, Py_ssize_t variable, array.array rates, array.array signs):
        """Make a variable nonbasic at its bound, and the one that had the slot basic.

        The arrays give by slot the logarithms and signs of the rates at which the variable grows.
        """
        if not (0 <= slot < self.width <= self.height and 0 <= variable < self.height):
            raise IndexError("there is no such slot or variable")
        if self.has_prices and self.is_priced(slot):
            self.has_prices = self.reprice(slot, doubles(rates, self.width), doubles(signs, self.width))
        self.variables[self.nonbasic[slot]].is_watched = not self.has_no_bound(self.nonbasic[slot])
        self.variables[variable].is_watched = False
        self.nonbasic[slot] = variable

    cdef bint reprice(self, Py_ssize_t pivot, const double *rate, const double *sign) noexcept:
        """Take from each price its rate times the pivot's ratio. False if one may no longer be positive."""
        cdef range_t own = self.prices[pivot], pivot_rate = widened(rate[pivot], rate[pivot]), change, price
        cdef range_t ratio = widened(own.low - pivot_rate.high, own.high - pivot_rate.low)
        cdef Py_ssize_t slot
        for slot in range(self.width):
            if slot == pivot or sign[slot] == 0:
                continue
            price, change = self.prices[slot], widened(rate[slot], rate[slot])
            change = widened(ratio.low + change.low, ratio.high + change.high)
            if sign[slot] < 0:
                self.prices[slot] = widened(log_sum(price.low, change.low), log_sum(price.high, change.high))
            elif price.low > change.high + NEAREST:
                self.prices[slot] = widened(log_less(price.low, change.high), log_less(price.high, change.low))
            else:
                return False
        self.prices[pivot] = ratio
        return sign[pivot] > 0

    def violated(self, array.array point, bint worst_only):
        """The variables that may be below their bounds, or only those whose violation may rank first.

        With them comes whether one of them surely is below. The coordinates may be off by 2^-47 of their size.
        """
        cdef const double *x = doubles(point, self.width)
        cdef Py_ssize_t j, k, v, block, lane, start, stop, count = 0
        cdef double largest = 0
        for j in range(self.width):
            if not fabs(x[j]) < HUGE:
                return [v for v in range(self.height) if self.variables[v].is_watched], False
            largest = max(largest, fabs(x[j]))
        cdef double share = POINT_ERROR + self.width * ROUNDOFF
        cdef double sums[LANES]
        cdef double spans[LANES]
        cdef double term, move, error, lowest, highest, best = -INFINITY
        cdef variable_t *variable
        for block in range((self.height + LANES - 1) // LANES):
            v = block * LANES
            stop = self.variables[v + LANES].first_strip if v + LANES < self.height else self.strip_count
            start = self.variables[v].first_strip
            for lane in range(LANES):  # Each row's activity at x, and the sum of its terms' sizes.
                sums[lane] = spans[lane] = 0
            for k in range(start, stop):
                for lane in range(LANES):
                    term = self.strips[k].entries[lane] * x[self.strips[k].column]
                    sums[lane] += term
                    spans[lane] += fabs(term)
            for lane in range(min(LANES, self.height - v)):
                variable = &self.variables[v + lane]
                move = variable.lower - sums[lane]
                error = (spans[lane] + fabs(variable.lower)) * share + TINY
                if move + error > 0 and variable.is_watched:
                    rank_between(variable, move - error, move + error, largest, &lowest, &highest)
                    best = max(best, lowest)
                    self.suspects[count].variable, self.suspects[count].highest = v + lane, highest
                    count += 1
        cdef double cutoff = best - SLOP if worst_only else -INFINITY
        found = [self.suspects[k].variable for k in range(count) if self.suspects[k].highest >= cutoff]
        return found, best > -INFINITY

    def entering_slots(self, array.array rates, array.array signs, bint best_only):
        """The slots whose variable can enter to raise the leaving one, and whose ratio of price to rate may be the least.

        The arrays are as for `exchange`. Where some prices are zero, the list has only such slots, and with
        `best_only` those that may win the tie.
        """
        cdef const double *rate = doubles(rates, self.width)
        cdef const double *sign = doubles(signs, self.width)
        cdef Py_ssize_t slot, k, count = 0
        cdef double least = INFINITY, best = -INFINITY
        if self.height < self.width or not self.has_prices:
            raise ValueError("the columns and their prices must come first")
        for slot in range(self.width):
            if sign[slot] > 0 or (sign[slot] < 0 and self.has_no_bound(self.nonbasic[slot])):
                self.suspects[count].variable = slot
                self.suspects[count].highest = rate[slot] + self.variables[self.nonbasic[slot]].size
                least = min(least, self.prices[slot].high - rate[slot])
                if self.prices[slot].high == -INFINITY:
                    best = max(best, self.suspects[count].highest)
                count += 1
        cdef double cutoff = best - SAG - SLOP if best_only else -INFINITY
        found = []
        for k in range(count):
            slot = self.suspects[k].variable
            if self.prices[slot].low - rate[slot] <= least + SLOP and self.suspects[k].highest >= cutoff:
                found.append(slot)
        return found
