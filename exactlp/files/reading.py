"""Reading text as people save it: zipped or not, in any usual encoding, with any line ends."""

import codecs
import gzip
import io
import os
import warnings
import zlib

from exactlp.errors import InputError

PathLike = str | os.PathLike[str]

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_text(path: PathLike, limit: int) -> str:
    """The text of a file of at most `limit` bytes, unzipped and decoded, with LF line ends."""
    try:
        with open(path, "rb") as stream:
            data = _at_most(stream, limit + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot read it: {getattr(error, 'strerror', None) or error}") from None
    if len(data) <= limit and data.startswith(b"\x1f\x8b"):
        data = _unzipped(data, limit + 1, path)
    if len(data) > limit:
        raise InputError(f"{path}: larger than the limit of {limit >> 20} MiB for such a file, once unzipped")
    try:
        text = _decode(data, path)
    except UnicodeError as error:
        raise InputError(f"{path}: cannot decode it as text ({error}); save it as UTF-8") from None
    if "\0" in text:
        raise InputError(f"{path}: not a text file")
    if "\r" in text:
        from exactlp.kernels.reading import with_line_feeds  # It loads gmpy2, which `--help` does without.

        text = with_line_feeds(text)
    # Ctrl-Z is the end-of-file mark of old Windows tools.
    return text.lstrip("\ufeff").rstrip("\x1a")


def _at_most(stream: io.BufferedReader, most: int) -> bytes:
    """`stream.read(most)`, without first making room for that much. A pipe states no size."""
    expected = min(os.fstat(stream.fileno()).st_size + 1, most)
    data = stream.read(expected)
    return data if len(data) < expected else data + stream.read(most - expected)


def _unzipped(data: bytes, most: int, path: PathLike) -> bytes:
    try:
        return gzip.GzipFile(fileobj=io.BytesIO(data)).read(most)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"{path}: damaged gzip data ({error})") from None


def _decode(data: bytes, path: PathLike) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    head = data[:200]
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[0::2])):
        if 2 * high_bytes.count(0) > len(high_bytes):
            return data.decode(encoding)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    text = data.decode("cp1252")
    # Nothing in a file says which code page it is in, so this is a guess.
    warnings.warn(
        f"{path}: line {line} is not UTF-8, so the file is read as Windows-1252; "
        "if that garbles its letters, save it as UTF-8",
        stacklevel=1,
    )
    return text
