"""Real algebraic numbers, with exact arithmetic and order. A rational result is always an mpq.

An irrational is written as a polynomial in theta, the primitive element of a number field. Arithmetic on
numbers of two fields first moves both into a field that holds the two, which `field.join` finds.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any, TypeAlias, TypeGuard, overload

from flint import fmpq, fmpq_poly
from gmpy2 import iroot, isqrt, mpq, mpz

from exactlp._support import limits
from exactlp._support.decimals import decimal
from exactlp.errors import InputError, quoted
from exactlp.exact.descartes import RationalIsolator, least_with
from exactlp.exact.field import (
    MOST_BEFORE_FACTORING,
    THETA,
    Field,
    Minpoly,
    fields_of,
    join,
    too_large,
    vanishing_factor,
)
from exactlp.exact.formatting import formatted
from exactlp.exact.quotients import minimal_polynomial
from exactlp.exact.rational import Interval, Rational, as_exact, as_operand, from_fmpq, to_fmpq, to_fmpq_poly
from exactlp.exact.text import polynomial_text, radical_text, square_and_rest

_RATIONALS = (mpq, int, mpz)
"""The package's own rationals, which need no conversion."""
_Operation = Callable[[Field, fmpq_poly, fmpq_poly | fmpq], fmpq_poly]
_CLOSE_BITS_PER_DEGREE = 8
"""Conjugates can agree to a few bits for each degree. Only closer numbers are worth testing for equality."""
_FLOAT_BITS = 64
"""More than the 53 significant bits of a float, with room for a rough guess at the number's size."""
_SMALL_EXPONENT = 1000
"""Up to this exponent, a power is computed without first estimating its length."""


