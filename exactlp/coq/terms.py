"""An expression in its three forms: as the theorem shows it, as Coq's checker reads it, and its value.

Coq confirms that the first two are the same term, so each operation here builds both with one shape.
"""

from dataclasses import dataclass
from enum import IntEnum

from gmpy2 import mpq, mpz

from exactlp._support.decimals import terminating_decimal
from exactlp.exact import Poly


class Level(IntEnum):
    """How tightly a text holds together."""

    SUM = 0
    PRODUCT = 1
    POWER = 2
    ATOM = 3


@dataclass(frozen=True)
class Term:
    text: str
    """A real expression of Coq."""
    level: Level
    code: str
    """An `expr` of theory/expressions.v, which can stand as an argument."""
    value: Poly

    def within(self, level: Level) -> str:
        """The text, in brackets unless it holds together at this level."""
        return self.text if self.level >= level else f"({self.text})"

    def plus(self, other: "Term") -> "Term":
        text = f"{self.text} + {other.within(Level.PRODUCT)}"
        return Term(text, Level.SUM, f"(Add {self.code} {other.code})", self.value + other.value)

    def minus(self, other: "Term") -> "Term":
        text = f"{self.text} - {other.within(Level.PRODUCT)}"
        return Term(text, Level.SUM, f"(Sub {self.code} {other.code})", self.value - other.value)

    def negated(self) -> "Term":
        # Coq reads a minus sign before a numeral as part of it, and binds any other tighter than a product.
        if self.text.isdigit() and self.value:
            return Term(f"-{self.text}", Level.SUM, f"(Int (-{self.text}))", -self.value)
        is_name = self.level == Level.ATOM and self.text[0].isalpha()
        text = f"-{self.text}" if is_name else f"-({self.text})"
        return Term(text, Level.SUM, f"(Opp {self.code})", -self.value)

    def times(self, other: "Term") -> "Term":
        text = f"{self.within(Level.PRODUCT)}*{other.within(Level.POWER)}"
        return Term(text, Level.PRODUCT, f"(Mul {self.code} {other.code})", self.value * other.value)

    def over(self, divisor: "Term", inverse: "Term") -> "Term":
        """`inverse` is 1 over the divisor: a number, or the variable that stands for it."""
        text = f"{self.within(Level.PRODUCT)}/{divisor.within(Level.POWER)}"
        code = f"(Div {self.code} {divisor.code} {inverse.code})"
        return Term(text, Level.PRODUCT, code, self.value * inverse.value)

    def raised(self, exponent: int) -> "Term":
        text = f"{self.within(Level.ATOM)}^{exponent}"
        return Term(text, Level.POWER, f"(Pow {self.code} {exponent})", self.value**exponent)


def numeral(value: mpq, arity: int) -> Term:
    """A whole number or a terminating decimal, in a scope of `arity` variables."""
    if value < 0:
        return numeral(-value, arity).negated()
    text = str(terminating_decimal(value))
    whole, _, decimals = text.partition(".")
    code = f"(Int {mpz(whole + decimals)})"
    if decimals:
        scale = mpz(10) ** len(decimals)
        code = f"(Div {code} (Int {scale}) (Number [1]%Z {scale}))"
    return Term(text, Level.ATOM, code, Poly.of(arity, value))
