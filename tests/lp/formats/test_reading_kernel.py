"""The kernel's short cuts give what the readers give without them: the same program, or the same error."""

import random
import re
import warnings
from fractions import Fraction

import pytest

from exactlp.errors import InputError
from exactlp.kernels.reading import plain_number, with_line_feeds
from exactlp.lp.formats import lp_tokens, mps_reader

MPS = (
    "ROWS\n N o\n L a\n G b\n E 1\n L OBJSENSE\nCOLUMNS\n x o 1.5 a 2\n x b 1\n y o 1 a 1/3\n"
    " y b -1 1 0\n z a 2\n x 1 4\n w a 1e1 b 2\n w o 1\n één_long_name a 3\n éét_long_name a 4\n"
    "RHS\n r a 4\n r b 2 OBJSENSE 1\n 1 3\nRANGES\n g a 1\n b 2 1 3\n"
    "BOUNDS\n UP s x 4\n LO s x 1\n FX s y 2\n UP z 3\n LO s w -1\nENDATA\n"
)
LP = "max x + y + z + st\nst\n a: x + 2 y - z + 1/3 st - x <= 4\n b: - y + 3 - x\n + 2 z + x - st >= 1\nend"


def test_plain_numbers():
    rng, read = random.Random(0), 0
    for _ in range(5000):
        text = "".join(rng.choices("-./e٣ " + "0123456789" * 4, k=rng.choice([0, 1, 2, 4, 18, 19, 20, 41])))
        value = plain_number(text)
        if value is not None:
            assert value == Fraction(text) and text.isascii()
            read += 1
    assert read > 1000


def test_line_ends():
    rng = random.Random(0)
    for _ in range(2000):
        text = "".join(rng.choices("\r\r\n a" + rng.choice("bé€"), k=rng.randrange(7)))
        assert with_line_feeds(text) == re.sub("\r\n?", "\n", text)


@pytest.mark.parametrize("text", [MPS, LP], ids=["mps", "lp"])
def test_damaged_files_are_read_alike(read, monkeypatch, text):
    def outcome(content):
        try:
            with warnings.catch_warnings(action="error"):
                return read(content)
        except (InputError, UserWarning) as error:
            return str(error)

    rng, pieces = random.Random(0), re.findall(r"\s+|\S+", text)
    odd = ["*", "$", "\n", "", "^", ":", "\t", "\x0c", "\xa0", " \u2003", "1e30", "inf", "FR", "0"]
    assert not isinstance(outcome(text), str)
    for _ in range(1000):
        damaged = list(pieces)
        damaged[rng.randrange(len(damaged))] = rng.choice(rng.choice([pieces, pieces, odd]))
        with_kernel = outcome("".join(damaged))
        with monkeypatch.context() as patch:
            patch.setattr(mps_reader._Reader, "read_ordinary", lambda *_: None)
            patch.setattr(lp_tokens, "lp_terms", lambda tokens, at, *_: at)
            assert outcome("".join(damaged)) == with_kernel
