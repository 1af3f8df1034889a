"""Polynomials in _t and in named variables. A number is a polynomial in _t alone.

A monomial is kept as one integer, whose digits in base 1024 are its exponents, so monomials multiply by
adding. The last digit is the exponent of _t, and stays below the field's degree.
"""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, count
from math import gcd, lcm
from typing import Protocol

from .faults import require
from .field import Field
from .work import SHORT_BITS

DIGIT_BITS = 10
BASE = 1 << DIGIT_BITS
MAX_DEGREE = 600  # Below BASE - 1, so that no exponent spills into the next digit.
CONSTANT = 0  # The monomial with no variable in it.


class Varying(Protocol):
    """In a formula, a number may depend on a parameter. `spans` then answers for it, at all of its values."""

    names: dict[str, "Poly"]

    def is_scalar(self, poly: "Poly") -> bool: ...
    def is_zero(self, poly: "Poly") -> bool: ...
    def is_never_negative(self, poly: "Poly") -> bool: ...
    def is_positive(self, poly: "Poly") -> bool: ...
    def inverse(self, divisor: "Poly") -> "Poly": ...
    def square_root(self, square: "Poly") -> "Poly": ...


class Ring:
    """What the polynomials of one certificate share: its field, its variables and its witnesses."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self.work = field.work
        self.monomials = {"_t": 1}
        self.witnesses: list[Poly] = []
        self.varying: Varying | None = None
        self.root = Poly(self, self.reduced({self.monomials["_t"]: 1}))

    def variable(self, name: str) -> "Poly":
        if name not in self.monomials:
            self.work.spend(len(self.monomials))
            self.monomials[name] = 1 << DIGIT_BITS * len(self.monomials)
        return Poly(self, {self.monomials[name]: 1})

    def lift(self, value: "Amount | Fraction") -> "Poly":
        if isinstance(value, Poly):
            return value
        return Poly(self, {CONSTANT: value.numerator}, value.denominator)

    def sum(self, polys: Sequence["Poly"]) -> "Poly":
        """By halves, so that a long sum is not copied once for each of its terms."""
        if len(polys) <= 1:
            return polys[0] if polys else self.lift(0)
        half = len(polys) // 2
        return self.sum(polys[:half]) + self.sum(polys[half:])

    def reduced(self, terms: dict[int, int]) -> dict[int, int]:
        """Replace _t^degree by lower powers, as minpoly(_t) = 0 allows, from the highest power down."""
        degree = self.field.degree
        highest = max([monomial % BASE for monomial in terms], default=0)
        for power in range(highest, degree - 1, -1):
            for monomial in [monomial for monomial in terms if monomial % BASE == power]:
                c = terms.pop(monomial)
                self.work.spend(3 * degree, c.bit_length())
                for lower, coefficient in enumerate(self.field.minpoly[:-1], start=monomial - degree):
                    if coefficient != 0:
                        terms[lower] = terms.get(lower, 0) - c * coefficient
        return terms


class Poly:
    """Integer coefficients, none of them 0, over one positive denominator, in lowest terms."""

    __slots__ = ("bits", "denominator", "ring", "terms")

    def __init__(self, ring: Ring, terms: dict[int, int], denominator: int = 1) -> None:
        self.bits = ring.work.pay_for_fractions(terms.values(), denominator)
        common = gcd(denominator, *terms.values())
        if common > 1 or not all(terms.values()):
            terms = {monomial: c // common for monomial, c in terms.items() if c != 0}
        self.ring = ring
        self.terms = terms
        self.denominator = denominator // common

    # Sums and products

    def __add__(self, other: "Amount") -> "Poly":
        return self.plus(other, 1)

    def __sub__(self, other: "Amount") -> "Poly":
        return self.plus(other, -1)

    def plus(self, other: "Amount", times: int) -> "Poly":
        """self + times * other."""
        if isinstance(other, int):
            other_terms, other_denominator = {CONSTANT: other}, 1
        else:
            other_terms, other_denominator = other.terms, other.denominator
        common = lcm(self.denominator, other_denominator)
        own_factor = common // self.denominator
        other_factor = times * (common // other_denominator)
        terms = {monomial: c * own_factor for monomial, c in self.terms.items()}
        for monomial, c in other_terms.items():
            terms[monomial] = terms.get(monomial, 0) + c * other_factor
        return Poly(self.ring, terms, common)

    def __neg__(self) -> "Poly":
        return self * -1

    def __rsub__(self, other: int) -> "Poly":
        return -self + other

    def __mul__(self, other: "Amount") -> "Poly":
        if isinstance(other, int):
            return Poly(
                self.ring, {monomial: c * other for monomial, c in self.terms.items()}, self.denominator
            )
        require(self.degree() + other.degree() <= MAX_DEGREE, "a degree is too large")
        self.ring.work.pay_for_products(len(self.terms) * len(other.terms), self.bits, other.bits)
        terms: dict[int, int] = {}
        for left, a in self.terms.items():
            for right, b in other.terms.items():
                terms[left + right] = terms.get(left + right, 0) + a * b
        return Poly(self.ring, self.ring.reduced(terms), self.denominator * other.denominator)

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, exponent: int) -> "Poly":
        """For an exponent of at least 0."""
        if exponent <= 1:
            return self if exponent == 1 else self.ring.lift(1)
        if len(self.terms) == 1 and exponent * max(self.degree(), self.bits) <= MAX_DEGREE:
            # One short term, such as K^7. Long proofs are mostly made of these.
            terms = {monomial * exponent: c**exponent for monomial, c in self.terms.items()}
            return Poly(self.ring, self.ring.reduced(terms), self.denominator**exponent)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    # What kind of polynomial it is

    def degree(self) -> int:
        """The total degree. An integer modulo 1023 is the sum of its digits in base 1024."""
        return max([monomial % (BASE - 1) for monomial in self.terms], default=0)

    def variables(self) -> set[str]:
        """The names that occur in it, _t among them."""
        digits = 0
        for monomial in self.terms:
            digits |= monomial
        return {name for name, unit in self.ring.monomials.items() if digits & unit * (BASE - 1)}

    def is_zero(self) -> bool:
        return not self.terms

    def is_number(self) -> bool:
        return max(self.terms, default=CONSTANT) < BASE

    def is_rational(self) -> bool:
        return not any(self.terms)

    def is_whole(self) -> bool:
        """Whether its coefficients are integers, so that it is an integer wherever its variables are."""
        return self.denominator == 1 and all(monomial % BASE == 0 for monomial in self.terms)

    def __int__(self) -> int:
        require(self.is_rational() and self.denominator == 1, "expected a whole number")
        return self.terms.get(CONSTANT, 0)

    def simplest(self) -> "Amount":
        """The same, but a short whole number as an int, which is many times faster to compute with."""
        if self.denominator == 1 and self.is_rational() and self.bits <= SHORT_BITS:
            return self.terms.get(CONSTANT, 0)
        return self

    # Signs

    def coefficients(self) -> dict[int, dict[int, int]]:
        """For each monomial in the variables, its real coefficient: the integer before each power of _t."""
        numbers: dict[int, dict[int, int]] = defaultdict(dict)
        for monomial, c in self.terms.items():
            power = monomial % BASE
            numbers[monomial - power][power] = c
        return numbers

    def no_negative(self) -> bool:
        """Whether every coefficient that it has is positive. It is then >= 0 wherever its variables are."""
        if self.ring.field.degree == 1:
            return min(self.terms.values(), default=1) > 0
        return all(self.ring.field.enclose(number) > 0 for number in self.coefficients().values())

    def __lt__(self, other: "Amount") -> bool:
        difference = self - other
        require(difference.is_number(), "expected a number")
        return not difference.no_negative()

    def __gt__(self, other: "Amount") -> bool:
        return self.ring.lift(other) < self

    # Substitutions

    def exponents(self, name: str) -> list[int]:
        """The exponent of a variable in each of the terms."""
        position = self.ring.monomials[name].bit_length() - 1
        return [(monomial >> position) % BASE for monomial in self.terms]

    def at_zero(self, name: str) -> "Poly":
        """Put 0 for a variable, which leaves the terms without it."""
        digit = self.ring.monomials[name] * (BASE - 1)
        terms = {monomial: c for monomial, c in self.terms.items() if not monomial & digit}
        return Poly(self.ring, terms, self.denominator)

    def by_power(self, name: str) -> list["Poly"]:
        """The coefficients of name^0, name^1, and so on up to the highest power."""
        unit = self.ring.monomials[name]
        exponents = self.exponents(name)
        parts: list[dict[int, int]] = [{} for _ in range(max(exponents, default=0) + 1)]
        for (monomial, c), k in zip(self.terms.items(), exponents, strict=True):
            parts[k][monomial - k * unit] = c
        return [Poly(self.ring, part, self.denominator) for part in parts]

    def put(self, name: str, top: "Amount", bottom: "Amount" = 1) -> "Poly":
        """Put top/bottom for a variable, and multiply by bottom^(the degree in it). By Horner's rule."""
        *lower, total = self.by_power(name)
        scale: Amount = 1
        for part in reversed(lower):
            scale = scale * bottom
            total *= top
            if not part.is_zero():
                total += part * scale
        return total

    def shift(self, name: str, by: str | None = None) -> "Poly":
        """The same as put(name, name + 1), or as put(name, name + by), with additions only.

        Terms mix only along a line of monomials, on which each step trades one `by` for one `name`.
        """
        step = self.ring.monomials[name] - (self.ring.monomials[by] if by else CONSTANT)
        lines: dict[int, dict[int, int]] = defaultdict(dict)
        for (monomial, c), k in zip(self.terms.items(), self.exponents(name), strict=True):
            lines[monomial - k * step][k] = c
        terms: dict[int, int] = {}
        for start, line in lines.items():
            self.ring.work.spend(max(line) ** 2 // 2, self.bits)
            terms.update(zip(count(start, step), shifted_by_one(line)))
        return Poly(self.ring, terms, self.denominator)

    def integral(self, name: str) -> "Poly":
        """The integral over a variable, from 0."""
        exponents = self.exponents(name)
        common = lcm(*[k + 1 for k in exponents])
        terms = {}
        for (monomial, c), k in zip(self.terms.items(), exponents, strict=True):
            terms[monomial] = c * (common // (k + 1))
        return Poly(self.ring, terms, self.denominator * common) * self.ring.variable(name)


Amount = Poly | int


def shifted_by_one(coefficients: dict[int, int]) -> list[int]:
    """The coefficients of p(x + 1), constant first, where p(x) is the sum of coefficients[k] * x^k.

    They are the remainders of dividing p by x - 1 again and again, and each division is a running sum.
    """
    quotient = [coefficients.get(k, 0) for k in range(max(coefficients), -1, -1)]
    remainders = []
    while quotient:
        quotient = list(accumulate(quotient))
        remainders.append(quotient.pop())
    return remainders
