"""Numbers as JSON values that read back at any size, for results that travel between processes."""

from typing import Any

from gmpy2 import mpq, mpz

from exactlp.exact.algebraic import Algebraic, Number
from exactlp.exact.roots import real_roots


def stored(value: Number) -> Any:
    """A rational's text; or an irrational's minimal polynomial and the interval that holds it."""
    if not isinstance(value, Algebraic):
        return str(mpq(value))
    return {"minpoly": [str(mpz(c)) for c in value.minpoly], "interval": [str(end) for end in value.interval]}


def restored(form: Any) -> Number:
    """The number that `stored` gave this form for."""
    if isinstance(form, str):
        return mpq(form)
    low, high = map(mpq, form["interval"])
    return next(root for root in real_roots(map(mpq, form["minpoly"])) if low < root < high)
