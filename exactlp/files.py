"""Reading text as people save it, and writing files whole or not at all."""

import codecs
import gzip
import io
import os
import secrets
import stat
import zlib
from collections.abc import Iterable
from pathlib import Path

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
            data = stream.read(limit + 1)
        if len(data) <= limit and data.startswith(b"\x1f\x8b"):
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit + 1)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"{path}: damaged gzip data ({error})") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot read it: {getattr(error, 'strerror', None) or error}") from None
    if len(data) > limit:
        raise InputError(f"{path}: larger than the limit of {limit >> 20} MiB for such a file, once unzipped")
    try:
        text = _decode(data)
    except UnicodeError as error:
        raise InputError(f"{path}: cannot decode it as text ({error})") from None
    if "\0" in text:
        raise InputError(f"{path}: not a text file")
    # Ctrl-Z is the end-of-file mark of old Windows tools.
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    head = data[:200]
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[0::2])):
        if 2 * high_bytes.count(0) > len(high_bytes):
            return data.decode(encoding)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252")


def check_writable(path: PathLike) -> None:
    """Refuse an output path that cannot work, before a long computation is spent on it."""
    target = Path(os.path.realpath(path))
    if target.is_dir():
        raise InputError(f"{path}: cannot write it: it is a folder")
    if not os.path.exists(path) and not target.parent.is_dir():
        raise InputError(f"{path}: cannot write it: its folder does not exist")


def write_whole(path: PathLike, content: str | bytes) -> None:
    """Replace the file in one step, so that a crash leaves the old content or the new."""
    data = content.encode() if isinstance(content, str) else content
    try:
        check_writable(path)
        if os.path.exists(path) and not os.path.isfile(path):
            Path(path).write_bytes(data)  # A device or a pipe must not be renamed over.
        else:
            _replace(Path(os.path.realpath(path)), data)
    except OSError as error:
        raise InputError(f"{path}: cannot write it: {error.strerror or error}") from None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.tmp")
    try:
        with open(draft, "xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)


def check_outputs(paths: Iterable[PathLike | None], source: object = None) -> None:
    """Refuse outputs that cannot be written, or that would overwrite the input or each other."""
    taken = {os.path.realpath(source)} if isinstance(source, str | os.PathLike) else set()
    for path in (path for path in paths if path is not None):
        check_writable(path)
        if os.path.realpath(path) in taken:
            raise InputError(f"{path}: writing it would overwrite another file of this command")
        taken.add(os.path.realpath(path))
