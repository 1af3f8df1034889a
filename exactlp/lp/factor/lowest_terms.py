"""Many fractions with one long denominator, in lowest terms.

A gcd costs about ten products. Most numerators of a vertex share only a small factor with the denominator,
so one gcd with the product of a batch of them finds all of their factors at once.
"""

from gmpy2 import divexact, gcd, is_divisible, mpq, mpz

from exactlp.kernels.rationals import from_coprime
from exactlp.lp.watch import check_deadline

_BATCH = 24
_LONG_BITS = 1600  # With shorter numbers, a batch saves no more than it costs.


def in_lowest_terms(numerators: dict[int, mpz], denominator: mpz) -> dict[int, mpq]:
    """Each numerator over the denominator, which is positive."""
    if denominator.bit_length() < _LONG_BITS:
        return {k: mpq(numerator, denominator) for k, numerator in numerators.items()}
    fractions: dict[int, mpq] = {}
    # What the numerators of the short fractions share. Their own gcd is quick, and they would spoil a batch.
    long_factor = denominator
    batch: dict[int, mpz] = {}
    for k, numerator in numerators.items():
        check_deadline()
        if is_divisible(numerator, long_factor):
            fractions[k] = mpq(numerator, denominator)
            continue
        batch[k] = numerator
        if len(batch) == _BATCH:
            long_factor = gcd(long_factor, *_reduce(batch, denominator, fractions))
            batch = {}
    _reduce(batch, denominator, fractions)
    return fractions


def _reduce(batch: dict[int, mpz], denominator: mpz, fractions: dict[int, mpq]) -> list[mpz]:
    """Add the batch to the fractions, and return the factors that took most of the denominator away."""
    product = mpz(1)
    for numerator in batch.values():
        check_deadline()
        product = product * numerator % denominator
    shared = gcd(product, denominator)
    long_factors = []
    for k, numerator in batch.items():
        check_deadline()
        factor = gcd(numerator, shared)
        fractions[k] = from_coprime(divexact(numerator, factor), divexact(denominator, factor))
        if 2 * factor.bit_length() > denominator.bit_length():
            long_factors.append(factor)
    return long_factors
