"""A user's rows and values may divide by an expression in the parameters, if it is proved positive.

While they are read, a variable stands for the inverse of each such divisor. A row is then multiplied by just
enough of each divisor to remove that variable, which keeps the row's sign.
"""

from .expressions import UNKNOWN, inverse, is_scalar, read
from .faults import require
from .polynomials import Poly, Ring
from .reading import Record
from .steps import Goal, check_proof


class Divisors:
    def __init__(self, ring: Ring, parameters: dict[str, Poly]) -> None:
        self.ring = ring
        self.parameters = parameters
        self.positive: list[Poly] = []  # Polynomials that are > 0 wherever any row must hold.
        self.inverted: dict[str, Poly] = {}  # For each variable that stands for an inverse, its divisor.

    def add_positive(self, item: object, domain: Goal, variables: dict[str, Poly]) -> None:
        """Confirm that a polynomial is at least some positive number, under the conditions of `domain`."""
        stated = Record(item, ["divisor", "least", "proof"])
        divisor = read(self.ring, stated.get("divisor", str), self.parameters, domain.reals)
        least = read(self.ring, stated.get("least", str))
        require(least > 0, "`least` is not positive")
        check_proof(domain._replace(poly=divisor - least), stated.get("proof", list), variables, "proof")
        self.positive.append(divisor)

    def invert(self, divisor: Poly) -> Poly:
        """1/divisor. It may hold earlier inverses, and has the sign that it has once they are cleared."""
        if is_scalar(divisor):
            return inverse(divisor)
        for name, known in self.inverted.items():
            if (known - divisor).is_zero():
                return self.ring.variable(name)
        cleared = self.cleared(divisor)
        is_listed = any((cleared - known).is_zero() for known in self.positive)
        require(is_listed, "a divisor is 0 or is not a number, and `divisors` does not show it positive")
        name = f"{UNKNOWN}1/D{len(self.inverted)}"
        self.inverted[name] = divisor
        return self.ring.variable(name)

    def cleared(self, poly: Poly) -> Poly:
        """A positive multiple of it with no inverse. The last goes first, as it may bring in earlier ones."""
        for name, divisor in reversed(self.inverted.items()):
            poly = poly.put(name, 1, divisor)
        return poly
