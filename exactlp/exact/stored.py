"""Numbers as JSON values, which `read_number` takes back."""

from typing import Any

from gmpy2 import mpq, mpz

from exactlp.exact.algebraic import Algebraic, Number


def stored(value: Number) -> Any:
    """A rational's text; or an irrational's minimal polynomial and the interval that holds it."""
    if not isinstance(value, Algebraic):
        return str(mpq(value))
    return {"minpoly": [str(mpz(c)) for c in value.minpoly], "interval": [str(end) for end in value.interval]}
