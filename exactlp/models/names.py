"""The names in a user's rows. Any name can be an unknown, so a slip would pass for a new one."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from itertools import product

from exactlp._support import limits
from exactlp.errors import InputError, quoted
from exactlp.exact import Poly
from exactlp.files.documents import read_string
from exactlp.language import reserved_words
from exactlp.language.ambiguity import DECLARE, stray
from exactlp.language.grammar import FUNCTIONS
from exactlp.language.tokens import canonical_name, tokenize

_RESERVED = (*FUNCTIONS, *reserved_words.CLAUSE_WORDS, "and")
_AT_A_LOAD = re.compile(r"[KO](?:_?e(?![a-z]))?")
_MAY_BE_CONSTANT = ("phi", "E", "I")
"""The golden ratio, and SymPy's names for Euler's number and the imaginary unit."""
_SAMPLES = (0, 1, 2, 3, 10, 1000)
"""Loads at which a doubtful unknown is tried. A miss costs only a request to declare it."""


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


def check_unknown(name: str, others: Collection[str], loads: Collection[str]) -> None:
    """Refuse a name without a value that was probably not meant as an unknown."""
    if name.swapcase() in loads:
        case = "capitals" if name.islower() else "lower case"
        raise InputError(f"{quoted(name)} has no value; the loads are {' and '.join(loads)}, in {case}")
    if reserved_words.names_a_function(name):
        raise InputError(
            f"{quoted(name)} names a function, but a row must be a polynomial: write one, {DECLARE}"
        )
    # After a, b, c and d, the letter e is one more unknown.
    if name.lower() in reserved_words.CONSTANTS or (name == "e" and "d" not in others):
        raise InputError(f"{quoted(name)} names a constant: give it an exact value in [values], {DECLARE}")
    is_near_a_load = (
        _runs_into_a_load(name, others) if "K" in loads else reserved_words.stem_of(name) in loads
    )
    if is_near_a_load or _is_two_names(name, others):
        raise InputError(
            f"{quoted(name)} is ambiguous: write a product with *, and a power with ^; {DECLARE}"
        )


def _runs_into_a_load(name: str, others: Collection[str]) -> bool:
    """As in yK, KO, K2, K_1, y_1K and lamO_e, but not OPT, PoA, Kappa or y_K."""
    pieces = _AT_A_LOAD.split(name)
    if len(pieces) == 1 or _is_indexed_by_a_load(name):
        return False
    follows_a_factor = re.search(r"[a-z0-9][KO](?![A-Z]{2}|[a-df-z])", name)
    is_indexed = re.match(r"[KO]_", name)
    are_factors = all(piece in others or not reserved_words.is_word(piece) for piece in pieces)
    return bool(follows_a_factor or is_indexed or (are_factors and "_" not in name))


def _is_indexed_by_a_load(name: str) -> bool:
    return bool(re.fullmatch(r"[^KO]+_[KO]", name))


def _is_two_names(name: str, others: Collection[str]) -> bool:
    return any(name[:cut] in others and name[cut:] in others for cut in range(1, min(len(name), 100)))


def is_doubtful(name: str, known: Collection[str] = ()) -> bool:
    """Whether the name alone leaves a doubt, as phi and H_K do, and a2 where a^2 may have been meant."""
    may_be_a_power = name.rstrip("0123456789") in known
    return name in _MAY_BE_CONSTANT or _is_indexed_by_a_load(name) or may_be_a_power


def check_pulls_both_ways(name: str, parts: Iterable[Poly]) -> None:
    """A multiplier helps some loads and hurts others. Stray text only scales a term, to 0 or without end."""
    signs: set[bool] = set()
    for part, K, O, parameter in product(parts, _SAMPLES, _SAMPLES, _SAMPLES):
        if value := part(K, O, *[parameter] * (part.arity - 2)):
            signs.add(value > 0)
        if len(signs) == 2:
            return
    if is_doubtful(name):
        raise InputError(f"{quoted(name)} may be a constant or a function: give it a value, {DECLARE}")
    if name[-1].isdigit():
        raise InputError(f"{quoted(name)} may be a power: write it with ^, {DECLARE}")
    raise InputError(stray(name))
