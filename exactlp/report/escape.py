"""Keeping the user's titles and names as text in every output format."""

import re

_MARKDOWN_MARKUP = re.compile(r"[\\`*_\[\]<>|$&~#]")
_FORMULA_STARTS = ("=", "+", "-", "@")


def terminal(text: str) -> str:
    r"""One line with no control characters, which could move the cursor or forge a verdict.

    >>> print(terminal("a\x1b[2Jb\n"))
    a\x1b[2Jb\n
    """
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def markdown(text: str) -> str:
    """Text for one cell of a Markdown table."""
    return _MARKDOWN_MARKUP.sub(r"\\\g<0>", terminal(text))


def spreadsheet(text: str) -> str:
    """Text for one CSV cell, which a spreadsheet will not run as a formula."""
    text = terminal(text)
    if text.lstrip().startswith(_FORMULA_STARTS):
        return "'" + text
    return text
