"""Rows that divide by expressions in the parameters. Coq shows each divisor positive, and then clears it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from exactlp.coq.scope import Scope
from exactlp.coq.steps import Steps
from exactlp.errors import InputError
from exactlp.exact import Number, Poly


@dataclass(frozen=True)
class Divisor:
    """An expression that a row divides by, with the proof that it is positive."""

    code: str
    poly: Poly
    """Its value, in the variables and the inverses of the divisors before it."""
    cleared: Poly
    """A positive multiple of that, in the variables alone."""
    least: Number
    steps: Steps
    """The proof that `cleared` is at least `least`."""

    def renumbered(self, positions: Sequence[int]) -> "Divisor":
        """The divisor for one row, which has the conditions that all rows share at these positions."""
        steps = []
        for rule, *arguments in self.steps:
            if rule == "condition":
                arguments[0] = str(positions[int(arguments[0])])
            steps.append([rule, *arguments])
        return replace(self, steps=steps)


def without_inverses(poly: Poly, divisors: Sequence[Poly]) -> Poly:
    """The polynomial times just enough of each divisor to remove its last variables, their inverses."""
    for divisor in reversed(divisors):
        poly = poly.without_inverse(divisor.arity, divisor.resized(poly.arity)).resized(divisor.arity)
    return poly


def proved_divisors(
    plain: Scope, met: Sequence[Poly], evidence: Sequence[Mapping[str, Any]]
) -> list[Divisor]:
    """The divisors that were met, each with its entry of the certificate's `divisors`.

    `plain` has the loads and parameters alone.
    """
    entries = {plain.read(entry["divisor"]).value: entry for entry in evidence}
    divisors: list[Divisor] = []
    for wide in met:
        scope = plain.with_inverses(len(divisors))
        poly = wide.resized(len(scope.variables))
        cleared = without_inverses(poly, [earlier.poly for earlier in divisors])
        if cleared not in entries:
            raise InputError("no Coq file is written: a divisor is not shown to be positive")
        entry = entries[cleared]
        least = plain.number(entry["least"])
        divisors.append(Divisor(scope.code_of(poly), poly, cleared, least, entry["proof"]))
    return divisors
