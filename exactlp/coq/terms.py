"""An expression in its three forms: as the theorem shows it, as Coq's checker reads it, and its value.

Coq confirms that the first two are the same term, so each operation here builds both with one shape.
"""

from dataclasses import dataclass
from enum import IntEnum

from gmpy2 import mpq, mpz

from exactlp._support.decimals import terminating_decimal
from exactlp.exact import Poly


class Level(IntEnum):
    """The precedence of a text's outermost operator."""

    SUM = 0
    PRODUCT = 1
    POWER = 2
    ATOM = 3


@dataclass(frozen=True)
class Expr:
    text: str
    """A real expression of Coq."""
    level: Level
    code: str
    """An `expr` of theory/expressions.v, which can stand as an argument."""
    value: Poly

    def within(self, level: Level) -> str:
        """The text, in brackets unless its precedence is at least this level."""
        return self.text if self.level >= level else f"({self.text})"

    def plus(self, other: "Expr") -> "Expr":
        text = f"{self.text} + {other.within(Level.PRODUCT)}"
        return Expr(text, Level.SUM, f"(Add {self.code} {other.code})", self.value + other.value)

    def minus(self, other: "Expr") -> "Expr":
        text = f"{self.text} - {other.within(Level.PRODUCT)}"
        return Expr(text, Level.SUM, f"(Sub {self.code} {other.code})", self.value - other.value)

    def negated(self) -> "Expr":
        # Coq reads a minus sign before a numeral as part of it, and binds any other tighter than a product.
        if self.text.isdigit() and self.value:
            return Expr(f"-{self.text}", Level.SUM, f"(Int (-{self.text}))", -self.value)
        is_name = self.level == Level.ATOM and self.text[0].isalpha()
        text = f"-{self.text}" if is_name else f"-({self.text})"
        return Expr(text, Level.SUM, f"(Opp {self.code})", -self.value)

    def times(self, other: "Expr") -> "Expr":
        text = f"{self.within(Level.PRODUCT)}*{other.within(Level.POWER)}"
        return Expr(text, Level.PRODUCT, f"(Mul {self.code} {other.code})", self.value * other.value)

    def over(self, divisor: "Expr", inverse: "Expr") -> "Expr":
        """The quotient. `inverse` is 1 over the divisor: a number, or the variable that stands for it."""
        text = f"{self.within(Level.PRODUCT)}/{divisor.within(Level.POWER)}"
        code = f"(Div {self.code} {divisor.code} {inverse.code})"
        return Expr(text, Level.PRODUCT, code, self.value * inverse.value)

    def raised(self, exponent: int) -> "Expr":
        text = f"{self.within(Level.ATOM)}^{exponent}"
        return Expr(text, Level.POWER, f"(Pow {self.code} {exponent})", self.value**exponent)


def numeral(value: mpq, arity: int) -> Expr:
    """A whole number or a terminating decimal, in a scope of `arity` variables."""
    if value < 0:
        return numeral(-value, arity).negated()
    text = str(terminating_decimal(value))
    whole, _, decimals = text.partition(".")
    code = f"(Int {mpz(whole + decimals)})"
    if decimals:
        scale = mpz(10) ** len(decimals)
        code = f"(Div {code} (Int {scale}) (Number [1]%Z {scale}))"
    return Expr(text, Level.ATOM, code, Poly.of(arity, value))
