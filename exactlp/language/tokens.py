"""Splitting an expression into tokens, as people type it or paste it from a paper."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from exactlp._support import limits
from exactlp.errors import InputError, quoted
from exactlp.language.greek import GREEK

BRACKETS = {"(": ")", "[": "]", "{": "}"}
RELATIONS = (">=", "<=", ">", "<", "=", "!=")
SIGNS = ("+", "-")

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_SPELLINGS = {
    "-": "− – ‐ ‑ －",
    "*": r"× · ⋅ ∙ ∗ \cdot \times",
    "/": r"÷ ⁄ ∕ \div",
    "^": "** ˆ",
    ">=": r"≥ ⩾ ≧ \ge \geq \geqslant",
    "<=": r"≤ ⩽ ≦ \le \leq \leqslant",
    "=": "==",
    "!=": r"≠ \ne \neq \not=",
    "√": r"\sqrt",
    "frac": r"\frac \dfrac \tfrac",
    "": r"$ & \, \; \! \: \quad \qquad \left \right \big \Big \bigl \bigr \displaystyle",
}
_SYMBOLS = {spelling: symbol for symbol, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_SYMBOLS |= {symbol: symbol for symbol in [*"+-*/^()[]{},<>=√", ">=", "<=", "!="]}
_NAMES = GREEK | {f"\\{name}": name for name in GREEK.values()}
_NAMES |= {r"\varepsilon": "epsilon", r"\varphi": "phi", r"\ell": "l", "ℓ": "l"}

# Inside double quotes, TOML, JSON and Python take the start of many LaTeX commands for an escape.
_ESCAPES = {"a": "\a", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_RESTORED = ("frac", "tfrac", "times", "theta", "tau", "right", "rho", "beta", "big", "alpha")
_EATEN = r"""(?x) [\a\b\f\v][A-Za-z]+ | \r(?!\n)[a-z]+
    | \n(?:u|e|eq|eg|i|ot|otin|otag|onumber|abla|ewline|[gl]eq|less|gtr|mid|olimits|oindent)(?![a-z])
    | \t(?:o|op|ag|an|anh|ext[a-z]*|ilde|iny|binom|herefore|hinspace|hickspace|riangle[a-z]*)(?![a-z])"""
_TWO_FORMS = (("ε", "ϵ"), ("φ", "ϕ"), (r"\epsilon", r"\varepsilon"), (r"\phi", r"\varphi"))
"""Each pair is one name, so a text that has both may mean two."""
_ADVICE = {
    "|": "for an absolute value, write one row for each sign, with `where`",
    "'": "for a derivative, write it out, or use dl with `degree` or `latency`",
    r"\sum": "write sum(term, index, first, last)",
    "\\\\": "write each row as an item of a list",
}

_TOKEN = re.compile(
    r"""(?P<space>[\s\u200b\u2060\ufeff]+|\\\s)
      | (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)
      | (?P<load>[KO](?:_e(?![a-z0-9_])|_\{e\}|ₑ))
      | (?P<name>[A-Za-z](?:(?![KO]_e)[A-Za-z0-9])*(?:_(?:\{[A-Za-z0-9]+\}|[A-Za-z0-9]+))*)
      | (?P<subscripted>(?:\\[A-Za-z]+|[α-ωϵϕϑϱµ])_(?:\{[A-Za-z0-9]+\}|[A-Za-z0-9]))
      | (?P<superscript>[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)
      | (?P<other>\\not=|\\[A-Za-z]+|\\.|\*\*|[<>=!]=|.)""",
    re.VERBOSE,
)
_BARE_NUMERATOR = re.compile(r"(?P<number>[0-9])|(?P<name>[A-Za-z])|(?P<other>\\[A-Za-z]+|[α-ωϵϕϑϱµ])")
_BARE_DENOMINATOR = re.compile(rf"(?![A-Za-z]\w)(?:{_BARE_NUMERATOR.pattern})")
"""Without braces, TeX takes one character. The start of a longer name is not taken for one."""
_POWER_THEN_SUBSCRIPT = re.compile(
    r"""(?<=[A-Za-zα-ωϵϕϑϱµ]) (?P<power>\^[0-9]|\^\{[^{}]*+\}|[⁰¹²³⁴⁵⁶⁷⁸⁹]++)
        (?P<subscript>_[A-Za-z0-9](?![a-z0-9_])|_\{[A-Za-z0-9]++\}|ₑ) (?![_^])""",
    re.VERBOSE,
)


class Token(NamedTuple):
    """One number, name or symbol, and where it stands in the text."""

    kind: str
    """One of number, name, superscript and end, or the symbol itself in its usual spelling."""
    text: str
    column: int
    gap: str = ""
    """The space and typesetting that was skipped before it."""


def tokenize(text: str) -> list[Token]:
    """The tokens of the text, of which the last has the kind "end"."""
    if len(text) > limits.EXPRESSION_CHARACTERS:
        raise InputError(f"the expression is past the limit of {limits.EXPRESSION_CHARACTERS} characters")
    tokens: list[Token] = []
    plain, end = _POWER_THEN_SUBSCRIPT.sub(r"\g<subscript>\g<power>", _plain_letters(text)), 0
    for first, second in _TWO_FORMS:
        if first in plain and second in plain:
            raise InputError(
                f"{first} and {second} are one name, in {quoted(text)}: use one, or rename the other"
            )
    for kind, word, start, stop in _scanned(plain):
        if len(tokens) > limits.TOKENS:
            raise InputError(f"the expression is past the limit of {limits.TOKENS} symbols")
        if kind == "other":
            advice = f": {_ADVICE[word]}" if word in _ADVICE else ""
            place = f"column {start + 1} of {quoted(text)}"
            raise InputError(f"cannot read {quoted(word)} at {place}{advice}")
        tokens.append(Token(kind, word, start + 1, plain[end:start]))
        end = stop
    return [*tokens, Token("end", "", len(text) + 1, plain[end:])]


def _scanned(text: str) -> Iterator[tuple[str, str, int, int]]:
    r"""The kind, the spelling and the span of each symbol. The parts of \frac53 get their braces here."""
    position = depth = 0
    awaited: list[tuple[int, re.Pattern[str]]] = []  # The parts of fractions, each with its depth in braces.
    while match := _TOKEN.match(text, position):
        is_part = bool(awaited) and awaited[-1][0] == depth and match.lastgroup != "space"
        bare = awaited.pop()[1].match(text, position) if is_part else None
        match = bare or match
        kind, word = _classified(str(match.lastgroup), match.group())
        start, position = match.span()
        if bare and kind in ("number", "name"):
            yield from [("{", "", start, start), (kind, word, start, position), ("}", "", position, position)]
        elif kind not in ("space", ""):
            yield kind, word, start, position
        depth += (kind == "{") - (kind == "}")
        if kind == "frac":
            awaited += [(depth, _BARE_DENOMINATOR), (depth, _BARE_NUMERATOR)]


def _classified(group: str, word: str) -> tuple[str, str]:
    if group == "number":
        return group, word.replace("−", "-")
    if group == "load":
        return "name", word[0]
    if group == "name":
        return "name", re.sub("[{}]", "", word)
    if group == "superscript":
        return group, word.translate(_SUPERSCRIPTS)
    if group == "subscripted":
        letter, _, subscript = word.partition("_")
        return (
            ("name", f"{_NAMES[letter]}_{subscript.strip('{}')}") if letter in _NAMES else ("other", letter)
        )
    if word in _NAMES:
        return "name", _NAMES[word]
    return _SYMBOLS.get(word, group), word


def split_list(text: str) -> list[str]:
    r"""The text between the commas that are outside brackets. LaTeX's \, is a space."""
    parts, depth, start = [], 0, 0
    for match in re.finditer(r"[()]|(?<!\\),", text):
        depth += {"(": 1, ")": -1}.get(match[0], 0)
        if match[0] == "," and not depth:
            parts.append(text[start : match.start()])
            start = match.end()
    return [*parts, text[start:]]


def _plain_letters(text: str) -> str:
    """Undo what quoting does to LaTeX commands, and what PDF viewers do to letters such as K."""
    for command in _RESTORED:
        text = text.replace(_ESCAPES[command[0]] + command[1:], "\\" + command)
    if not text.isprintable() and (eaten := re.search(_EATEN, text)):
        letter = next(letter for letter, escape in _ESCAPES.items() if escape == eaten[0][0])
        place = f"column {eaten.start() + 1} of {quoted(text)}"
        raise InputError(
            f"\\{letter}{eaten[0][1:30]} has lost its backslash to an escape, at {place}: "
            "put LaTeX in single quotes, and leave out commands that are no arithmetic"
        )
    if text.isascii():
        return text
    return re.sub("[\U0001d400-\U0001d7ff]", lambda match: unicodedata.normalize("NFKC", match.group()), text)


def canonical_name(text: str) -> str:
    """A name as expressions spell it.

    >>> canonical_name(" γ "), canonical_name("y_{1}")
    ('gamma', 'y_1')
    """
    tokens = tokenize(text)
    if [token.kind for token in tokens] != ["name", "end"]:
        raise InputError(f"{quoted(text)} is not a name: use a letter, then letters, digits or _")
    return tokens[0].text
