# cython: wraparound=False
"""The innermost loops over a program's exact numbers."""

from cpython cimport array

import array

from gmpy2 import lcm

include "blocks.pxi"
include "numbers.pxi"
include "sums.pxi"

cdef object ZERO = mpz(0), ONE = mpz(1), RATIONAL_ZERO = mpq(0)
cdef int64_t EXACT_IN_A_DOUBLE = 1LL << 53


cdef inline double as_double(value) except? -1:
    """The nearest double. One division of two exact doubles gives that."""
    cdef parts_t parts
    if short_parts(value, &parts) and max(abs(parts.numerator), parts.denominator) < EXACT_IN_A_DOUBLE:
        return <double>parts.numerator / <double>parts.denominator
    return float(value)


def doubles(items, str field, double for_none):
    """The nearest doubles to a field of the items, as an array. OverflowError if a value is beyond them."""
    cdef array.array result = array.clone(array.array("d"), len(items), zero=False)
    cdef Py_ssize_t k
    for k in range(len(result)):
        value = getattr(items[k], field)
        result.data.as_doubles[k] = for_none if value is None else as_double(value)
    return result


def row_major(list rows):
    """For rows of {column: entry}, three arrays: where each row starts, the columns, and the doubles."""
    cdef Py_ssize_t count = sum(map(len, rows)), i, k = 0
    if count >> 31:
        raise OverflowError("too many entries")
    cdef array.array starts = array.clone(array.array("i"), len(rows) + 1, zero=True)
    cdef array.array columns = array.clone(array.array("i"), count, zero=False)
    cdef array.array entries = array.clone(array.array("d"), count, zero=False)
    for i in range(len(rows)):
        for column, entry in rows[i].items():
            columns.data.as_ints[k] = column
            entries.data.as_doubles[k] = as_double(entry)
            k += 1
        starts.data.as_ints[i + 1] = k
    return starts, columns, entries


def integer_row(entries):
    """The {column: rational} times their least common denominator; and that denominator."""
    cdef dict row = dict(entries)
    cdef int64_t common = short_denominator(row.values())
    if not common:
        integers, long_common = to_integers(row.values())
        return dict(zip(row, integers)), long_common
    return {j: times_common(entry, common) for j, entry in row.items()}, common


def to_integers(values):
    """Rationals as integers over their least common denominator; and that denominator."""
    cdef list numerators = [], denominators = []
    cdef Py_ssize_t k
    values = list(values)
    cdef int64_t short_common = short_denominator(values)
    if short_common:
        return [mpz(times_common(value, short_common)) if value else ZERO for value in values], mpz(short_common)
    common = previous = ONE
    for value in values:
        if not value:
            numerators.append(ZERO)
            denominators.append(ONE)
            continue
        denominator = value.denominator
        numerators.append(value.numerator)
        denominators.append(denominator)
        if denominator != ONE and denominator != previous:
            previous = denominator
            if common % denominator:  # Far cheaper than the gcd that it usually saves.
                common = lcm(common, denominator)
    if common is ONE:
        return [value if type(value) is mpz else mpz(value) for value in numerators], common
    previous, cofactor = common, ONE
    for k in range(len(numerators)):
        if numerators[k] is not ZERO:
            if denominators[k] != previous:
                previous, cofactor = denominators[k], common // denominators[k]
            numerators[k] *= cofactor
    return numerators, common


cpdef resting_value(lower, upper, bint at_upper):
    """The value of a nonbasic variable: at the preferred bound, or the other, or zero."""
    if upper is not None and (at_upper or lower is None):
        return upper
    return RATIONAL_ZERO if lower is None else lower


def resting_values(items, guess, Py_ssize_t first):
    """The `resting_value` of each item, or zero if the guess has it basic. Item k is the variable first + k."""
    cdef list values = [RATIONAL_ZERO] * len(items)
    cdef Py_ssize_t k
    for variable, at_upper in guess.items():
        k = <Py_ssize_t>variable - first
        if 0 <= k < len(values):
            item = items[k]
            values[k] = resting_value(item.lower, item.upper, at_upper)
    return values


def any_crossed(items):
    """Whether some item's lower bound exceeds its upper bound."""
    for item in items:
        lower, upper = item.lower, item.upper
        if lower is not None and upper is not None and lower is not upper and lower > upper:
            return True
    return False


def with_two_bounds(items):
    """The places of the items that have two different bounds."""
    cdef list places = []
    for k, item in enumerate(items):
        lower, upper = item.lower, item.upper
        if lower is not None and upper is not None and lower is not upper and lower != upper:
            places.append(k)
    return places


def beyond(items, size):
    """The items with a bound of at least this size, of either sign. The size is at least 2^63."""
    cdef list found = []
    for item in items:
        if is_beyond(item.lower, size) or is_beyond(item.upper, size):
            found.append(item)
    return found


cdef inline bint is_beyond(bound, size) except -1:
    cdef parts_t parts
    return bound is not None and not short_parts(bound, &parts) and not -size < bound < size
