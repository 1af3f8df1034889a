"""The names in a claim, in the spelling that expressions use."""

from collections import Counter
from collections.abc import Iterable, Mapping

from exactlp._support import limits
from exactlp.errors import InputError, quoted
from exactlp.files.documents import read_string
from exactlp.language import canonical_name, reserved_words
from exactlp.language.grammar import FUNCTIONS
from exactlp.language.tokens import tokenize

_RESERVED = (*FUNCTIONS, *reserved_words.CLAUSE_WORDS, "and")


def read_name(value: object) -> str:
    name = canonical_name(read_string(value))
    if name.lower() in _RESERVED:
        raise InputError(f"{quoted(name)} is part of the syntax: choose another name")
    return name


def read_named(table: object) -> dict[str, object]:
    """A table under the names that expressions use."""
    if not isinstance(table, Mapping):
        raise InputError(f"expected a table of names and numbers, not {quoted(table)}")
    if len(table) > limits.NAMES + limits.ROWS:
        raise InputError(f"the table is past the limit of {limits.NAMES + limits.ROWS} names")
    named = {read_name(name): value for name, value in table.items()}
    if len(named) < len(table):
        raise InputError("one name is given twice, in two spellings")
    return named


def names_in(texts: Iterable[str]) -> Counter[str]:
    """The names of the texts that can be split into tokens. The others are refused when they are read."""
    names: Counter[str] = Counter()
    for text in texts:
        try:
            tokens = tokenize(text.replace(";", ","))
        except InputError:
            continue
        names.update(token.text for token in tokens if token.kind == "name")
    return names