class Algebraic:
    """An irrational real algebraic number. Each of Python's operations on it is exact, or raises.

    >>> golden = (1 + sqrt(5)) / 2
    >>> golden**2 - golden
    mpq(1,1)
    >>> print(golden**3, (golden**3).minpoly, (golden**3).decimal)
    2 + sqrt(5) (-1, -4, 1) 4.236067977499
    >>> print((golden**3) ** Fraction(1, 3), round(golden, 2), f"{golden:.3f}")
    (1 + sqrt(5))/2 81/50 1.618
    """

    def __init__(self, field: Field, element: fmpq_poly) -> None:
        self.field = field
        self.element = element

    def _with(self, other: Scalar, operation: _Operation) -> Number:
        """The operation on this number and the other, in a field that holds both."""
        if isinstance(other, Algebraic):
            field, mine, theirs = self.field, self.element, other.element
            if other.field is not field and other.field != field:
                field, a, b = join(field, other.field)
                mine = mine if field is self.field else field.substitute(mine, a)
                theirs = theirs if field is other.field else field.substitute(theirs, b)
            return _number(field, operation(field, mine, theirs))
        if isinstance(other, _RATIONALS):
            return _number(self.field, operation(self.field, self.element, to_fmpq(other)))
        rational = as_operand(other)
        return NotImplemented if rational is None else self._with(rational, operation)

    def __add__(self, other: Scalar) -> Number:
        return self._with(other, lambda _, a, b: a + b)

    def __sub__(self, other: Scalar) -> Number:
        return self._with(other, lambda _, a, b: a - b)

    def __rsub__(self, other: Scalar) -> Number:
        return self._with(other, lambda _, a, b: b - a)

    def __mul__(self, other: Scalar) -> Number:
        return self._with(other, lambda field, a, b: a * b % field.modulus)

    __radd__ = __add__
    __rmul__ = __mul__

    @cached_property
    def _inverse(self) -> Algebraic:
        return Algebraic(self.field, self.element.xgcd(self.field.modulus)[1])

    def __truediv__(self, other: Scalar) -> Number:
        if isinstance(other, Algebraic):
            return self * other._inverse
        return self._with(other, lambda _, a, b: a / b)

    def __rtruediv__(self, other: Scalar) -> Number:
        return self._inverse.__mul__(other)

    def __divmod__(self, other: Scalar) -> tuple[int, Number]:
        divisor = other if isinstance(other, Algebraic) else as_operand(other)
        return NotImplemented if divisor is None else _with_remainder(self, divisor)

    def __rdivmod__(self, other: Scalar) -> tuple[int, Number]:
        dividend = as_operand(other)
        return NotImplemented if dividend is None else _with_remainder(dividend, self)

    def __floordiv__(self, other: Scalar) -> int:
        return _part(self.__divmod__(other), 0)

    def __rfloordiv__(self, other: Scalar) -> int:
        return _part(self.__rdivmod__(other), 0)

    def __mod__(self, other: Scalar) -> Number:
        return _part(self.__divmod__(other), 1)

    def __rmod__(self, other: Scalar) -> Number:
        return _part(self.__rdivmod__(other), 1)

    def __pow__(self, exponent: Rational | Fraction | float, modulus: None = None) -> Number:
        """The power with a rational exponent. A float counts as the fraction that it holds, as 0.5 does.

        There is no `__rpow__`: by the Gelfond-Schneider theorem, a power with an irrational algebraic
        exponent is not algebraic, unless its base is 0 or 1.
        """
        if modulus is not None:
            raise TypeError("pow() with a modulus needs integers")
        if isinstance(exponent, int):
            return self._whole_power(exponent)
        fraction = as_exact(exponent)
        if fraction is None:
            return NotImplemented
        if isinstance(fraction, float):
            raise InputError(f"the exponent {exponent} is not a finite number")
        if fraction.denominator == 1:
            return self._whole_power(int(fraction))
        if self < 0:
            raise InputError("a negative number has no real power with an exponent that is not whole")
        if fraction.denominator > MOST_BEFORE_FACTORING:
            cause = f"the exponent {quoted(exponent)} needs a root past the limit of degree"
            advice = "; a float holds few fractions exactly, so write a Fraction"
            raise InputError(f"{cause} {limits.FIELD_DEGREE}{advice if isinstance(exponent, float) else ''}")
        radicand = self._whole_power(int(fraction.numerator))
        if _height(radicand) > mpz(10) ** limits.ROOT_DIGITS:
            raise InputError(f"the number under a root is past the limit of {limits.ROOT_DIGITS} digits")
        return _positive_root(radicand, int(fraction.denominator))

    def _whole_power(self, exponent: int) -> Number:
        """The power by repeated squaring. Its length grows as the exponent times that of `minpoly`."""
        if exponent < 0:
            return self._inverse._whole_power(-exponent)
        if exponent == 0:
            return mpq(1)
        if exponent > _SMALL_EXPONENT and exponent * _height(self).bit_length() > limits.POWER_BITS:
            raise InputError(f"the power is past the limit of {limits.POWER_BITS} bits")
        half = self._whole_power(exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __neg__(self) -> Algebraic:
        return Algebraic(self.field, -self.element)

    def __pos__(self) -> Algebraic:
        return self

    def __abs__(self) -> Algebraic:
        return self if self._sign > 0 else -self

    @cached_property
    def _sign(self) -> int:
        return self.field.sign(self.element)

    def _compare(self, other: Scalar) -> int:
        """The sign of self - other."""
        if not isinstance(other, Algebraic) or other.field == self.field:
            difference = self - other
            if isinstance(difference, Algebraic):
                return difference._sign
            return (difference > 0) - (difference < 0)
        # Across fields, enclosures decide, so that comparing never needs a larger field.
        bits = 64
        while True:
            (low, high), (other_low, other_high) = enclose(self, bits), enclose(other, bits)
            if high < other_low or other_high < low:
                return 1 if other_high < low else -1
            if bits >= _CLOSE_BITS_PER_DEGREE * self.field.degree and self._own_field == other._own_field:
                return 0
            bits *= 2

    def _is(self, relation: Callable[[float, int], bool], other: object) -> bool:
        """Whether self - other stands in this relation to 0."""
        if isinstance(other, _OWN_NUMBERS):
            return relation(self._compare(other) if other else self._sign, 0)
        exact = as_exact(other)
        if exact is None:
            return NotImplemented
        return relation(-exact if isinstance(exact, float) else self._compare(exact), 0)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Algebraic):
            return self._compare(other) == 0
        return False if isinstance(other, _RATIONALS) else NotImplemented

    def __lt__(self, other: Scalar) -> bool:
        return self._is(operator.lt, other)

    def __le__(self, other: Scalar) -> bool:
        return self._is(operator.le, other)

    def __gt__(self, other: Scalar) -> bool:
        return self._is(operator.gt, other)

    def __ge__(self, other: Scalar) -> bool:
        return self._is(operator.ge, other)

    def __hash__(self) -> int:
        return hash(self.minpoly)

    def __floor__(self) -> int:
        return int(floor(self))

    def __ceil__(self) -> int:
        return int(floor(self)) + 1

    def __trunc__(self) -> int:
        return self.__floor__() if self._sign > 0 else self.__ceil__()

    __int__ = __trunc__

    @overload
    def __round__(self, places: None = None) -> int: ...
    @overload
    def __round__(self, places: int) -> mpq: ...
    def __round__(self, places: int | None = None) -> int | mpq:
        """The nearest integer, or the nearest multiple of 10^-places. An irrational is never halfway."""
        if places is None:
            return int(floor(self + mpq(1, 2)))
        if abs(places := operator.index(places)) > limits.DIGITS:
            raise InputError(f"the number of places is past the limit of {limits.DIGITS} digits")
        scale = mpq(10) ** places
        return floor(self * scale + mpq(1, 2)) / scale

    def __float__(self) -> float:
        """The nearest float. Past the largest one it raises an OverflowError, as an int does."""
        # Floats, and the points halfway between them, are multiples of the unit. So the middle of the two
        # multiples around this number rounds as it does, and Python rounds a quotient of ints correctly.
        rough = approximate(self, 2)
        unit = mpq(2) ** (rough.numerator.bit_length() - rough.denominator.bit_length() - _FLOAT_BITS)
        middle = (floor(self / unit) + mpq(1, 2)) * unit
        return int(middle.numerator) / int(middle.denominator)

    def __format__(self, specification: str) -> str:
        return formatted(self, specification)

    def __reduce__(self) -> tuple[Callable[..., Number], tuple[Field, tuple[mpq, ...]]]:
        return from_coordinates, (self.field, coordinates(self, self.field))

    @cached_property
    def minpoly(self) -> Minpoly:
        """The irreducible primitive integer polynomial with this root, constant term first."""
        return minimal_polynomial(self.field, self.element)

    @property
    def theta(self) -> Algebraic:
        """The generator of the field in which this number is written."""
        return theta_of(self.field)

    def number_of(self, element: fmpq_poly) -> Number:
        """The number that a polynomial in this number's theta stands for."""
        return _number(self.field, element)

    @cached_property
    def _own_field(self) -> Field:
        """The field whose theta is this number, as `fields_of` gives it, but without the other roots."""
        poly = RationalIsolator(self.minpoly)

        def around(halvings: int) -> Interval:
            parts = 1 << halvings
            below = floor(self * parts)
            return mpq(below, parts), mpq(below + 1, parts)

        widest = least_with(lambda halvings: poly.most_roots_within(*around(halvings)) == 1)
        return Field(self.minpoly, around(widest))

    def _real_conjugates(self) -> Sequence[Number]:
        """The real roots of `minpoly`. For a primitive element, they are its values at theta's conjugates."""
        if len(self.minpoly) < len(self.field.minpoly):
            return real_conjugates(self.minpoly)
        return [Algebraic(field, self.element) for field in fields_of(self.field.minpoly)]

    @property
    def interval(self) -> Interval:
        """Two rationals with this root of `minpoly` between them, and no other."""
        return self._own_field.interval

    @property
    def decimal(self) -> str:
        """At least 12 decimals and 12 significant digits, cut and not rounded."""
        return decimal(self)

    def __str__(self) -> str:
        if len(self.minpoly) == 3:
            return radical_text(self.minpoly, self > mpq(-self.minpoly[1], 2 * self.minpoly[2]))
        # Enough decimals that this root is the nearest one, so the text reads back as the same number.
        places, roots = 12, self._real_conjugates()
        while True:
            text = decimal(self, places)
            distance = absolute(self - mpq(text))
            if sum(absolute(root - mpq(text)) <= distance for root in roots) == 1:
                return f"root({polynomial_text(self.minpoly, 'x')}, {text})"
            places *= 2

    __repr__ = __str__


