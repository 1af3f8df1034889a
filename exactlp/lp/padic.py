"""Sparse integer systems, solved by p-adic lifting and rational reconstruction."""

from dataclasses import dataclass
from typing import Self

from gmpy2 import mpz, prev_prime

from exactlp.kernels.lifting import Expansion, Factors, reconstruct
from exactlp.lp.scalars import Sparse

FIRST_PRIME = mpz(2**50 - 27)
_DIGIT_BITS = 49  # Every prime used is above 2^49.
_MARGIN = 40  # Spare bits, which make it unlikely that a reconstruction is tried on too few digits.


@dataclass(frozen=True)
class Lifting:
    """The regular matrix M that some named rows have in some columns.

    In each of its rows and columns, the sum of |entries| is below 2^norm_bits.
    """

    rows: list[int]
    columns: list[int]
    norm_bits: int
    prime: mpz
    factors: Factors

    @classmethod
    def if_regular(
        cls, rows: dict[int, Sparse], columns: list[int], norm_bits: int, prime: mpz = FIRST_PRIME
    ) -> Self | None:
        """None if the matrix is singular modulo the prime."""
        factors = Factors(list(rows.values()), columns, prime)
        return cls(list(rows), columns, norm_bits, prime, factors) if factors.rank == len(columns) else None

    @classmethod
    def of_regular(cls, rows: dict[int, Sparse], columns: list[int], norm_bits: int) -> Self:
        """For a matrix known to be regular: only finitely many primes divide its determinant."""
        prime = FIRST_PRIME
        while not (lifting := cls.if_regular(rows, columns, norm_bits, prime)):
            prime = prev_prime(prime)
        return lifting

    def solve(self, right: Sparse, transposed: bool, digits: int = 0) -> tuple[Sparse, mpz, int]:
        """x with M x = right, or x M = right: its numerators, their positive denominator, and the digits
        that it needed. Those are a good first guess for a similar system.
        """
        equations, unknowns = (self.columns, self.rows) if transposed else (self.rows, self.columns)
        expansion = Expansion(self.factors, [right.get(i, 0) for i in equations], transposed)
        right_bits = max(map(abs, right.values()), default=0).bit_length()
        expansion.extend(max(digits, 4))
        while not (found := self._recover(expansion, right_bits)):
            expansion.extend(expansion.length * 4 // 3 + 4)
        numerators, denominator = found
        bits = max(map(abs, [denominator, *numerators.values()])).bit_length()
        return {unknowns[k]: n for k, n in numerators.items()}, denominator, 2 * bits // _DIGIT_BITS + 4

    def _recover(self, expansion: Expansion, right_bits: int) -> tuple[Sparse, mpz] | None:
        """The solution, if the digits so far determine it."""
        modulus = self.prime**expansion.length
        half = (modulus.bit_length() - _MARGIN) // 2
        mixed, denominator = reconstruct(expansion.mixture(), modulus, half)
        if denominator.bit_length() > half:
            return None
        # With the denominator known, about half of the digits fix the numerators.
        bits = mixed.bit_length() + _MARGIN // 2
        length = max(bits + self.norm_bits, denominator.bit_length() + right_bits) // _DIGIT_BITS + 3
        return self._numerators(expansion, length, bits, denominator, right_bits) or self._numerators(
            expansion, expansion.length, half, denominator, right_bits
        )

    def _numerators(
        self, expansion: Expansion, length: int, bits: int, denominator: mpz, right_bits: int
    ) -> tuple[Sparse, mpz] | None:
        """Numerators n of about `bits` bits over a multiple d of the denominator, if there are any.

        M n = d * right holds modulo p^length. If both sides are below half of that, they are equal.
        """
        modulus = self.prime**length
        room = modulus.bit_length() - 2
        low = mpz(1) << bits
        high = modulus - low
        numerators: Sparse = {}
        growth = mpz(1)
        for k, residue in expansion.residues(length).items():
            value = residue * denominator % modulus
            if value > high:
                value -= modulus
            elif value >= low:  # The mixture missed a factor of this unknown's denominator.
                value, factor = reconstruct(value, modulus, bits)
                growth *= factor
                if bits + growth.bit_length() + _MARGIN > room:
                    return None
                denominator *= factor
                numerators = {j: earlier * factor for j, earlier in numerators.items()}
            numerators[k] = value
        largest = max(bits + growth.bit_length() + self.norm_bits, denominator.bit_length() + right_bits)
        return (numerators, denominator) if largest <= room else None


def regular_part(rows: dict[int, Sparse], columns: list[int]) -> tuple[list[int], list[int]]:
    """The names of the rows and columns of a regular submatrix, nearly always a largest one."""
    names = list(rows)
    size = max(len(rows), len(columns))  # Lines of zeros make it square, and are never pivots.
    padded_rows = [*rows.values(), *[{}] * (size - len(rows))]
    padded_columns = [*columns, *range(len(columns) - size, 0)]
    row_places, column_places = Factors(padded_rows, padded_columns, FIRST_PRIME).pivots()
    return [names[k] for k in row_places], [columns[k] for k in column_places]
