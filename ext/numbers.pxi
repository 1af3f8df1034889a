# gmpy2's numbers, read in place. Asking Python for a numerator costs more than most uses of it.

cimport cython
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.object cimport PyObject
from libc.stdint cimport INT64_MAX, INT64_MIN, int64_t, uint64_t

from gmpy2 import mpq, mpz

cdef extern from *:
    bint product_overflows "__builtin_mul_overflow"(int64_t a, int64_t b, int64_t *product)

# The layouts of gmp.h and gmpy2.h. They are repeated here, so that building needs neither.
cdef struct integer_t:
    int allocated
    int signed_size  # The number of limbs, with the integer's sign.
    const uint64_t *limbs

cdef struct number_t:
    PyObject head
    integer_t numerator
    integer_t denominator  # Only an mpq has one.

cdef struct parts_t:
    int64_t numerator, denominator


cdef bint has_the_known_layout():
    whole, fraction = mpz(-(3 << 64) - 5), mpq((7 << 128) + 1, 1 << 64)
    if object.__sizeof__(whole) < sizeof(PyObject) + sizeof(integer_t):
        return False
    if object.__sizeof__(fraction) < sizeof(number_t):
        return False
    cdef integer_t *a = &(<number_t *><PyObject *>whole).numerator
    cdef integer_t *b = &(<number_t *><PyObject *>fraction).numerator
    cdef integer_t *c = &(<number_t *><PyObject *>fraction).denominator
    if a.signed_size != -2 or b.signed_size != 3 or c.signed_size != 2:
        return False
    return (a.limbs[0], a.limbs[1], b.limbs[0], b.limbs[2], c.limbs[0], c.limbs[1]) == (5, 3, 1, 7, 0, 1)


# Under any other layout no number has these types, so each takes the general path through Python.
cdef object READABLE_MPZ = mpz if has_the_known_layout() else None
cdef object READABLE_MPQ = mpq if has_the_known_layout() else None


cdef inline bint as_word(const integer_t *integer, int64_t *word) noexcept:
    """Whether the integer is below 2^63 in size; and if so, its value."""
    if integer.signed_size == 0:
        word[0] = 0
        return True
    if abs(integer.signed_size) > 1 or integer.limbs[0] > <uint64_t>INT64_MAX:
        return False
    word[0] = integer.signed_size * <int64_t>integer.limbs[0]
    return True


cdef inline const integer_t *over_a_word(value, int64_t *denominator) noexcept:
    """The numerator of an mpz, or of an mpq with a denominator below 2^63, which is given too. Else NULL."""
    cdef number_t *number = <number_t *><PyObject *>value
    if type(value) is READABLE_MPZ:
        denominator[0] = 1
        return &number.numerator
    if type(value) is READABLE_MPQ and as_word(&number.denominator, denominator):
        return &number.numerator
    return NULL


cdef inline bint short_parts(value, parts_t *parts) except -1:
    """Whether the value is a rational with both parts below 2^63 in size; and if so, those parts."""
    cdef int overflow = 0
    cdef const integer_t *numerator = over_a_word(value, &parts.denominator)
    if numerator != NULL:
        return as_word(numerator, &parts.numerator)
    if type(value) is not int:
        return False
    parts.numerator, parts.denominator = PyLong_AsLongLongAndOverflow(value, &overflow), 1
    return not overflow and parts.numerator != INT64_MIN


cdef inline int64_t missing_factor(int64_t common, int64_t denominator) noexcept:
    """What `common` must be multiplied by, to become a multiple of the denominator. Both are positive."""
    cdef uint64_t a = common, b = denominator
    if b == 1 or a == b:
        return 1
    while b:
        a, b = b, cython.cmod(a, b)
    return cython.cdiv(<uint64_t>denominator, a)


cdef int64_t short_denominator(values) except -1:
    """The least common denominator of rationals, if it and each value times it are below 2^63; else 0."""
    cdef parts_t parts
    cdef int64_t common = 1, largest = 0, factor, scaled
    for value in values:
        if not short_parts(value, &parts):
            return 0
        factor = missing_factor(common, parts.denominator)
        if product_overflows(common, factor, &common) or product_overflows(largest, factor, &largest):
            return 0
        if product_overflows(abs(parts.numerator), cython.cdiv(common, parts.denominator), &scaled):
            return 0
        largest = max(largest, scaled)
    return common


cdef inline int64_t times_common(value, int64_t common) except? -1:
    """One of the values whose `short_denominator` is `common`, times that."""
    cdef parts_t parts
    if not short_parts(value, &parts):
        raise ValueError("the value is not short")
    return parts.numerator * cython.cdiv(common, parts.denominator)
