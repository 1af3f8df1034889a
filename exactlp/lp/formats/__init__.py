"""MPS and CPLEX LP files."""

import gc
import gzip
import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from exactlp.errors import InputError, at
from exactlp.files import PathLike, read_text, write_whole
from exactlp.lp import limits
from exactlp.lp.formats.lp_reader import read_lp
from exactlp.lp.formats.mps_reader import read_mps
from exactlp.lp.formats.portable import restore
from exactlp.lp.formats.writers import as_lp, as_mps
from exactlp.lp.model.program import Program

_FIRST_WORD = re.compile(r"^[^\S\n]*+([^\s*\\]\w*)", re.MULTILINE)


def read_program(path: PathLike, relax: bool = False) -> Program:
    """Read an MPS or LP file, gzipped or not. `relax` lets integer variables be read as continuous.

    A file that cannot be read is an InputError. A doubtful reading gets a warning, with its line.
    """
    text = read_text(path, limits.FILE_BYTES)
    with at(path), _no_collections():
        draft = read_mps(text, relax) if _is_mps(text, path) else read_lp(text, relax)
        program = draft.finish()
    restore(program, text)
    for message in draft.warnings():
        warnings.warn(f"{path}: {message}", stacklevel=2)
    return program


@contextmanager
def _no_collections() -> Iterator[None]:
    """A reader makes many objects and no garbage, and the collector would visit them again and again."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def write_program(program: Program, path: PathLike) -> None:
    """Write a rational program as MPS or LP, by the path's suffix, and gzipped if that ends in .gz.

    Any other suffix, or a path that cannot be written, is an InputError. Where another solver will not
    read the same program, a warning names that solver and the difference.
    """
    check_suffix(path)
    with at(path):
        text, caveats = as_mps(program) if _suffix(path) == ".mps" else as_lp(program)
    data = text.encode()
    if str(path).lower().endswith(".gz"):
        data = gzip.compress(data, mtime=0)
    write_whole(path, data)
    for caveat in caveats:
        warnings.warn(f"{path}: {caveat}", stacklevel=2)


def check_suffix(path: PathLike) -> None:
    """Refuse an output path that does not say which format to write."""
    if _suffix(path) not in (".mps", ".lp"):
        raise InputError(f"{path}: the name must end in .mps, .lp, .mps.gz or .lp.gz, to choose the format")


def _suffix(path: PathLike) -> str:
    return os.path.splitext(os.fspath(path).lower().removesuffix(".gz"))[1]


def _is_mps(text: str, path: PathLike) -> bool:
    match = _FIRST_WORD.search(text)
    if match is None:
        raise InputError("the file holds no program: it is empty, or all comments")
    word = match[1].lower()
    if word.startswith(("min", "max")):
        return False
    return word in ("name", "rows", "objsense", "objname") or _suffix(path) != ".lp"
