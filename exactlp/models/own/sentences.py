"""The words around a row: `where`, `for all`, `and`, their LaTeX, and the final full stop."""

import re

from exactlp.language.reserved_words import CLAUSE_WORDS

_OPENING = rf"\b(?:{'|'.join(CLAUSE_WORDS)})\b"
_SPACING = r"(?:[\s$&]|\\[,;:! ]|\\q?quad)*+"
_IN_TEXT_MODE = re.compile(
    rf"\\(?:text(?:rm|normal|it)?|mathrm|mbox)\{{(\s*+(?:{_OPENING}|and\b|with\b|such\b)[^{{}}]*+)\}}"
)
_SPELLINGS = (
    (re.compile(r"∀|\\forall(?![A-Za-z])"), " for all "),
    (re.compile(r"∧|\\(?:land|wedge)(?![A-Za-z])"), " and "),
)
_FULL_STOP = re.compile(rf"(?<![.\\])\.(?={_SPACING}\Z)")
_FINAL_COMMA = re.compile(rf"(?<!\\),(?={_SPACING}\Z)")
_CONDITIONS_FIRST = re.compile(rf"{_SPACING}({_OPENING}[^:]*+)(?<!\\):(.*)", re.IGNORECASE | re.DOTALL)
_FOR_ALL = r"\bfor\s++(?:all|any|each|every)\b(?!\s*+[-+*/^<>=])"
_CLAUSE = re.compile(_OPENING, re.IGNORECASE)

QUANTIFIER = re.compile(_SPACING + _FOR_ALL, re.IGNORECASE)
"""The start of conditions that say which variables they are for."""
SUCH_THAT = re.compile(r"\b(?:with|where|such\s++that)\b", re.IGNORECASE)
"""What may stand between those variables and the conditions."""


def plain_sentence(text: str) -> str:
    r"""The text with its words spelt out, its conditions after the row, and no final full stop.

    >>> " ".join(plain_sentence(r"\forall K \ge 1 \text{ and } O \ge 1: KO \ge K.").split())
    'KO \\ge K for all K \\ge 1 and O \\ge 1'
    """
    text = _IN_TEXT_MODE.sub(r" \1 ", without_full_stop(text))
    for spelling, words in _SPELLINGS:
        text = spelling.sub(words, text)
    if conditions_first := _CONDITIONS_FIRST.fullmatch(text):
        conditions, row = conditions_first.groups()
        return f"{row} {conditions}"
    return text


def without_full_stop(text: str) -> str:
    """The dots of an ellipsis stay, and are refused later."""
    return _FULL_STOP.sub("", text)


def row_and_conditions(text: str) -> tuple[str, list[str]]:
    """The inequality itself, and the text of its conditions if it has any."""
    text = plain_sentence(text)
    word = _CLAUSE.search(text)
    if word is None:
        return text, []
    start = word.start() if QUANTIFIER.match(text, word.start()) else word.end()
    return without_final_comma(text[: word.start()]), [text[start:]]


def without_final_comma(text: str) -> str:
    return _FINAL_COMMA.sub("", text).rstrip()
