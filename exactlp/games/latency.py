"""The latency of one resource: an expression in x, or a list of values."""

from gmpy2 import mpq

from exactlp.errors import InputError, NotPolynomial, at, quoted, unknown
from exactlp.exact import Number, Poly, Scalar
from exactlp.exact.univariate import value_at
from exactlp.language import Node, evaluate, parse, read_number

_SHOWN_CHARACTERS = 60
"""An error message shows no more of a load."""


class Latency:
    """A function of the load, given as an expression in x, a number, or its values at 1, 2, ...

    Calling it with a load gives its value there, or raises InputError if that is negative or undefined.

    >>> Latency("6/x")(4), Latency([1, "5/2"])(2), Latency("x² + 3").coefficients
    (mpq(3,2), mpq(5,2), (mpq(3,1), mpq(0,1), mpq(1,1)))
    """

    def __init__(self, given: object) -> None:
        self._source: str | tuple[str, ...]
        self._coefficients: tuple[Number, ...] | None = None
        self._formula: Node | None = None
        self._known: dict[Scalar, Number] = {}
        if isinstance(given, list | tuple):
            for load, value in enumerate(given, 1):
                with at(f"at load {load}"):
                    self._known[load] = _not_negative(read_number(value))
            self._source = tuple(map(str, self._known.values()))
        elif isinstance(given, str):
            self._read_formula(parse(given))
        else:
            constant = _not_negative(read_number(given))
            self._source = str(constant)
            self._coefficients = (constant,)
        self._terms = [(power, c) for power, c in enumerate(self._coefficients or ()) if c]

    def _read_formula(self, formula: Node) -> None:
        names = dict.fromkeys(formula.names())
        for name in names:
            if name not in ("x", "X"):
                raise unknown("name", name, ["x"])
        self._source = str(formula)
        (x,) = Poly.variables(1)
        try:
            polynomial = evaluate(formula, dict.fromkeys(names, x))
        except NotPolynomial:
            self._formula = formula
        else:
            self._coefficients = tuple(Poly.of(1, polynomial).coefficients(0)) or (mpq(0),)

    @property
    def source(self) -> str | tuple[str, ...]:
        """The latency as a game file holds it: the text of an expression, or of each listed value."""
        return self._source

    @property
    def coefficients(self) -> tuple[Number, ...] | None:
        """The coefficients, constant term first; None unless the latency is a polynomial."""
        return self._coefficients

    @property
    def is_plain(self) -> bool:
        """Whether it is a polynomial with no negative coefficient, and so is valid at every load."""
        return self._coefficients is not None and all(c >= 0 for c in self._coefficients)

    @property
    def is_affine(self) -> bool:
        """Whether it is a*x + b, with a and b not negative."""
        return self.is_plain and all(power <= 1 for power, _ in self._terms)

    def __call__(self, load: Scalar) -> Number:
        if self._coefficients is None:
            return self._remembered(load)
        if len(self._terms) == 1:
            power, coefficient = self._terms[0]
            value = coefficient * load**power
        else:
            value = value_at(self._coefficients, load)
        if value >= 0:
            return value
        with at(_place(load)):
            return _not_negative(value)

    def _remembered(self, load: Scalar) -> Number:
        if load not in self._known:
            with at(_place(load)):
                if self._formula is None:
                    listed = len(self._known)
                    raise InputError(f"the list gives the latency at the whole loads up to {listed} only")
                self._known[load] = _not_negative(evaluate(self._formula, {"x": load, "X": load}))
        return self._known[load]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Latency) and self._source == other._source

    def __hash__(self) -> int:
        return hash(self._source)

    def __repr__(self) -> str:
        return f"Latency({self._source!r})"

    def __str__(self) -> str:
        if isinstance(self._source, str):
            return self._source
        return f"[{', '.join(self._source)}]"


def _place(load: Scalar) -> str:
    return f"at load {str(load)[:_SHOWN_CHARACTERS]}"


def _not_negative(value: Number) -> Number:
    if value < 0:
        raise InputError(f"the latency is negative: {quoted(str(value))}")
    return value
