"""Numbers as linear programs spell them: decimals and fractions, read and written exactly."""

import re
from decimal import Context, Decimal

from gmpy2 import mpq, mpz, remove

from exactlp._support.decimals import fixed_point
from exactlp.errors import InputError, quoted
from exactlp.kernels.reading import plain_number
from exactlp.lp import limits

_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*+)\.?([0-9]*+)(?:[eEdD]([+-]?[0-9]++))?")
_LEADING_ZEROS = 6  # With more, a decimal is written with an exponent.


class NotANumber(InputError, TypeError):
    """Text where a number belongs. Code written for SciPy expects a TypeError."""


class Numerals:
    """`numerals[text]` is the exact value. Files repeat few numbers many times, so each is read once.

    >>> print(Numerals()["-1.25D-1"], Numerals()["2/6"])
    -1/8 1/3
    """

    def __init__(self) -> None:
        self.seen: dict[str, mpq] = {}
        self._total_exponent = 0

    def __getitem__(self, text: str) -> mpq:
        value = self.seen.get(text)
        if value is None:
            value = self.seen[text] = plain_number(text) or self._read(text)
        return value

    def _read(self, text: str) -> mpq:
        if len(text) > limits.NUMBER_LENGTH:
            raise InputError(f"a number is longer than the limit of {limits.NUMBER_LENGTH} characters")
        if (value := self._decimal(text)) is not None:
            return value
        before, slash, after = text.replace("−", "-").partition("/")
        numerator, denominator = self._decimal(before), self._decimal(after if slash else "1")
        if numerator is None or denominator is None:
            raise _not_a_number(text)
        if not denominator:
            raise InputError(f"{quoted(text)} divides by zero")
        return numerator / denominator

    def _decimal(self, text: str) -> mpq | None:
        match = _DECIMAL.fullmatch(text)
        if match is None:
            return None
        sign, whole, fraction, exponent = match.groups()
        digits, places = mpz(sign + whole + fraction, 10), len(fraction)
        if exponent:
            places -= self._exponent(text, mpz(exponent, 10))
        power = mpz(10) ** abs(places)
        return mpq(digits, power) if places > 0 else mpq(digits * power)

    def _exponent(self, text: str, exponent: mpz) -> int:
        if abs(exponent) > limits.EXPONENT:
            raise InputError(f"the exponent of {quoted(text)} is past the limit of {limits.EXPONENT}")
        self._total_exponent += abs(int(exponent))
        if self._total_exponent > limits.TOTAL_EXPONENT:
            raise InputError(f"the exponents add up to more than the limit of {limits.TOTAL_EXPONENT}")
        return int(exponent)


def infinite_sign(text: str) -> int:
    """1 for a spelling of infinity, -1 for one of minus infinity, and otherwise 0."""
    if text.lower().removeprefix("+") in ("inf", "infinity", "∞"):
        return 1
    return -1 if text.lower().replace("−", "-") in ("-inf", "-infinity", "-∞") else 0


def _not_a_number(text: str) -> InputError:
    if infinite_sign(text):
        return InputError(f"{quoted(text)} is not finite; only a bound may be infinite")
    if re.fullmatch(r"[+-]?[0-9.]*+,[0-9.,eE+-]++", text):
        return InputError(f"{quoted(text)} has a comma; write a decimal point, and no thousands separator")
    return NotANumber(f"{quoted(text)} is not a number")


def is_decimal(value: mpq) -> bool:
    """Whether `spell` writes the value without a slash."""
    return value.denominator == 1 or decimal_places(value) is not None


def decimal_places(value: mpq) -> int | None:
    """The number of places in the value's exact decimal, or None if it has no such decimal."""
    rest, twos = remove(value.denominator, 2)
    rest, fives = remove(rest, 5)
    places = max(twos, fives)
    return places if rest == 1 and places <= limits.EXPONENT else None


def spell(value: mpq) -> str:
    """A decimal, which every solver reads, where one is exact; otherwise a fraction.

    >>> spell(mpq(-1, 8)), spell(mpq(1, 3)), spell(mpq(3, 10**30))
    ('-0.125', '1/3', '3e-30')
    """
    places = decimal_places(value) if value.denominator > 1 else None
    if places is None:
        return str(value)
    scaled = (value * mpz(10) ** places).numerator
    if places > len(str(abs(scaled))) + _LEADING_ZEROS:
        return f"{scaled}e-{places}"
    return fixed_point(scaled, places)


def three_digits(value: mpq) -> str:
    """A rounded value for a message, however small or large.

    >>> three_digits(mpq(1, 3 * 10**500))
    '3.33e-501'
    """
    numerator, denominator = Decimal(str(value.numerator)), Decimal(str(value.denominator))
    return f"{Context(prec=3).divide(numerator, denominator):.2e}"
