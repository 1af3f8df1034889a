# The Python side of pulse.h and wide.h, included by each kernel that uses them.

import sys
from array import array

from libc.stdint cimport int64_t, uint64_t
from cpython.exc cimport PyErr_CheckSignals

cdef extern from "pulse.h":
    enum:
        STOPPED
        OUT_OF_MEMORY

    ctypedef struct pulse:
        int (*poll)(void *context) noexcept nogil
        void *context
        int64_t work
        int state


cdef class Pulse:
    """Calls `poll` now and then while a kernel runs. What that raises, or Ctrl-C, ends the kernel."""

    cdef pulse c
    cdef object poll, error

    def __cinit__(self, poll):
        self.poll = poll
        self.c.poll = call_poll
        self.c.context = <void *>self

    cdef finish(self):
        if self.c.state == STOPPED:
            raise self.error
        if self.c.state == OUT_OF_MEMORY:
            raise MemoryError


cdef int call_poll(void *context) noexcept nogil:
    with gil:
        try:
            PyErr_CheckSignals()
            if (<Pulse>context).poll is not None:
                (<Pulse>context).poll()
        except BaseException as error:
            (<Pulse>context).error = error
            return 1
        return 0


cdef object as_limbs(list numbers, Py_ssize_t width):
    """The integers as an array of `width` limbs each. One that does not fit raises OverflowError."""
    limbs = array("Q", b"".join([number.to_bytes(8 * width, "little", signed=True) for number in numbers]))
    if sys.byteorder == "big":
        limbs.byteswap()
    return limbs
