"""The words of a CPLEX LP file."""

import re

from gmpy2 import mpq

from exactlp.errors import InputError, quoted
from exactlp.kernels.reading import lp_terms
from exactlp.lp.formats.draft import Draft
from exactlp.lp.watch import check_deadline

_DECIMAL = r"(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?"
_TOKEN = re.compile(
    # A number takes in stray points and commas, so that 1,5 and 1.2.3 are refused whole.
    rf"{_DECIMAL}(?:[.,][0-9]++)*+(?:\s*+/\s*+{_DECIMAL})?"
    # An index, as in y[-1] or y(2,-1), is a part of the name whatever signs it holds.
    r"|[^\s0-9.,/:<>=+\-*^\[\]]"
    r"(?:[^\s:<>=+\-*^\[]++|\[(?:[^\s\[\]]*+\])?|(?<=[(,])-(?=[0-9.]++[,)]))*+"
    r"|[<>]=?|=[<>=]?|->|\S"
)
_SPACED_SLASH = re.compile(r"/(?:\s|(?<=\s/))")
_TYPESET = str.maketrans({"−": "-", "–": "-", "≤": "<=", "≥": ">=", "×": "*", "·": "*"})

END = "\n"  # The token after the last. No other token holds a space.
_LOOKAHEAD = 5  # The most tokens that the reader peeks at.
RELATIONS = {"<": "<", "<=": "<", "=<": "<", ">": ">", ">=": ">", "=>": ">", "=": "=", "==": "="}
SIGNS = ("+", "-")

SECTIONS = {
    spelling: section
    for section, spellings in {
        "minimize": "minimize,minimise,minimum,min",
        "maximize": "maximize,maximise,maximum,max",
        "subject to": "subject to,such that,st,s.t.,st.,s.t,lazy constraints",
        "bounds": "bounds,bound",
        "general": "general,generals,gen,integer,integers",
        "binary": "binary,binaries,bin",
        "semi-continuous": "semi - continuous,semis,semi",
        "sos": "sos",
        "end": "end",
    }.items()
    for spelling in spellings.split(",")
}
KEYWORD_STARTS = frozenset(spelling.split()[0] for spelling in SECTIONS)


def is_number(token: str) -> bool:
    return token[0] in "0123456789."


def is_name(token: str) -> bool:
    return token[0] not in "0123456789.,/:<>=+-*^[]\n"


class Tokens:
    """A cursor over the tokens, which knows the line of each."""

    def __init__(self, text: str) -> None:
        self._tokens: list[str] = []
        self._lines: list[int] = []
        self._at = 0
        if not text.isascii():
            text = text.translate(_TYPESET)
        for number, line in enumerate(text.split("\n"), 1):
            check_deadline()
            found = _TOKEN.findall(line.partition("\\")[0])
            if "/" in line and _SPACED_SLASH.search(line):
                found = ["".join(token.split()) for token in found]
            self._tokens += found
            self._lines += [number] * len(found)
        self._tokens += [END] * _LOOKAHEAD
        self._lines += (self._lines[-1:] or [1]) * _LOOKAHEAD
        self.line = self._lines[0]  # That of the last token taken, or of the one that a message is about.

    def peek(self, ahead: int = 0) -> str:
        return self._tokens[self._at + ahead]

    def take(self) -> str:
        token, self.line = self._tokens[self._at], self._lines[self._at]
        if token != END:
            self._at += 1
        return token

    def take_plain_terms(self, entries: dict[int, mpq], draft: Draft) -> None:
        """Let the kernel read the ordinary terms that stand here. It leaves a sum's last term."""
        self._at = lp_terms(self._tokens, self._at, entries, draft.column_index, draft.numerals.seen)

    def starts_line(self, ahead: int = 0) -> bool:
        at = self._at + ahead
        return at == 0 or self._tokens[at] == END or self._lines[at] != self._lines[at - 1]

    def at_label(self) -> bool:
        return self.peek() != END and self.peek(1) == ":" and (is_name(self.peek()) or is_number(self.peek()))

    def keyword(self) -> tuple[str, int] | None:
        """The section that begins here, and its length in tokens. A keyword used as a name begins none."""
        if self.peek().lower() not in KEYWORD_STARTS:
            return None
        for length in (3, 2, 1):
            section = SECTIONS.get(" ".join(self._tokens[self._at : self._at + length]).lower())
            if section is None:
                continue
            following = END if self.starts_line(length) else self.peek(length).lower()
            if following == ":":
                is_heading = self._at == 0 or length > 1 or self.starts_line(length + 1)
                return (section, length + 1) if is_heading else None
            takes_terms = self._at == 0 or section == "subject to"
            if following in RELATIONS or following == "free" or (following in SIGNS and not takes_terms):
                return None
            return section, length
        return None

    def expected(self, what: str) -> InputError:
        token = self.take()
        return InputError(
            f"expected {what}, but " + ("the file ends" if token == END else f"found {quoted(token)}")
        )
