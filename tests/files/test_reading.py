import os

import pytest

from exactlp.errors import InputError
from exactlp.files import read_text


def read_from_a_pipe(data, limit):
    """A pipe states a size of 0."""
    source, sink = os.pipe()
    os.write(sink, data)
    os.close(sink)
    try:
        return read_text(f"/dev/fd/{source}", limit)
    finally:
        os.close(source)


def test_a_pipe_is_read_whole_and_within_the_limit():
    assert read_from_a_pipe(b"a\r\nb\rc\n", 7) == "a\nb\nc\n"
    with pytest.raises(InputError, match="larger than the limit"):
        read_from_a_pipe(b"12345678", 7)