Number: TypeAlias = mpq | Algebraic
"""An exact real number, as every result gives it. A rational one is always an mpq."""
Scalar: TypeAlias = int | mpz | mpq | Algebraic
"""What may enter exact arithmetic: a Number or an integer, and never a float."""
_OWN_NUMBERS = (int, mpq, Algebraic, mpz)


def _number(field: Field, element: fmpq_poly) -> Number:
    return Algebraic(field, element) if element.degree() > 0 else from_fmpq(element[0])


def _part(both: tuple[Any, Any], index: int) -> Any:
    """The quotient or the remainder that `divmod` gave, or NotImplemented if it gave that."""
    return NotImplemented if both is NotImplemented else both[index]


def _with_remainder(dividend: Number, divisor: Number) -> tuple[int, Number]:
    """The floor of the quotient, and the remainder, which has the sign of the divisor."""
    quotient = int(floor(dividend / divisor))
    return quotient, dividend - quotient * divisor


def as_number(value: Scalar) -> Number:
    """The value with an integer turned into an mpq, so that `/` is exact."""
    return value if isinstance(value, Algebraic) else mpq(value)


def absolute(value: Scalar) -> Number:
    """`abs`, with a result that mypy knows to be a Number."""
    return as_number(value if value >= 0 else -value)


