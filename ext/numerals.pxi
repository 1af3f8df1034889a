# The numerals that need no reader in Python. Included by reading.pyx.

cdef enum:
    WORD_DIGITS = 18  # So many digits always fit 63 bits.
    LONGEST = 1000  # Far below the limit on a number's length.


cpdef object plain_number(str text):
    """The value of a numeral such as -12, 1.25 or 2/3; None for any other text."""
    cdef Py_ssize_t length = len(text), start, k, digits = 0, point = -1, slash = -1
    cdef int64_t numerator = 0, denominator = 1
    cdef Py_UCS4 letter
    if not 0 < length <= LONGEST:
        return None
    start = text[0] == "-"
    for k in range(start, length):
        letter = text[k]
        if "0" <= letter <= "9":
            digits += 1
            if digits <= WORD_DIGITS:
                numerator = 10 * numerator + (<int>letter - ord("0"))
                if point >= 0:
                    denominator *= 10
        elif point >= 0 or slash >= 0:
            return None
        elif letter == ".":
            point = k
        elif letter == "/":
            slash = k
        else:
            return None
    if slash >= 0:
        return mpq(text, 10) if start < slash < length - 1 and text[slash + 1] != "0" else None
    if not 0 < digits <= WORD_DIGITS:
        return None
    if start:
        numerator = -numerator
    return mpq(numerator) if denominator == 1 else mpq(numerator, denominator)


cdef inline object known_or_plain(dict seen, str text):
    value = seen.get(text)
    if value is None:
        value = plain_number(text)
        if value is not None:
            seen[text] = value
    return value
