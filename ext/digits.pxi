# Integers as digits in a prime base below 2^50, least first. Included by lifting.pyx.

cdef extern from "modular_lu.h" nogil:
    ctypedef unsigned long long wide_t


cdef inline Py_ssize_t significant(const uint64_t *digits, Py_ssize_t length) noexcept:
    """The length without the leading zeros."""
    while length and not digits[length - 1]:
        length -= 1
    return length


cdef void multiply_digits(
    uint64_t *product, const uint64_t *a, Py_ssize_t length, const uint64_t *b, Py_ssize_t b_length, uint64_t prime
) noexcept:
    """The first `length` digits of a * b. There are fewer than 2^28, so a column's sum fits 128 bits."""
    cdef wide_t total = 0, carry
    cdef Py_ssize_t t, k
    for t in range(length):
        for k in range(min(t + 1, b_length)):
            total += <wide_t>b[k] * a[t - k]
        carry = total // prime
        product[t] = <uint64_t>(total - carry * prime)
        total = carry


cdef least_residue(uint64_t *digits, Py_ssize_t length, uint64_t prime):
    """The integer with these digits or, if its first digit is past half, that minus prime^length."""
    cdef Py_ssize_t t
    cdef bint is_negative = length and digits[length - 1] > prime // 2
    if is_negative:
        for t in range(length):
            digits[t] = prime - 1 - digits[t]
    return assemble(digits, length, prime, is_negative)


cdef assemble(const uint64_t *digits, Py_ssize_t length, uint64_t prime, bint inverted):
    """The integer n with these digits, by Horner's rule; or if `inverted`, -1 - n."""
    length = significant(digits, length)
    if length <= 1:
        return mpz(<int64_t>(digits[0] if length else 0) ^ -<int64_t>inverted)
    cdef uint64_t *limbs = <uint64_t *>allocate(length, sizeof(uint64_t))
    cdef Py_ssize_t used = 0, t, k
    cdef uint64_t carry
    cdef wide_t product
    for t in range(length - 1, -1, -1):
        carry = digits[t]
        for k in range(used):
            product = <wide_t>limbs[k] * prime + carry
            limbs[k], carry = <uint64_t>product, <uint64_t>(product >> 64)
        if carry:
            limbs[used] = carry
            used += 1
    try:
        value = from_limbs(limbs, used, False)
    finally:
        free(limbs)
    return ~value if inverted else value
