"""Probable slips in a user's rows: names that were not meant as unknowns, and values that no row uses.

Any name can be an unknown, so a misspelt one would pass for a new one. A report would print an unused value
beside "proved", though nothing is proved of it.
"""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from itertools import product

from gmpy2 import mpq

from exactlp.errors import InputError, quoted, unknown
from exactlp.exact import Poly
from exactlp.language import reserved_words
from exactlp.language.ambiguity import DECLARE, stray
from exactlp.models.own.rows import OwnRows
from exactlp.models.values import Value, numbers_among

RowsWith = Callable[[dict[str, object]], Iterable[tuple[Poly, ...]]]
"""Gives the polynomials of each row, with these entries of [values] replaced or added."""

_AT_A_LOAD = re.compile(r"[KO](?:_?e(?![a-z]))?")
_MAY_BE_CONSTANT = ("phi", "E", "I")
"""The golden ratio, and SymPy's names for Euler's number and the imaginary unit."""
_SAMPLES = (0, 1, 2, 3, 10, 1000)
"""Loads at which a doubtful unknown is tried. A miss costs only a request to declare it."""
_STEPS = (1, 1009)
"""How far a value is moved, to see whether a row moves with it. A miss costs a refusal, never a proof."""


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
    """Whether it looks like a product with a load, as yK, KO, K2 and lamO_e do, but not OPT, PoA or y_K."""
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
    """Refuse a doubtful name whose coefficient keeps one sign. A multiplier's changes sign with the loads."""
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


def refuse_unused(rows: OwnRows, values: Mapping[str, Value], rows_with: RowsWith) -> None:
    """Each value must be named somewhere. The rows must also depend on gamma, and on the objective."""
    written = rows.written
    conditions = [condition.difference for condition in written.conditions]
    nodes = [rows.objective, *written.terms, *written.values.values(), *conditions]
    named = {*rows.unknowns, *(name for node in nodes for name in node.names())}
    for name in values:
        if name not in named:
            raise InputError(f"[values]: {unknown('name', name, rows.unknowns)}")

    objective = list(dict.fromkeys(rows.objective.names()))
    bounds = [objective] if objective and set(objective) <= {*values, *rows.unknowns} else []
    if "gamma" in values and "gamma" not in objective:
        bounds.append(["gamma"])
    for names in bounds:
        if not any(_moves_a_row(name, values, rows_with) for name in names):
            raise InputError(
                f"no row depends on {' or '.join(map(quoted, names))}, so nothing would be proved about it: "
                "remove it, or write the rows in it"
            )


def _moves_a_row(name: str, values: Mapping[str, Value], rows_with: RowsWith) -> bool:
    start = values.get(name, mpq(1))
    settings: list[dict[str, object]] = [{}]
    if name not in values:
        # An unknown may drop out at some values alone, as at an end of a formula's range. That is no slip.
        settings.append({other: value + 1 for other, value in numbers_among(values).items()})
    try:
        for others in settings:
            for step in _STEPS:
                before, after = (rows_with(others | {name: f"{start} + {each}"}) for each in (0, step))
                if any(first != second for first, second in zip(before, after, strict=True)):
                    return True
    except InputError:  # The rows need this very value, or have a fault of their own that is reported later.
        return True
    return False
