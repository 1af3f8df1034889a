# gmpy2's numbers, read in place. Asking Python for a numerator costs more than most uses of it.
# The declarations are those that gmpy2 ships. No function of GMP is called, so nothing has to be linked.

cimport cython
cimport gmpy2
from cpython.long cimport PyLong_AsLongLongAndOverflow
from libc.stdint cimport INT64_MAX, INT64_MIN, int64_t, uint64_t

from gmpy2 import mpq, mpz

cdef extern from "gmp.h":
    """
    _Static_assert(GMP_NUMB_BITS == 64, "the kernels need GMP's limbs to have 64 bits");
    """
    bint product_overflows "__builtin_mul_overflow"(int64_t a, int64_t b, int64_t *product)

cdef struct parts_t:
    int64_t numerator, denominator


cdef inline bint as_word(gmpy2.mpz_srcptr integer, int64_t *word) noexcept:
    """Whether the integer is below 2^63 in size; and if so, its value."""
    if integer._mp_size == 0:  # This is the number of limbs, with the integer's sign.
        word[0] = 0
        return True
    if abs(integer._mp_size) > 1 or <uint64_t>integer._mp_d[0] > <uint64_t>INT64_MAX:
        return False
    word[0] = integer._mp_size * <int64_t>integer._mp_d[0]
    return True


cdef inline gmpy2.mpz_srcptr over_a_word(value, int64_t *denominator) noexcept:
    """The numerator of an mpz, or of an mpq with a denominator below 2^63, which is given too. Else NULL."""
    if type(value) is gmpy2.mpz:
        denominator[0] = 1
        return (<gmpy2.mpz>value).z
    if type(value) is gmpy2.mpq and as_word(&(<gmpy2.mpq>value).q[0]._mp_den, denominator):
        return &(<gmpy2.mpq>value).q[0]._mp_num
    return NULL


cdef inline bint short_parts(value, parts_t *parts) except -1:
    """Whether the value is a rational with both parts below 2^63 in size; and if so, those parts."""
    cdef int overflow = 0
    cdef gmpy2.mpz_srcptr numerator = over_a_word(value, &parts.denominator)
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
