"""Sparse rational systems, solved by Dixon's p-adic lifting and rational reconstruction."""

from collections.abc import Iterable, Mapping
from typing import Self

from gmpy2 import mpz, prev_prime

from exactlp.kernels.lifting import Expansion, Factors, reconstruct
from exactlp.kernels.rationals import to_integers
from exactlp.lp.model.scalars import Scalar, Sparse
from exactlp.lp.watch import check_deadline

Integers = dict[int, mpz]
SparseRows = Mapping[int, Mapping[int, Scalar]]

FIRST_PRIME = mpz(2**50 - 27)  # The largest that the kernel's arithmetic allows.
_DIGIT_BITS = 49  # Every prime used is above 2^49.
_MARGIN = 40  # Spare bits, which make it unlikely that a reconstruction is tried on too few digits.
_FEWEST_DIGITS = 4  # Enough for the margin and a short fraction.


class Lifting:
    """The square matrix M that some named rows have in some columns, each row times its scale.

    A scale is the least that makes a row's entries there integers. M can be solved only if `is_regular`.
    """

    def __init__(self, rows: SparseRows, columns: list[int], prime: mpz = FIRST_PRIME) -> None:
        self.rows, self.columns, self.prime = list(rows), columns, prime
        self._factors = Factors(list(rows.values()), columns, prime, check_deadline)
        self.is_regular = self._factors.rank == len(columns)
        """Whether M is regular modulo the prime."""
        self.scales = dict(zip(self.rows, self._factors.scales, strict=True))
        # In each of M's rows and columns, the sum of |entries| is below 2 to this power.
        self._norm_bits = self._factors.entry_bits + len(columns).bit_length()

    @classmethod
    def of_regular(cls, rows: SparseRows, columns: list[int]) -> Self:
        """Factor a matrix that is known to be regular. Only finitely many primes divide its determinant."""
        lifting = cls(rows, columns)
        while not lifting.is_regular:
            lifting = cls(rows, columns, prev_prime(lifting.prime))
        return lifting

    def solve(self, right: Sparse, transposed: bool, digits: int = 0) -> tuple[Integers, mpz, int]:
        """x with M x = right, or x M = right: its numerators, their positive denominator, and the digits
        that it needed. Those are a good first guess for a similar system.
        """
        equations, unknowns = (self.columns, self.rows) if transposed else (self.rows, self.columns)
        by_position = {k: right[i] for k, i in enumerate(equations) if i in right}
        integers, scale = to_integers(by_position.values())
        expansion = Expansion(self._factors, dict(zip(by_position, integers, strict=True)), transposed)
        right_bits = _longest(integers)
        expansion.extend(max(digits, _FEWEST_DIGITS))
        while not (found := self._recover(expansion, right_bits)):
            expansion.extend(expansion.length * 4 // 3 + _FEWEST_DIGITS)  # A third more.
        numerators, denominator = found
        needed = 2 * _longest([denominator, *numerators.values()]) // _DIGIT_BITS + _FEWEST_DIGITS
        return {unknowns[k]: n for k, n in numerators.items()}, denominator * scale, needed

    def _recover(self, expansion: Expansion, right_bits: int) -> tuple[Integers, mpz] | None:
        """The solution, if the digits so far determine it."""
        modulus = self.prime**expansion.length
        half = (modulus.bit_length() - _MARGIN) // 2
        mixed, denominator = reconstruct(expansion.mixture(), modulus, half, check_deadline)
        if denominator.bit_length() > half:
            return None
        # With the denominator known, about half of the digits fix the numerators.
        bits = mixed.bit_length() + _MARGIN // 2
        length = max(bits + self._norm_bits, denominator.bit_length() + right_bits) // _DIGIT_BITS + 3
        found = self._numerators(expansion, length, bits, denominator, right_bits)
        if found is None:
            found = self._numerators(expansion, expansion.length, half, denominator, right_bits)
        return found

    def _numerators(
        self, expansion: Expansion, length: int, bits: int, denominator: mpz, right_bits: int
    ) -> tuple[Integers, mpz] | None:
        """Numerators n of about `bits` bits over a multiple d of the denominator, if there are any.

        M n = d * right holds modulo p^length. If both sides are below half of that, they are equal.
        """
        modulus = self.prime**length
        room = modulus.bit_length() - 2
        numerators: Integers = {}
        growth = mpz(1)
        start = 0
        # Each call fills in `numerators`, and stops at the first unknown k whose numerator is too long.
        while (k := expansion.multiples(denominator, length, bits, start, numerators)) is not None:
            # The mixture missed a factor of this unknown's denominator.
            value, factor = reconstruct(numerators.pop(k), modulus, bits, check_deadline)
            growth *= factor
            if bits + growth.bit_length() + _MARGIN > room:
                return None
            denominator *= factor
            numerators = {j: earlier * factor for j, earlier in numerators.items()}
            numerators[k], start = value, k + 1
            check_deadline()
        largest = max(bits + growth.bit_length() + self._norm_bits, denominator.bit_length() + right_bits)
        return (numerators, denominator) if largest <= room else None


def _longest(values: Iterable[mpz]) -> int:
    """The bits of the largest |value|."""
    return max(map(mpz.bit_length, values), default=0)


def regular_part(rows: SparseRows, columns: list[int]) -> tuple[list[int], list[int]]:
    """The names of the rows and columns of a regular submatrix, nearly always a largest one."""
    names = list(rows)
    size = max(len(rows), len(columns))  # Rows or columns of zeros make it square, and are never pivots.
    padded_rows = list(rows.values()) + [{} for _ in range(size - len(rows))]
    padded_columns = [*columns, *range(len(columns) - size, 0)]
    row_places, column_places = Factors(padded_rows, padded_columns, FIRST_PRIME, check_deadline).pivots()
    return [names[k] for k in row_places], [columns[k] for k in column_places]
