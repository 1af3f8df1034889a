"""TOML or JSON text as a table, with every decimal kept exact, and a hint for each common slip."""

import json
import re
import tomllib
from decimal import Decimal
from pathlib import Path
from typing import Any

from exactlp._support import limits
from exactlp.errors import InputError, at, quoted
from exactlp.files.reading import PathLike

_UNQUOTED_KEY = r"(?m)^([ \t]*+)([α-ωϵϕ]|\w++\([\w, ]*+\))(?=[ \t]*=)"
"""A key that TOML takes only in quotes: a Greek letter, or a function with its argument."""
_DOUBLE_QUOTED = r'"(?:[^"\\\n]|\\.)*+"?'
_ESCAPE = r'\\(?:(?P<meant>[\\"]|u[0-9A-Fa-f]{4})|.)'


def parse_document(text: str, path: PathLike) -> dict[str, Any]:
    """The top-level table of the text that was read from `path`."""
    is_json = text.lstrip().startswith("{") or Path(path).suffix.lower() == ".json"
    with at(path):
        try:
            document = _parsed(text, is_json)
        except (json.JSONDecodeError, tomllib.TOMLDecodeError) as error:
            raise InputError(
                f"not valid {'JSON' if is_json else 'TOML'}: {error}{_hint(text, error)}"
            ) from None
        except RecursionError:
            raise InputError("nested too deeply") from None
        except InputError:
            raise
        except (ValueError, ArithmeticError):
            raise InputError("a number is too long to stand bare: put it in quotes") from None
        if not isinstance(document, dict):
            raise InputError("expected keys and values at the top level")
        return document


def _parsed(text: str, is_json: bool) -> Any:
    """The parsed text. If it is not valid as it stands, it is read again with pasted text put right."""

    def parse(text: str) -> Any:
        if is_json:
            return json.loads(text, parse_float=Decimal, parse_int=Decimal, object_pairs_hook=_once_each)
        _refuse_slow_toml(text)
        return tomllib.loads(text, parse_float=Decimal)

    try:
        return parse(text)
    except (json.JSONDecodeError, tomllib.TOMLDecodeError):
        text = text.replace("\u00a0", " ")
        text = re.sub(_UNQUOTED_KEY, r'\1"\2"', text)
        return parse(re.sub(_DOUBLE_QUOTED, _with_latex_kept, text))


def _with_latex_kept(string: re.Match[str]) -> str:
    """In "\\sqrt{5}", the backslash starts a LaTeX command and is no escape."""
    return re.sub(_ESCAPE, lambda escape: escape[0] if escape["meant"] else "\\" + escape[0], string[0])


def _once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"the key {quoted(key)} is given twice")
        table[key] = value
    return table


def _refuse_slow_toml(text: str) -> None:
    """tomllib takes quadratic time on a key such as a.a.a.a..., and much memory on a long bare number."""
    strings = (
        r'''"""(?:[^\\"]|\\.|"(?!""))*+"*|"(?:[^"\\\n]|\\.)*+"?''' + r"|'''.*?(?:'''|\Z)|'[^'\n]*+'?|#[^\n]*"
    )
    bare = re.sub(strings, "s", text, flags=re.DOTALL)
    if re.search(rf"(?:\.[ \t]*+[\w-]++[ \t]*+){{{limits.NESTING}}}", bare):
        raise InputError(f"a dotted key is past the limit of {limits.NESTING} levels of nesting")
    if re.search(rf"(?<!\w)\w{{{limits.DIGITS + 1}}}", bare):
        raise InputError(f"a number is past the limit of {limits.DIGITS} digits")


def _hint(text: str, error: ValueError) -> str:
    """The likely cause, for the slips that people make in these files."""
    place = re.search(r"line (\d+)", str(error))
    line = text.split("\n")[int(place.group(1)) - 1 if place else -1][:500]
    if not text.strip():
        return "; the file is empty"
    if text.lstrip().startswith("```"):
        return "; remove the Markdown fence"
    if isinstance(error, json.JSONDecodeError) and re.search(r"(?m)^[ \t]*(//|#)|,\s*+[]}]", text):
        return "; JSON allows no comments, and no comma before a closing bracket"
    if re.search("[“”‘’]", line):
        return "; use straight quotes"
    if re.search(r"=\s*\d+,\d", line):
        return "; a comma is ambiguous: write a decimal point, and no thousands separator"
    if isinstance(error, tomllib.TOMLDecodeError) and re.match(r"\s*[^\x00-\x7f]", line):
        return '; put such a key in quotes, as in "γ" = 2'
    if isinstance(error, tomllib.TOMLDecodeError) and re.search(r"=\s*[^\s\"'\[{]", line):
        return '; put words, fractions and expressions in quotes, as in gamma = "5/2"'
    return ""