def is_whole(value: object) -> TypeGuard[mpq]:
    """Whether the value is a rational with the denominator 1."""
    return getattr(value, "denominator", None) == 1


def as_rational(value: Scalar) -> mpq:
    """A value that the caller knows to be rational."""
    if isinstance(value, Algebraic):
        raise TypeError(f"expected a rational, not {value}")
    return mpq(value)


def theta_of(field: Field) -> Algebraic:
    """The field's primitive element, as a number."""
    return Algebraic(field, THETA)


def from_coordinates(field: Field, values: Iterable[mpq]) -> Number:
    """The number with these coefficients of 1, theta, theta^2, ... Pickles name this function."""
    return _number(field, to_fmpq_poly(values))


def common_field(values: Iterable[object]) -> Field | None:
    """One field that holds all the values; None if they are rational."""
    common = None
    for field in dict.fromkeys(value.field for value in values if isinstance(value, Algebraic)):
        common = field if common in (None, field) else join(common, field)[0]
    return common


def coordinates(value: Scalar, field: Field | None) -> tuple[mpq, ...]:
    """The coefficients of 1, theta, theta^2, ... for a value in the field."""
    if not isinstance(value, Algebraic):
        return (mpq(value), *[mpq(0)] * (field.degree - 1 if field else 0))
    if field is None:
        raise ValueError("the value is irrational")
    element = value.element
    if value.field != field:
        joined, _, theta = join(field, value.field)
        if joined != field:
            raise ValueError("the field does not hold the value")
        element = field.substitute(element, theta)
    return tuple(map(from_fmpq, field.vector(element)))


def in_field(value: Number, field: Field | None) -> Number:
    """The same number, written in a field that holds it, so that arithmetic there needs no conversion."""
    return from_coordinates(field, coordinates(value, field)) if field else value


