"""Writing files whole or not at all, and refusing an output before work is spent on it."""

import json
import os
import re
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from typing import Any

from exactlp.errors import InputError
from exactlp.files.reading import PathLike

_Output = tuple[PathLike, bytes]

_DESCRIPTOR = r"(?:/dev|/proc/(?:self|thread-self|\d+)(?:/task/\d+)?)/fd/(\d+)"
_MOST_LINKS = 40  # As many as Linux follows in one path.
_STANDARD_STREAMS = (1, 2)
_ANY_WRITER = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH

_deferred: ContextVar[list[_Output] | None] = ContextVar("deferred", default=None)


def check_outputs(paths: Iterable[PathLike | None], source: object = None) -> None:
    """Refuse outputs that cannot be written, or that would overwrite the input or each other."""
    taken = {os.path.realpath(source)} if isinstance(source, str | os.PathLike) else set()
    for path in paths:
        if path is None:
            continue
        check_writable(path)
        if os.path.realpath(path) in taken:
            raise InputError(f"{path}: writing it would overwrite another file of this command")
        if not _is_stream(path):
            taken.add(os.path.realpath(path))


def check_writable(path: PathLike) -> None:
    """Refuse an output path that cannot work, before a long computation is spent on it."""
    with _failure_of(path):
        _refuse_protected(path)
        if not _is_stream(path):
            _drafted(path, b"").unlink()  # Only trying shows that a folder takes a new file.


def write_whole(path: PathLike, content: str | bytes) -> None:
    """Replace the file in one step, so that a crash leaves the old content or the new."""
    output = path, content.encode() if isinstance(content, str) else content
    deferred = _deferred.get()
    if deferred is None:
        _write_all([output])
    else:
        deferred.append(output)


def json_text(item: Any, is_spread: Callable[[Any, int], bool], indent: str = "  ", depth: int = 0) -> str:
    """JSON with one entry a line in the objects and arrays that `is_spread(item, depth)` picks."""
    if not (isinstance(item, dict | list) and item and is_spread(item, depth)):
        return json.dumps(item)
    inner = partial(json_text, is_spread=is_spread, indent=indent, depth=depth + 1)
    if isinstance(item, dict):
        entries, ends = [f"{json.dumps(key)}: {inner(value)}" for key, value in item.items()], "{}"
    else:
        entries, ends = list(map(inner, item)), "[]"
    margin = "\n" + indent * depth
    return ends[0] + ",".join(margin + indent + entry for entry in entries) + margin + ends[1]


@contextmanager
def written_together() -> Iterator[None]:
    """Defer each `write_whole` until the block ends, so that a failure changes no file."""
    if _deferred.get() is not None:
        yield
        return
    outputs: list[_Output] = []
    token = _deferred.set(outputs)
    try:
        yield
    finally:
        _deferred.reset(token)
    _write_all(outputs)


def _write_all(outputs: list[_Output]) -> None:
    """Write the drafts, then the streams, which cannot be taken back, and last rename the drafts."""
    drafts: list[tuple[PathLike, Path]] = []
    streams: list[_Output] = []
    try:
        for path, data in outputs:
            with _failure_of(path):
                _refuse_protected(path)
                if _is_stream(path):
                    streams.append((path, data))
                else:
                    drafts.append((path, _drafted(path, data)))
        for path, data in streams:
            with _failure_of(path):
                _send(path, data)
        for path, draft in drafts:
            with _failure_of(path):
                os.replace(draft, os.path.realpath(path))
    finally:
        for _, draft in drafts:
            draft.unlink(missing_ok=True)


@contextmanager
def _failure_of(path: PathLike) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot write it: {getattr(error, 'strerror', None) or error}") from None


def _refuse_protected(path: PathLike) -> None:
    """Raise OSError for a path that must not be written. Permission bits count even for the superuser."""
    if (descriptor := _own_descriptor(path)) is not None:
        os.write(descriptor, b"")  # Fails unless it is open for writing.
        return
    target = Path(os.path.realpath(path))
    if target.is_dir() or os.fspath(path).endswith(os.sep):
        raise OSError("it is a folder")
    if os.path.exists(path) and _is_read_only(path):
        raise OSError("it is read-only")
    if _is_stream(path):
        return
    if not target.parent.is_dir():
        raise OSError("its folder does not exist")
    if _is_read_only(target.parent):
        raise OSError("its folder is read-only")
    with suppress(FileNotFoundError):
        os.stat(path)  # Fails for a name that is too long, or a link that leads back to itself.


def _is_read_only(path: PathLike) -> bool:
    return not (os.stat(path).st_mode & _ANY_WRITER and os.access(path, os.W_OK))


def _is_stream(path: PathLike) -> bool:
    """Whether it is a device, a pipe or a file that this process has open, so not to be renamed over."""
    return _own_descriptor(path) is not None or (os.path.exists(path) and not os.path.isfile(path))


def _own_descriptor(path: PathLike) -> int | None:
    """The open descriptor that a path such as /dev/stdout stands for, or whose file it names."""
    name = os.path.abspath(path)
    for _ in range(_MOST_LINKS):
        name = os.path.join(os.path.realpath(os.path.dirname(name)), os.path.basename(name))
        if match := re.fullmatch(_DESCRIPTOR, name):
            return int(match[1])
        if not os.path.islink(name):
            break
        name = os.path.join(os.path.dirname(name), os.readlink(name))
    for descriptor in _STANDARD_STREAMS:
        with suppress(OSError):
            if os.path.samestat(os.stat(path), os.fstat(descriptor)):
                return descriptor
    return None


def _send(path: PathLike, data: bytes) -> None:
    descriptor = _own_descriptor(path)
    if descriptor is None:
        Path(path).write_bytes(data)
        return
    # Opening the path anew would empty a file that the shell has opened for appending.
    for buffered in (sys.stdout, sys.stderr):
        buffered.flush()
    with open(descriptor, "wb", closefd=False) as stream:
        stream.write(data)


def _drafted(path: PathLike, data: bytes) -> Path:
    """A hidden file beside the target, with this content and the target's permissions."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:50]}.{os.urandom(4).hex()}.tmp")
    with open(draft, "xb") as stream:
        try:
            if data:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
        except BaseException:
            draft.unlink()
            raise
    return draft
