# A text's lines and words, with no string made of one until it is asked for. Included by reading.pyx.

from cpython.unicode cimport PyUnicode_AsUTF8AndSize, PyUnicode_DecodeUTF8
from libc.string cimport memchr, memcmp, memcpy

cdef extern from "Python.h":
    PyObject *new_text "PyUnicode_New"(Py_ssize_t size, Py_UCS4 highest) except NULL
    void *letters_of "PyUnicode_DATA"(PyObject *text)
    int shorten "PyUnicode_Resize"(PyObject **text, Py_ssize_t length) except -1

cdef enum:
    MOST_WORDS = 5
    LINES_A_POLL = 4096
    MOST_SLOTS = 1 << 16
    TAIL_BYTES = 8

cdef struct word_t:
    const unsigned char *start
    Py_ssize_t length
    uint64_t tail  # Its last bytes, which as a rule are all of them.


cdef inline bint is_same(const word_t *a, const word_t *b) noexcept:
    cdef Py_ssize_t k
    if a.tail != b.tail or a.length != b.length:
        return False
    for k in range(a.length - TAIL_BYTES):
        if a.start[k] != b.start[k]:
            return False
    return True


cdef inline str decoded(const unsigned char *start, Py_ssize_t length):
    return PyUnicode_DecodeUTF8(<const char *>start, length, NULL)


def with_line_feeds(str text not None):
    """The text with LF for each CR LF, and for each CR on its own. `replace` takes five times as long."""
    cdef Py_ssize_t size, length = 0
    cdef const char *at = PyUnicode_AsUTF8AndSize(text, &size)
    cdef const char *last = at + size
    cdef const char *found
    if not text.isascii():
        return text.replace("\r\n", "\n").replace("\r", "\n")
    cdef PyObject *result = new_text(size, 127)
    cdef char *letters = <char *>letters_of(result)
    while (found := <const char *>memchr(at, c"\r", last - at)) != NULL:
        memcpy(letters + length, at, found - at)
        length += found - at + 1
        letters[length - 1] = c"\n"
        at = found + 1 + (found[1] == c"\n")
    memcpy(letters + length, at, last - at)
    try:
        shorten(&result, length + (last - at))
        return <object>result
    finally:
        Py_XDECREF(result)


cdef class Lines:
    """Iterates as `text.split("\\n")` does. `number` counts the lines so far, and `poll` is called now and then."""

    cdef str text  # It owns the bytes that are read, which end in a NUL.
    cdef const unsigned char *last
    cdef const unsigned char *start  # Of the next line; NULL if there is none.
    cdef const unsigned char *end  # Of that line, once it has been looked at.
    cdef word_t words[MOST_WORDS]
    cdef object poll
    cdef readonly Py_ssize_t number

    def __cinit__(self, str text not None, poll, *_):
        cdef Py_ssize_t size
        self.start = <const unsigned char *>PyUnicode_AsUTF8AndSize(text, &size)
        self.text, self.last, self.poll = text, self.start + size, poll

    def __iter__(self):
        return self

    def __next__(self):
        if self.start == NULL:
            raise StopIteration
        self.end = <const unsigned char *>memchr(self.start, c"\n", self.last - self.start)
        if self.end == NULL:
            self.end = self.last
        line = decoded(self.start, self.end - self.start)
        self.advance()
        return line

    @cython.final
    cdef int advance(self) except -1:
        self.start = self.end + 1
        if self.end == self.last:
            self.start = NULL
        self.number += 1
        if self.number % LINES_A_POLL == 0:
            self.poll()
        return 0

    @cython.final
    cdef int look(self) except -1:
        """Find the words of the next line, and count them.

        The count is 0 unless the line begins with a space, has few words, and only spaces and tabs between them.
        """
        cdef const unsigned char *at = self.start
        cdef const unsigned char *first
        cdef unsigned char bits = 0
        cdef uint64_t tail
        cdef int count = 0
        if at == NULL or at[0] != c" ":
            return 0
        while True:
            while at[0] == c" " or at[0] == c"\t":
                at += 1
            if at[0] < c" " or count == MOST_WORDS:
                break
            first, tail = at, 0
            while at[0] > c" ":
                tail = tail << 8 | at[0]
                bits |= at[0]
                at += 1
            self.words[count] = word_t(first, at - first, tail)
            count += 1
        self.end = at
        if at[0] != c"\n" or (bits >> 7 and self.hides_a_space(count)):
            return 0
        return count

    cdef bint hides_a_space(self, int count) except -1:
        """Whether a word has one of the spaces beyond ASCII in it."""
        cdef int k
        for k in range(count):
            word = self.field(k)
            if word.split() != [word]:
                return True
        return False

    @cython.final
    cdef inline str field(self, int k):
        return decoded(self.words[k].start, self.words[k].length)

    @cython.final
    cdef inline bint field_is(self, int k, str wanted) except -1:
        cdef Py_ssize_t length
        if wanted is None:
            return False
        cdef const char *start = PyUnicode_AsUTF8AndSize(wanted, &length)
        return self.words[k].length == length and memcmp(self.words[k].start, start, length) == 0


cdef struct slot_t:
    word_t word
    PyObject *meaning


@cython.final
cdef class Recent:
    """What some words of a text stand for. A word takes the place of any other in its slot."""

    cdef slot_t *slots
    cdef uint64_t size

    def __cinit__(self, size_t wanted_slots):
        cdef uint64_t size = min(wanted_slots + 1, MOST_SLOTS)
        self.slots = <slot_t *>allocate(size, sizeof(slot_t))
        self.size = size

    def __dealloc__(self):
        cdef uint64_t k
        for k in range(self.size):
            Py_XDECREF(self.slots[k].meaning)
        free(self.slots)

    cdef inline slot_t *slot_of(self, const word_t *word) noexcept:
        cdef uint64_t mixed = (word.tail + word.start[0]) * 0x9E3779B97F4A7C15ULL  # Fibonacci hashing.
        return &self.slots[(mixed >> 32) * self.size >> 32]

    cdef inline object get(self, const word_t *word):
        cdef slot_t *slot = self.slot_of(word)
        return <object>slot.meaning if is_same(&slot.word, word) else None

    cdef inline void put(self, const word_t *word, meaning) noexcept:
        cdef slot_t *slot = self.slot_of(word)
        Py_XINCREF(<PyObject *>meaning)
        Py_XDECREF(slot.meaning)
        slot[0] = slot_t(word[0], <PyObject *>meaning)
