# cython: boundscheck=False, wraparound=False
"""The ordinary lines and numerals of a program's file. Anything else is left to the readers in Python."""

from cpython.ref cimport PyObject, Py_XDECREF, Py_XINCREF
from libc.stdlib cimport free

include "blocks.pxi"
include "numbers.pxi"
include "numerals.pxi"
include "lines.pxi"

cdef enum:  # These only size the tables of recent words.
    LETTERS_A_NEW_NUMERAL = 256
    SLOTS_A_ROW = 3


@cython.final
cdef class MpsLines(Lines):
    """The lines of an MPS file. Each method reads on in one section, and stops before the first line that is
    not ordinary there. `seen` is {numeral: value}, and `column_index` is {name: column}.
    """

    cdef dict kinds, rows, column_index, seen
    cdef Recent recent_rows, recent_numbers

    def __cinit__(self, str text, poll, dict kinds, dict rows, dict column_index, dict seen):
        """`kinds` is {row's name: type}, and `rows` is {row's name: {column: entry}}."""
        self.kinds, self.rows, self.column_index, self.seen = kinds, rows, column_index, seen
        self.recent_numbers = Recent(len(text) // LETTERS_A_NEW_NUMERAL)

    cdef dict row_in(self, int field):
        cdef const word_t *word = &self.words[field]
        row = self.recent_rows.get(word)
        if row is None:
            row = self.rows.get(self.field(field))
            self.recent_rows.put(word, row)
        return row

    cdef object number_in(self, int field):
        cdef const word_t *word = &self.words[field]
        value = self.recent_numbers.get(word)
        if value is None:
            value = known_or_plain(self.seen, self.field(field))
            self.recent_numbers.put(word, value)
        return value

    cdef object short_number_in(self, int field):
        """The field's number, if it is short. A longer one may be meant as infinite."""
        cdef parts_t parts
        value = self.number_in(field)
        return value if short_parts(value, &parts) else None

    def read_rows(self):
        """An ordinary line has L, G or E and a new name."""
        while self.look() == 2:
            kind, name = self.field(0), self.field(1)
            if kind not in ("L", "G", "E") or name in self.kinds:
                break
            self.kinds[name], self.rows[name] = kind, {}
            self.advance()

    def read_entries(self, str last_name):
        """An ordinary line names a column, and gives one or two numbers, not 0, for rows with none in it yet.

        A new column is added to `column_index`. Returns the name on the last line read, by default `last_name`.
        """
        cdef word_t name = word_t(NULL, 0, 0)
        cdef dict row, second_row = None
        cdef int count
        column = column_name = second_value = None
        if self.recent_rows is None:
            self.recent_rows = Recent(SLOTS_A_ROW * len(self.rows))
        while (count := self.look()) in (3, 5) and not self.field_is(0, "*"):
            row, value = self.row_in(1), self.number_in(2)
            if row is None or not value:
                break
            if count == 5:
                second_row, second_value = self.row_in(3), self.number_in(4)
                if second_row is None or not second_value or second_row is row:
                    break
            if not is_same(&self.words[0], &name):
                name, column_name = self.words[0], self.field(0)
                column = self.column_index.setdefault(column_name, len(self.column_index))
            if column in row or (count == 5 and column in second_row):
                break
            row[column] = value
            if count == 5:
                second_row[column] = second_value
            last_name = column_name
            self.advance()
        return last_name

    def read_sides(self, str set_name, dict sides):
        """An ordinary line names that set or none, and has one or two short numbers for rows not in `sides`."""
        cdef int count, first
        while (count := self.look()) >= 2:
            first = count % 2
            if self.field_is(0, "*") or (first and not self.field_is(0, set_name)):
                break
            name, value = self.field(first), self.short_number_in(first + 1)
            if value is None or not self.lacks_side(name, sides) or (count == 2 and name.upper() == "OBJSENSE"):
                break
            if count >= 4:
                second_name, second_value = self.field(first + 2), self.short_number_in(first + 3)
                if second_value is None or not self.lacks_side(second_name, sides) or second_name == name:
                    break
                sides[second_name] = second_value
            sides[name] = value
            self.advance()

    cdef bint lacks_side(self, str name, dict sides) except -1:
        return self.kinds.get(name, "N") != "N" and name not in sides

    def read_bounds(self, str set_name, list columns, dict lower_lines, dict upper_lines):
        """An ordinary line has LO, UP or FX, that set or none, a column with no such bound yet, and a short number.

        The two dicts say on which line each column was given its bound.
        """
        cdef bint sets_lower, sets_upper
        cdef int count
        while (count := self.look()) == 3 or (count == 4 and self.field_is(1, set_name)):
            sets_lower = self.field_is(0, "LO") or self.field_is(0, "FX")
            sets_upper = self.field_is(0, "UP") or self.field_is(0, "FX")
            index, value = self.column_index.get(self.field(count - 2)), self.short_number_in(count - 1)
            if not (sets_lower or sets_upper) or index is None or value is None:
                break
            if (sets_lower and index in lower_lines) or (sets_upper and index in upper_lines):
                break
            column = (<object>columns)[index]
            self.advance()
            if sets_lower:
                column.lower, lower_lines[index] = value, self.number
            if sets_upper:
                column.upper, upper_lines[index] = value, self.number


def lp_terms(list tokens, Py_ssize_t at, dict entries, dict column_index, dict seen):
    """Read terms such as `+ 2 x` and `- y` from tokens[at] on, and return the index of the first token left.

    A term is read if its variable is in `column_index` and not yet in `entries`, and another term follows.
    """
    cdef Py_ssize_t end
    while at + 3 < len(tokens) and is_sign(tokens[at]):
        if is_sign(tokens[at + 2]):
            end, value = at + 2, known_or_plain(seen, "1")
        else:
            end, value = at + 3, known_or_plain(seen, tokens[at + 1])
        column = column_index.get(tokens[end - 1])
        if value is None or column is None or column in entries or not is_sign(tokens[end]):
            break
        entries[column] = -value if tokens[at] == "-" else value
        at = end
    return at


cdef inline bint is_sign(str token):
    return token == "+" or token == "-"
