"""Real number fields: Q(theta) for one real root theta of an irreducible polynomial.

Theta is the field's primitive element, and that polynomial is its minimal polynomial. An element of the field
is an fmpq_poly in theta of lower degree. Sums and products are taken modulo the minimal polynomial, so they
are exact, and a sign comes from interval arithmetic at a precision that grows until it decides.
"""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from itertools import count
from operator import mul

from flint import fmpq, fmpq_mat, fmpq_mpoly_ctx, fmpq_poly, fmpz, nmod, nmod_poly
from gmpy2 import comb, mpq, mpz, next_prime

from exactlp._support import limits
from exactlp.errors import InputError
from exactlp.exact.descartes import RationalIsolator
from exactlp.exact.rational import Interval, from_fmpq, to_fmpq, to_fmpq_poly

Minpoly = tuple[int, ...]
"""An irreducible integer polynomial, primitive and with a positive leading term, constant term first."""
Enclosure = Callable[[int], Interval]
"""For a precision in bits, an open interval around one number. It shrinks to the number as they grow."""
THETA = fmpq_poly([0, 1])

_FIRST_BITS = 64
"""Most signs are plain at the precision of one machine word."""
_PRIMES_FROM = 2**61
"""A prime this large fits a machine word, and almost never divides a number by accident."""
MOST_BEFORE_FACTORING = 8 * limits.FIELD_DEGREE
"""The degree of a polynomial that is still worth factoring, in the hope of a field within the limit."""


