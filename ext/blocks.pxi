# Blocks of C memory, and the integers that they hold. Included by each kernel that needs them.

from libc.stdint cimport uint64_t
from libc.stdlib cimport calloc, realloc

from gmpy2 import mpz

cdef object mpz_from_bytes = mpz.from_bytes


cdef inline void *allocate(size_t count, size_t size) except NULL:
    """Zeroed room for so many items, which may be none."""
    cdef void *block = calloc(count + 1, size)
    if not block:
        raise MemoryError
    return block


cdef inline void *reserve(void *block, Py_ssize_t *capacity, Py_ssize_t count, size_t size) except NULL:
    """The block, grown if need be to hold more than `count` items."""
    if count >= capacity[0]:
        block = realloc(block, (2 * count + 16) * size)
        if not block:
            raise MemoryError
        capacity[0] = 2 * count + 16
    return block


cdef inline object from_limbs(uint64_t *limbs, Py_ssize_t count, bint is_signed):
    """The mpz with these limbs, least first. They are used up."""
    cdef unsigned char *octets = <unsigned char *>limbs
    cdef Py_ssize_t k, place
    cdef uint64_t limb
    for k in range(count):  # Little-endian, whatever the machine.
        limb = limbs[k]
        for place in range(8):
            octets[8 * k + place] = <unsigned char>(limb >> 8 * place)
    if is_signed and count and octets[8 * count - 1] >> 7:
        return mpz_from_bytes(octets[: 8 * count], "little", signed=True)
    return mpz_from_bytes(octets[: 8 * count], "little")
