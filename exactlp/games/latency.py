"""The latency of one resource: an expression in x, or a list of values."""

from gmpy2 import mpq

from exactlp.errors import InputError, NotPolynomial, at, quoted, unknown
from exactlp.exact import Node, Number, Poly, evaluate, parse, read_number


class Latency:
    """A function of the load. No negative value ever leaves it.

    >>> Latency("6/x")(4), Latency([1, "5/2"])(2), Latency("x² + 3").coefficients
    (mpq(3,2), mpq(5,2), (mpq(3,1), mpq(0,1), mpq(1,1)))
    """

    def __init__(self, given: object) -> None:
        self.coefficients: tuple[Number, ...] | None = None
        """Constant term first; None unless the latency is a polynomial."""
        self.source: str | tuple[str, ...]
        """What a game file holds."""
        self._formula: Node | None = None
        self._known: dict[Number, Number] = {}
        if isinstance(given, list | tuple):
            for load, value in enumerate(given, 1):
                with at(f"at load {load}"):
                    self._known[load] = _not_negative(read_number(value))
            self.source = tuple(map(str, self._known.values()))
        elif isinstance(given, str):
            self._read_formula(parse(given))
        else:
            constant = _not_negative(read_number(given))
            self.source, self.coefficients = str(constant), (constant,)

    def _read_formula(self, formula: Node) -> None:
        names = dict.fromkeys(formula.names())
        for name in names:
            if name not in ("x", "X"):
                raise unknown("name", name, ["x"])
        self.source = str(formula)
        try:
            polynomial = evaluate(formula, dict.fromkeys(names, Poly.variables(1)[0]))
        except NotPolynomial:
            self._formula = formula
        else:
            self.coefficients = tuple(Poly.of(1, polynomial).coefficients(0)) or (mpq(0),)

    @property
    def is_plain(self) -> bool:
        """A polynomial with no negative coefficient: defined and not negative at every load."""
        return self.coefficients is not None and all(c >= 0 for c in self.coefficients)

    def __call__(self, load: Number) -> Number:
        if self.coefficients is not None:
            value = self.coefficients[-1]
            for coefficient in self.coefficients[-2::-1]:
                value = value * load + coefficient
            if value >= 0:
                return value
        elif load in self._known:
            return self._known[load]
        with at(f"at load {str(load)[:60]}"):
            if self._formula is not None:
                value = evaluate(self._formula, {"x": load, "X": load})
            elif self.coefficients is None:
                raise InputError(
                    f"the list gives the latency at the whole loads up to {len(self._known)} only"
                )
            self._known[load] = _not_negative(value)
        return value

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Latency) and self.source == other.source

    def __hash__(self) -> int:
        return hash(self.source)

    def __repr__(self) -> str:
        return f"Latency({self.source!r})"

    def __str__(self) -> str:
        return self.source if isinstance(self.source, str) else f"[{', '.join(self.source)}]"


def _not_negative(value: Number) -> Number:
    if value < 0:
        raise InputError(f"the latency is negative: {quoted(str(value))}")
    return value
