"""Numbers for people and for JSON."""

from __future__ import annotations

from numbers import Rational
from typing import TYPE_CHECKING, Any

from gmpy2 import mpq

from exactlp._support.decimals import decimal, terminating_decimal

if TYPE_CHECKING:  # `exact` loads FLINT.
    from exactlp.exact import Number


def number_json(value: Number | tuple[Any, ...] | None) -> Any:
    """A rational as a string in lowest terms, an irrational as an object, a tuple as a list, None as null."""
    from exactlp.exact import Algebraic, stored

    if isinstance(value, tuple):
        return list(map(number_json, value))
    if isinstance(value, Algebraic):
        return stored(value) | {"text": str(value), "decimal": value.decimal}
    return None if value is None else stored(value)


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def decimal_text(value: Number, places: int = 12) -> str:
    """The exact decimal if it is short, else a cut one that ends in dots."""
    exact = terminating_decimal(mpq(value)) if isinstance(value, mpq | Rational) else None
    return exact if exact and len(exact.partition(".")[2]) <= places else decimal(value, places) + "..."


def number_text(value: Number) -> str:
    """The exact value beside its decimal.

    >>> number_text(mpq(17929, 34)), number_text(mpq(5, 2)), number_text(mpq(7))
    ('17929/34 = 527.323529411764...', '5/2 = 2.5', '7')
    """
    exact, short = str(value), decimal_text(value)
    return exact if exact == short or exact.startswith("root") else f"{exact} = {short}"
