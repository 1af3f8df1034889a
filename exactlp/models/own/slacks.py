"""A user's rows and objective as polynomials.

Each divisor in the parameters gets a variable for its inverse. A row is then multiplied by just enough of
each divisor to remove those variables, which keeps its sign if the divisors are positive.
"""

from collections.abc import Mapping
from contextlib import suppress
from itertools import starmap

from exactlp._support import limits
from exactlp.errors import InputError, NotPolynomial, at, quoted
from exactlp.exact import Number, Poly, sum_text
from exactlp.language import Node, evaluate
from exactlp.models.own.rows import Inequality, OwnRows, shared_conditions
from exactlp.models.own.symbols import multiplied_out
from exactlp.models.polynomials.linear import Linear, Ratio
from exactlp.models.polynomials.slack import AtLeast, Slack
from exactlp.models.values import Value

_NOT_AN_OBJECTIVE = "it must be linear in the unknowns, without loads, or a quotient such as lambda/(1 - mu)"


class _DividesByALoad(NotPolynomial):
    """The row is no polynomial, though a multiple of it may be."""


class OwnAlgebra:
    """Polynomials in the loads, the parameters, the unknowns and the inverses of divisors, in that order.

    The loads have the claim's own names here, so that each message has them too.
    """

    def __init__(
        self,
        rows: OwnRows,
        values: Mapping[str, Value],
        unknowns: list[str],
        witnesses: list[Number] | None = None,
    ) -> None:
        self.rows = rows
        self.unknowns = unknowns
        self.witnesses = witnesses
        self.symbols = [*rows.written.load_names, *rows.parameters, *unknowns]
        self._own_loads = {load: Node("name", own) for load, own in zip("KO", self.symbols, strict=False)}
        self.arity = len(self.symbols) + (limits.DIVISORS if rows.parameters else 0)
        self.integers = {index for index, kind in enumerate(rows.variables.values()) if kind == "integer"}
        self._divisors: dict[Poly, str] = {}
        """The text of each divisor, which is a polynomial in the inverses of earlier ones too."""
        self.names: dict[str, object] = dict(zip(self.symbols, Poly.variables(self.arity), strict=False))
        for name, value in values.items():
            with at(name):
                self.names[name] = self._value(value) if isinstance(value, Node) else value

    def slacks(self) -> list[Slack]:
        """The slack of each row, which is a polynomial in the unknowns too."""
        return [self.slack(row) for row in self.rows.inequalities]

    def divisors(self) -> list[Slack]:
        """What must be positive under the conditions that all rows share, each labelled with its text."""
        self.slacks()
        variables = self.rows.variables
        shared = tuple(each.polynomial(variables) for each in shared_conditions(self.rows.inequalities))
        return [
            Slack(text, self._cleared(divisor)[0].resized(len(variables)), shared, variables)
            for divisor, text in self._divisors.items()
        ]

    def slack(self, row: Inequality) -> Slack:
        variables = self.rows.variables
        with at(row.label if len(self.rows.inequalities) > 1 else "inequality"):
            poly, powers = self._cleared(self._difference(row.relation.substituted(self._own_loads)))
            poly = poly.resized(len(self.symbols))
            self._refuse_nonlinear(poly)
        conditions = tuple(each.polynomial(variables, self.witnesses) for each in row.conditions)
        divisors = starmap(self._without_unknowns, enumerate(self._divisors))
        return Slack(row.label, poly, conditions, variables, tuple(zip(divisors, powers, strict=True)))

    def _difference(self, relation: AtLeast) -> Poly:
        try:
            return Poly.of(self.arity, self._value(relation.difference))
        except _DividesByALoad as error:
            example = ""
            with suppress(InputError):
                example = f", as in {quoted(str(multiplied_out(relation)), 200)}"
            raise NotPolynomial(f"{error}{example}") from None

    def _without_unknowns(self, index: int, divisor: Poly) -> Poly:
        """A divisor in the variables, and the inverses of the divisors before it."""
        variables, first_inverse = len(self.rows.variables), len(self.symbols)
        terms = {
            exponents[:variables] + exponents[first_inverse : first_inverse + index]: value
            for exponents, value in divisor.terms.items()
        }
        return Poly(variables + index, terms)

    def _value(self, node: Node) -> Poly | Number:
        return evaluate(node, self.names, self.integers, self.witnesses, self._parameter_inverse)

    def _parameter_inverse(self, divisor: Poly, node: Node) -> Poly:
        text = quoted(str(node))
        if any(index < 2 or index >= self.arity for index in divisor.present):
            raise _DividesByALoad(
                f"not a polynomial: it divides by {text}; multiply the row by it, where it is positive"
            )
        if any(len(self.rows.variables) <= index < len(self.symbols) for index in divisor.present):
            raise InputError(
                f"it divides by {text}, which is not linear in the unknowns; "
                "multiply the row by it, or name the quotient as an unknown"
            )
        proper = divisor.resized(self.arity)  # Inside a sum, the evaluator has a variable for the index too.
        self._divisors.setdefault(proper, str(node))
        index = len(self.symbols) + list(self._divisors).index(proper)
        if index == self.arity:
            raise InputError(f"the claim is past the limit of {limits.DIVISORS} different divisors")
        return Poly.variables(divisor.arity)[index]

    def _cleared(self, poly: Poly) -> tuple[Poly, list[int]]:
        """The polynomial without inverses, and the power of each divisor by which it was multiplied."""
        powers: list[int] = []
        # The last comes first, since clearing it may bring in the inverses of earlier ones.
        for index, divisor in reversed(list(enumerate(self._divisors, len(self.symbols)))):
            powers.insert(0, max(poly.degree(index), 0))
            if poly.degree() + powers[0] * (divisor.degree() - 1) > limits.ROW_DEGREE + 1:
                raise InputError(f"without its divisors, it is past the limit of degree {limits.ROW_DEGREE}")
            poly = poly.without_inverse(index, divisor)
        return poly, powers

    def _refuse_nonlinear(self, poly: Poly) -> None:
        first_unknown = len(self.rows.variables)
        for exponents in sorted(poly.terms):
            if sum(exponents[first_unknown:]) > 1:
                powers = list(zip(self.symbols, exponents, strict=True))
                term = sum_text([(1, powers[first_unknown:] + powers[:first_unknown])])
                raise InputError(
                    f"the term {term} is not linear in the unknowns; "
                    "give one of them a value, or name their product as one unknown"
                )

    def objective(self) -> Ratio:
        """The objective as a quotient of linear forms, negated if it is to be greatest."""
        for name in self.rows.objective.names():
            if name not in self.names:
                raise InputError(
                    f"no row has {quoted(name)}; name the objective with `minimize` or `maximize`"
                )
        denominators: list[Linear] = []
        inverse = Poly.variables(self.arity + 1)[-1]

        def invert(divisor: Poly, node: Node) -> Poly:
            if denominators:
                raise InputError("it may have one denominator: write it as one quotient")
            denominators.append(self._linear(divisor))
            return inverse

        wider = self.names | {
            name: poly.resized(self.arity + 1) for name, poly in self.names.items() if isinstance(poly, Poly)
        }
        poly = Poly.of(self.arity + 1, evaluate(self.rows.objective, wider, (), self.witnesses, invert))
        sign = 1 if self.rows.sense == "minimize" else -1
        if poly.degree(self.arity) < 1:
            return Ratio(self._linear(poly) * sign, None)
        whole, over, *higher = poly.by_power(self.arity)
        if higher or whole.degree() > 0:
            raise InputError(_NOT_AN_OBJECTIVE)
        return Ratio((self._linear(over) + denominators[0] * whole.constant) * sign, denominators[0])

    def _linear(self, poly: Poly) -> Linear:
        first_unknown = len(self.rows.variables)
        if poly.degree() > 1 or not set(poly.present) <= set(range(first_unknown, len(self.symbols))):
            raise InputError(_NOT_AN_OBJECTIVE)
        parts = {self.symbols[exponents.index(1)]: value for exponents, value in poly.form(1).terms.items()}
        return Linear(poly.constant, parts)