class Field:
    """Q(theta). The minimal polynomial and the interval are canonical, so they identify the field."""

    def __init__(self, minpoly: Minpoly, interval: Interval) -> None:
        self.minpoly = minpoly
        self.interval = interval
        self.degree = len(minpoly) - 1
        self.modulus = fmpq_poly(list(minpoly))
        self._narrowest = interval
        self._powers: dict[int, list[fmpz]] = {}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Field) and (self.minpoly, self.interval) == (other.minpoly, other.interval)

    def __hash__(self) -> int:
        return hash((self.minpoly, self.interval))

    def __reduce__(self) -> tuple[type["Field"], tuple[Minpoly, Interval]]:
        return Field, (self.minpoly, self.interval)

    def _minpoly_at(self, point: mpq) -> mpq:
        """The minimal polynomial's value. FLINT takes one gcd, and Horner's rule one for each term."""
        return from_fmpq(self.modulus(to_fmpq(point)))

    def theta_within(self, bits: int) -> Interval:
        """The interval [k, k + 1] / 2^bits that holds theta, whatever was asked before.

        The method is Abbott's quadratic interval refinement.
        """
        low, high = self._narrowest
        parts = 2
        while (high - low) * (1 << bits) > 1:
            # The secant points at one of `parts` equal parts. While it is right, precision doubles.
            at_low, at_high = self._minpoly_at(low), self._minpoly_at(high)
            step = (high - low) / parts
            start = low + (parts * at_low // (at_low - at_high)) * step
            ends = [self._minpoly_at(end) > 0 for end in (start, start + step)]
            if ends[0] != ends[1]:
                low, high, parts = start, start + step, min(parts * parts, 1 << bits)
            else:
                (low, high), parts = RationalIsolator(self.minpoly).halved((low, high)), 2
        self._narrowest = low, high
        scaled = low * (1 << bits) // 1
        return mpq(scaled, 1 << bits), mpq(scaled + 1, 1 << bits)

    def _scaled_powers(self, bits: int) -> list[fmpz]:
        """Integers less than 2 away from theta^i * 2^bits."""
        if bits not in self._powers:
            size = mpz(max(map(abs, self.interval)) // 1) + 2
            low, _ = self.theta_within(bits + (self.degree * size**self.degree).bit_length())
            self._powers[bits] = [fmpz(int(low**power * (1 << bits) // 1)) for power in range(self.degree)]
        return self._powers[bits]

    def _estimate(self, element: fmpq_poly, bits: int) -> tuple[fmpz, fmpz]:
        """The element's numerator times 2^bits, and a bound on the error."""
        numerators = element.numer().coeffs()
        value = sum(map(mul, numerators, self._scaled_powers(bits)), fmpz(0))
        return value, 2 * sum(map(abs, numerators), fmpz(0))

    def sign(self, element: fmpq_poly) -> int:
        """The sign of a non-zero element."""
        bits = _FIRST_BITS
        while True:
            value, error = self._estimate(element, bits)
            if abs(value) > error:
                return 1 if value > 0 else -1
            bits *= 4

    def enclose(self, element: fmpq_poly, bits: int) -> Interval:
        """An interval of width at most 2^-bits that holds the element."""
        needed = bits + element.numer().height_bits() - element.denom().bit_length() + self.degree + 4
        precision = 1 << max(needed, _FIRST_BITS).bit_length()
        value, error = self._estimate(element, precision)
        scale = int(element.denom()) << precision
        return mpq(int(value - error), scale), mpq(int(value + error), scale)

    @cached_property
    def _reduction(self) -> nmod:
        """A root of the minimal polynomial modulo a large prime."""
        prime = mpz(_PRIMES_FROM)
        while True:
            prime = next_prime(prime)
            if self.minpoly[-1] % prime and (roots := nmod_poly(list(self.minpoly), int(prime)).roots()):
                return roots[0][0]

    def most_repeated(self, poly: Sequence[fmpq_poly]) -> int:
        """A bound on the degree of gcd(p, p'), from the image of p modulo a prime."""
        theta, prime, images = self._reduction, self._reduction.modulus(), []
        for element in poly:
            if element.denom() % prime == 0:
                return len(poly)
            images.append(nmod_poly(element.numer(), prime)(theta) / element.denom())
        image = nmod_poly(images, prime)
        return image.gcd(image.derivative()).degree() if images[-1] else len(poly)

    def vector(self, element: fmpq_poly) -> list[fmpq]:
        """The coefficients of 1, theta, theta^2, ..., as many as the field's degree."""
        return [element[power] for power in range(self.degree)]

    def multiplication_matrix(self, element: fmpq_poly) -> fmpq_mat:
        """Row i holds the coordinates of element * theta^i."""
        return fmpq_mat([self.vector(element * THETA**power % self.modulus) for power in range(self.degree)])

    def norm(self, poly: Sequence[fmpq_poly]) -> fmpq_poly:
        """The product of the conjugates of a polynomial over the field, up to a rational factor.

        It is the resultant with the minimal polynomial, in which theta is eliminated.
        """
        context = fmpq_mpoly_ctx.get(("v", 2), "lex")
        terms: dict[tuple[int, ...], fmpq] = {
            (i, k): c for i, element in enumerate(poly) for k, c in enumerate(element.coeffs())
        }
        modulus = context.from_dict({(0, k): c for k, c in enumerate(self.minpoly)})
        norm = context.from_dict(terms).resultant(modulus, 1)
        return fmpq_poly([norm[i, 0] for i in range(norm.degrees()[0] + 1)])

    def substitute(self, poly: fmpq_poly, element: fmpq_poly) -> fmpq_poly:
        """The value of a rational polynomial at an element, by Horner's rule."""
        total = fmpq_poly()
        for coefficient in reversed(poly.coeffs()):
            total = (total * element + coefficient) % self.modulus
        return total


def irreducible_factors(poly: fmpq_poly) -> list[Minpoly]:
    """The distinct factors, primitive, with a positive leading term."""
    return sorted(tuple(map(int, factor.coeffs())) for factor, _ in poly.numer().factor()[1])


@lru_cache(maxsize=1024)
def fields_of(minpoly: Minpoly) -> tuple[Field, ...]:
    """One field for each real root of an irreducible polynomial of degree 2 or more, in order.

    A root's interval is the widest [k, k + 1] / 2^j, j >= 0, for which Descartes' rule counts one root.
    """
    poly = RationalIsolator(minpoly)
    mirrored = RationalIsolator([-c if power % 2 else c for power, c in enumerate(minpoly)])
    intervals = [(-high, -low) for low, high in reversed(mirrored.isolate_positive())]
    intervals += poly.isolate_positive()
    return tuple(Field(minpoly, poly.narrowed(interval, mpq(1))) for interval in intervals)


def vanishing_factor(poly: fmpq_poly, enclosure: Enclosure) -> Minpoly:
    """The minimal polynomial of one root of `poly`. Past the limit on its degree, it raises an InputError."""
    factors, bits = irreducible_factors(poly), _FIRST_BITS
    while len(factors) > 1:
        low, high = enclosure(bits)
        factors = [factor for factor in factors if RationalIsolator(factor).most_roots_within(low, high)]
        bits *= 2
    if len(factors[0]) - 1 > limits.FIELD_DEGREE:
        raise too_large()
    return factors[0]


def _identify(candidates: Sequence[Field], enclosure: Enclosure) -> Field:
    """The candidate whose theta is the number that `enclosure(bits)` closes in on."""
    bits = 16
    while len(candidates) > 1:
        low, high = enclosure(bits)
        intervals = {field: field.theta_within(bits) for field in candidates}
        candidates = [field for field, (start, end) in intervals.items() if start <= high and low <= end]
        bits *= 2
    return candidates[0]


def too_large() -> InputError:
    """The error for a number field whose degree is past the limit."""
    return InputError(
        f"the irrational numbers need a number field past the limit of degree {limits.FIELD_DEGREE}"
    )


def _power_sums(field: Field, scale: int, length: int) -> list[mpz]:
    """The sums of (scale*root)^k over the conjugates of theta, for k < length: the expansion of m'/m."""
    series = field.modulus.derivative() * THETA**length // field.modulus
    return [mpz(int((series[length - 1 - k] * fmpz(scale) ** k).p)) for k in range(length)]


def _sums_of_conjugates(first: Field, second: Field, u: int, v: int) -> tuple[fmpq_poly, fmpq_poly]:
    """For the thetas a and b, where u*a and v*b are algebraic integers: the polynomial N whose roots are
    s = u*a + v*b over all pairs of conjugates, and the polynomial G with u*a = G(s)/N'(s).

    N is known as the composed sum, and G/N' as the rational univariate representation.
    """
    size = first.degree * second.degree
    of_a, of_b = _power_sums(first, u, size + 2), _power_sums(second, v, size + 1)

    def power_sum(k: int, extra: int) -> mpz:
        """The sum of (u*a)^extra * s^k over all pairs of conjugates, by the binomial theorem."""
        return sum((comb(k, i) * of_a[i + extra] * of_b[k - i] for i in range(k + 1)), mpz(0))

    plain = [power_sum(k, 0) for k in range(size + 1)]
    weighted = [power_sum(k, 1) for k in range(size + 1)]
    falling = [mpz(1)]  # Newton's identities give N, highest power first.
    for k in range(1, size + 1):
        total = sum((falling[k - i] * plain[i] for i in range(1, k + 1)), mpz(0))
        falling.append(-total // k)
    norm = to_fmpq_poly(reversed(falling))
    return norm, norm * to_fmpq_poly(reversed(weighted[:size])) // THETA**size


@lru_cache(maxsize=1024)
def join(first: Field, second: Field) -> tuple[Field, fmpq_poly, fmpq_poly]:
    """The least field that holds both thetas, a and b, and each of them as an element of it.

    This is the compositum. By the primitive element theorem, it is generated by one sum s = u*a + v*b.
    """
    if first.degree < second.degree:
        field, b, a = join(second, first)
        return field, a, b
    if first.degree * second.degree > MOST_BEFORE_FACTORING:
        raise too_large()
    # For all but a few v, the sums of conjugates are distinct, and then s generates the field.
    u = first.minpoly[-1]
    for v in count(second.minpoly[-1], second.minpoly[-1]):
        norm, numerator = _sums_of_conjugates(first, second, u, v)
        if norm.gcd(norm.derivative()).degree() == 0:
            break

    def enclosure(bits: int) -> Interval:
        (a_low, a_high), (b_low, b_high) = first.theta_within(bits), second.theta_within(bits)
        return u * a_low + v * b_low, u * a_high + v * b_high

    field = _identify(fields_of(vanishing_factor(norm, enclosure)), enclosure)
    a = numerator * (norm.derivative() % field.modulus).xgcd(field.modulus)[1] % field.modulus / u
    b = (THETA - a * u) / v
    if field.degree > first.degree:
        return field, a, b
    # b lies in the first field, which is kept so that repeated sums do not pile up new generators.
    powers = [fmpq_poly([1])]
    while len(powers) < field.degree:
        powers.append(powers[-1] * a % field.modulus)
    in_powers_of_a = fmpq_mat([field.vector(power) for power in powers])
    solved = in_powers_of_a.transpose().solve(fmpq_mat(field.degree, 1, field.vector(b)))
    return first, THETA, fmpq_poly(solved.entries())
