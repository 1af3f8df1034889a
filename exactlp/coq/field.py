"""The irrational that generates the numbers of a certificate, and how closely Coq must know it."""

from collections.abc import Iterable, Mapping, Sequence

from gmpy2 import lcm, mpq, mpz

from exactlp.coq.syntax import listed
from exactlp.exact import Algebraic, Number, Poly, coordinates, floor, in_field, real_roots, to_integers
from exactlp.exact.univariate import trimmed

# Coq's integers are lists of bits, so the enclosure starts short and grows only as far as the signs need.
_FIRST_BITS = 16

_RATIONAL_ROOT = """\
Definition root_field := rationals.
Definition root : R := 0.
Definition root_described : describes root_field root := rationals_ok."""

_IRRATIONAL_ROOT = """\
Definition root_field := field_between {polynomial} {low} {high} {scale}.
Lemma root_exists : {{ t | describes root_field t }}.
Proof. apply root_between. vm_compute. reflexivity. Qed.
Definition root : R := proj1_sig root_exists.
Definition root_described : describes root_field root := proj2_sig root_exists."""


class RootField:
    """The numbers of one certificate. Coq's `root` is the generator of their field, made positive."""

    def __init__(self, stated: Mapping[str, Sequence[str]] | None) -> None:
        self.stated_root: Number = mpq(0)
        """The number that the certificate calls _t."""
        if stated is not None:
            low, high = map(mpq, stated["interval"])
            roots = real_roots(map(mpq, stated["minpoly"]))
            self.stated_root = next(root for root in roots if low < root < high)
        self._generator = self.stated_root.theta if isinstance(self.stated_root, Algebraic) else None
        self._field = None if self._generator is None else self._generator.field
        self._sign = -1 if self._generator is not None and self._generator < 0 else 1
        self._positives: set[tuple[mpz, ...]] = set()

    @property
    def is_rational(self) -> bool:
        return self._generator is None

    def embedded(self, value: Number) -> Number:
        """The same number, written in this field."""
        return value if self._field is None else in_field(value, self._field)

    def literal(self, value: Number) -> str:
        """The arguments of `Number`: integer coefficients of 1, root, root^2, ..., and a denominator."""
        numerators, denominator = self._fraction(value)
        return f"{_integers(numerators)} {denominator}"

    def denominator(self, poly: Poly) -> mpz:
        """The least common denominator of the coefficients."""
        return lcm(1, *(self._fraction(value)[1] for value in poly.terms.values()))

    def need_signs(self, *polys: Poly) -> None:
        """Note that Coq will ask for the signs of these polynomials' coefficients."""
        for value in (value for poly in polys for value in poly.terms.values()):
            if isinstance(value, Algebraic):
                self._positives.add(self._fraction(abs(value))[0])

    def definitions(self) -> str:
        """Coq's `root`, in an interval so narrow that each sign that is needed shows."""
        if self._generator is None:
            return _RATIONAL_ROOT
        polynomial = self._in_root(map(mpq, self._generator.field.minpoly))
        leading = polynomial[-1]
        monic = [(coefficient / leading).numerator for coefficient in polynomial]
        # Within these ends there is no second root, so the polynomial changes its sign at this one.
        start, end = sorted(map(abs, self._generator.field.interval))
        bits = _FIRST_BITS
        while True:
            scale = mpz(2) ** bits
            low = floor(abs(self._generator) * scale)
            is_isolated = start * scale <= low and low + 1 <= end * scale
            if is_isolated and self._shows_signs(len(monic) - 1, low, scale):
                return _IRRATIONAL_ROOT.format(
                    polynomial=_integers(monic), low=low, high=low + 1, scale=scale
                )
            bits += bits // 4

    def _shows_signs(self, degree: int, low: mpz, scale: mpz) -> bool:
        """Whether Coq sees each sign, by `power_bounds` and `lower_bound` of theory/, digit for digit."""
        bounds = [(scale, scale)]
        while len(bounds) < degree:
            below, above = bounds[-1]
            bounds.append((below * low // scale, above * (low + 1) // scale + 1))
        for number in self._positives:
            least = mpz(0)
            for coefficient, (below, above) in zip(number, bounds, strict=False):
                least += coefficient * (below if coefficient >= 0 else above)
            if least <= 0:
                return False
        return True

    def _in_root(self, coefficients: Iterable[mpq]) -> list[mpq]:
        """A polynomial in the generator, written in its absolute value."""
        return [coefficient * self._sign**power for power, coefficient in enumerate(coefficients)]

    def _fraction(self, value: Number) -> tuple[tuple[mpz, ...], mpz]:
        numerators, denominator = to_integers(trimmed(self._in_root(coordinates(value, self._field))))
        return tuple(numerators), denominator


def _integers(values: Iterable[mpz]) -> str:
    return f"{listed(map(str, values))}%Z"