def stored(value: Number) -> Any:
    """The JSON that `read_number` takes back: a rational's text, or a minimal polynomial and an interval."""
    if not isinstance(value, Algebraic):
        return str(mpq(value))
    return {"minpoly": [str(mpz(c)) for c in value.minpoly], "interval": [str(end) for end in value.interval]}


def bit_size(value: Scalar) -> int:
    """The length in bits of the longest integer that the value is written with."""
    if isinstance(value, Algebraic):
        return max(value.element.numer().height_bits(), value.element.denom().bit_length())
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def enclose(value: Scalar, bits: int) -> Interval:
    """Two rationals, at most 2^-bits apart, with the value between them."""
    if isinstance(value, Algebraic):
        return value.field.enclose(value.element, bits)
    return mpq(value), mpq(value)


def approximate(value: Scalar, bits: int) -> mpq:
    """A rational that is at most the value, and within a share 2^-bits of it."""
    precision = bits
    while True:
        low, high = enclose(value, precision)
        if (high - low) * (1 << bits) <= min(abs(low), abs(high)):
            return low
        precision *= 2


def floor(value: Scalar) -> mpz:
    """The greatest integer that is at most the value."""
    bits = 32
    while True:
        low, high = enclose(value, bits)
        if low // 1 == high // 1:
            return mpz(low // 1)
        bits *= 2


@lru_cache(maxsize=1024)
def _sqrt_of_rational(value: mpq) -> Number:
    square, rest = square_and_rest(value.numerator * value.denominator) if value else (0, mpz(1))
    scale = mpq(square, value.denominator)
    if rest == 1:
        return scale
    return Algebraic(Field((-int(rest), 0, 1), (mpq(isqrt(rest)), mpq(isqrt(rest) + 1))), THETA) * scale


def sqrt(value: Scalar) -> Number:
    """The non-negative square root."""
    if value < 0:
        raise InputError("the square root of a negative number is not real")
    if not isinstance(value, Algebraic):
        return _sqrt_of_rational(mpq(value))
    if 2 * (len(value.minpoly) - 1) > limits.FIELD_DEGREE:
        raise InputError(f"this square root is past the limit of degree {limits.FIELD_DEGREE}")
    return _positive_root(value, 2)


def _positive_root(value: Number, index: int) -> Number:
    """The positive x with x^index = value. It is a root of m(x^index), for the value's minimal polynomial."""
    minpoly = _minpoly_of(value)
    if (len(minpoly) - 1) * index > MOST_BEFORE_FACTORING:
        raise too_large()

    def enclosure(bits: int) -> Interval:
        ends = [max(end, mpq(0)) * (1 << bits * index) // 1 for end in enclose(value, bits * index)]
        below, above = (iroot(end, index)[0] for end in ends)
        return mpq(below - 1, 1 << bits), mpq(above + 1, 1 << bits)

    in_powers = to_fmpq_poly(minpoly)(THETA**index)
    roots, bits = [root for root in real_conjugates(vanishing_factor(in_powers, enclosure)) if root > 0], 16
    while len(roots) > 1:
        low, high = enclosure(bits)
        roots, bits = [root for root in roots if low < root < high], 2 * bits
    return roots[0]


def _minpoly_of(value: Number) -> Minpoly:
    return value.minpoly if isinstance(value, Algebraic) else (-int(value.numerator), int(value.denominator))


def _height(value: Number) -> int:
    """The largest coefficient of the minimal polynomial, in absolute value."""
    return max(map(abs, _minpoly_of(value)))


def real_conjugates(minpoly: Minpoly) -> list[Number]:
    """The real numbers with this minimal polynomial, in order. Quadratic ones are written by radicals."""
    if len(minpoly) == 2:
        return [mpq(-minpoly[0], minpoly[1])]
    if len(minpoly) > 3:
        return list(map(theta_of, fields_of(minpoly)))
    constant, linear, leading = minpoly
    discriminant = linear**2 - 4 * constant * leading
    if discriminant < 0:
        return []
    return [(sign * sqrt(discriminant) - linear) / (2 * leading) for sign in (-1, 1)]
