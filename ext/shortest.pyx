# cython: boundscheck=False, wraparound=False
"""The most violated entry sequences, as shortest paths over (position, K so far, O so far).

The sums are Python numbers, so they are exact at any size and in any ordered field.
"""

from cpython.exc cimport PyErr_CheckSignals

cdef enum:
    K_USER = 1
    O_USER = 2


def least_sequences(list gain, list loss, list k_end, list o_end, Py_ssize_t most_o):
    """For each final (K, O) with O <= most_o whose least slack is at most 0: that slack, and its word."""
    cdef Py_ssize_t n = len(gain), i, k, o, at
    if not (len(loss) == n and len(k_end) == len(o_end) == n + 1 and 0 <= most_o <= n):
        raise ValueError("the tables do not fit the number of players")
    for i in range(n):
        if len(gain[i]) <= i or len(loss[i]) <= i:
            raise ValueError("the tables do not fit the number of players")
    cdef Py_ssize_t width = most_o + 1, layer = (n + 1) * width
    cdef list least = [None] * layer
    cdef bytearray moves = bytearray(n * layer)
    cdef unsigned char* move = moves
    least[0] = 0
    for i in range(n):
        PyErr_CheckSignals()
        # Downwards, so that each state is read before this position overwrites it.
        for k in range(i, -1, -1):
            step = loss[i][k]
            for o in range(min(i, most_o - 1), -1, -1):
                at = k * width + o
                value = least[at] - step
                if least[at + 1] is None or value < least[at + 1]:
                    least[at + 1] = value
                    move[i * layer + at + 1] |= O_USER
            step = gain[i][k]
            for o in range(min(i + 1, most_o) + 1):
                at = k * width + o
                value = least[at] + step
                if least[at + width] is None or value < least[at + width]:
                    least[at + width] = value
                    move[i * layer + at + width] |= K_USER
    found = []
    for k in range(n + 1):
        for o in range(width):
            value = least[k * width + o] + k_end[k] + o_end[o]
            if value <= 0:
                found.append((value, _word(move, n, layer, width, k * width + o)))
    return found


cdef str _word(const unsigned char* move, Py_ssize_t n, Py_ssize_t layer, Py_ssize_t width, Py_ssize_t at):
    cdef bytearray word = bytearray(n)
    cdef const char* letters = b"-KOB"
    cdef Py_ssize_t i
    cdef int in_k, in_o
    for i in range(n - 1, -1, -1):
        in_k = move[i * layer + at] & K_USER
        at -= width if in_k else 0
        in_o = move[i * layer + at] & O_USER
        at -= 1 if in_o else 0
        word[i] = letters[in_k | in_o]
    return word.decode()
