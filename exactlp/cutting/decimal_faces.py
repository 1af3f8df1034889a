"""The points of a face whose coordinates are all decimals. If it has one, they are dense in it.

Each solved unknown is a rational form in the free ones. It is a decimal just when the factors other than
2 and 5 cancel from its denominator, and that is a congruence on the free unknowns.
"""

from collections.abc import Iterable

from gmpy2 import lcm, mpq, remove

from exactlp.cutting.cuts import Values
from exactlp.cutting.facial_reduction import Face
from exactlp.exact import Number, absolute, as_rational, common_field, coordinates, floor
from exactlp.models import Linear

Residues = dict[str, int]


def nearest(value: Number, unit: mpq) -> mpq:
    """The nearest multiple of the unit."""
    return floor(value / unit + mpq(1, 2)) * unit


class DecimalFace(Face):
    """A face that counts as empty when it has no point in decimals."""

    def __init__(self, unknowns: Iterable[str]) -> None:
        super().__init__(unknowns)
        self._origin: Residues = dict.fromkeys(self.free, 0)
        self._modulus = 1
        """All unknowns are decimals if the free ones differ from the origin by this times a decimal."""

    def restrict(self, forms: Iterable[Linear]) -> bool:
        if not super().restrict(part for form in forms for part in _rational_parts(form)):
            return False
        numbers = [value for form in self.solved.values() for value in (form.constant, *form.parts.values())]
        common = lcm(1, *(as_rational(value).denominator for value in numbers))
        self._modulus = int(remove(remove(common, 2)[0], 5)[0])
        origin = self._solve([form * mpq(common) for form in self.solved.values()])
        if origin is None:
            return False
        self._origin = origin
        return True

    def short_values(self, values: Values, radius: mpq) -> Values:
        short = {}
        for name in self.free:
            offset, unit = values[name] - self._origin[name], mpq(self._modulus)
            while absolute(nearest(offset, unit) - offset) > radius:
                unit /= 10
            short[name] = nearest(offset, unit) + self._origin[name]
        return self.completed(short)

    def _solve(self, forms: list[Linear]) -> Residues | None:
        """Integers at which these forms with integer coefficients are all multiples of the modulus.

        The solutions so far are the origin plus the integer combinations of some steps. Euclid's algorithm
        on the steps leaves one that changes the next form, by the greatest common divisor.
        """
        modulus = self._modulus
        origin = dict.fromkeys(self.free, 0)
        steps = [{name: 1} for name in self.free]

        def change(form: Linear, step: Residues) -> int:
            return sum(int(floor(form.parts.get(name, 0))) * count for name, count in step.items()) % modulus

        def plus(first: Residues, times: int, second: Residues) -> Residues:
            return first | {n: (first.get(n, 0) + times * count) % modulus for n, count in second.items()}

        for form in forms if modulus > 1 else ():
            lead: Residues = {}
            divisor = modulus
            for number, step in enumerate(steps):
                amount = change(form, step)
                while amount:
                    lead, step = step, plus(lead, -(divisor // amount), step)
                    divisor, amount = amount, divisor % amount
                steps[number] = step
            missing = -(int(floor(form.constant)) + change(form, origin)) % modulus
            if missing % divisor:
                return None
            origin = plus(origin, missing // divisor, lead)
            if again := {n: count for n, count in plus({}, modulus // divisor, lead).items() if count}:
                steps.append(again)
        return origin


def _rational_parts(form: Linear) -> list[Linear]:
    """At rational values a form is 0 only if its part at each power of the field's generator is."""
    field = common_field([form.constant, *form.parts.values()])
    parts = {name: coordinates(value, field) for name, value in form.parts.items()}
    return [
        Linear(constant, {name: numbers[power] for name, numbers in parts.items()})
        for power, constant in enumerate(coordinates(form.constant, field))
    ]
